"""§2."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations

import networkx as nx

import reference
from lp_models.core.solvers import Solver
from lp_models.flows.max_mean_cut import twins
from reference.kernels.undirected_cuts import CutGraph, Tally
from reference.records.numbers import Exact
from verification.claims import witnesses
from verification.claims.claim import Claim, Scope, Statement, equal
from verification.conjectures.conjecture import Trial
from verification.enumeration.subsets import subsets


def _hoffman(trial: Trial, repaired: bool) -> Iterator[tuple[bool, bool]]:
    """Whether a flow exists between the lower bound y and the capacities, and what the condition says."""
    G, y = trial.instance, trial.instance.y
    arcs = list(zip(G.tails, G.heads, G.capacity, strict=True))
    if any(limit is not None and limit < y for *_, limit in arcs):
        return

    def holds(X: frozenset[int]) -> bool:
        out = [limit for tail, head, limit in arcs if tail in X and head not in X]
        forced = y * sum(head in X and tail not in X for tail, head, _ in arcs) if repaired else 0
        return None in out or bool(forced - sum(out) <= sum(G.demand[v] for v in X))

    condition = all(map(holds, subsets(range(G.n)))) and not (repaired and sum(G.demand))
    yield reference.max_mean_cut(trial.graph, y, weight=None).status == "optimal", condition


def _slacks(trial: Trial) -> Iterator[tuple[Exact, Exact]]:
    twin = twins(trial.instance, trial.instance.y)[0]
    primal, dual = twin.solve(Solver())
    if primal.status == "optimal":
        for program, point, partner in (
            (twin.primal, primal.point, dual.point),
            (twin.dual, dual.point, primal.point),
        ):
            yield from (
                (row.slack(point), partner.get(key, 0)) for key, row in program.rows.items() if row.sense != "="
            )


def _gomory_hu(trial: Trial) -> Iterator[tuple[Exact, Exact]]:
    G, tally = trial.instance, Tally()
    edges = CutGraph.of(G, G.capacity, tally).cut_tree(range(G.n))
    tree = nx.Graph((v, parent, {"value": value}) for v, (parent, value) in edges.items())
    capacity = {X: sum(G.capacity[e] for e in G.boundary(X)) for X in subsets(range(G.n))}
    yield tally.minimum_cuts, G.n - 1
    for u, v, value in tree.edges(data="value"):
        yield (
            value,
            capacity[frozenset(nx.node_connected_component(nx.restricted_view(tree, [], [(u, v)]), u))],
        )
    for s, t in combinations(range(G.n), 2):
        along = min(tree.edges[edge]["value"] for edge in nx.utils.pairwise(nx.shortest_path(tree, s, t)))
        yield along, min(value for X, value in capacity.items() if s in X and t not in X)


CLAIMS = [
    Claim(
        "theorem-2.1",
        Scope("max-mean-cut", {"weight": None}),
        equal("A flow between l and u exists exactly if −δ_u(X) ≤ b(X) for all X.", lambda t: _hoffman(t, False)),
        equal("It exists exactly if b(V) = 0 and ρ_l(X) − δ_u(X) ≤ b(X) for all X.", lambda t: _hoffman(t, True)),
        lambda: [witnesses.network([0, 0], [(0, 1)], y=1)],
    ),
    Claim(
        "statement-2.1",
        Scope("max-mean-cut", share=0.4),
        Statement(
            "At optima of an LP and its dual, no row has both slack and a multiplier. Tight: it has neither.",
            _slacks,
            lambda slack, multiplier: slack * multiplier == 0,
            lambda slack, multiplier: slack == multiplier == 0,
        ),
    ),
    Claim(
        "theorem-2.2",
        Scope(
            "min-t-cut",
            families=("random", "regular", "disconnected", "zeros", "fractions", "parallel"),
            sizes=(3, 5, 6),
        ),
        equal(
            "n − 1 maximum flows build a tree whose edges are minimum cuts for all pairs of nodes.",
            _gomory_hu,
        ),
    ),
]
