"""Checks a minimum mean cut: a set with that mean, and a feasible flow whose spread is minus the mean."""

from __future__ import annotations

from reference.records.numbers import Exact
from reference.records.submodular_flow import MinMeanCutResult, SubmodularInstance
from verification.checkers.refusal import solution_of
from verification.checkers.spread import check_bound, check_mean, check_range
from verification.checkers.submodular_flow import check_feasible, family_inequality, unsplit


def check(instance: SubmodularInstance, y: Exact, result: MinMeanCutResult) -> None:
    primal, spread = solution_of(result), None if result.value is None else -result.value
    check_bound(unsplit(instance, result.dual), spread, y)
    if primal is None or spread is None:
        return
    check_feasible(instance, primal.flow, primal.covers)
    check_range(primal.flow, y, spread)
    same = [cut for cut in result.dual.cuts if {v for part in cut.parts for v in part} == set(primal.side)]
    check_mean(primal.side, [family_inequality(instance, cut) for cut in same], y, spread)
