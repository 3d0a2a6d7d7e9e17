"""Ask and tell for frameworks that pass flat rows, and measure them in an order of their own."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from typing import Any

from .._frames import output_names
from .._loop import limits_moves
from .._session import Session
from .._types import Json, Point

ID = "_id"

#: Xopt's mark on a row whose evaluation raised.
FAILED = "xopt_error"


class Suggestions:
    """A row has a value for each knob, objective and output by name, and its point's `_id`."""

    def __init__(self, session: Session) -> None:
        self.session = session
        spec = session.read()
        self._knobs = [knob["name"] for knob in spec["parameters"] if not knob.get("context")]
        self._observed = [knob["name"] for knob in spec["parameters"] if knob.get("context")]
        self._outputs = output_names(spec)
        self._objective = spec["objectives"][0]["name"] if "objectives" in spec else "value"
        self._handed_out: dict[int, Point] = {}
        self._told: dict[int, Point] = {}

    def suggest(self, count: int | None) -> list[Json]:
        """Exactly `count` points that were not handed out before, or else a ValueError."""
        if count is not None and count < 1:
            return []
        if self._limits_moves():
            count = self._require_one_at_a_time(count)
        turn = self.session.ask()
        wanted = count or 1
        fresh = self._fresh(turn.points)
        if turn.status == "running" and len(fresh) < wanted:
            turn = self.session.ask(len(turn.points) - len(fresh) + wanted)
            fresh = self._fresh(turn.points)
        if len(fresh) < wanted:
            cause = turn.reason or "The budget, the method or the limits allow no more for now."
            raise ValueError(f"Tuneloop can give {len(fresh)} points, not {wanted}. {cause}")
        chosen = fresh[:count]
        self._handed_out.update((point.id, point) for point in chosen)
        return [{**{name: p.x[name] for name in self._knobs}, ID: p.id} for p in chosen]

    def ingest(self, rows: Iterable[Mapping[str, Any]]) -> None:
        """Tells the rows that are for suggested points, and imports the others."""
        told: dict[int, Json] = {}
        others = []
        for row in rows:
            if point := self._point_of(row, told):
                applied = {name: row[name] for name in self._knobs if name in row}
                applied = {name: x for name, x in applied.items() if x != point.x[name]}
                told[point.id] = {"point": point, "applied": applied, **self._reading_in(row)}
            else:
                x = {name: row[name] for name in self._knobs + self._observed if name in row}
                others.append({"x": x, **self._reading_in(row)})
        if told:
            self.session.tell_many(told.values())
        for id in told.keys() & self._handed_out.keys():
            self._told[id] = self._handed_out.pop(id)
        if others:
            self.session.import_readings(others)
        # The framework may have taken the rig there just now, or a year ago.
        if others and self._limits_moves():
            self.session.place(others[-1]["x"], unsure=True)

    def forget(self) -> None:
        self._handed_out.clear()

    def _limits_moves(self) -> bool:
        # Read each time, since a change can bring a maxMove in.
        return limits_moves(self.session.read())

    def _require_one_at_a_time(self, count: int | None) -> int:
        if count not in (None, 1):
            raise ValueError(
                f"With maxMove, ask for one point at a time, not {count}: measured in another "
                "order, or side by side, they would be more than one move apart."
            )
        for id in self._handed_out:
            raise ValueError(
                f"With maxMove, ingest point {id} before the next is suggested. If nothing is "
                "measuring it any more, forget() has it suggested again."
            )
        return 1

    def _fresh(self, points: list[Point]) -> list[Point]:
        return [point for point in points if point.id not in self._handed_out]

    def _point_of(self, row: Mapping[str, Any], taken: Mapping[int, Json]) -> Point | None:
        id = row.get(ID)
        # In a frame, a row with no id has NaN. Xopt may also drop the id of one of ours.
        if id is None or (isinstance(id, float) and math.isnan(id)):
            waiting = (point for point in self._handed_out.values() if point.id not in taken)
            return next(
                (p for p in waiting if all(row.get(k) == p.x[k] for k in self._knobs)), None
            )
        point = self._handed_out.get(id) or self._told.get(id)
        if point is None or point.id in taken:
            fault = "comes twice" if point else "was never suggested"
            raise ValueError(f"{ID} {id!r} {fault}. For a reading of your own, leave {ID} out.")
        return point

    def _reading_in(self, row: Mapping[str, Any]) -> Json:
        context = {name: row[name] for name in self._observed if name in row}
        reading: Json = {"context": context} if context else {}
        # NaN, a frame's filler, is true too.
        if row.get(FAILED) in (True,):
            return {**reading, "failed": True}
        if missing := [name for name in {self._objective, *self._outputs} if name not in row]:
            raise ValueError(f"A row lacks {missing[0]!r}. Give NaN if it could not be measured.")
        if self._objective not in self._outputs:
            reading["value"] = row[self._objective]
        return {**reading, "outputs": {name: row[name] for name in self._outputs}}
