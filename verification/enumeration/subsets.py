"""Subsets, within a limit, and integers to sum over them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations
from math import lcm

from reference.records.numbers import Exact

#: Enumeration looks at no more than 2^MAX_ELEMENTS sets.
MAX_ELEMENTS = 12


class TooLargeError(Exception):
    """The instance is beyond exhaustive enumeration, so check 6 does not apply to it."""


def whole(numbers: Sequence[Exact]) -> tuple[list[int], int]:
    """The numbers times their common denominator, and that denominator. Thousands of sums are quicker so."""
    scale = lcm(*(x.denominator for x in numbers))
    return [int(x * scale) for x in numbers], scale


def subsets(elements: Iterable[int], limit: int = MAX_ELEMENTS) -> Iterator[frozenset[int]]:
    """All subsets, the small ones first."""
    items = sorted(elements)
    if len(items) > limit:
        raise TooLargeError
    return (frozenset(chosen) for size in range(len(items) + 1) for chosen in combinations(items, size))
