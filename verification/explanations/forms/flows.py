"""(1)–(5) with its dual, and (6)–(23)."""

from __future__ import annotations

from verification.explanations.findings import Findings
from verification.explanations.forms.form import Form, Kinds, Line

SYMBOLS = {
    "x": "x", "g": "g", "y": "y", "z": "z", "lambda": "λ", "delta": "λ", "node": "p", "set": "μ", "upper": "α",
    "lower": "β", "weightless": "β", "capacity": "κ", "floor": "η", "spread": "σ",
}  # fmt: skip


class Arcs:
    """The notation for the arcs of an instance, which has only as much as that needs."""

    def __init__(self, found: Findings) -> None:
        weights, capacities = set(found.reading.weight), set(found.reading.capacity)
        self.has, self.weightless = Kinds(found), 0 in weights
        self.u = "u(e)" * (not weights <= {1})
        self.weighted = "E₊" if self.weightless else "E"
        self.capped = "K" if None in capacities else "E"
        #: What the capacity and the lower bound add to the dual row of an arc.
        self.bounds = self.has("capacity", " + κ(e)") + self.has("floor", " − η(e)")

    def note(self, of: str) -> str:
        """``of`` is the letter of a node or a node set."""
        return (
            f"Here $ρ({of})$ are the arcs that enter ${of}$, and $δ({of})$ those that leave it."
            + " The arcs of weight $0$ are $E₀$, and the others $E₊$." * self.weightless
            + f" Let $u(e) = 1/c(e)${' on $E₊$, and $0$ on $E₀$' * self.weightless}." * bool(self.u)
            + " On $E₀$, take $α(e)$ to be $0$." * self.weightless
            + self.has("capacity", " The arcs with a capacity are $K$, and $κ(e)$ is $0$ on the others.")
            * (self.capped == "K")
            + self.has("floor", " Those with a positive lower bound are $L$, and $η(e)$ is $0$ on any others.")
        )

    def limits(self) -> list[Line]:
        """The rows of single arcs, in x, y and z."""
        return [
            Line("upper", f"x(e) ≤ {self.u}z", f"e ∈ {self.weighted}"),
            *[Line("lower", f"x(e) ≥ {self.u}y", f"e ∈ {self.weighted}")] * ("upper" in self.has),
            *[Line("lower", "0 ≥ y", "e ∈ E₀")] * self.weightless,
            Line("capacity", "x(e) ≤ cap(e)", f"e ∈ {self.capped}"),
            Line("floor", "x(e) ≥ ℓ(e)", "e ∈ L"),
            Line("spread", "z ≥ y"),
        ]

    def shifted_limits(self) -> list[Line]:
        """The same in g(e) = x(e) − u(e)y and λ."""
        return [
            Line("upper", f"g(e) ≤ {self.u}λ", f"e ∈ {self.weighted}"),
            Line("weightless", "0 ≥ y", "e ∈ E₀"),
            Line("capacity", f"g(e) ≤ cap(e) − {self.u}y", f"e ∈ {self.capped}"),
            Line("floor", f"g(e) ≥ ℓ(e) − {self.u}y", "e ∈ L"),
            Line("spread", "λ ≥ 0"),
        ]

    def uppers(self) -> str:
        """The multipliers of z, or of λ."""
        return f"Σ_{{e ∈ {self.weighted}}} {self.u}α(e){self.has('spread', ' + σ')}"

    def extremes(self) -> list[Line]:
        """The dual rows of z and y."""
        lowers = f"Σ_{{e ∈ {self.weighted}}} {self.u}β(e){' + Σ_{e ∈ E₀} β(e)' * self.weightless}"
        return [Line("z", f"{self.uppers()} = 1"), Line("y", f"{lowers}{self.has('spread', ' + σ')} ≥ 1")]

    def net(self, of: str, variable: str) -> str:
        return f"Σ_{{e ∈ ρ({of})}} {variable} − Σ_{{e ∈ δ({of})}} {variable}"

    def shift(self, of: str) -> str:
        """k, the net inflow of the flow u."""
        return f"$k({of}) = {self.net(of, 'u(e)') if self.u else f'|ρ({of})| − |δ({of})|'}$"


def balanced_flow(found: Findings) -> Form:
    arcs = Arcs(found)
    has, alone = arcs.has, arcs.bounds.strip().removeprefix("+ ") or "0"
    return Form(
        SYMBOLS,
        ("z − y", [Line("node", f"{arcs.net('v', 'x(e)')} = b(v)", "v ∈ V"), *arcs.limits()]),
        (
            "Σ_{v ∈ V} b(v)p(v)"
            + has("capacity", f" − Σ_{{e ∈ {arcs.capped}}} cap(e)κ(e)")
            + has("floor", " + Σ_{e ∈ L} ℓ(e)η(e)"),
            [
                *[Line("x", f"p(w) − p(v) ≤ α(e) − β(e){arcs.bounds}", f"e = v w ∈ {arcs.weighted}")]
                * ("upper" in has),
                *[Line("x", f"p(w) − p(v) ≤ {alone}", "e = v w ∈ E₀")] * arcs.weightless,
                *arcs.extremes(),
            ],
        ),
        arcs.note("v"),
    )


def parametric_flow(found: Findings) -> Form:
    arcs = Arcs(found)
    has = arcs.has
    return Form(
        SYMBOLS,
        ("λ", [Line("node", f"{arcs.net('v', 'g(e)')} = b(v) − k(v)y", "v ∈ V"), *arcs.shifted_limits()]),
        (
            "Σ_{v ∈ V} (b(v) − k(v)y)p(v)"
            + has("capacity", f" − Σ_{{e ∈ {arcs.capped}}} (cap(e) − {arcs.u}y)κ(e)")
            + has("floor", f" + Σ_{{e ∈ L}} (ℓ(e) − {arcs.u}y)η(e)")
            + has("weightless", " + Σ_{e ∈ E₀} y β(e)"),
            [
                Line("g", f"p(w) − p(v) ≤ α(e){arcs.bounds}", "e = v w ∈ E"),
                Line("lambda", f"{arcs.uppers()} = 1"),
            ],
        ),
        f"{arcs.note('v')} The variable $g(e)$ is $x(e) − {arcs.u}y$, and {arcs.shift('v')}. The thesis writes $y$ for "
        "$p$ and $α$ too. Where its dual is a fraction, the denominator is fixed at $1$ here.",
    )
