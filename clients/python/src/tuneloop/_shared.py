"""The server that Python programs start for themselves, and share.

Each program holds one request to it open. The system closes that however the program ends, and
the server ends when nobody holds it. Its lock on the database keeps it single.
"""

from __future__ import annotations

import http.client
import os
import selectors
import socket
import subprocess
import sys
import threading
import time
import urllib.parse
from collections.abc import Mapping
from pathlib import Path

from ._errors import TuneloopError
from ._runtime import NoServer, server_command

HOST = "127.0.0.1"
DEFAULT_PORT = 8470
START_SECONDS = 60
RIVAL_SECONDS = 15
POLL_SECONDS = 0.1

#: Windows' CREATE_NO_WINDOW and CREATE_NEW_PROCESS_GROUP: no console, and none of our Ctrl-C.
DETACHED_ON_WINDOWS = 0x08000000 | 0x00000200

#: By port: the open request, and the database that its server named. They last as the program does.
_holds: dict[int, tuple[http.client.HTTPResponse, socket.socket, str]] = {}
_lock = threading.RLock()


def database_path(env: Mapping[str, str] = os.environ, system: str = sys.platform) -> Path:
    if env.get("TUNELOOP_DB"):
        return Path(os.path.abspath(env["TUNELOOP_DB"]))
    if system == "win32":
        folder = Path(env.get("LOCALAPPDATA") or Path.home() / "AppData" / "Local")
    elif system == "darwin":
        folder = Path.home() / "Library" / "Application Support"
    else:
        given = env.get("XDG_DATA_HOME", "")
        folder = Path(given) if os.path.isabs(given) else Path.home() / ".local" / "share"
    return folder / "tuneloop" / "tuneloop.db"


def say(text: str) -> None:
    """Not through the logger: these lines must be seen however logging is set up."""
    if sys.stderr is not None:
        print(text, file=sys.stderr, flush=True)


class SharedServer:
    """A client's claim on whatever serves at the default address."""

    def __init__(self, token: str, may_start: bool) -> None:
        given = os.environ.get("TUNELOOP_PORT", "")
        self.port = int(given) if given.isdecimal() and 0 < int(given) < 65536 else DEFAULT_PORT
        self.url = f"http://{HOST}:{self.port}"
        self.is_held = False
        self._token = token
        self._may_start = may_start

    def hold(self) -> str:
        """Sees to it that a server answers and stays. If none can be had, it gives advice."""
        with _lock:
            if not self._connect() and self._may_start:
                try:
                    self._start(server_command())
                except NoServer as error:
                    return str(error)
        return ""

    def _connect(self) -> bool:
        """Whether something answers. If that is a shared server, it is then held."""
        if self.port in _holds and not _is_open(_holds[self.port][1]):
            _holds.pop(self.port)[0].close()
        if self.port not in _holds and not self._request_hold():
            return False
        self.is_held = self.port in _holds
        # While another's server restarts, one of ours would take its port and lack its sessions.
        if not self.is_held or _holds[self.port][2] != str(database_path()):
            self._may_start = False
        return True

    def _request_hold(self) -> bool:
        connection = http.client.HTTPConnection(HOST, self.port, timeout=START_SECONDS)
        headers = {"Authorization": f"Bearer {self._token}"} if self._token else {}
        try:
            connection.request("POST", "/v1/hold", headers=headers)
            line = connection.sock
            reply = connection.getresponse()
        except (OSError, http.client.HTTPException) as fault:
            connection.close()
            # What is refused or cut off has no server, or one that is just ending.
            return not isinstance(fault, ConnectionError)
        database = reply.getheader("Tuneloop-Database")
        if reply.status == 200 and database:
            _holds[self.port] = (reply, line, urllib.parse.unquote(database))
            return True
        reply.close()
        connection.close()
        return database is None

    def _start(self, command: list[str]) -> None:
        database, began = database_path(), time.monotonic()
        while True:
            try:
                complaint = self._launch(command, database)
            except OSError as fault:
                complaint = str(fault)
            if complaint is None or self._connect():
                return
            # Another program's server has the database: it is about to answer, or to end.
            if "in use" not in complaint or time.monotonic() - began > RIVAL_SECONDS:
                raise TuneloopError(f"A server could not be started at {self.url}. {complaint}")
            time.sleep(POLL_SECONDS)

    def _launch(self, command: list[str], database: Path) -> str | None:
        """Starts a server, and holds it. If it does not serve, this gives the reason."""
        database.parent.mkdir(parents=True, exist_ok=True)
        # Settings for a lab's server, such as its host, are not meant for this one.
        env = {k: v for k, v in os.environ.items() if not k.startswith(("TUNELOOP_", "NODE_"))}
        with open(f"{database}.log", "a+b") as log:
            logged = log.tell()
            server = subprocess.Popen(
                [*command, "share", f"--port={self.port}", f"--db={database}"],
                stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE,
                stderr=log,
                cwd=database.parent,
                env={**env, "TUNELOOP_TOKEN": self._token},
                start_new_session=True,
                creationflags=DETACHED_ON_WINDOWS if sys.platform == "win32" else 0,
            )
            assert server.stdout
            with server.stdout as output:
                is_serving = bool(output.readline())
            threading.Thread(target=server.wait, daemon=True).start()
            if not (is_serving and self._connect()):
                log.seek(logged)
                return log.read().decode(errors="replace").strip() or "It ended at once."
        say(
            "Started a Tuneloop server, which ends with the last Python program that uses it.\n"
            f'To see its sessions later: tuneloop serve --db "{database}"'
        )
        return None


def _is_open(line: socket.socket) -> bool:
    """The server sends nothing after its headers, so all that can come is the end."""
    with selectors.DefaultSelector() as selector:
        selector.register(line, selectors.EVENT_READ)
        return not selector.select(0)
