"""Gives a generated body a session's own names and point ids. Its values stay as generated."""

from __future__ import annotations

from random import Random
from typing import Any

from live import Json, LiveSession

FORMULAS = {
    "constraints": "a",
    "softConstraints": "waste",
    "safeConstraints": "waste",
    "pauseUnless": "value",
}
NEEDED = {"point", "value", "name", "measurements", "points", "parameters", "x", "at"}
# One field that is refused hides all the others, so most are left out of each request.
KEPT_SHARE = 0.35
MOST_ITEMS = 2


class Grounding:
    def __init__(self, session: LiveSession, operation: str, random: Random) -> None:
        self.session = session
        self.operation = operation
        self.random = random
        self.waiting = iter(session.waiting)

    def body(self, given: Json) -> Json:
        body = self.fields(given)
        if self.operation == "createSession":
            body.setdefault("outputs", ["waste"])
        if self.operation == "tell":
            several = body.get("measurements")
            return {"measurements": several} if several else self.reading(body)
        return body

    def fields(self, given: Json) -> Json:
        return {
            key: self.field(key, value)
            for key, value in given.items()
            if key in NEEDED or self.random.random() < KEPT_SHARE
        }

    def field(self, key: str, value: Any) -> Any:
        if isinstance(value, dict) and key in ("x", "at", "applied", "context", "outputs"):
            return self.by_name(key, list(value.values()))
        if not isinstance(value, list):
            return "default" if key == "rig" else value
        if key in FORMULAS:
            return [f"{FORMULAS[key]} <= {2 + len(str(text))}" for text in value[:MOST_ITEMS]]
        items = [self.fields(item) for item in value[:MOST_ITEMS] if isinstance(item, dict)]
        if key == "measurements":
            return [self.reading(item) for item in items]
        if key == "parameters":
            knobs = self.session.knobs
            return [{**self.bounds(), **i, "name": k["name"]} for i, k in zip(items, knobs)]
        if key == "objectives":
            return [{**item, "name": name} for item, name in zip(items, ["loss", "waste"])]
        return items or value

    def bounds(self) -> Json:
        return {"min": 0, "max": 10} if self.operation == "createSession" else {}

    def by_name(self, key: str, values: list[Any]) -> Json:
        if key == "outputs":
            return {"waste": values[0] if values else None}
        if key == "context":
            return dict(zip(self.session.context, values))
        names = [knob["name"] for knob in self.session.knobs]
        start = {knob["name"]: knob["start"] for knob in self.session.knobs}
        return {**(start if key == "x" else {}), **dict(zip(names[:2], values))}

    def reading(self, given: Json) -> Json:
        whole = {"value": self.random.gauss(0, 9), "outputs": {"waste": 1}, **given}
        if self.operation == "tell":
            return {**whole, "point": next(self.waiting, 0)}
        return {"x": self.by_name("x", []), **whole}
