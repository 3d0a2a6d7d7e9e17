"""HTTP that outlasts a restart of the server. It is only for requests that are safe to repeat."""

from __future__ import annotations

import http.client
import ipaddress
import itertools
import json
import logging
import time
import urllib.error
import urllib.parse
import urllib.request
from typing import Any

from ._encoding import to_json
from ._errors import TuneloopError
from ._types import Json

#: Says why nothing is happening. Unless logging is set up, its warnings go to standard error.
log = logging.getLogger("tuneloop")

RETRY_SECONDS = 600
FIRST_CONTACT_SECONDS = 5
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
        self._headers = {"Content-Type": "application/json"}
        if token:
            self._headers["Authorization"] = f"Bearer {token.strip()}"
        # A lab's proxy would take loopback to mean the proxy's own machine.
        proxies = urllib.request.ProxyHandler({} if _is_loopback(address.hostname) else None)
        self._opener = urllib.request.build_opener(proxies, _NoRedirects)
        self._retry_seconds = retry_seconds
        self._has_connected = False

    def get(self, path: str) -> Json:
        return self._send(urllib.request.Request(self.url + path, None, self._headers))

    def post(self, path: str, body: Json, headers: dict[str, str] | None = None) -> Json:
        all_headers = {**self._headers, **(headers or {})}
        data = to_json(body).encode()
        return self._send(urllib.request.Request(self.url + path, data, all_headers))

    def _send(self, request: urllib.request.Request) -> Json:
        deadline = time.monotonic() + self._patience()
        back_off = FIRST_PAUSE_SECONDS
        for tries in itertools.count():
            try:
                return self._parsed(self._fetch(request))
            except urllib.error.HTTPError as refusal:
                error, pause = _error_in(refusal), max(back_off, _retry_after(refusal))
            except (OSError, http.client.HTTPException) as cause:
                error, pause = self._unreachable(cause), back_off
            if error.status not in TRANSIENT or time.monotonic() + pause > deadline:
                break
            if tries == 1:
                log.warning("%s Trying again...", error)
            time.sleep(pause)
            back_off = min(2 * back_off, LONGEST_PAUSE_SECONDS)
        raise error

    def _patience(self) -> float:
        if self._retry_seconds is not None:
            return self._retry_seconds
        return RETRY_SECONDS if self._has_connected else FIRST_CONTACT_SECONDS

    def _fetch(self, request: urllib.request.Request) -> bytes:
        with self._opener.open(request, timeout=REPLY_SECONDS) as reply:
            body: bytes = reply.read()
        self._has_connected = True
        return body

    def _parsed(self, body: bytes) -> Json:
        try:
            return dict(json.loads(body))
        except (TypeError, ValueError):
            message = f"{self.url} did not answer as Tuneloop does. Check the address."
            raise TuneloopError(message) from None

    def _unreachable(self, cause: Exception) -> TuneloopError:
        message = f"The server at {self.url} cannot be reached ({getattr(cause, 'reason', cause)})."
        if not self._has_connected:
            message += " Check the address, or start it with `tuneloop serve`."
        return TuneloopError(message)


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
