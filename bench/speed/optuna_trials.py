"""For each count read from standard input, runs that many trials and prints their milliseconds."""

import json
import sys
import time

import optuna

optuna.logging.set_verbosity(optuna.logging.WARNING)
study = optuna.create_study(
    storage=f"sqlite:///{sys.argv[1]}", sampler=optuna.samplers.RandomSampler(seed=1)
)
knobs = {f"x{i}": optuna.distributions.FloatDistribution(0, 10) for i in range(8)}


def timed_trial() -> float:
    began = time.perf_counter()
    trial = study.ask(knobs)
    study.tell(trial, sum((x - 6) ** 2 for x in trial.params.values()))
    return 1000 * (time.perf_counter() - began)


for line in sys.stdin:
    print(json.dumps([timed_trial() for _ in range(int(line))]), flush=True)
