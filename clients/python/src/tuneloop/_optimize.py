from __future__ import annotations

from typing import Any

from ._client import Client
from ._loop import require_move, unless_lost
from ._session import Session
from ._transport import log
from ._types import Context, Measure, Move, Parameters, Result


def optimize(
    measure: Measure,
    parameters: Parameters,
    budget: int | None = None,
    *,
    url: str | None = None,
    token: str | None = None,
    retry_seconds: float | None = None,
    rig: str | None = None,
    progress: bool = True,
    resume: bool = False,
    move: Move | None = None,
    retreat: bool = False,
    context: Context | None = None,
    **spec: Any,
) -> Result:
    """Starts a session, measures until it is done, and gives the best setting found.

    `measure` gets a dict of values by knob and returns the reading. `parameters` is
    `{name: (min, max)}`, or gives each knob as a dict. `spec` is any other field of a
    session, such as `goal="maximize"` or `constraints=["a + b <= 1"]`.

    With `resume`, it carries on with the newest session of the same `name`, if there is one.
    `move`, `retreat` and `context` are as in `Session.run`.
    """
    require_move(move, retreat)
    client = Client(url, token=token, retry_seconds=retry_seconds)
    session = client.create(parameters, rig=rig, resume=resume, budget=budget, **spec)
    try:
        result = session.run(
            measure, progress=progress, move=move, retreat=retreat, context=context
        )
    except BaseException:
        server = repr(url) if url else ""
        handle = repr(session.id) + (f", rig={rig!r}" if rig else "")
        log.warning("To carry on: tuneloop.Client(%s).session(%s).run(measure)", server, handle)
        if spec.get("name"):
            log.warning("Or call optimize again, with resume=True.")
        raise
    log_doubts(session, result)
    return result


def log_doubts(session: Session, result: Result) -> None:
    if result.value is None:
        log.warning("Too few readings succeeded to put a value on the answer.")
    elif result.verdict.code != "better":
        log.warning("%s", result.verdict.message)
    with unless_lost(session, "The session's warnings could not be fetched"):
        for warning in session.read()["warnings"]:
            log.warning("%s", warning["message"])
