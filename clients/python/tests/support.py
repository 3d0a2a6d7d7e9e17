import contextlib
import logging
import socket
import time
from pathlib import Path

ROOT = Path(__file__).parents[3]

KNOB = {"a": {"min": 0, "max": 10, "start": 8}}
SLOW_KNOB = {"a": {**KNOB["a"], "max_move": 0.5}}
SPEC = {"budget": 6, "seed": 1, "method": {"name": "spsa", "a": 0.1, "c": 0.5}}


class Bowl:
    """A rig that remembers where it was sent, and can do something in mid-measurement."""

    def __init__(self, during=None):
        self.visited = []
        self.during = during or {}

    def __call__(self, x):
        self.visited.append(x["a"])
        self.during.get(len(self.visited), lambda: None)()
        return (x["a"] - 3) ** 2

    def move(self, x):
        self.visited.append(x["a"])


@contextlib.contextmanager
def on_notice(action):
    """Acts each time that the client says why it is waiting."""
    handler = logging.Handler()
    handler.emit = lambda record: action()
    logging.getLogger("tuneloop").addHandler(handler)
    try:
        yield
    finally:
        logging.getLogger("tuneloop").removeHandler(handler)


def column(session, name):
    return [measurement[name] for measurement in session.measurements()]


def longest_move(path):
    return max(abs(to - at) for at, to in zip(path, path[1:]))


def press_ctrl_c():
    raise KeyboardInterrupt


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def eventually(is_so, seconds=30):
    deadline = time.monotonic() + seconds
    while not is_so():
        assert time.monotonic() < deadline, f"Still not so after {seconds} s."
        time.sleep(0.05)
