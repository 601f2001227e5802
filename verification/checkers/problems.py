"""Which file checks which problem, and the three steps of a check: read the instance, read the result, check."""

from __future__ import annotations

from typing import Any, NamedTuple

from . import (
    balanced_flow,
    balanced_matching_packing,
    balanced_tree_packing,
    matching_one_packing,
    matching_packing,
    matching_value,
    max_mean_cut,
    min_mean_cut,
    submodular_flow,
    t_cut,
    t_join,
    t_join_one_packing,
    t_join_packing,
)
from .claim import Claim, read_claim
from .graph import Graph
from .refusal import expect, show

CHECKERS: dict[str, Any] = {
    "balanced-flow": balanced_flow,
    "max-mean-cut": max_mean_cut,
    "submodular-flow": submodular_flow,
    "min-mean-cut": min_mean_cut,
    "min-t-cut": t_cut,
    "min-t-join": t_join,
    "t-join-packing": t_join_packing,
    "matching-packing-value": matching_value,
    "matching-packing": matching_packing,
    "t-join-1-packing": t_join_one_packing,
    "matching-1-packing": matching_one_packing,
    "balanced-tree-packing": balanced_tree_packing,
    "balanced-matching-packing": balanced_matching_packing,
}


class Proved(NamedTuple):
    """A claim that passed, and what its proof takes on trust, if anything."""

    claim: Claim
    assumption: str | None

    def __str__(self) -> str:
        answer = "infeasible" if self.claim.value is None else f"the optimum is {show(self.claim.value)}"
        return f"proved: {answer}" + (f", provided that {self.assumption}" if self.assumption else "")


def checker(problem: str) -> Any:
    expect(problem in CHECKERS, "unknown problem '{}'; choose from " + ", ".join(CHECKERS), problem)
    return CHECKERS[problem]


def read_instance(problem: str, graph: Graph) -> Any:
    directed = checker(problem).DIRECTED
    expect(
        graph.directed in (None, directed), "this problem needs {} graph", "a directed" if directed else "an undirected"
    )
    return CHECKERS[problem].read(graph)


def read_result(problem: str, instance: Any, result: Any) -> Claim:
    return read_claim(problem, instance.graph, result, CHECKERS[problem].PRIMAL, CHECKERS[problem].DUAL)


def prove(problem: str, instance: Any, result: Any) -> Proved:
    """Raises ``RefusalError`` unless the result proves its status and its value."""
    claim = read_result(problem, instance, result)
    return Proved(claim, CHECKERS[problem].check(instance, claim))
