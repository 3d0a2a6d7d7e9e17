"""Client for Tuneloop, which tunes real hardware from noisy readings within hard rules.

`optimize` is the whole program for the simple case. `Client` and `Session` serve the rest.
"""

from ._client import Client
from ._errors import SessionPaused, TuneloopError, UndeliveredReading
from ._optimize import optimize
from ._session import Session
from ._types import Best, Estimate, Expected, Point, Result, Setting, Turn, Verdict

__version__ = "0.2.0"

__all__ = [
    "Best",
    "Client",
    "Estimate",
    "Expected",
    "Point",
    "Result",
    "Session",
    "SessionPaused",
    "Setting",
    "TuneloopError",
    "Turn",
    "UndeliveredReading",
    "Verdict",
    "optimize",
]
