"""Python's garbage collector, during work on a large instance."""

from __future__ import annotations

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def collecting_seldom() -> Iterator[None]:
    """Large instances are many containers and little garbage, and the collector would go over them again and again.

    It is not switched off, because a user's set function may leave garbage at every call.
    """
    first, *older = gc.get_threshold()
    gc.set_threshold(first and max(first, 100_000), *older)
    try:
        yield
    finally:
        gc.set_threshold(first, *older)
