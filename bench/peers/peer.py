"""Runs other optimizers at their defaults in the unit cube, one JSON message a line.

Each job comes in as {"name", "seed", "start", "budget"}. For every reading, a point and the setting
recommended so far go out, and a loss comes back. The last message holds the answer alone.
"""

import json
import sys

import cma
import optuna
import torch

Vector = list[float]


def send(message: dict[str, Vector]) -> None:
    print(json.dumps(message), flush=True)


def measure(point: Vector, answer: Vector) -> float:
    send({"point": point, "answer": answer})
    return float(sys.stdin.readline())


def run_optuna(sampler: optuna.samplers.BaseSampler, start: Vector, budget: int) -> Vector:
    names = [f"x{i}" for i in range(len(start))]
    study = optuna.create_study(sampler=sampler)
    study.enqueue_trial(dict(zip(names, start)))
    answer = start
    for _ in range(budget):
        trial = study.ask()
        study.tell(trial, measure([trial.suggest_float(name, 0, 1) for name in names], answer))
        best = study.best_params
        answer = [best[name] for name in names]
    return answer


def run_cma(seed: int, start: Vector, budget: int) -> Vector:
    options = {"bounds": [0, 1], "seed": seed + 1, "verbose": -9}
    strategy = cma.CMAEvolutionStrategy(start, 0.2, options)
    answer = start
    for _ in range(budget // strategy.popsize):
        points = strategy.ask()
        strategy.tell(points, [measure(point.tolist(), answer) for point in points])
        answer = strategy.result.xfavorite.tolist()
    return answer


def main() -> None:
    optuna.logging.set_verbosity(optuna.logging.ERROR)
    torch.set_num_threads(1)
    samplers = {"Optuna GP": optuna.samplers.GPSampler, "Optuna TPE": optuna.samplers.TPESampler}
    for line in iter(sys.stdin.readline, ""):
        job = json.loads(line)
        if job["name"] == "pycma":
            answer = run_cma(job["seed"], job["start"], job["budget"])
        else:
            sampler = samplers[job["name"]](seed=job["seed"])
            answer = run_optuna(sampler, job["start"], job["budget"])
        send({"answer": answer})


if __name__ == "__main__":
    main()
