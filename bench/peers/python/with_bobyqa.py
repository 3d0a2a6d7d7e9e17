"""Py-BOBYQA recommends its best point. It is told whether the readings are noisy."""

import numpy as np
import pybobyqa
from rig import Rig, Vector

# Its noise mode opens with (p + 1)(p + 2)/2 points, which is most of a budget beyond this.
MOST_KNOBS_FOR_FULL_MODEL = 10


def run(rig: Rig) -> list[Vector]:
    np.random.seed(rig.seed)
    start = np.array(rig.opening[0], dtype=float)
    result = pybobyqa.solve(
        lambda x: rig.measure([x.tolist()])[0].losses[0],
        start,
        bounds=(np.zeros(start.size), np.ones(start.size)),
        npt=2 * start.size + 1 if start.size > MOST_KNOBS_FOR_FULL_MODEL else None,
        maxfun=rig.budget,
        objfun_has_noise=rig.noisy,
    )
    return [result.x.tolist()]
