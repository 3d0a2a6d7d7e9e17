"""Starts a session from where the hardware says that it stands."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from .._client import Client
from .._loop import limits_moves
from .._session import Session
from .._types import Json


def session_at(
    client: Client, knobs: list[Json], present: Mapping[str, Any], **spec: Any
) -> Session:
    """A knob with no `start` starts at its present value. `maxMove` counts from there anyhow."""
    started = [
        {"start": _on_grid(knob, present[knob["name"]]), **knob}
        if knob["name"] in present
        else knob
        for knob in knobs
    ]
    # A run that is carried on keeps its own start, though the rig has left it.
    earlier = spec.get("resume") and spec.get("name") and client.named(spec["name"])
    session = client.create(knobs if earlier else started, **spec)
    if limits_moves(session.read()):
        session.place(present)
    return session


def _on_grid(knob: Json, value: Any) -> Any:
    if "values" in knob:
        return min(knob["values"], key=lambda level: abs(level - value))
    if not knob.get("step"):
        return value
    origin = knob.get("min") or 0
    return origin + round((value - origin) / knob["step"]) * knob["step"]
