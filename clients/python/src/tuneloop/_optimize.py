from __future__ import annotations

from typing import Any

from ._client import Client
from ._transport import log
from ._types import Measure, Parameters, Result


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
    **spec: Any,
) -> Result:
    """Starts a session, measures until it is done, and gives the best setting found.

    `measure` gets a dict of settings by name and returns the reading. `parameters` is
    `{name: (min, max)}`, or gives each parameter as a dict. `spec` is any other field of a
    session, such as `goal="maximize"` or `constraints=["a + b <= 1"]`.
    """
    client = Client(url, token=token, retry_seconds=retry_seconds)
    session = client.create(parameters, rig=rig, budget=budget, **spec)
    try:
        best = session.run(measure, progress=progress)
        if best.value is None:
            log.warning("Too few readings succeeded to put a value on the answer.")
        for warning in session.read()["warnings"]:
            log.warning("%s", warning["message"])
        return best
    except BaseException:
        server = repr(url) if url else ""
        handle = repr(session.id) + (f", rig={rig!r}" if rig else "")
        log.warning("To carry on: tuneloop.Client(%s).session(%s).run(measure)", server, handle)
        raise
