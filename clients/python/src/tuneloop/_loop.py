"""A whole run: measuring until the session is done, and leaving the rig where it should be."""

from __future__ import annotations

import contextlib
import time
from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any

from ._errors import SessionPaused, TuneloopError
from ._progress import Bar, progress_bar
from ._transport import log
from ._types import Context, Destination, Json, Measure, Move, Point, Result, Turn, best_in

if TYPE_CHECKING:
    from ._session import Session

POLL_SECONDS = 0.5


def run_loop(
    session: Session,
    measure: Measure,
    progress: bool,
    move: Move | None,
    retreat: bool,
    context: Context | None,
) -> Result:
    require_move(move, retreat)
    spec = session.read()
    bar = progress_bar(spec.get("budget"), session.page, progress)
    try:
        with contextlib.closing(bar):
            turn = _measure_all(session, measure, context, bar, limits_moves(spec))
        moved = _go(session, "estimate", move)
    except (KeyboardInterrupt, SessionPaused):
        if retreat:
            _go(session, "start", move)
        raise
    return result_of(session, turn, moved)


def require_move(move: Move | None, retreat: bool) -> None:
    if retreat and move is None:
        raise TypeError("retreat needs move, a function that only sets the rig.")


def limits_moves(spec: Json) -> bool:
    return any("maxMove" in knob for knob in spec["parameters"])


def tell_seen(session: Session, point: Point, seen: Any, context: Any = None) -> Turn:
    if seen is None:
        raise TypeError("measure returned None. Return a number, or NaN if the reading failed.")
    reading = dict(seen) if isinstance(seen, Mapping) else {"value": seen}
    if context is not None:
        reading.setdefault("context", context)
    return session._tell(point, reading)


def raise_if_tripped(session: Session, turn: Turn) -> None:
    # The released server gives no cause beside the reason.
    if turn.paused_by in ("limit", "failures") or "in a row failed" in (turn.reason or ""):
        raise SessionPaused(f"Session {session.id} is {turn.status}. {turn.reason}")


@contextlib.contextmanager
def under_way(session: Session, point: Point, tracked: bool) -> Iterator[None]:
    """A point whose reading is never stored may have moved the rig, and the server has to know."""
    try:
        yield
    except BaseException:
        if tracked:
            with unless_lost(session, "The server was not told that the rig may have moved"):
                session.place(point.x, unsure=True)
        raise


@contextlib.contextmanager
def unless_lost(session: Session, notice: str) -> Iterator[None]:
    """For requests that must neither hold up the end of a run nor take the place of its outcome."""
    try:
        with session._transport.impatient():
            yield
    except TuneloopError as error:
        log.warning("%s. %s", notice, error)


def result_of(session: Session, turn: Turn, moved: bool) -> Result:
    best = None
    with unless_lost(session, "The best reading could not be fetched"):
        best = best_in(session.read())
    at = turn.estimate
    answer = (at.x, at.vector, at.value, at.stderr)
    result = Result(
        *answer, session.id, turn.used, turn.reason, turn.verdict, best, moved, session.page
    )
    result.outputs.update(at.outputs)
    return result


def _measure_all(
    session: Session, measure: Measure, context: Context | None, bar: Bar, tracked: bool
) -> Turn:
    turn: Turn | None = None
    waited_for = None
    while turn is None or turn.status != "done":
        observed = context() if callable(context) else context
        if turn is None or turn.status != "running" or callable(context):
            turn = session.ask(context=observed)
        if turn.status == "running":
            waited_for, point = None, turn.points[0]
            with under_way(session, point, tracked):
                turn = tell_seen(session, point, measure(dict(point.x)), observed)
            bar.draw(turn)
            raise_if_tripped(session, turn)
        elif turn.status != "done":
            if turn.reason != waited_for:
                bar.close()
                log.warning("%s Waiting; see %s", turn.reason, session.page)
            waited_for = turn.reason
            time.sleep(POLL_SECONDS)
    return turn


def _go(session: Session, to: Destination, move: Move | None) -> bool:
    if move is not None:
        with unless_lost(session, f"The rig was not taken to the {to}"):
            session.move_to(to, move)
            return True
    return False
