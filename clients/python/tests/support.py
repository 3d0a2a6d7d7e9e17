import contextlib
import logging

KNOB = {"a": {"min": 0, "max": 10, "start": 8}}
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
