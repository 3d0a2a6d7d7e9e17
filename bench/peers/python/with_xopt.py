"""Xopt's expected improvement, in its safety trust region if there are limits to keep."""

import numpy as np
import pandas as pd
import torch
from rig import Rig, Vector
from xopt import VOCS
from xopt.generators.bayesian import ExpectedImprovementGenerator

# It needs some data to begin with: the start, and these many points this near it.
OPENING_POINTS = 2
OPENING_RADIUS = 0.02


def run(rig: Rig) -> list[Vector]:
    torch.manual_seed(rig.seed)
    start = rig.opening[0]
    shifts = np.random.default_rng(rig.seed).uniform(-1, 1, (OPENING_POINTS, len(start)))
    opening = _measure(rig, [start, *np.clip(start + OPENING_RADIUS * shifts, 0, 1).tolist()])
    limits = {name: ["LESS_THAN", 0] for name in opening if name.startswith("gap")}
    generator = ExpectedImprovementGenerator(
        vocs=VOCS(
            variables={name: [0, 1] for name in rig.names},
            objectives={"loss": "MINIMIZE"},
            constraints=limits,
        ),
        turbo_controller="safety" if limits else None,
    )
    generator.add_data(opening)
    while rig.wanted:
        generator.add_data(_measure(rig, [rig.vector(generator.generate(1)[0])]))
    generator.train_model()
    return [rig.vector(generator.get_optimum().iloc[0])]


def _measure(rig: Rig, points: list[Vector]) -> pd.DataFrame:
    return pd.DataFrame(
        {
            **rig.named(point),
            "loss": reading.losses[0],
            **{f"gap{k}": gap for k, gap in enumerate(reading.gaps)},
        }
        for point, reading in zip(points, rig.measure(points))
    )
