"""Packings of a listed family by brute force."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache

from reference.records.instances import PackingInstance
from reference.records.numbers import Exact
from verification.enumeration.subsets import TooLargeError
from verification.enumeration.vertices import basic_solutions

#: The search for whole members gives up after so many remainders, or if it might take so many members.
MAX_REMAINDERS, MAX_DEPTH = 3000, 100


def _minimal(instance: PackingInstance, members: Sequence[frozenset[int]]) -> list[frozenset[int]]:
    found: list[frozenset[int]] = []
    for member in sorted(members, key=len):
        if all(instance.capacity[e] for e in member) and not any(other <= member for other in found):
            found.append(member)
    return found


def maximum_packing(instance: PackingInstance, members: Sequence[frozenset[int]]) -> Exact:
    solutions = basic_solutions(instance, _minimal(instance, members), total_one=False)
    return max((sum(x.values()) for x in solutions), default=0)


def one_packing(instance: PackingInstance, members: Sequence[frozenset[int]]) -> Exact | None:
    cost = [sum(instance.cost[e] for e in member) for member in _minimal(instance, members)]
    solutions = basic_solutions(instance, _minimal(instance, members), total_one=True)
    return min((sum(cost[j] * w for j, w in x.items()) for x in solutions), default=None)


def integer_packing(instance: PackingInstance, members: Sequence[frozenset[int]]) -> int:
    """Take each member that fits, and go on with what is left of the capacities."""
    minimal = _minimal(instance, members)
    if sum(instance.capacity) > MAX_DEPTH * min(map(len, minimal), default=1):
        raise TooLargeError

    @cache
    def most(room: tuple[Exact, ...]) -> int:
        if most.cache_info().misses > MAX_REMAINDERS:
            raise TooLargeError
        fitting = (member for member in minimal if all(room[e] for e in member))
        return max((1 + most(tuple(u - (e in member) for e, u in enumerate(room))) for member in fitting), default=0)

    return most(instance.capacity)
