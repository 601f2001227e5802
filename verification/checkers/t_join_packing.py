"""Checks a packing of T-joins against a T-cut of the same capacity."""

from __future__ import annotations

from reference.records.instances import PackingInstance
from reference.records.numbers import Exact
from reference.records.packing import Cut, Packing
from reference.records.result import Result
from verification.checkers.packings import check_packing, odd_cut
from verification.checkers.refusal import optimum_of, require


def check(instance: PackingInstance, result: Result[Packing, Cut]) -> None:
    check_pair(instance, optimum_of(result), result.dual, result.value)


def check_pair(instance: PackingInstance, joins: Packing, cut: Cut, value: Exact | None) -> None:
    check_packing(instance, joins.packing, value, matchings=False)
    capacity = sum(instance.capacity[e] for e in odd_cut(instance, cut.side))
    require(capacity == value, "cut", "the cut has the capacity {}, not {}", capacity, value)
