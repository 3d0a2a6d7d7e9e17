"""The server's replies. Fields that a later server adds are passed over."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Callable, Literal, SupportsFloat, Union

Json = dict[str, Any]

#: A number of any kind, or an instrument's own text for one. NaN is a failed reading.
Value = Union[SupportsFloat, str, bytes]

#: Gives a value, or a dict of some of `value`, `outputs`, `applied`, `failed` and `note`.
Measure = Callable[[dict[str, float]], Union[Value, Mapping[str, Any]]]

#: `{name: (min, max)}`, `{name: {...}}`, or a list of dicts as the API takes them.
Parameters = Union[Mapping[str, Any], Sequence[Mapping[str, Any]]]


@dataclass(frozen=True)
class Point:
    """A setting to measure: `x` by name, and `vector` in the parameters' order."""

    id: int
    role: Literal["plus", "minus", "centre"]
    x: dict[str, float]
    vector: list[float]


@dataclass(frozen=True)
class Estimate:
    """The setting to use now and, once known, the reading to expect there."""

    x: dict[str, float]
    vector: list[float]
    value: float | None
    stderr: float | None


@dataclass(frozen=True)
class Result(Estimate):
    """The estimate that a session ended with. `session` is its id."""

    session: str
    used: int
    reason: str | None


@dataclass(frozen=True)
class Turn:
    """The reply to an ask or a tell. It has points only while the status is `running`."""

    status: Literal["running", "waiting", "paused", "done"]
    reason: str | None
    iteration: int
    used: int
    points: list[Point]
    estimate: Estimate


def turn_from(reply: Json) -> Turn:
    best = reply["estimate"]
    return Turn(
        status=reply["status"],
        reason=reply.get("reason"),
        iteration=reply["iteration"],
        used=reply["used"],
        points=[Point(p["id"], p["role"], p["x"], p["vector"]) for p in reply["points"]],
        estimate=Estimate(best["x"], best["vector"], best.get("value"), best.get("stderr")),
    )
