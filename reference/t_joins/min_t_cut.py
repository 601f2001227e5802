"""The minimum T-cut with its dual. It stands apart from Algorithm 3 because that dual is Algorithm 5."""

from __future__ import annotations

from reference.kernels.undirected_cuts import CutGraph, Tally
from reference.records.graph import CAPACITY, Graph
from reference.records.instances import Terminals, t_instance
from reference.records.numbers import Exact
from reference.records.packing import Cut, CutStep, Packing, as_packing
from reference.records.result import Result, Trace, require_method
from reference.t_joins.t_cut import Side, by_contraction, by_cut_tree
from reference.t_joins.t_join_packing import algorithm_5

METHODS = ("gomory-hu", "contraction")


def min_t_cut(
    G: Graph,
    T: Terminals = None,
    *,
    capacity: str | None = CAPACITY,
    method: str = "gomory-hu",
    certify: bool = False,
) -> Result[Cut, Packing | None]:
    """A cut of least capacity that has an odd number of terminals on each side (Algorithm 3).

    Parameters
    ----------
    G, T, capacity
        As in :func:`t_join_packing`.
    method
        ``"gomory-hu"`` takes |T| minimum cuts, and its steps are the tree's edges with the terminals below
        each. ``"contraction"`` is the recursion of Lemma 5.1, and takes up to |T|².
    certify
        Also compute ``dual``, a packing of T-joins of the same value. It costs far more than the cut.

    Examples
    --------
    >>> import networkx as nx
    >>> result = min_t_cut(nx.petersen_graph(), "all", certify=True)
    >>> result.value, sum(join.weight for join in result.dual.packing) == 3
    (3, True)
    """
    require_method(method, METHODS)
    instance, tally, steps = t_instance(G, T, capacity=capacity), Tally(), []

    def observe(value: Exact, side: Side) -> None:
        steps.append(CutStep(value, instance.named(side), instance.is_odd(side)))

    algorithm = by_cut_tree if method == "gomory-hu" else by_contraction
    value, side = algorithm(CutGraph.of(instance, instance.capacity, tally), instance.terminals, observe)
    trace = Trace(method, tuple(steps), {"minimum cuts": tally.minimum_cuts})
    dual = as_packing(algorithm_5(instance, value, Tally(), guided=True)) if certify else None
    return Result("min-t-cut", "optimal", value, Cut(instance.named(side)), dual, trace, instance.edges)
