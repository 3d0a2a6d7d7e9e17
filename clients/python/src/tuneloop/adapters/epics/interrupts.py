"""Keeps Ctrl-C out of code that shares locks with other threads."""

from __future__ import annotations

import contextlib
import signal
from collections.abc import Iterator


@contextlib.contextmanager
def interrupts_held() -> Iterator[None]:
    """Ctrl-C and SIGTERM take effect when the block ends, so it must end in bounded time.

    A KeyboardInterrupt can strike between taking a lock and guarding it, and the next use then
    waits for good. It can also leave a write under way, to land in the middle of the way back.
    """
    caught: list[int] = []
    try:
        with contextlib.ExitStack() as handlers:
            for number in (signal.SIGINT, signal.SIGTERM):
                handlers.callback(signal.signal, number, signal.getsignal(number))
                signal.signal(number, lambda received, _: caught.append(received))
            yield
    finally:
        if caught:
            signal.raise_signal(caught[0])
