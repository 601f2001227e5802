"""Checks a least-cost 1-packing of T-joins or of perfect matchings, or the proof that there is none."""

from __future__ import annotations

from reference.records.instances import PackingInstance
from reference.records.packing import PricedPacking
from verification.checkers.packings import check_packing, check_prices
from verification.checkers.refusal import require, solution_of


def check(instance: PackingInstance, result: PricedPacking, matchings: bool) -> None:
    primal = solution_of(result)
    least, paid = check_prices(instance, result.dual, instance.cost if primal else [0] * instance.m, matchings)
    if primal is None:
        return require(least > paid, "contradiction", "a 1-packing pays {} and may have {}", least, paid)
    load = check_packing(instance, primal.packing, 1, matchings)
    cost = sum(c * x for c, x in zip(instance.cost, load, strict=True))
    require(cost == result.value, "cost", "the packing costs {}, not {}", cost, result.value)
    return require(least - paid == cost, "bound", "the certificate proves {}, not {}", least - paid, cost)
