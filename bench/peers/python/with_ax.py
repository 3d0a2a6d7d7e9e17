"""Ax recommends the measured setting that its model likes best, or its model's front of them."""

import logging

import torch
from ax.api.client import Client
from ax.api.configs import RangeParameterConfig
from rig import Rig, Vector

logging.disable(logging.WARNING)


def run(rig: Rig) -> list[Vector]:
    torch.manual_seed(rig.seed)
    client = Client(random_seed=rig.seed)
    client.configure_experiment(
        [RangeParameterConfig(name, (0.0, 1.0), "float") for name in rig.names]
    )
    losses = [f"loss{k}" for k in range(len(rig.worst or [0]))]
    client.configure_optimization(
        objective=", ".join(f"-{name}" for name in losses),
        outcome_constraints=[f"{name} <= {worst}" for name, worst in zip(losses, rig.worst or [])],
    )
    start = rig.named([float(value) for value in rig.opening[0]])
    trials = {client.attach_trial(start): start}
    while True:
        readings = rig.measure([rig.vector(values) for values in trials.values()])
        for index, reading in zip(trials, readings):
            client.complete_trial(index, dict(zip(losses, reading.losses)))
        if not rig.wanted:
            break
        trials = client.get_next_trials(rig.wanted)
    best = client.get_pareto_frontier() if rig.worst else [client.get_best_parameterization()]
    return [rig.vector(values) for values, *_ in best]
