"""Python's garbage collector, during work on a large instance."""

from __future__ import annotations

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from threading import RLock

_SELDOM = 100_000

_lock = RLock()
#: An entry for each block that is running, in any thread: the threshold from before the first of them.
_running: list[int] = []


@contextmanager
def collecting_seldom() -> Iterator[None]:
    """Large instances are many containers and little garbage, and the collector would go over them again and again.

    It is not switched off, because a user's set function may leave garbage at every call. The threshold belongs to the
    whole process, so the last block to end puts it back, unless the caller has set another in the meantime.
    """
    with _lock:
        _running.append(before := _running[0] if _running else gc.get_threshold()[0])
        if len(_running) == 1 and 0 < before < _SELDOM:
            gc.set_threshold(_SELDOM)
    try:
        yield
    finally:
        with _lock:
            _running.pop()
            if not _running and 0 < before < _SELDOM == gc.get_threshold()[0]:
                gc.set_threshold(before)
