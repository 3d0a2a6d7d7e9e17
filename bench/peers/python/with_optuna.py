"""Optuna recommends its best trial, or with several objectives its undominated trials."""

import optuna
from rig import Rig, Vector

optuna.logging.set_verbosity(optuna.logging.ERROR)


def gp(rig: Rig) -> list[Vector]:
    return _run(rig, optuna.samplers.GPSampler(seed=rig.seed))


def tpe(rig: Rig) -> list[Vector]:
    return _run(rig, optuna.samplers.TPESampler(seed=rig.seed))


def _run(rig: Rig, sampler: optuna.samplers.BaseSampler) -> list[Vector]:
    study = optuna.create_study(sampler=sampler, directions=["minimize"] * len(rig.worst or [0]))
    for point in rig.opening:
        study.enqueue_trial(rig.named(point))
    while rig.wanted:
        asked = [_ask(rig, study) for _ in range(rig.wanted)]
        answer = rig.vector(study.best_params) if rig.used and not rig.worst else None
        readings = rig.measure([rig.vector(trial.params) for trial in asked], answer)
        for trial, reading in zip(asked, readings):
            study.tell(trial, reading.losses)
    return [rig.vector(trial.params) for trial in study.best_trials]


def _ask(rig: Rig, study: optuna.Study) -> optuna.Trial:
    trial = study.ask()
    for i, name in enumerate(rig.names):
        if not rig.levels:
            trial.suggest_float(name, 0, 1)
        elif rig.levels[i]["ordered"]:
            trial.suggest_int(name, 0, rig.levels[i]["count"] - 1)
        else:
            trial.suggest_categorical(name, list(range(rig.levels[i]["count"])))
    return trial
