"""A Bluesky plan that tunes ophyd devices."""

from __future__ import annotations

from collections.abc import Generator, Iterable, Mapping, Sequence
from typing import Any, Callable, Union

import bluesky.plan_stubs as stubs
import bluesky.preprocessors as wrappers
from bluesky.utils import RequestAbort, RequestStop

from .._client import Client
from .._encoding import knobs_of
from .._errors import SessionPaused
from .._frames import output_names
from .._loop import (
    POLL_SECONDS,
    limits_moves,
    raise_if_tripped,
    result_of,
    tell_seen,
    under_way,
    unless_lost,
)
from .._session import Session
from .._transport import log
from .._types import Destination, Json, Result, Setting, Turn
from ._standing import session_at

__all__ = ["move_to", "tune"]

#: The name of a field of the detectors, or a function of all their fields, as `measure` is of `x`.
Reading = Union[str, Callable[[Json], Any], None]


def tune(
    detectors: Sequence[Any],
    reading: Reading,
    motors: Mapping[Any, Any],
    budget: int | None = None,
    *,
    retreat: bool = False,
    client: Client | None = None,
    md: Mapping[str, Any] | None = None,
    **spec: Any,
) -> Generator[Any, Any, Result]:
    """One run with an event for each point, which leaves the motors at the estimate.

    `motors` gives each motor's `(min, max)` or dict; they start where they stand. Objectives and
    outputs are the fields of the same names, so with `objectives`, `reading` may be None. With
    `retreat`, the motors go back to the start after a trip, or an abort or stop of the plan.
    """
    knobs = knobs_of({motor.name: given for motor, given in motors.items()})
    for knob in (knob for knob in knobs if knob.get("context")):
        raise ValueError(f"{knob['name']}: this plan sets every knob, so none can be context.")
    present = {}
    for motor in motors:
        present[motor.name] = yield from stubs.rd(motor)
    session = session_at(client or Client(), knobs, present, budget=budget, **spec)
    about = {
        "plan_name": "tune",
        "detectors": [detector.name for detector in detectors],
        "motors": list(present),
        "tuneloop": {"session": session.id, "page": session.page},
    }

    def whole() -> Generator[Any, Any, None]:
        try:
            turn = yield from _measure_all(session, detectors, reading, list(motors))
            moved = yield from _go(session, "estimate", motors)
        except (SessionPaused, RequestAbort, RequestStop):
            if retreat:
                yield from _go(session, "start", motors)
            raise
        results.append(result_of(session, turn, moved))

    # The wrappers give the run's id in place of what the plan returns.
    results: list[Result] = []
    run = wrappers.run_wrapper(whole(), md={**about, **(md or {})})
    yield from wrappers.stage_wrapper(run, [*detectors, *motors])
    return results[0]


def move_to(session: Session, to: Destination, motors: Iterable[Any]) -> Generator[Any, Any, None]:
    """Takes the motors to the start, the estimate or the best reading, within the hard rules."""
    motors = list(motors)
    for stop in session.walk(to):
        yield from _set(motors, stop)


def _measure_all(
    session: Session, detectors: Sequence[Any], reading: Reading, motors: list[Any]
) -> Generator[Any, Any, Turn]:
    spec = session.read()
    waited_for = None
    while True:
        # The engine may pause at a checkpoint for hours, so the point is asked for after it.
        yield from stubs.checkpoint()
        turn = session.ask()
        if turn.status == "done":
            return turn
        if turn.status != "running":
            if turn.reason != waited_for:
                log.warning("%s Waiting; see %s", turn.reason, session.page)
            waited_for = turn.reason
            yield from stubs.sleep(POLL_SECONDS)
            continue
        waited_for, point = None, turn.points[0]
        with under_way(session, point, limits_moves(spec)):
            yield from _set(motors, point.x)
            event = yield from stubs.trigger_and_read([*detectors, *motors])
            turn = tell_seen(session, point, _seen_in(event, reading, output_names(spec)))
        raise_if_tripped(session, turn)


def _seen_in(event: Json, reading: Reading, outputs: list[str]) -> Any:
    fields = {name: field["value"] for name, field in event.items()}
    if callable(reading):
        return reading(fields)
    for name in {reading, *outputs} - {None, *fields}:
        raise ValueError(f"{name!r} is none of the fields that were read: {list(fields)}.")
    value = {} if reading is None else {"value": fields[reading]}
    return {**value, "outputs": {name: fields[name] for name in outputs}}


def _go(session: Session, to: Destination, motors: Iterable[Any]) -> Generator[Any, Any, bool]:
    with unless_lost(session, f"The motors were not taken to the {to}"):
        yield from move_to(session, to, motors)
        return True
    return False


def _set(motors: list[Any], x: Setting) -> Generator[Any, Any, None]:
    # On resuming, the engine repeats every move since the last checkpoint.
    yield from stubs.checkpoint()
    yield from stubs.mv(*(part for motor in motors for part in (motor, x[motor.name])))
