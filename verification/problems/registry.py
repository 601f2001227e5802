"""The problems by name. Nothing heavy is imported until one is asked for."""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from verification.audit.audit import AuditedProblem

#: Each problem's module in this package, and its class.
PROBLEMS = {
    "balanced-flow": ("balanced_flow", "BalancedFlow"),
    "max-mean-cut": ("max_mean_cut", "MaxMeanCut"),
    "submodular-flow": ("submodular_flow", "SubmodularFlowProblem"),
    "min-mean-cut": ("min_mean_cut", "MinMeanCut"),
    "min-t-cut": ("t_cut", "MinTCut"),
    "min-t-join": ("t_join", "MinTJoin"),
    "t-join-packing": ("t_join_packing", "TJoinPacking"),
    "matching-packing-value": ("matching_value", "MatchingPackingValue"),
    "matching-packing": ("matching_packing", "MatchingPacking"),
    "t-join-1-packing": ("t_join_one_packing", "TJoinOnePacking"),
    "matching-1-packing": ("matching_one_packing", "MatchingOnePacking"),
    "balanced-tree-packing": ("balanced_tree_packing", "BalancedTreePacking"),
    "balanced-matching-packing": ("balanced_matching_packing", "BalancedMatchingPacking"),
}


def find_problem(name: str) -> AuditedProblem:
    from reference.records.errors import InputError

    if name not in PROBLEMS:
        raise InputError(f"unknown problem {name!r}; choose from {', '.join(PROBLEMS)}")
    module, kind = PROBLEMS[name]
    problem: AuditedProblem = getattr(import_module(f"verification.problems.{module}"), kind)()
    return problem
