"""Runs one peer, named by its module, on each job that comes in. Messages are JSON, one a line."""

import importlib
import json
import sys

from rig import Rig, send


def main() -> None:
    module, function = sys.argv[1].split(".")
    run = getattr(importlib.import_module(module), function)
    for line in iter(sys.stdin.readline, ""):
        rig = Rig(**json.loads(line))
        answer = run(rig)
        send({"answer": answer, "seconds": rig.seconds})


if __name__ == "__main__":
    main()
