"""What users write, for mypy alone. The first part is a program written against 0.1.0."""

from __future__ import annotations

import tuneloop


def measure(x: dict[str, float]) -> float:
    return x["feed"] ** 2


def feed_of(point: tuneloop.Point) -> float:
    return point.x["feed"]


result = tuneloop.optimize(measure, {"feed": (4, 7)}, 20, goal="maximize")
setting: dict[str, float] = result.x
total: float = sum(result.x.values()) + round(result.x["feed"], 2)
tuneloop.optimize(lambda x: x["feed"] * 2 - abs(x["feed"]), {"feed": (4, 7)})
estimate: tuneloop.Estimate = tuneloop.Result(setting, [5.0], None, None, "id", 0, None)
turn = tuneloop.Turn("done", None, 1, 0, [], tuneloop.Estimate(setting, [5.0], 1.0, None))
# Numbers are still numbers to the checker, and not anything at all.
result.x["feed"].upper()  # type: ignore[union-attr]


def react(x: dict[str, float | str]) -> float:
    return 1.0 if x["solvent"] == "THF" else float(x["temp"])


def move(x: dict[str, float]) -> None:
    print(x)


screened = tuneloop.optimize(react, {"solvent": ["DMF", "THF"], "temp": (20, 80)}, move=move)
is_thf: bool = screened.x["solvent"] == "THF" and screened.verdict.code == "better"
