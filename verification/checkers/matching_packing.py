"""Checks a packing of perfect matchings, in any graph, against prices of the same value."""

from __future__ import annotations

from reference.records.instances import PackingInstance
from reference.records.numbers import Exact
from reference.records.packing import PricedPacking, Prices
from verification.checkers.packings import check_packing, check_prices
from verification.checkers.refusal import optimum_of, require


def check(instance: PackingInstance, result: PricedPacking) -> None:
    check_packing(instance, optimum_of(result).packing, result.value, matchings=True)
    check_upper_bound(instance, result.dual, result.value)


def check_upper_bound(instance: PackingInstance, prices: Prices, value: Exact | None) -> None:
    least, paid = check_prices(instance, prices, [0] * instance.m, matchings=True)
    require(least >= 1, "scale", "a perfect matching is only shown to cost {} < 1", least)
    require(paid == value, "bound", "the certificate proves {}, not {}", paid, value)
