"""Checks h(y): a flow within [y, y + h(y)], and a cut whose mean is h(y)."""

from __future__ import annotations

from reference.records.balanced_flow import FlowInstance, MeanCutResult
from reference.records.numbers import Exact
from verification.checkers.balanced_flow import cut_inequality, summed, weighted_flow
from verification.checkers.refusal import solution_of
from verification.checkers.spread import check_bound, check_mean, check_range


def check(instance: FlowInstance, y: Exact, result: MeanCutResult) -> None:
    primal = solution_of(result)
    check_bound(summed(instance, result.dual), result.value, y)
    if primal is None or result.value is None:
        return
    check_range(weighted_flow(instance, primal.flow), y, result.value)
    same = [cut for cut in result.dual.cuts if set(cut.side) == set(primal.side)]
    check_mean(primal.side, [cut_inequality(instance, cut) for cut in same], y, result.value)
