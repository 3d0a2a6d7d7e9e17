"""Client for Tuneloop, which tunes real hardware from noisy readings within hard rules.

`optimize` is the whole program for the simple case. `Client` and `Session` serve the rest.
"""

from ._client import Client
from ._errors import SessionPaused, TuneloopError, UndeliveredReading
from ._optimize import optimize
from ._session import Session
from ._types import Estimate, Point, Result, Turn

__version__ = "0.1.0"

__all__ = [
    "Client",
    "Estimate",
    "Point",
    "Result",
    "Session",
    "SessionPaused",
    "TuneloopError",
    "Turn",
    "UndeliveredReading",
    "optimize",
]
