"""The server's replies. Fields that a later server adds are passed over."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Callable, Literal, NamedTuple, SupportsFloat, Union

from ._display import result_html

Json = dict[str, Any]

#: A number of any kind, or an instrument's own text for one. NaN is a failed reading.
Value = Union[SupportsFloat, str, bytes]

#: A value for every knob, by name: a float, or a choice's name. With `str` in place of `Any`,
#: type checkers would refuse all arithmetic on numeric knobs.
Setting = dict[str, Union[float, Any]]

#: Gives a value, or a dict of a reading's fields, such as `value`, `outputs` and `stderr`.
Measure = Callable[[Setting], Union[Value, Mapping[str, Any]]]

#: Sets the rig, and takes no reading.
Move = Callable[[Setting], object]

#: The values of the context knobs, or a function that observes them.
Context = Union[Mapping[str, Value], Callable[[], Mapping[str, Value]]]

#: `{name: (min, max)}`, `{name: [choices]}`, `{name: {...}}`, or a list of dicts as in the API.
Parameters = Union[Mapping[str, Any], Sequence[Mapping[str, Any]]]

Destination = Literal["start", "estimate", "best"]

File = Union[str, os.PathLike[str]]

#: A table's decimal mark, which settles what `1,234` means.
Decimal = Literal["point", "comma"]

DEFAULT_RIG = "default"


class Expected(NamedTuple):
    """What the model expects of an objective or an output."""

    value: float
    stderr: float


@dataclass(frozen=True)
class Verdict:
    """The estimate against the start. `gain` is above 0 for an improvement, whatever the goal."""

    code: Literal["unknown", "no-gain", "better", "worse"]
    message: str
    gain: float | None = None
    stderr: float | None = None


@dataclass(frozen=True)
class Best:
    """The best setting that was really measured, with the mean of its readings."""

    x: Setting
    vector: list[float]
    value: float
    stderr: float | None
    readings: int


NO_VERDICT = Verdict("unknown", "This server is too old to give a verdict.")


@dataclass(frozen=True)
class Point:
    """A setting to measure: `x` by name, and `vector` in the knobs' order."""

    id: int
    role: Literal["plus", "minus", "centre"]
    x: Setting
    vector: list[float]


@dataclass(frozen=True)
class Estimate:
    """The setting to use now and, once known, the reading and the outputs to expect there."""

    x: Setting
    vector: list[float]
    value: float | None
    stderr: float | None
    # No argument of the constructor, so that those of `Result` keep their places.
    outputs: dict[str, Expected] = field(init=False, default_factory=dict)


@dataclass(frozen=True)
class Result(Estimate):
    """The estimate that a session ended with. `session` is its id, and `page` its live page.

    `moved` says whether the rig was left at the estimate.
    """

    session: str
    used: int
    reason: str | None
    verdict: Verdict = NO_VERDICT
    best: Best | None = None
    moved: bool = False
    page: str = ""

    def _repr_html_(self) -> str:
        return result_html(self)


@dataclass(frozen=True)
class Turn:
    """The reply to an ask or a tell. It has points only while the status is `running`."""

    status: Literal["running", "waiting", "paused", "done"]
    reason: str | None
    iteration: int
    used: int
    points: list[Point]
    estimate: Estimate
    verdict: Verdict = NO_VERDICT
    paused_by: Literal["request", "failures", "limit", "position", "fault"] | None = None
    #: What was made of a worksheet, such as the columns that were not read.
    message: str | None = None


def turn_from(reply: Json) -> Turn:
    return Turn(
        status=reply["status"],
        reason=reply.get("reason"),
        iteration=reply["iteration"],
        used=reply["used"],
        points=[Point(p["id"], p["role"], p["x"], p["vector"]) for p in reply["points"]],
        estimate=estimate_from(reply["estimate"]),
        verdict=verdict_in(reply),
        paused_by=reply.get("pausedBy"),
        message=reply.get("message"),
    )


def estimate_from(given: Json) -> Estimate:
    estimate = Estimate(given["x"], given["vector"], given.get("value"), given.get("stderr"))
    for name, output in given.get("outputs", {}).items():
        estimate.outputs[name] = Expected(output["value"], output["stderr"])
    return estimate


def verdict_in(reply: Json) -> Verdict:
    if given := reply.get("verdict"):
        return Verdict(given["code"], given["message"], given.get("gain"), given.get("stderr"))
    return NO_VERDICT


def best_in(reply: Json) -> Best | None:
    if at := reply.get("best"):
        return Best(at["x"], at["vector"], at["value"], at.get("stderr"), at["readings"])
    return None
