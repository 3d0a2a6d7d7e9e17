from __future__ import annotations

import argparse
import contextlib
import json
import signal
from collections.abc import Sequence
from pathlib import Path

from ..._client import Client
from ..._errors import SessionPaused, TuneloopError
from ..._optimize import log_doubts
from ..._shared import say
from ..._types import Result
from .._standing import session_at
from .machine import Machine
from .spec_file import read_spec

#: The exit codes of `tuneloop run`.
ERROR, PAUSED, INTERRUPTED = 1, 3, 130


def main(arguments: Sequence[str]) -> int:
    parser = argparse.ArgumentParser(
        "tuneloop epics", description="Tunes EPICS channels, and leaves them at the estimate."
    )
    add = parser.add_argument
    add("spec", type=Path, help="a YAML or JSON file: a session's spec, with a section `epics`")
    add("--url", help="the server's address; TUNELOOP_TOKEN is its token")
    add("--resume", action="store_true", help="carry on with the newest session of this name")
    add("--retreat", action="store_true", help="go back to the start after a trip or Ctrl-C")
    add("--json", action="store_true", help="print JSON")
    flags = parser.parse_args(arguments)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        _show(_tune(flags), flags.json)
    except KeyboardInterrupt:
        say("Interrupted. The same command with --resume carries on.")
        return INTERRUPTED
    except (TuneloopError, ValueError, OSError, ImportError) as fault:
        say(str(fault))
        return PAUSED if isinstance(fault, SessionPaused) else ERROR
    return 0


def _tune(flags: argparse.Namespace) -> Result:
    spec, wiring = read_spec(flags.spec)
    with contextlib.closing(Machine(spec, wiring)) as machine:
        machine.check()
        client, knobs = Client(flags.url), spec.pop("parameters")
        session = session_at(client, knobs, machine.present(), resume=flags.resume, **spec)
        if not client._shared.is_held:
            say(f"Live page: {session.page}")
        observe = machine.observe if any(knob.get("context") for knob in knobs) else None
        result = session.run(
            machine.measure, move=machine.move, retreat=flags.retreat, context=observe
        )
    log_doubts(session, result)
    return result


def _show(result: Result, as_json: bool) -> None:
    if as_json:
        estimate = {"x": result.x, "value": result.value, "stderr": result.stderr}
        rest = {"verdict": vars(result.verdict), "used": result.used, "moved": result.moved}
        print(json.dumps({"id": result.session, "estimate": estimate, **rest}))
        return
    print(result.verdict.message)
    print("The channels are left at the estimate:" if result.moved else "The estimate is:")
    for name, value in result.x.items():
        print(f"  {name} = {value}")
