"""Three open questions of §8, answered in practice: the cut LP gives an edge vector, Algorithm 5 a packing.

This rests on an LP and is no new combinatorial algorithm.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from lp_models.core.solvers import Solver
from lp_models.core.twin import Twin
from lp_models.packings.clutter import on_edges
from lp_models.packings.one_packing import as_prices
from reference.kernels.undirected_cuts import Tally
from reference.records.instances import PackingInstance
from reference.records.numbers import Exact, ratio
from reference.records.packing import Packing, PricedPacking, WeightedEdges, as_packing
from reference.records.result import Result, Trace
from reference.t_joins.t_cut import lightest_t_cut
from reference.t_joins.t_join_packing import algorithm_5


def by_cut_lp(problem: str, instance: PackingInstance, cuts: Twin, solver: Solver, one: bool) -> PricedPacking:
    """Solve the cut formulation, and pack its x. The packing's total is 1 if ``one``, and else the optimum."""
    best, proof, trace = cuts.answer(solver)
    prices = as_prices(instance, proof)
    if best.value is None:
        return Result(problem, "infeasible", None, None, prices, trace, instance.edges)
    packing, steps = _packed(instance, on_edges(instance, best.point, "x"), 1 if one else best.value)
    return Result(problem, "optimal", best.value, packing, prices, replace(steps, counts=trace.counts), instance.edges)


def _packed(instance: PackingInstance, x: Sequence[Exact], total: Exact) -> tuple[Packing, Trace[object]]:
    """With x as capacities, every T-cut has at least ``total``, so T-joins of that weight fit.

    For matchings T = V and every node has exactly ``total``, so each T-join has one edge at each node.
    """
    if not total:
        return Packing(), Trace("cut-lp")
    within = replace(instance, capacity=tuple(x))
    value = lightest_t_cut(within, x, Tally())[0]  # Edges of cost 0 can make it larger than the total.
    steps = algorithm_5(within, value, Tally(), guided=True)
    scaled = (WeightedEdges(ratio(join.weight * total, value), join.edges) for join in as_packing(steps).packing)
    return Packing(tuple(scaled)), Trace("cut-lp", tuple(steps))
