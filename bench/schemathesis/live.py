"""Sessions in mid-run, for generated requests to be aimed at."""

from __future__ import annotations

import os
from typing import Any

import requests

Json = dict[str, Any]

KNOBS = [{"name": name, "min": 0, "max": 10, "start": 2} for name in "ab"]
SOLVENT = {"name": "solvent", "choices": ["DMF", "THF"], "start": "DMF"}
ROOM = {"name": "room", "min": 15, "max": 30, "start": 20, "context": True}
OBJECTIVES = [{"name": "loss", "goal": "minimize"}, {"name": "waste", "target": 5}]
SPECS: list[Json] = [
    {
        "parameters": [{**knob, "maxMove": 3} for knob in KNOBS],
        "outputs": ["waste"],
        "method": {"name": "spsa"},
    },
    {"parameters": [*KNOBS, SOLVENT], "objectives": OBJECTIVES, "batch": 4},
    {"parameters": [*KNOBS, ROOM], "outputs": ["waste"], "safeConstraints": ["waste <= 20"]},
]
FIRST_READINGS = 8
# Beyond this, a session's model is slow and is made of generated values alone.
MOST_WRITES = 25


def post(path: str, body: Json) -> Json:
    reply = requests.post(f"{os.environ['TUNELOOP_URL']}/v1/{path}", json=body, timeout=120)
    reply.raise_for_status()
    answer: Json = reply.json()
    return answer


class LiveSession:
    def __init__(self, spec: Json) -> None:
        self.spec = spec
        self.knobs: list[Json] = spec["parameters"]
        self.context = {knob["name"]: knob["start"] for knob in self.knobs if "context" in knob}
        self.begin()

    def begin(self) -> None:
        self.id: str = post("sessions", {**self.spec, "seed": 1})["id"]
        self.writes = 0
        self.told: list[int] = []
        turn = self.ask()
        while turn["used"] < FIRST_READINGS:
            readings = [reading_at(point) for point in turn["points"]]
            self.told += [reading["point"] for reading in readings]
            turn = post(f"sessions/{self.id}/tell", {"measurements": readings})
        self.waiting: list[int] = [point["id"] for point in turn["points"]]

    def ask(self) -> Json:
        return post(f"sessions/{self.id}/ask", {"context": self.context} if self.context else {})

    def after_write(self) -> None:
        """Finds the points that wait now, or begins again if the write has ended the session."""
        self.writes += 1
        try:
            self.waiting = [point["id"] for point in self.ask()["points"]]
        except requests.HTTPError as error:
            if error.response.status_code >= 500:
                raise
            self.waiting = []
        if not self.waiting or self.writes >= MOST_WRITES:
            self.begin()


def reading_at(point: Json) -> Json:
    a, b = point["vector"][:2]
    return {"point": point["id"], "value": (a - 6) ** 2 + (b - 4) ** 2, "outputs": {"waste": a}}
