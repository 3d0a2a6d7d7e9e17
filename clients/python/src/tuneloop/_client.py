from __future__ import annotations

import os
import urllib.parse
import uuid
from collections.abc import Iterator
from typing import Any

from ._encoding import api_fields
from ._resume import carry_on
from ._session import Session, require_name
from ._shared import SharedServer, say
from ._transport import Transport
from ._types import Json, Parameters


class Client:
    """One Tuneloop server.

    `url` defaults to TUNELOOP_URL, and `token` to TUNELOOP_TOKEN. With no address, it uses the
    server at http://127.0.0.1:8470, and starts one there if need be and the `server` extra is in.
    A request is retried for `retry_seconds`: 600, or 5 while the server has never been reached.
    """

    def __init__(
        self,
        url: str | None = None,
        *,
        token: str | None = None,
        retry_seconds: float | None = None,
    ) -> None:
        url = url or os.environ.get("TUNELOOP_URL")
        token = (token or os.environ.get("TUNELOOP_TOKEN") or "").strip()
        self._shared = SharedServer(token, may_start=not url)
        self._transport = Transport(url or self._shared.url, token, retry_seconds)
        if self._transport.url.replace("localhost", "127.0.0.1") == self._shared.url:
            self._transport.keep_up = self._shared.hold

    def create(
        self, parameters: Parameters, *, rig: str | None = None, resume: bool = False, **spec: Any
    ) -> Session:
        """Starts a session. `spec` is any other field of one, such as `budget` or `goal`.

        With `resume`, it gives the newest session of the same `name` instead, if there is one.
        """
        if rig:
            require_name("rig", rig)
        if resume and not spec.get("name"):
            raise TypeError("resume needs a name, by which to find the earlier session.")
        body = api_fields({"parameters": parameters, **spec})
        if resume and (session := self.named(spec["name"], rig=rig)):
            carry_on(session, body)
        else:
            # With the key, a request that is sent again cannot make a second session.
            key = {"Idempotency-Key": str(uuid.uuid4())}
            session = self.session(self._transport.post("/v1/sessions", body, key)["id"], rig=rig)
        if self._shared.is_held:
            say(f"Live page: {session.page}")
        return session

    def session(self, id: str, *, rig: str | None = None) -> Session:
        """Attaches to a session that exists already. Each `rig` gets points of its own."""
        return Session(self._transport, id, rig)

    def named(self, name: str, *, rig: str | None = None) -> Session | None:
        """The newest session with exactly this name."""
        found = (each["id"] for each in self.sessions(name) if each["name"] == name)
        id = next(found, None)
        return self.session(id, rig=rig) if id else None

    def sessions(self, search: str = "") -> Iterator[Json]:
        """Every session, newest first, or those whose names hold `search`."""
        query = {"search": search} if search else {}
        while True:
            page = self._transport.get(f"/v1/sessions?{urllib.parse.urlencode(query)}".rstrip("?"))
            yield from page["sessions"]
            if page["next"] is None:
                return
            query["after"] = page["next"]
