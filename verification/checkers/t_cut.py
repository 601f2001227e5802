"""Checks a minimum T-cut against a packing of T-joins of the same value."""

from __future__ import annotations

from reference.records.instances import PackingInstance
from reference.records.packing import Cut, Packing
from reference.records.result import Result
from verification.checkers.refusal import optimum_of
from verification.checkers.t_join_packing import check_pair


def check(instance: PackingInstance, result: Result[Cut, Packing]) -> None:
    cut = optimum_of(result)
    check_pair(instance, result.dual, cut, result.value)
