"""A job as a peer sees it. bench/peers/job.ts describes the fields."""

from __future__ import annotations

import json
import sys
import time
from dataclasses import dataclass

Vector = list[float]

# Whatever a peer prints must stay out of the messages.
_MESSAGES, sys.stdout = sys.stdout, sys.stderr


def send(message: object) -> None:
    print(json.dumps(message), file=_MESSAGES, flush=True)


@dataclass
class Reading:
    losses: Vector
    gaps: Vector


@dataclass
class Rig:
    seed: int
    budget: int
    batch: int
    opening: list[Vector]
    noisy: bool
    worst: Vector | None = None
    levels: list[dict] | None = None
    candidates: list[Vector] | None = None
    used: int = 0
    began: float = 0

    @property
    def names(self) -> list[str]:
        return [f"x{i}" for i in range(len(self.opening[0]))]

    @property
    def wanted(self) -> int:
        """The size of the next batch, or 0 once the budget is spent."""
        return min(self.batch, self.budget - self.used)

    @property
    def seconds(self) -> float:
        """Processor time since the first points were measured."""
        return time.process_time() - self.began

    def named(self, point: Vector) -> dict[str, float]:
        return dict(zip(self.names, point))

    def vector(self, values) -> Vector:
        return [float(values[name]) for name in self.names]

    def measure(self, points: list[Vector], answer: Vector | None = None) -> list[Reading]:
        """`answer` is the setting recommended so far, where a peer has one at no cost."""
        send({"points": points, "answer": answer and [answer]})
        if not self.used:
            self.began = time.process_time()
        self.used += len(points)
        return [Reading(**reading) for reading in json.loads(sys.stdin.readline())]
