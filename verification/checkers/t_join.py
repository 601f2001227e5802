"""Checks a minimum T-join against a packing of T-cuts of the same value."""

from __future__ import annotations

from reference.records.instances import PackingInstance
from reference.records.packing import CutPacking, Join
from reference.records.result import Result
from verification.checkers.packings import check_within, cut_loads
from verification.checkers.refusal import edge_set, require, solution_of


def check(instance: PackingInstance, result: Result[Join, CutPacking]) -> None:
    primal = solution_of(result)
    load, total = cut_loads(instance, result.dual.cuts), sum(cut.weight for cut in result.dual.cuts)
    if primal is None:
        return require(total > 0 and not any(load), "contradiction", "the certificate has no T-cut without edges")
    require(instance.is_join(edge_set(instance, primal.join)), "join", "{} is no T-join", primal.join)
    cost = sum(instance.cost[e] for e in primal.join)
    require(cost == result.value, "cost", "the join costs {}, not {}", cost, result.value)
    check_within(load, instance.cost, "price")
    return require(total == result.value, "bound", "the certificate proves {}, not {}", total, result.value)
