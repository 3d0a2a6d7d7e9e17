from __future__ import annotations

import time
import urllib.parse
from collections.abc import Iterator, Mapping
from typing import Any

from ._encoding import api_fields, plain_reading, to_json
from ._errors import SessionPaused, TuneloopError, UndeliveredReading
from ._progress import ProgressBar
from ._transport import Transport, log
from ._types import Json, Measure, Point, Result, Turn, Value, turn_from

POLL_SECONDS = 0.5


class Session:
    """One rig's handle on a session. `Client.create` and `Client.session` make it."""

    def __init__(self, transport: Transport, id: str, rig: str | None) -> None:
        self.id = id
        self.rig = rig
        self._transport = transport
        self._path = f"/v1/sessions/{urllib.parse.quote(id, safe='')}"
        self._in_hand: tuple[int, Json] | None = None

    def __repr__(self) -> str:
        return f"<Session {self.page}>"

    @property
    def page(self) -> str:
        """The address of the session's live page."""
        return f"{self._transport.url}/#/sessions/{self.id}"

    def ask(self) -> Turn:
        """The points to measure. A reading that `tell` could not deliver goes first."""
        if self._in_hand:
            return self._deliver(*self._in_hand)
        return turn_from(self._post("ask", rig=self.rig))

    def tell(
        self,
        point: Point | int,
        value: Value | None = None,
        *,
        outputs: Mapping[str, Value | None] | None = None,
        applied: Mapping[str, Value] | None = None,
        failed: bool = False,
        note: str | None = None,
    ) -> Turn:
        """Stores a reading. Take the next point from the reply: earlier ones may be withdrawn."""
        given = dict(
            value=value, outputs=outputs, applied=applied, failed=failed or None, note=note
        )
        reading = {name: field for name, field in given.items() if field is not None}
        return self._deliver(
            point.id if isinstance(point, Point) else point, plain_reading(reading)
        )

    def run(self, measure: Measure, *, progress: bool = True) -> Result:
        """Measures and tells until the session is done.

        It waits through a pause, unless failed readings caused it. If `measure` raises, so does
        this, and the point still waits for the next run.
        """
        turn = self.ask()
        bar = ProgressBar(self.read().get("budget"), progress)
        try:
            while turn.status != "done":
                if turn.status == "running":
                    turn = self._measure_one(turn.points[0], measure)
                    bar.draw(turn)
                else:
                    bar.end()
                    turn = self._wait_out(turn)
        finally:
            bar.end()
        return Result(**vars(turn.estimate), session=self.id, used=turn.used, reason=turn.reason)

    def read(self) -> Json:
        """The session as the server reports it: its spec, estimate, warnings and diagnostics."""
        return self._transport.get(self._path)

    def measurements(self) -> Iterator[Json]:
        """Every measurement, oldest first."""
        after = 0
        while after is not None:
            page = self._transport.get(f"{self._path}/measurements?limit=1000&after={after}")
            yield from page["measurements"]
            after = page["next"]

    def change(self, **change: Any) -> Json:
        """Changes `parameters`, `constraints`, `soft_constraints` or `budget` in mid-run."""
        return self._post("changes", **api_fields(change))

    def retract(self, point: int) -> Json:
        return self._post(f"measurements/{point}/retract")

    def pause(self) -> Json:
        return self._post("pause")

    def resume(self, at: Mapping[str, Value] | None = None) -> Json:
        """`at` says where the rig now stands, if something has moved it."""
        return self._post("resume", at=at, rig=self.rig)

    def stop(self) -> Json:
        return self._post("stop")

    def _post(self, route: str, **body: Any) -> Json:
        return self._transport.post(f"{self._path}/{route}", body)

    def _measure_one(self, point: Point, measure: Measure) -> Turn:
        seen = measure(point.x)
        if seen is None:
            raise TypeError("measure returned None. Return a number, or NaN if the reading failed.")
        reading = dict(seen) if isinstance(seen, Mapping) else {"value": seen}
        turn = self._deliver(point.id, plain_reading(reading))
        if turn.status == "paused" and "in a row failed" in (turn.reason or ""):
            raise SessionPaused(f"Session {self.id} is paused. {turn.reason}")
        return turn

    def _deliver(self, point: int, reading: Json) -> Turn:
        told = {**reading, "point": point}
        lost = f"This reading of session {self.id} was not acknowledged: {to_json(told)}"
        self._in_hand = (point, reading)
        try:
            reply = self._transport.post(f"{self._path}/tell", {**told, "rig": self.rig})
        except TuneloopError as cause:
            error = UndeliveredReading(f"{cause} {lost}", cause.problem)
            error.session, error.point, error.reading = self.id, point, reading
            if error.is_final:
                self._in_hand = None
            raise error from None
        except (KeyboardInterrupt, SystemExit):
            log.warning(lost)
            raise
        self._in_hand = None
        return turn_from(reply)

    def _wait_out(self, held: Turn) -> Turn:
        log.warning("%s Waiting; see %s", held.reason, self.page)
        while True:
            time.sleep(POLL_SECONDS)
            turn = self.ask()
            if (turn.status, turn.reason) != (held.status, held.reason):
                return turn
