"""pycma recommends the mean of its distribution, or with clean readings its best point."""

import cma
from rig import Rig, Vector

FIRST_SPREAD = 0.2


def run(rig: Rig) -> list[Vector]:
    answer = rig.opening[0]
    options = {"bounds": [0, 1], "seed": rig.seed + 1, "verbose": -9}
    strategy = cma.CMAEvolutionStrategy(answer, FIRST_SPREAD, options)
    for _ in range(rig.budget // strategy.popsize):
        points = strategy.ask()
        readings = rig.measure([point.tolist() for point in points], answer)
        strategy.tell(points, [reading.losses[0] for reading in readings])
        answer = (strategy.result.xfavorite if rig.noisy else strategy.result.xbest).tolist()
    return [answer]
