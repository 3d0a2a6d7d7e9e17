from __future__ import annotations

import os
import urllib.parse
import uuid
from collections.abc import Iterable, Iterator, Mapping
from html import escape
from pathlib import Path
from typing import Any

from ._display import answer_html, link
from ._encoding import api_fields, plain_reading, to_json
from ._errors import TuneloopError, UndeliveredReading
from ._frames import csv_of, frame_of
from ._loop import run_loop
from ._transport import Transport, log
from ._types import (
    DEFAULT_RIG,
    Context,
    Decimal,
    Destination,
    Estimate,
    File,
    Json,
    Measure,
    Move,
    Point,
    Result,
    Setting,
    Turn,
    Value,
    estimate_from,
    turn_from,
    verdict_in,
)


class Session:
    """One rig's handle on a session. `Client.create` and `Client.session` make it."""

    def __init__(self, transport: Transport, id: str, rig: str | None) -> None:
        self.id = require_name("session", id)
        self.rig = rig and require_name("rig", rig)
        self._transport = transport
        self._path = f"/v1/sessions/{urllib.parse.quote(id, safe='')}"
        self._in_hand: Json | None = None

    def __repr__(self) -> str:
        return f"<Session {self.page}>"

    def _repr_html_(self) -> str:
        try:
            with self._transport.impatient():
                now = self.read()
        except TuneloopError as error:
            return f"<p>{link(self.page, f'Session {self.id}')}: {escape(str(error))}</p>"
        title = link(self.page, now["name"] or f"Session {self.id}")
        heading = title + escape(
            f": {now['used']} readings, {now['status']}. {now['reason'] or ''}"
        )
        return answer_html(heading, estimate_from(now["estimate"]), verdict_in(now))

    @property
    def page(self) -> str:
        """The address of the session's live page."""
        return f"{self._transport.url}/#/sessions/{self.id}"

    # Measuring

    def run(
        self,
        measure: Measure,
        *,
        progress: bool = True,
        move: Move | None = None,
        retreat: bool = False,
        context: Context | None = None,
    ) -> Result:
        """Measures and tells until the session is done.

        It waits through a pause, unless its own readings caused it. If `measure` raises, so does
        this, and the point still waits for the next run.

        Given `move`, which only sets the rig, it leaves the rig at the estimate. With `retreat`
        too, it takes the rig back to the start after Ctrl-C, or before it raises `SessionPaused`.
        """
        return run_loop(self, measure, progress, move, retreat, context)

    def ask(self, count: int | None = None, *, context: Mapping[str, Value] | None = None) -> Turn:
        """The points to measure, topped up to `count`. An undelivered reading goes first."""
        if self._in_hand:
            turn = self._deliver(self._in_hand)
            if count is None and context is None:
                return turn
        return turn_from(self._post("ask", _given(rig=self.rig, count=count, context=context)))

    def tell(
        self,
        point: Point | int,
        value: Value | None = None,
        *,
        outputs: Mapping[str, Value | None] | None = None,
        applied: Mapping[str, Value] | None = None,
        failed: bool = False,
        note: str | None = None,
        stderr: Value | None = None,
        context: Mapping[str, Value] | None = None,
    ) -> Turn:
        """Stores a reading. Take the next point from the reply: earlier ones may be withdrawn."""
        reading = _given(value=value, outputs=outputs, applied=applied, failed=failed or None)
        reading.update(_given(note=note, stderr=stderr, context=context))
        return self._tell(point, reading)

    def tell_many(self, readings: Iterable[Mapping[str, Any]]) -> Turn:
        """Stores all the readings or none. Each is a dict of `tell`'s arguments."""
        told = [_told(reading) for reading in readings]
        return self._deliver({"measurements": told}) if told else self.ask()

    def worksheet(self, file: File | None = None, *, decimal: Decimal | None = None) -> str:
        """Asks, and gives the points as CSV with empty columns. With `file`, it saves that too."""
        self.ask()
        query = _query(rig=self.rig or DEFAULT_RIG, decimal=decimal)
        sheet = self._transport.get_bytes(f"{self._path}/points.csv{query}")
        if file is not None:
            # A sheet that is there already may hold a day's readings.
            with open(file, "xb") as saved:
                saved.write(sheet)
        return sheet.decode("utf-8-sig")

    def tell_worksheet(
        self, sheet: Any, *, decimal: Decimal | None = None, encoding: str | None = None
    ) -> Turn:
        """Takes a worksheet back: a CSV or .xlsx file's path or bytes, CSV text, or a frame."""
        query = {"rig": self.rig, "decimal": decimal, "encoding": encoding}
        return turn_from(self._post_table("tell", sheet, query))

    # Where the rig stands

    def route(self, to: Destination) -> list[Setting]:
        """The stops from where the rig stands, each within the hard rules and one `maxMove`."""
        return [stop["x"] for stop in self._get("route", to=to, rig=self.rig)["stops"]]

    def place(self, at: Mapping[str, Value], *, unsure: bool = False) -> Json:
        """Says where the rig stands or, with `unsure`, one more place where it may."""
        return self._post("position", _given(at=at, rig=self.rig, unsure=unsure or None))

    def walk(self, to: Destination) -> Iterator[Setting]:
        """Yields each stop for you to set the rig to, and keeps the server told of the way."""
        if self._in_hand:
            self._deliver(self._in_hand)
        for stop in self.route(to):
            self.place(stop, unsure=True)
            yield dict(stop)
            self.place(stop)

    def move_to(self, to: Destination, move: Move) -> None:
        """Takes the rig to the start, the estimate or the best reading, stop by stop."""
        for stop in self.walk(to):
            move(stop)

    # Readings and answers

    def read(self) -> Json:
        """The session as the server reports it: its spec, estimate, verdict and warnings."""
        return self._transport.get(self._path)

    def measurements(self) -> Iterator[Json]:
        """Every reading, oldest first."""
        after = 0
        while after is not None:
            page = self._get("measurements", limit=1000, after=after)
            yield from page["measurements"]
            after = page["next"]

    def to_frame(self) -> Any:
        """Every reading as a pandas frame, with a column for each knob and output."""
        return frame_of(self.read(), self.measurements())

    def import_readings(
        self,
        rows: Any,
        *,
        value: str | None = None,
        decimal: Decimal | None = None,
        encoding: str | None = None,
        key: str | None = None,
    ) -> Json:
        """Stores earlier readings: a list of dicts, or a table of any kind that a worksheet can be.

        `value` is the title of a table's column of readings. Rows are stored once for each `key`.
        """
        headers = {"Idempotency-Key": key or str(uuid.uuid4())}
        if isinstance(rows, (str, bytes, os.PathLike)) or hasattr(rows, "to_csv"):
            query = {"value": value, "decimal": decimal, "encoding": encoding}
            return self._post_table("measurements", rows, query, headers)
        body = {"measurements": [plain_reading(dict(row)) for row in rows]}
        return self._transport.post(f"{self._path}/measurements", body, headers)

    def amend(self, point: Point | int, **amendment: Any) -> Json:
        """Corrects a reading's `value`, `stderr` or `note`, or fills in late `outputs`."""
        return self._post(f"measurements/{_id_of(point)}/amend", plain_reading(amendment))

    def retract(self, point: Point | int) -> Json:
        return self._post(f"measurements/{_id_of(point)}/retract", {})

    def predict(self, settings: Iterable[Mapping[str, Value]]) -> list[Json]:
        """`value`, `stderr` and `feasible` at each setting. Knobs left out are at the estimate."""
        return list(self._post("predict", {"points": [{"x": x} for x in settings]})["predictions"])

    def analysis(self) -> Json:
        """The model's `slices`, `tolerances` and `crossValidation`."""
        return self._get("analysis")

    def front(self) -> list[Estimate]:
        """With several objectives, the settings of which none is beaten on every count."""
        return [estimate_from(setting) for setting in self._get("front")["front"]]

    # Steering

    def change(self, **change: Any) -> Json:
        """Changes knobs, rules, limits, weights, `batch`, `stop_when` or `budget` in mid-run."""
        return self._post("changes", api_fields(change))

    def pause(self) -> Json:
        return self._post("pause", {})

    def resume(self, at: Mapping[str, Value] | None = None) -> Json:
        """`at` says where the rig now stands, if something has moved it."""
        return self._post("resume", _given(at=at, rig=self.rig))

    def stop(self) -> Json:
        return self._post("stop", {})

    def _get(self, route: str, **query: object) -> Json:
        return self._transport.get(f"{self._path}/{route}{_query(**query)}")

    def _post(self, route: str, body: Json) -> Json:
        return self._transport.post(f"{self._path}/{route}", body)

    def _post_table(
        self, route: str, table: Any, query: Json, headers: dict[str, str] | None = None
    ) -> Json:
        if hasattr(table, "to_csv"):
            table, query = csv_of(table), {**query, "decimal": "point"}
        elif isinstance(table, os.PathLike) or _is_one_line(table):
            table = Path(table).read_bytes()
        return self._transport.post_table(f"{self._path}/{route}{_query(**query)}", table, headers)

    def _tell(self, point: Point | int, reading: Json) -> Turn:
        return self._deliver(_told({**reading, "point": point}))

    def _deliver(self, told: Json) -> Turn:
        lost = f"This reading of session {self.id} was not acknowledged: {to_json(told)}"
        self._in_hand = told
        try:
            reply = self._post("tell", {**told, **_given(rig=self.rig)})
        except TuneloopError as cause:
            error = UndeliveredReading(f"{cause} {lost}", cause.problem)
            error.session, error.readings = self.id, told.get("measurements") or [told]
            error.reading = dict(error.readings[0])
            error.point = error.reading.pop("point")
            if error.is_final:
                self._in_hand = None
            raise error from None
        except (KeyboardInterrupt, SystemExit):
            log.warning("%s", lost)
            raise
        self._in_hand = None
        return turn_from(reply)


def require_name(kind: str, name: str) -> str:
    """In an address, `.` and `..` would stand for something else."""
    if name in (".", ".."):
        raise TuneloopError(f"{kind}: {name!r} cannot be a name. Choose another.")
    return name


def _is_one_line(table: object) -> bool:
    """No table is, so such text is a file's name."""
    return isinstance(table, str) and len(table.splitlines()) == 1


def _told(reading: Mapping[str, Any]) -> Json:
    return plain_reading({**reading, "point": _id_of(reading["point"])})


def _id_of(point: Point | int) -> int:
    return point.id if isinstance(point, Point) else point


def _given(**fields: Any) -> Json:
    return {name: field for name, field in fields.items() if field is not None}


def _query(**fields: object) -> str:
    text = urllib.parse.urlencode(_given(**fields))
    return f"?{text}" if text else ""
