from __future__ import annotations

import os
import uuid
from collections.abc import Iterator
from typing import Any

from ._encoding import api_fields
from ._session import Session
from ._transport import Transport
from ._types import Json, Parameters


class Client:
    """One Tuneloop server.

    `url` defaults to TUNELOOP_URL or else http://127.0.0.1:8470, and `token` to TUNELOOP_TOKEN.
    A request is retried for `retry_seconds`: 600, or 5 while the server has never been reached.
    """

    def __init__(
        self,
        url: str | None = None,
        *,
        token: str | None = None,
        retry_seconds: float | None = None,
    ) -> None:
        self._transport = Transport(
            url or os.environ.get("TUNELOOP_URL") or "http://127.0.0.1:8470",
            token or os.environ.get("TUNELOOP_TOKEN"),
            retry_seconds,
        )

    def create(self, parameters: Parameters, *, rig: str | None = None, **spec: Any) -> Session:
        """Starts a session. `spec` is any other field of one, such as `budget` or `goal`."""
        # With the key, a request that is sent again cannot make a second session.
        key = {"Idempotency-Key": str(uuid.uuid4())}
        body = api_fields({"parameters": parameters, **spec})
        return self.session(self._transport.post("/v1/sessions", body, key)["id"], rig=rig)

    def session(self, id: str, *, rig: str | None = None) -> Session:
        """Attaches to a session that exists already. Each `rig` gets points of its own."""
        return Session(self._transport, id, rig)

    def sessions(self) -> Iterator[Json]:
        """Every session, newest first."""
        query = ""
        while True:
            page = self._transport.get(f"/v1/sessions{query}")
            yield from page["sessions"]
            if page["next"] is None:
                return
            query = f"?after={page['next']}"
