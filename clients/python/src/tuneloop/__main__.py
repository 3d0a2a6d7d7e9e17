"""The `tuneloop` command: the server's own, and `tuneloop epics`."""

from __future__ import annotations

import os
import shutil
import signal
import subprocess
import sys

from ._runtime import NoServer, server_command
from ._shared import database_path

EPICS_HELP = "To tune EPICS channels: tuneloop epics --help"


def main() -> int:
    arguments = sys.argv[1:]
    if arguments[:1] == ["epics"]:
        from .adapters.epics.command import main as tune_channels

        return tune_channels(arguments[1:])
    try:
        command = server_command()
    except NoServer as error:
        if not (other := _installed_by_npm()):
            print(error, file=sys.stderr)
            return 1
        command = [other]
    # `run` keeps its database in the current folder, and would lock scripts out of theirs.
    if arguments[:1] != ["run"]:
        _default_to_scripts_database()
    if arguments in (["--help"], ["-h"], ["help"]):
        status = subprocess.call(command + arguments)
        print(EPICS_HELP)
        return status
    if os.name != "nt":
        os.execv(command[0], command + arguments)
    # Windows cannot replace a process. Ctrl-C reaches both, and is the other's to act on.
    signal.signal(signal.SIGINT, lambda *_: None)
    return subprocess.call(command + arguments)


def _default_to_scripts_database() -> None:
    """Otherwise the command would look in the current folder, and find none of their sessions."""
    database = database_path()
    if "TUNELOOP_DB" not in os.environ and database.exists() and not os.path.exists(database.name):
        os.environ["TUNELOOP_DB"] = str(database)


def _installed_by_npm() -> str | None:
    """The same command further down the PATH, which a plain install must not hide."""
    for folder in os.get_exec_path():
        found = shutil.which("tuneloop", path=folder)
        if found and os.path.realpath(found).lower().endswith((".js", ".cmd")):
            return found
    return None


if __name__ == "__main__":
    sys.exit(main())
