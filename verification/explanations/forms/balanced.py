"""The programs of the balanced 1-packings of §8."""

from __future__ import annotations

from verification.explanations.findings import Findings
from verification.explanations.forms.form import Form, Kinds, Line
from verification.explanations.forms.packings import charged, least, members, odd_sets, polytope

_SYMBOLS = {
    "x": "x", "y": "y", "z": "z", "upper": "α", "lower": "β", "capacity": "κ", "spread": "σ", "node": "p", "loop": "ν",
    "one": "τ", "total": "τ",
}  # fmt: skip


def form(found: Findings, member: str, letter: str) -> Form:
    has = Kinds(found)
    capped = "K" if None in found.reading.capacity else "E"
    price, load = f"α(e) − β(e){has('capacity', ' + κ(e)')}", "x(e)"
    if "one" in has:
        load, sets, note = f"Σ_{{{letter} ∋ e}} w({letter})", {"edges": "w"}, members(member, letter)
        rows = [Line("one", f"Σ_{{{letter}}} w({letter}) = 1")]
        objective, dual_rows = "τ", [Line("edges", f"τ ≤ Σ_{{e ∈ {letter}}} ({price})", letter)]
    elif "total" in has:
        sets, note = {"set": "μ"}, "Here $S$ ranges over the non-empty node sets, and $E(S)$ are the edges within $S$."
        rows = [Line("total", "Σ_{e ∈ E} x(e) = |V| − 1"), Line("set", "Σ_{e ∈ E(S)} x(e) ≤ |S| − 1", "S")]
        objective = "(|V| − 1)τ − Σ_{S} (|S| − 1)μ(S)"
        dual_rows = [Line("x", f"τ − Σ_{{S: e ∈ E(S)}} μ(S) ≤ {price}", "e ∈ E")]
    else:
        sets, note = {"cut": "μ"}, odd_sets(has, letter)
        rows = [*polytope("1"), Line("loop", "x(e) = 0", "e = v v ∈ E")]
        objective, dual_rows = least(has), charged(has, price, on_loops="ν(e)")
    limits = [
        Line("upper", f"{load} ≤ z", "e ∈ E"),
        Line("lower", f"{load} ≥ y", "e ∈ E"),
        Line("capacity", f"{load} ≤ u(e)", f"e ∈ {capped}"),
        Line("spread", "z ≥ y"),
    ]
    extremes = [Line("z", "Σ_{e ∈ E} α(e) + σ = 1"), Line("y", "Σ_{e ∈ E} β(e) + σ ≥ 1")]
    return Form(
        _SYMBOLS | sets,
        ("z − y", [*rows, *limits]),
        (objective + has("capacity", f" − Σ_{{e ∈ {capped}}} u(e)κ(e)"), [*dual_rows, *extremes]),
        note
        + has("capacity", " The edges with a capacity are $K$, and $κ(e)$ is $0$ on the others." * (capped == "K")),
        letter if "one" in has else "S",
    )
