"""Subsets, within a limit, and integers to sum over them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import combinations

#: Enumeration looks at no more than 2^MAX_ELEMENTS sets.
MAX_ELEMENTS = 12


class TooLargeError(Exception):
    """The instance is beyond exhaustive enumeration, so check 6 does not apply to it."""


def subsets(elements: Iterable[int], limit: int = MAX_ELEMENTS) -> Iterator[frozenset[int]]:
    """All subsets, the small ones first."""
    items = sorted(elements)
    if len(items) > limit:
        raise TooLargeError
    return (frozenset(chosen) for size in range(len(items) + 1) for chosen in combinations(items, size))
