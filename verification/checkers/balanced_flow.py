"""Checks a balanced flow and its mix of cuts, in time linear in the graph for each cut."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from reference.records.balanced_flow import CutMix, FlowInstance, FlowResult, WeightedCut
from reference.records.numbers import Exact, magnitude
from verification.checkers.refusal import edge_set, node_set, non_negative_weights, require, solution_of
from verification.checkers.spread import Inequality, check_bound, check_spread, net_inflows


def check(instance: FlowInstance, result: FlowResult) -> None:
    if (primal := solution_of(result)) is not None:
        check_spread(weighted_flow(instance, primal.flow), result.value, primal.y)
    check_bound(summed(instance, result.dual), result.value, None)


def weighted_flow(instance: FlowInstance, flow: Sequence[Exact]) -> list[Exact]:
    """c(e)x(e) on each arc, for a flow that meets the demands within the capacities."""
    for node, net, demand in zip(instance.nodes, net_inflows(instance, flow), instance.demand, strict=True):
        require(net == demand, "conservation", "node {} receives {} but demands {}", node, net, demand)
    for e, (x, limit) in enumerate(zip(flow, instance.capacity, strict=True)):
        require(limit is None or x <= limit, "capacity", "edge {} carries {}, above {}", e, x, limit)
    return [x if c == 1 else c * x for c, x in zip(instance.weight, flow, strict=True)]


def summed(instance: FlowInstance, mix: CutMix) -> Inequality:
    """The sum of a certificate's inequalities, each derived afresh from the instance."""
    non_negative_weights([*(cut.weight for cut in mix.cuts), *(arc.weight for arc in mix.arcs)])
    total = Inequality()
    if mix.unbalanced:
        require(sum(instance.demand) != 0, "imbalance", "the demands do sum to 0")
        total = total.plus(1, 0, 0, magnitude(sum(instance.demand)))
    for cut in mix.cuts:
        total = total.plus(cut.weight, *cut_inequality(instance, cut))
    for arc in mix.arcs:
        edge_set(instance, [arc.edge])
        c, limit = instance.weight[arc.edge], instance.capacity[arc.edge]
        require(c == 0 or limit is not None, "ceiling", "edge {} does not limit y", arc.edge)
        total = total.plus(arc.weight, 0, -1, -c * (limit or 0))
    return total


def cut_inequality(instance: FlowInstance, cut: WeightedCut) -> Inequality:
    """The demand of the side is at most what can enter it, less what must leave it."""
    side, saturated = node_set(instance, cut.side), edge_set(instance, cut.saturated)
    entering, leaving = set(), []
    for e, (tail, head) in enumerate(zip(instance.tails, instance.heads, strict=True)):
        if head in side and tail not in side:
            entering.add(e)
        elif tail in side and head not in side and instance.weight[e]:
            leaving.append(e)
    demand = sum(instance.demand[v] for v in side)
    for e in sorted(saturated):
        limit = instance.capacity[e]
        require(e in entering and limit is not None, "saturated", "edge {} enters under no capacity", e)
        demand -= limit or 0
    for e in sorted(entering - saturated):
        require(instance.weight[e], "weightless", "edge {} enters with weight 0, so λ does not limit it", e)
    a = sum(Fraction(1, instance.weight[e]) for e in entering - saturated)
    return Inequality(a, a - sum(Fraction(1, instance.weight[e]) for e in leaving), demand)
