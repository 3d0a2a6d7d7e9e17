"""An optimizer for blop's `OptimizationProblem`."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, NoReturn

from .._loop import limits_moves
from .._session import Session
from .._types import Estimate, Json, estimate_from
from ._suggestions import FAILED, ID, Suggestions

__all__ = ["Optimizer"]


class Optimizer:
    """Drives a session whose knobs are named as the actuators are.

    Outcomes hold each objective and output by name, or `value` if the session names no objective.
    """

    def __init__(self, session: Session) -> None:
        self.session = session
        self._suggestions = Suggestions(session)

    def suggest(self, num_points: int | None = None) -> list[Json]:
        # blop measures one lot at a time, so what it has not ingested by now was given up.
        self._suggestions.forget()
        return self._suggestions.suggest(1 if num_points is None else num_points)

    def ingest(self, points: Sequence[Mapping[str, Any]]) -> None:
        own = ({**row, ID: None} if row.get(ID) == "baseline" else row for row in points)
        self._suggestions.ingest(own)

    def register_failures(self, suggestions: Sequence[Mapping[str, Any]]) -> None:
        self._suggestions.ingest({ID: row[ID], FAILED: True} for row in suggestions)

    def register_suggestions(self, suggestions: Sequence[Mapping[str, Any]]) -> NoReturn:
        raise ValueError(
            "Tuneloop cannot vouch for points that it did not propose. Measure them with a plan "
            "of your own, and ingest the readings with their settings."
        )

    def should_stop(self) -> tuple[bool, str | None]:
        now = self.session.read()
        return now["status"] != "running", now["reason"]

    def get_best_points(self) -> list[tuple[str, Json, Json]]:
        """The estimate, or the front, with the outcomes to expect there."""
        now = self.session.read()
        # blop's navigate_to_best goes there in one move.
        if limits_moves(now):
            raise ValueError(
                "With maxMove, the estimate may be several moves away. Go there with "
                "tuneloop.adapters.bluesky.move_to, or read it from session.read()."
            )
        if len(now.get("objectives", [])) > 1:
            return [_described(f"front {i}", each) for i, each in enumerate(self.session.front())]
        return [_described("estimate", estimate_from(now["estimate"]))]


def _described(id: str, setting: Estimate) -> tuple[str, Json, Json]:
    outcomes = {} if setting.value is None else {"value": setting.value}
    return id, setting.x, {**outcomes, **{name: o.value for name, o in setting.outputs.items()}}
