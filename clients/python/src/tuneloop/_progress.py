"""A bar that redraws itself: on a terminal or in a notebook, and nowhere else."""

from __future__ import annotations

import sys
import time
from typing import Any

from ._display import link
from ._types import Turn

WIDTH = 24

#: A notebook's server drops the output of a cell that sends too much.
REDRAW_SECONDS = 0.2


def progress_bar(budget: int | None, page: str, enabled: bool) -> Bar:
    ipython = sys.modules.get("IPython")
    if enabled and ipython and hasattr(ipython.get_ipython(), "kernel"):
        return NotebookBar(budget, page, ipython.display.DisplayHandle())
    # A program started without a console has no standard error.
    if enabled and sys.stderr is not None and sys.stderr.isatty():
        return TerminalBar(budget)
    return Bar(budget)


class Bar:
    """Shows nothing."""

    def __init__(self, budget: int | None) -> None:
        self._budget = budget

    def draw(self, turn: Turn) -> None:
        pass

    def close(self) -> None:
        """Leaves the bar as it stands, so that other text can follow."""

    def _share(self, turn: Turn) -> float | None:
        # The budget may be raised in mid-run.
        return turn.used / self._budget if self._budget and turn.used <= self._budget else None

    def _caption(self, turn: Turn) -> str:
        tally = turn.used if self._share(turn) is None else f"{turn.used}/{self._budget}"
        value = turn.estimate.value
        return f"{tally} readings" + ("" if value is None else f", estimate {value:.5g}")


class TerminalBar(Bar):
    _length = 0

    def draw(self, turn: Turn) -> None:
        line, share = self._caption(turn), self._share(turn)
        if share is not None:
            line = f"[{'#' * round(WIDTH * share):-<{WIDTH}}] {line}"
        # Padded, since old Windows consoles know no escape that clears a line.
        print("\r" + line.ljust(self._length), end="", file=sys.stderr, flush=True)
        self._length = len(line)

    def close(self) -> None:
        if self._length:
            print(file=sys.stderr)
        self._length = 0


class NotebookBar(Bar):
    def __init__(self, budget: int | None, page: str, handle: Any) -> None:
        super().__init__(budget)
        self._link = link(page, "Live page")
        self._handle = handle
        self._latest: Turn | None = None
        self._drawn_at = 0.0
        handle.display({"text/html": self._link, "text/plain": page}, raw=True)

    def draw(self, turn: Turn) -> None:
        self._latest = turn
        if time.monotonic() - self._drawn_at >= REDRAW_SECONDS:
            self.close()

    def close(self) -> None:
        if self._latest is None:
            return
        caption, share = self._caption(self._latest), self._share(self._latest)
        bar = "" if share is None else f'<progress value="{share:.3f}"></progress> '
        shown = {"text/html": f"{bar}{caption}. {self._link}", "text/plain": caption}
        self._handle.update(shown, raw=True)
        self._drawn_at = time.monotonic()
