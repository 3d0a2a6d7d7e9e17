"""HTTP that outlasts a restart of the server. It is only for requests that are safe to repeat."""

from __future__ import annotations

import contextlib
import http.client
import ipaddress
import itertools
import json
import logging
import re
import time
import urllib.error
import urllib.parse
import urllib.request
from collections.abc import Iterator
from typing import Any, Callable

from ._encoding import to_json
from ._errors import TuneloopError
from ._types import Json

#: Says why nothing is happening. Unless logging is set up, its warnings go to standard error.
log = logging.getLogger("tuneloop")

RETRY_SECONDS = 600
BRIEF_SECONDS = 5
REPLY_SECONDS = 120
FIRST_PAUSE_SECONDS = 0.1
LONGEST_PAUSE_SECONDS = 2
TRANSIENT = (None, 429, 502, 503, 504)


class Transport:
    def __init__(self, url: str, token: str | None, retry_seconds: float | None) -> None:
        address = urllib.parse.urlsplit(url.strip())
        if address.scheme not in ("http", "https") or not address.hostname:
            raise TuneloopError(f"url: give one such as http://127.0.0.1:8470, not {url!r}.")
        self.url = address._replace(fragment="").geturl().rstrip("/")
        #: Called before the first request, and after a lost one. It may give advice for the user.
        self.keep_up: Callable[[], str] = str
        self._headers = {"Authorization": f"Bearer {token}"} if token else {}
        # A lab's proxy would take loopback to mean the proxy's own machine.
        proxies = urllib.request.ProxyHandler({} if _is_loopback(address.hostname) else None)
        self._opener = urllib.request.build_opener(proxies, _NoRedirects)
        self._retry_seconds = retry_seconds
        self._is_impatient = False
        self._has_connected = False
        self._is_lost = True
        # Windows tries ::1 first, and takes two seconds to find that nothing listens there.
        by_number = re.sub(r"(?i)^http://localhost(?=[:/]|$)", "http://127.0.0.1", self.url)
        self._bases = list(dict.fromkeys([by_number, self.url]))

    def get(self, path: str) -> Json:
        return self._parsed(self._send(path, None, {}))

    def get_bytes(self, path: str) -> bytes:
        return self._send(path, None, {})

    def post(self, path: str, body: Json, headers: dict[str, str] | None = None) -> Json:
        labelled = {"Content-Type": "application/json", **(headers or {})}
        return self._parsed(self._send(path, to_json(body).encode(), labelled))

    def post_table(self, path: str, table: str | bytes, headers: dict[str, str] | None) -> Json:
        """A file's bytes go as they are, for the server to find their encoding."""
        data = table.encode() if isinstance(table, str) else table
        label = "text/csv; charset=utf-8" if isinstance(table, str) else "text/csv"
        return self._parsed(self._send(path, data, {"Content-Type": label, **(headers or {})}))

    @contextlib.contextmanager
    def impatient(self) -> Iterator[None]:
        """Within this, a lost server is given up on after seconds."""
        before, self._is_impatient = self._is_impatient, True
        try:
            yield
        finally:
            self._is_impatient = before

    def _send(self, path: str, data: bytes | None, headers: dict[str, str]) -> bytes:
        advice = self.keep_up() if self._is_lost else ""
        deadline = time.monotonic() + self._patience()
        back_off = FIRST_PAUSE_SECONDS
        for tries in itertools.count():
            try:
                return self._fetch(path, data, {**self._headers, **headers})
            except urllib.error.HTTPError as refusal:
                error, pause = _error_in(refusal), max(back_off, _retry_after(refusal))
            except (OSError, http.client.HTTPException) as cause:
                self._is_lost = True
                error, pause = self._unreachable(cause, advice), back_off
            if error.status not in TRANSIENT or time.monotonic() + pause > deadline:
                break
            if tries == 1:
                log.warning("%s Trying again...", error)
            time.sleep(pause)
            back_off = min(2 * back_off, LONGEST_PAUSE_SECONDS)
            if error.status is None:
                advice = self._revive()
        raise error

    def _revive(self) -> str:
        try:
            return self.keep_up()
        except TuneloopError as error:
            return str(error)

    def _patience(self) -> float:
        usual = RETRY_SECONDS if self._has_connected else BRIEF_SECONDS
        seconds = usual if self._retry_seconds is None else self._retry_seconds
        return min(seconds, BRIEF_SECONDS) if self._is_impatient else seconds

    def _fetch(self, path: str, data: bytes | None, headers: dict[str, str]) -> bytes:
        for base in self._bases:
            request = urllib.request.Request(base + path, data, headers)
            try:
                with self._opener.open(request, timeout=REPLY_SECONDS) as reply:
                    body: bytes = reply.read()
                break
            except urllib.error.URLError as fault:
                if base == self._bases[-1] or not isinstance(fault.reason, ConnectionRefusedError):
                    raise
        self._has_connected, self._is_lost = True, False
        return body

    def _parsed(self, body: bytes) -> Json:
        try:
            return dict(json.loads(body))
        except (TypeError, ValueError):
            message = f"{self.url} did not answer as Tuneloop does. Check the address."
            raise TuneloopError(message) from None

    def _unreachable(self, cause: Exception, advice: str) -> TuneloopError:
        message = f"The server at {self.url} cannot be reached ({getattr(cause, 'reason', cause)})."
        if not self._has_connected:
            message += " Check the address, or start it with `tuneloop serve`."
        return TuneloopError(f"{message} {advice}".strip())


class _NoRedirects(urllib.request.HTTPRedirectHandler):
    """urllib would resend a tell as a GET, and take the token along to the other host."""

    def redirect_request(self, *args: Any, **kwargs: Any) -> None:
        return None


def _is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def _error_in(refusal: urllib.error.HTTPError) -> TuneloopError:
    try:
        with refusal:
            problem = json.load(refusal)
        return TuneloopError(problem["detail"], {**problem, "status": refusal.code})
    except (OSError, http.client.HTTPException, KeyError, TypeError, ValueError):
        # A proxy on the way, or some other server, may refuse in words of its own.
        detail = f"{refusal.url} answered {refusal.code} {refusal.reason}."
        return TuneloopError(detail, {"status": refusal.code, "detail": detail})


def _retry_after(refusal: urllib.error.HTTPError) -> float:
    seconds = refusal.headers.get("Retry-After", "")
    return int(seconds) if seconds.isdecimal() else 0
