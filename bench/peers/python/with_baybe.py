"""BayBE picks from the list of feasible settings. It recommends its best reading."""

import pandas as pd
from baybe import Campaign
from baybe.objectives import ParetoObjective
from baybe.parameters import CategoricalParameter, NumericalDiscreteParameter
from baybe.searchspace import SearchSpace
from baybe.settings import active_settings
from baybe.targets import NumericalTarget
from rig import Rig, Vector


def run(rig: Rig) -> list[Vector]:
    active_settings.random_seed = rig.seed
    parameters = [
        NumericalDiscreteParameter(name, range(level["count"]))
        if level["ordered"]
        else CategoricalParameter(name, [str(i) for i in range(level["count"])])
        for name, level in zip(rig.names, rig.levels)
    ]
    losses = [f"loss{k}" for k in range(len(rig.worst or [0]))]
    targets = [NumericalTarget(name, minimize=True) for name in losses]
    campaign = Campaign(
        SearchSpace.from_dataframe(_frame(rig, rig.candidates), parameters),
        ParetoObjective(targets) if rig.worst else targets[0].to_objective(),
    )
    points, answer = rig.opening, None
    while True:
        told = _frame(rig, points)
        told[losses] = [reading.losses for reading in rig.measure(points, answer)]
        campaign.add_measurements(told)
        answer = rig.vector(campaign.measurements.sort_values(losses).iloc[0])
        if not rig.wanted:
            return [answer]
        points = [rig.vector(row) for _, row in campaign.recommend(rig.wanted).iterrows()]


def _frame(rig: Rig, points: list[Vector]) -> pd.DataFrame:
    types = {name: float if it["ordered"] else str for name, it in zip(rig.names, rig.levels)}
    return pd.DataFrame(points, columns=rig.names).astype(int).astype(types)
