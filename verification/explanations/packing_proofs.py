"""The proofs of §5–§8 in words. Every number comes from the checker's own functions."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any

from reference.records.names import Names
from reference.records.numbers import Exact
from verification.checkers import balanced_matching_packing, balanced_tree_packing
from verification.checkers.claim import Claim
from verification.checkers.packings import cut_loads, loads, odd_cut
from verification.checkers.prices import check_prices, edge_loads
from verification.documents.blocks import Block
from verification.explanations.flow_proofs import conclusion, written
from verification.explanations.formulas import amount, number
from verification.explanations.selection import selected

_CROSSES = "A T-cut is a node set with an odd number of terminals. Every T-join has an edge across every T-cut."


def t_pair_proof(reading: Any, claim: Claim, names: Names, proved: bool) -> Iterator[Block]:
    """A packing of T-joins and a T-cut, whichever of the two is the solution."""
    parts = {**vars(claim.dual), **vars(claim.primal or claim.dual)}
    yield from _members(parts.get("packing", ()), "T-joins", names, proved)
    across = odd_cut(reading, side := parts.get("side", ()))
    capacity = names.listed(across, lambda e: number(reading.capacity[e]), " + ") or "0"
    total = amount(sum(reading.capacity[e] for e in across))
    yield f"{_CROSSES} So no packing weighs more than the capacity of any T-cut."
    yield (
        f"The set {names.node_set(side)} is a T-cut. The edges across it are {names.edge_set(across)}, "
        f"and their capacity is {capacity}{f' = {total}' * (len(across) > 1)}."
    )
    yield from [
        "The packing and the cut have the same value, so no packing is heavier and no T-cut is lighter."
    ] * proved


def t_join_proof(reading: Any, claim: Claim, names: Names, proved: bool) -> Iterator[Block]:
    cuts = claim.dual.cuts
    if claim.primal and proved:
        join = names.edge_set(claim.primal.join)
        yield (
            f"The edges {join} have odd degree exactly at the terminals, so they are a T-join. It "
            f"costs {amount(claim.value)}."
        )
    yield _CROSSES
    yield from _cuts(reading, cuts, names)
    load = cut_loads(reading, cuts)
    if claim.primal:
        yield "Call the load of an edge the sum of the multipliers of the cuts that it crosses."
        yield from _edges(names, load, {"cost": reading.cost}, reading.cost)
        total = amount(sum(cut.weight for cut in cuts))
        bound = f"Every T-join costs at least its load, which is at least the sum of the multipliers, {total}"
        yield from [f"No load exceeds its edge's cost. {bound}. The join above attains this bound."] * proved
    elif proved:
        yield "No edge crosses these cuts, so there is no T-join."


def priced_proof(reading: Any, claim: Claim, names: Names, proved: bool) -> Iterator[Block]:
    """The maximum packings of matchings, and the 1-packings, which have costs."""
    matchings, one = "terminals" not in reading.graph.sources, "cost" in reading.graph.sources
    member = "perfect matching" if matchings else "T-join"
    if claim.primal and claim.primal.packing is None and proved:
        yield (
            f"The amounts above are within the capacities, add up to {amount(claim.value)} at every node, and lie on a "
            "bipartite subgraph. By Birkhoff's theorem they are a packing of perfect matchings of that weight."
        )
    elif claim.primal:
        yield from _members(claim.primal.packing or (), f"{member}s", names, proved)
    costs = reading.cost if one and claim.primal else [0] * reading.graph.m
    prices = check_prices(reading, claim.dual, costs, matchings)
    yield from _prices(reading, prices.p, claim.dual.cuts, names, member)
    columns = ({"cost": costs} if one and claim.primal else {}) | {"price": prices.y, "capacity": reading.capacity}
    allowed = [cost + y for cost, y in zip(costs, prices.y, strict=True)]
    yield from _edges(names, edge_loads(reading, prices.p, claim.dual.cuts), columns, allowed)
    if not proved:
        return
    least, paid = amount(prices.least), amount(prices.paid)
    yield f"Within the capacities, a packing pays at most Σ capacity·price = {paid} in prices."
    if not one:
        yield (
            f"No load exceeds its edge's price, so each unit of a packing pays at least {least}. No "
            f"packing weighs more than {paid}."
        )
    elif claim.primal:
        yield (
            f"No load exceeds its edge's cost plus its price, so a 1-packing pays at least {least} in costs and prices "
            f"together. It costs at least {number(prices.least)} − {number(prices.paid)} = "
            f"{amount(claim.value)}, as the packing above does."
        )
    else:
        yield (
            f"No load exceeds its edge's price, so a 1-packing would pay at least {least}. That "
            "is more, so there is none."
        )


def tree_proof(reading: Any, claim: Claim, names: Names, proved: bool) -> Iterator[Block]:
    yield from _balanced(reading, claim, "spanning trees", names, proved)
    dual, (free, need) = claim.dual, balanced_tree_packing.partition_bound(reading, claim.dual)
    y = balanced_tree_packing.least_load_bound(reading, dual)
    if dual.parts:
        count, edges = len(dual.parts), free + len(dual.saturated)
        yield (
            f"Divide the nodes into the {count} parts {names.listed(dual.parts, names.node_set)}. A spanning tree "
            f"connects them, so the loads of the edges between the parts sum to at least {count - 1}. The number of "
            f"those edges is {edges}."
        )
        if dual.saturated:
            full = f"The capacities of {names.edge_set(dual.saturated)} add up to {amount(count - 1 - need)}"
            yield f"{full}, which leaves {amount(need)} for the others."
        if free:
            yield f"No edge carries more than the greatest load z, so {free}·z ≥ {amount(need)}."
    if dual.edge is not None and y is not None:
        yield f"The least load y is at most {amount(y)}, the capacity of {names.edge(dual.edge)}."
    elif y is not None:
        yield (
            f"The loads of the edges within {names.node_set(dual.side)} sum to at most {len(dual.side) - 1}, as a tree "
            f"has no cycle. The least load y is at most their average, and so at most {amount(y)}."
        )
    if proved and not claim.primal:
        yield f"No edge is left to carry {amount(need)}, so there is no packing."
    elif proved and free and y is not None:
        yield (
            f"Hence z − y ≥ {number(Fraction(need, free))} − {number(y)} = {amount(claim.value)}. The "
            "packing above attains this bound."
        )
    elif proved:
        yield "No spread is negative, so the packing above is optimal."


def balanced_matching_proof(reading: Any, claim: Claim, names: Names, proved: bool) -> Iterator[Block]:
    yield from _balanced(reading, claim, "perfect matchings", names, proved)
    dual, m = claim.dual, reading.graph.m
    total = balanced_matching_packing.inequality(reading, dual)
    if any(total):
        p = dual.nodes or [0] * reading.graph.n
        yield from _prices(reading, p, dual.cuts, names, "perfect matching", "charge")
        yield (
            "Take any 1-packing that puts between y and y + λ on every edge. Each edge's "
            "charge is at most upper − lower "
            "+ full, where these multiply its three limits: at most y + λ, at least y, and at most its capacity."
        )
        columns = {"upper": dual.upper or [0] * m, "lower": dual.lower or [0] * m, "full": dual.edges or [0] * m}
        yield from _edges(names, edge_loads(reading, p, dual.cuts), columns, None, "charge")
        yield f"Multiplied and added up, these give {written(names, total)}."
    yield from [conclusion(total, None, claim.value, "packing")] * proved


def _balanced(reading: Any, claim: Claim, members: str, names: Names, proved: bool) -> Iterator[Block]:
    if claim.primal:
        yield from _members(packing := claim.primal.packing, members, names, proved)
        if proved and (load := loads(reading.graph, [M.weight for M in packing], (M.edges for M in packing))):
            yield (
                f"The loads of the edges lie between {amount(min(load))} and {amount(max(load))}, "
                f"{amount(claim.value)} apart."
            )


def _members(packing: Sequence[Any], members: str, names: Names, proved: bool) -> Iterator[Block]:
    total = amount(sum(member.weight for member in packing))
    if not packing:
        yield "The packing is empty, and weighs 0."
    else:
        yield (
            f"These {members} fit within the capacities, and weigh {total} together."
            if proved
            else "The stated packing is this."
        )
    heaviest = sorted(packing, key=lambda member: -member.weight)
    yield from selected(("weight", "edges"), heaviest, lambda M: (amount(M.weight), names.edge_set(M.edges)), members)


def _cuts(reading: Any, cuts: Sequence[Any], names: Names) -> list[Block]:
    def cells(cut: Any) -> tuple[str, ...]:
        across = names.listed(odd_cut(reading, cut.side), lambda e: f"x({names.edge(e)})", " + ")
        return names.node_set(cut.side), f"{across or 0} ≥ 1", number(cut.weight)

    return selected(("odd set", "its edges e, with x(e) = 1 if used", "multiplier"), cuts, cells, "cuts")


def _prices(
    reading: Any, p: Sequence[Exact], cuts: Sequence[Any], names: Names, member: str, load: str = "load"
) -> Iterator[Block]:
    sources = []
    if priced := [v for v, price in enumerate(p) if price]:
        sources.append("the prices of its two ends")
        yield f"A {member} has exactly one edge at each node. Give these nodes prices."
        yield from selected(("node", "price"), priced, lambda v: (names.node(v), number(p[v])), "priced nodes")
    if cuts:
        sources.append("the multipliers of the cuts that it crosses")
        yield f"A {member} has at least one edge across each of these odd sets."
        yield from _cuts(reading, cuts, names)
    least = amount(sum(p) + sum(cut.weight for cut in cuts))
    if sources:
        yield (
            f"Call the {load} of an edge the sum of {' and '.join(sources)}. The {load}s of any "
            f"{member} sum to at least {least}."
        )
    else:
        yield f"Give every edge the {load} 0."


def _edges(
    names: Names,
    load: Sequence[Exact],
    columns: dict[str, Sequence[Exact]],
    allowed: Sequence[Exact] | None,
    title: str = "load",
) -> list[Block]:
    return selected(
        ("edge", title, *columns),
        range(len(load)),
        lambda e: (names.edge(e), number(load[e]), *(number(column[e]) for column in columns.values())),
        "edges",
        carries=lambda e: load[e],
        idle=f"have the {title} 0",
        broken=lambda e: allowed is not None and load[e] > allowed[e],
    )
