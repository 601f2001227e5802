"""The proofs of §3 and §4 in words. Every number comes from the checker's own functions."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import ceil
from typing import Any

from reference.records.names import Names
from reference.records.numbers import Exact
from verification.checkers import balanced_flow, submodular_flow
from verification.checkers.claim import Claim
from verification.checkers.spread import Inequality, crossing, extremes, net_inflows, summed
from verification.documents.blocks import Block
from verification.explanations.formulas import amount, linear, number
from verification.explanations.selection import selected

Terms = Sequence[tuple[Exact, Inequality]]


def network_proof(reading: Any, claim: Claim, names: Names, proved: bool) -> Iterator[Block]:
    yield from _solution(reading, claim, names, proved, "meets every demand")
    reasons = []
    for cut in claim.dual.cuts:
        entering, leaving = crossing(reading.graph, cut.side)
        need = f"{names.node_set(cut.side)} needs {amount(balanced_flow.need(reading, cut.side))}."
        reasons.append(need + _arcs(reading, names, entering, leaving, cut.saturated, "entering", "leaving"))
    reasons += [_ceiling(reading, names, arc.edge) for arc in claim.dual.arcs]
    reasons += ["The net inflows of any flow sum to 0, and the demands do not."] * claim.dual.unbalanced
    yield _premise(reading)
    yield from _sum(terms := balanced_flow.inequalities(reading, claim.dual), reasons, names)
    yield from [conclusion(summed(terms), reading.y, claim.value, "flow")] * proved


def submodular_proof(reading: Any, claim: Claim, names: Names, proved: bool) -> Iterator[Block]:
    yield from _solution(reading, claim, names, proved, "brings no node set X a net inflow above b(X)")
    if claim.primal and proved:
        yield from _covers(reading, claim.primal, names)
    yield _premise(reading)
    dual, whole = claim.dual, reading.integer and claim.primal
    branches = [(dual.cuts, dual.arcs, dual.split, "≤")]
    branches += [(dual.above, dual.arcs_above, (dual.split or 0) + 1, "≥")] * (dual.split is not None)
    for families, arcs, y, sense in branches:
        if y is not None:
            yield f"An integer flow has an integer y. Take the case y {sense} {number(y)}."
        reasons = []
        for family in families:
            rest, need = submodular_flow.outside(reading, family.parts)
            values = " + ".join(f"b({names.node_set(part)})" for part in family.parts)
            side = names.node_set(v for part in family.parts for v in part)
            arcs_across = _arcs(reading, names, *crossing(reading.graph, rest), family.saturated, "leaving", "entering")
            reasons.append(f"The net inflow of {side} is at most {values} = {amount(-need)}.{arcs_across}")
        reasons += [_ceiling(reading, names, arc.edge) for arc in arcs]
        yield from _sum(terms := submodular_flow.inequalities(reading, families, arcs), reasons, names)
        if proved and whole:
            bound = (total := summed(terms)).without_y(y)
            rounded = f"λ ≥ {amount(max(bound, 0))}, and an integer spread is therefore at least {max(ceil(bound), 0)}"
            yield "No flow exists in this case." if total.a == 0 and bound > 0 else f"Hence {rounded}."
        elif proved:
            spread = claim.value if reading.y is None or claim.value is None else -claim.value
            yield conclusion(summed(terms), reading.y, spread, "flow")
    if proved and claim.primal and reading.y is not None:
        yield f"The minimum mean is minus this least λ, that is, {amount(claim.value)}."


def _solution(reading: Any, claim: Claim, names: Names, proved: bool, feasible: str) -> Iterator[Block]:
    if claim.primal and proved:
        low, high = extremes(reading, claim.primal.flow)
        values = "values" if set(reading.weight) <= {1} else "weighted values c(e)x(e)"
        reach = (
            f"so its spread is {amount(high - low)}"
            if reading.y is None
            else f"within λ = {amount(abs(claim.value))} above y"
        )
        yield f"The flow above {feasible}. Its {values} lie between {amount(low)} and {amount(high)}, {reach}."
        if side := getattr(claim.primal, "side", None):
            yield f"The set {names.node_set(side)} has the stated mean: its inequality is tight at this λ."


def _premise(reading: Any) -> str:
    limits = "y and y + λ" if set(reading.weight) <= {1} else "y/c(e) and (y + λ)/c(e)"
    if reading.y is not None:
        return f"Let y = {amount(reading.y)}, and take any flow in which every arc carries between {limits}."
    return f"Take any flow, with least value y ≥ 0 and spread λ. Every arc then carries between {limits}."


def _arcs(
    reading: Any,
    names: Names,
    helping: list[int],
    hindering: list[int],
    saturated: Sequence[int],
    towards: str,
    away: str,
) -> str:
    """What the arcs across a cut can do for it, and what they must do against it."""
    free, unit = [e for e in helping if e not in saturated], set(reading.weight) <= {1}
    top, bottom = ("y + λ", "y") if unit else ("(y + λ)/c(e)", "y/c(e)")
    text = f" Its {towards} arcs {names.edge_set(free)} carry at most {top} each." * bool(free)
    if saturated:
        capacity = amount(sum(reading.capacity[e] for e in saturated))
        text += f" Its {towards} arcs {names.edge_set(saturated)} have the capacity {capacity} together."
    text += f" It has no {towards} arc." * (not helping)
    taking = [e for e in hindering if reading.weight[e]]
    return text + f" Its {away} arcs {names.edge_set(taking)} carry at least {bottom} each." * bool(taking)


def _ceiling(reading: Any, names: Names, e: int) -> str:
    if not reading.weight[e]:
        return f"The arc {names.edge(e)} has weight 0, so y is 0."
    weight = f" and the weight {amount(reading.weight[e])}" * (reading.weight[e] != 1)
    return f"The arc {names.edge(e)} has the capacity {amount(reading.capacity[e])}{weight}, which limits y."


def written(names: Names, inequality: Inequality) -> str:
    return f"{linear(names, [(('lambda',), inequality.a), (('y',), inequality.k)])} ≥ {number(inequality.b)}"


def _sum(terms: Terms, reasons: Sequence[str], names: Names) -> Iterator[Block]:
    if terms:
        rows = [
            (why, written(names, inequality), number(w)) for why, (w, inequality) in zip(reasons, terms, strict=True)
        ]
        yield from selected(("because", "every flow has", "multiplier"), rows, tuple, "inequalities")
        yield f"Multiplied and added up, these give {written(names, summed(terms))}."


def conclusion(total: Inequality, y: Exact | None, spread: Exact | None, solution: str) -> str:
    """Why a·λ + k·y ≥ b settles the matter."""
    if spread == 0:
        return f"No spread is negative, so the {solution} above is optimal."
    step = f"At y = {amount(y)}" if y is not None else "As y ≥ 0 and its coefficient is negative," if total.k else ""
    opening, bound = f"{step} this gives" if step else "This says", amount(total.without_y(y))
    if spread is None:
        return f"{opening} 0 ≥ {bound}, which is false. So no {solution} exists."
    scale = "" if total.a == 1 else f"λ ≥ {number(total.a)}·"
    derived = f"{opening} {scale}λ ≥ {bound}. " * bool(step or scale)
    return f"{derived}The {solution} above attains this bound, so it is optimal."


def _covers(reading: Any, primal: Any, names: Names) -> Iterator[Block]:
    yield (
        "To see this without trying every set, add the nodes one by one in some order, and give each what b gains "
        "at its turn. Because b is submodular, these shares sum to at most b(X) on every set X, and so does any "
        "average over several orders."
    )
    z, covers = net_inflows(reading, primal.flow), primal.covers
    if [cover.root for cover in covers] == [None]:
        orders = [(number(mixed.weight), names.listed(mixed.order, names.node)) for mixed in covers[0].orders]
        yield from selected(("weight", "order"), orders, tuple, "orders")
        yield "With these weights, every node's share is at least its net inflow."
        rows = [
            (names.node(v), amount(z[v]), amount(x))
            for v, x in sorted(submodular_flow.shares(reading, covers[0]).items())
        ]
        yield from selected(("node", "net inflow", "share"), rows, tuple, "nodes")
        return
    yield (
        "Here each node in turn is the root of the sets that hold it and no later root, and the orders start after it. "
        "What the root has to spare, b({root}) less its net inflow, covers all that the others' shares fall short."
    )
    table = []
    for cover in covers:
        short = sum(max(z[v] - share, 0) for v, share in submodular_flow.shares(reading, cover).items())
        spare = reading.b.value(frozenset([cover.root])) - z[cover.root]
        table.append((names.node(cover.root), str(len(cover.orders)), amount(spare), amount(short)))
    yield from selected(("root", "orders", "to spare", "shortfall"), table, tuple, "roots")
