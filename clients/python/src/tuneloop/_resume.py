"""Finds the session that a named run left, and checks that it is still the same problem."""

from __future__ import annotations

import json
from collections.abc import Iterator
from typing import Any

from ._encoding import to_json
from ._errors import TuneloopError
from ._loop import limits_moves
from ._session import Session
from ._shared import say
from ._types import DEFAULT_RIG, Json

#: A larger budget goes on from where it stopped, and a start says where the rig now stands.
MAY_DIFFER = ("budget", "start")


def carry_on(session: Session, spec: Json) -> None:
    """Brings a session in line with a spec in the API's spelling, or raises if that is unsafe."""
    wanted, stored = json.loads(to_json(spec)), session.read()
    for difference in _differences(wanted, stored, ""):
        raise TuneloopError(
            f"Session {session.id} has this name, but {difference}. Undo the edit, make it with "
            "session.change(...) too, or start afresh without resume."
        )
    if wanted.get("budget") not in (None, stored.get("budget")):
        stored = session.change(budget=wanted["budget"])
    starts, before = _starts(wanted), _starts(stored)
    if not all(_same(start, before.get(name)) for name, start in starts.items()):
        stored = session.place(starts)
    if stored["status"] == "done":
        say(f"Session {session.id} is done already. {stored['reason']}")
    else:
        say(f"Carrying on with session {session.id}, after {stored['used']} readings.")
    for rig in stored["rigs"] if limits_moves(stored) else ():
        if rig["name"] == (session.rig or DEFAULT_RIG):
            say(f"Moves count from {rig['position']}. If the rig is elsewhere, call session.place.")


def _starts(spec: Json) -> Json:
    knobs = spec["parameters"]
    return {knob["name"]: knob["start"] for knob in knobs if knob.get("start") is not None}


def _differences(wanted: Any, stored: Any, field: str) -> Iterator[str]:
    """Only what `wanted` gives is compared, since the server fills in the rest."""
    if isinstance(wanted, dict) and isinstance(stored, dict):
        for key, value in wanted.items():
            if value is not None and key not in MAY_DIFFER:
                yield from _differences(value, stored.get(key), f"{field}.{key}".lstrip("."))
    elif isinstance(wanted, list) and isinstance(stored, list) and len(wanted) == len(stored):
        for i, pair in enumerate(zip(wanted, stored)):
            yield from _differences(*pair, f"{field}[{i}]")
    elif isinstance(stored, list) and isinstance(wanted, (int, float)):
        # A method's option that is given once is stored for each knob.
        for each in stored:
            yield from _differences(wanted, each, field)
    elif not _same(wanted, stored):
        yield f"its {field} is {json.dumps(stored)}, not {json.dumps(wanted)}"


def _same(wanted: Any, stored: Any) -> bool:
    if stored is None:
        return wanted is False or wanted == []
    try:
        return bool(wanted == stored or float(wanted) == stored)
    except (TypeError, ValueError):
        return False
