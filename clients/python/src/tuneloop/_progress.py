from __future__ import annotations

import sys

from ._types import Turn

WIDTH = 24


class ProgressBar:
    """A bar on standard error that redraws itself. Anywhere but on a terminal it shows nothing."""

    def __init__(self, budget: int | None, enabled: bool) -> None:
        self._budget = budget
        # A program started without a console has no standard error.
        self._enabled = enabled and sys.stderr is not None and sys.stderr.isatty()
        self._length = 0

    def draw(self, turn: Turn) -> None:
        if not self._enabled:
            return
        line = f"{self._tally(turn.used)} readings"
        if turn.estimate.value is not None:
            line += f", estimate {turn.estimate.value:.5g}"
        # Padded, since old Windows consoles know no escape that clears a line.
        print("\r" + line.ljust(self._length), end="", file=sys.stderr, flush=True)
        self._length = len(line)

    def end(self) -> None:
        """Leaves the line, so that other text can follow."""
        if self._length:
            print(file=sys.stderr)
        self._length = 0

    def _tally(self, used: int) -> str:
        # The budget may be raised in mid-run.
        if self._budget is None or used > self._budget:
            return str(used)
        filled = "#" * round(WIDTH * used / self._budget)
        return f"[{filled:-<{WIDTH}}] {used}/{self._budget}"
