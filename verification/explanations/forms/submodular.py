"""The programs of §4: the problem as first stated, and (24)–(27) with the duals of §4.1."""

from __future__ import annotations

from verification.explanations.findings import Findings
from verification.explanations.forms.flows import SYMBOLS, Arcs
from verification.explanations.forms.form import Form, Line

_THROUGH = "Σ_{X: e ∈ ρ(X)} μ(X) − Σ_{X: e ∈ δ(X)} μ(X)"


def whole(found: Findings) -> Form:
    arcs = Arcs(found)
    has, capacity = arcs.has, arcs.has("capacity", " + κ(e)")
    return Form(
        SYMBOLS,
        ("z − y", [Line("set", f"{arcs.net('X', 'x(e)')} ≤ b(X)", "X ⊆ V"), *arcs.limits()]),
        (
            "−Σ_{X ⊆ V} b(X)μ(X)" + has("capacity", f" − Σ_{{e ∈ {arcs.capped}}} cap(e)κ(e)"),
            [
                *[Line("x", f"{_THROUGH} + α(e) − β(e){capacity} ≥ 0", f"e ∈ {arcs.weighted}")] * ("upper" in has),
                *[Line("x", f"{_THROUGH}{capacity} ≥ 0", "e ∈ E₀")] * arcs.weightless,
                *arcs.extremes(),
            ],
        ),
        arcs.note("X"),
        "X",
    )


def parametric(found: Findings) -> Form:
    arcs = Arcs(found)
    has, is_free = arcs.has, ("y",) in found.twin.primal.variables
    capped, sense = f"Σ_{{e ∈ {arcs.capped}}}", "=" if found.twin.dual.rows["delta",].sense == "=" else "≤"
    if is_free:
        objective = "Σ_{X ⊆ V} b(X)μ(X)" + has("capacity", f" + {capped} cap(e)κ(e)")
    else:
        objective = "Σ_{X ⊆ V} (b(X) − k(X)y)μ(X)" + has("capacity", f" + {capped} (cap(e) − {arcs.u}y)κ(e)")
        objective += has("weightless", " − Σ_{e ∈ E₀} y β(e)")
    of_y = "Σ_{X ⊆ V} k(X)μ(X)" + has("capacity", f" + {capped} {arcs.u}κ(e)") + has("weightless", " + Σ_{e ∈ E₀} β(e)")
    return Form(
        {**SYMBOLS, "x": "g"},
        ("−λ", [Line("set", f"{arcs.net('X', 'g(e)')} ≤ b(X) − k(X)y", "X ⊆ V"), *arcs.shifted_limits()]),
        (
            objective,
            [
                Line("x", f"{_THROUGH} + α(e){has('capacity', ' + κ(e)')} ≥ 0", "e ∈ E"),
                Line("delta", f"{arcs.uppers()} {sense} 1"),
                Line("y", f"{of_y} ≥ 0"),
            ],
        ),
        f"{arcs.note('X')} The variable $g(e)$ is $x(e) − {arcs.u}y$, and {arcs.shift('X')}. The thesis writes $x$ for "
        "$g$, $δ$ for $λ$, and $y$ for $μ$ and $α$.",
        "X",
    )
