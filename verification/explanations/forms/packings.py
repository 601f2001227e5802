"""The programs of §5–§7, with a column for each member or with a row for each odd cut."""

from __future__ import annotations

from verification.explanations.findings import Findings
from verification.explanations.forms.form import Form, Kinds, Line

SYMBOLS = {"x": "x", "edge": "π", "node": "p", "one": "τ", "alpha": "α"}
IN_CUTS = "Σ_{S: e ∈ δ(S)} μ(S)"


def form(found: Findings, member: str, letter: str) -> Form:
    """``member`` is a T-join or a perfect matching, and ``letter`` its symbol."""
    has, name, primal = Kinds(found), found.problem.name, found.twin.primal
    if name == "min-t-join":
        covering = "Σ_{e ∈ E} c(e)x(e)", [Line("cut", "Σ_{e ∈ δ(S)} x(e) ≥ 1", "S")]
        packing = "Σ_{S} μ(S)", [Line("edge", f"{IN_CUTS} ≤ c(e)", "e ∈ E")]
        return Form({"edge": "x", "cut": "μ"}, covering, packing, odd_sets(has, letter))
    if "alpha" in has:
        return _compact(has)
    if "one" in has:
        return _columns(member, letter, costs=found.twin.objective(1) == 1)
    if "1-packing" in name:
        return _cuts(has, letter)
    pair = packing_and_covering(letter)[:: 1 if primal.direction == "max" else -1]
    return Form({"edge": "π", "edges": "w"}, pair[0], pair[1], members(member, letter), letter)


def members(member: str, letter: str) -> str:
    return f"Here ${letter}$ ranges over the {member}s."


def odd_sets(has: Kinds, letter: str) -> str:
    """What δ and S mean, for T-joins (U) or for matchings."""
    if letter == "U":
        return "Here $S$ ranges over the sides, with one for each pair of complements."
    if "cut" not in has:
        return "Here $δ(v)$ are the edges at $v$ but loops. A bipartite graph needs no rows for *odd sets* of nodes."
    return (
        "Here $δ(S)$ are the edges with one end in $S$, and $δ(v)$ likewise. The *odd sets* $S$ have an odd number of "
        "nodes, and two that are complements count as one."
    )


def packing_and_covering(letter: str) -> list[tuple[str, list[Line]]]:
    return [
        (f"Σ_{{{letter}}} w({letter})", [Line("edge", f"Σ_{{{letter} ∋ e}} w({letter}) ≤ u(e)", "e ∈ E")]),
        ("Σ_{e ∈ E} u(e)π(e)", [Line("edges", f"Σ_{{e ∈ {letter}}} π(e) ≥ 1", letter)]),
    ]


def charged(has: Kinds, limit: str, on_loops: str = "0") -> list[Line]:
    """The dual row of each edge. A loop is in no row of a node."""
    charge = " + ".join(filter(None, [has("node", "p(v) + p(w)"), has("cut", IN_CUTS)])) or "0"
    if has.loops and "node" in has:
        return [
            Line("x", f"{charge} ≤ {limit}", "e = v w ∈ E, v ≠ w"),
            Line("x", f"{on_loops} ≤ {limit}", "e = v v ∈ E"),
        ]
    return [Line("x", f"{charge} ≤ {limit}", f"e{has('node', ' = v w')} ∈ E")]


def least(has: Kinds) -> str:
    return " + ".join(filter(None, [has("node", "Σ_{v ∈ V} p(v)"), has("cut", "Σ_{S} μ(S)")])) or "0"


def polytope(total: str) -> list[Line]:
    return [Line("node", f"Σ_{{e ∈ δ(v)}} x(e) = {total}", "v ∈ V"), Line("cut", f"Σ_{{e ∈ δ(S)}} x(e) ≥ {total}", "S")]


def _compact(has: Kinds) -> Form:
    return Form(
        {**SYMBOLS, "cut": "μ"},
        ("α", [Line("edge", "x(e) ≤ u(e)", "e ∈ E"), *polytope("α")]),
        ("Σ_{e ∈ E} u(e)π(e)", [*charged(has, "π(e)"), Line("alpha", f"{least(has)} ≥ 1")]),
        odd_sets(has, "M"),
    )


def _cuts(has: Kinds, letter: str) -> Form:
    return Form(
        {**SYMBOLS, "cut": "μ"},
        ("Σ_{e ∈ E} c(e)x(e)", [Line("edge", "x(e) ≤ u(e)", "e ∈ E"), *polytope("1")]),
        (f"{least(has)} − Σ_{{e ∈ E}} u(e)π(e)", charged(has, "c(e) + π(e)")),
        odd_sets(has, letter),
    )


def _columns(member: str, letter: str, costs: bool) -> Form:
    (weight, within), _ = packing_and_covering(letter)
    return Form(
        {**SYMBOLS, "edges": "w"},
        (
            f"Σ_{{{letter}}} Σ_{{e ∈ {letter}}} c(e)w({letter})" if costs else "0",
            [*within, Line("one", f"{weight} = 1")],
        ),
        (
            "τ − Σ_{e ∈ E} u(e)π(e)",
            [Line("edges", f"τ ≤ Σ_{{e ∈ {letter}}} {'(c(e) + π(e))' if costs else 'π(e)'}", letter)],
        ),
        members(member, letter),
        letter,
    )
