from __future__ import annotations

from ._types import Json


class TuneloopError(Exception):
    """A request that was refused or never answered.

    The message is the server's, where it gave one. `problem` is its whole reply.
    """

    def __init__(self, message: str, problem: Json | None = None) -> None:
        super().__init__(message)
        self.problem = problem

    @property
    def status(self) -> int | None:
        """The HTTP status, or None if no reply came."""
        return self.problem.get("status") if self.problem else None


class UndeliveredReading(TuneloopError):
    """A reading that the server has not acknowledged. The message holds it too, for logs."""

    session: str
    point: int
    reading: Json
    #: All that were sent together, each with its `point`. `point` and `reading` are the first's.
    readings: list[Json]

    @property
    def is_final(self) -> bool:
        """The server refused the reading itself, so sending it again is no use."""
        return self.status in (400, 404, 409, 413, 422)


class SessionPaused(TuneloopError):
    """The session paused itself because a reading broke a limit, or readings keep failing."""
