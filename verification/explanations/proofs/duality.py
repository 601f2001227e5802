"""The proof of a problem that has none of its own: weak duality, from its program's rows and their multipliers."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property

from lp_models.core.program import Key, LinearProgram, Point, label, support
from reference.records.numbers import Exact, magnitude
from verification.documents.blocks import Block
from verification.documents.markup import verbatim
from verification.explanations.findings import Findings
from verification.explanations.formulas import SENSES, amount, number
from verification.explanations.notation import Notation, counted
from verification.explanations.proofs.proof import Proof
from verification.explanations.rows import expression
from verification.explanations.slackness import Pair
from verification.explanations.statements import added, fact, holds, term, worked_out


class DualityProof(Proof):
    """It speaks of the primal program of ``found.twin``, and so proves nothing about how that models the problem."""

    def __init__(self, found: Findings, names: Notation) -> None:
        super().__init__(found, names)
        self.value = found.compared.value

    @property
    def program(self) -> LinearProgram:
        return self.found.twin.primal

    @property
    def optimum(self) -> Exact:
        return self.found.twin.objective(self.value or 0)

    @cached_property
    def points(self) -> Pair:
        """The result's own; a certificate that it lacks is the LP's."""
        own, last = self.found.pairs[0], next((x for x in self.found.pairs if x.name == "LP"), self.found.pairs[0])
        return own if own.dual is not None else Pair(own.name, own.twin, own.primal, last.dual, own.ray)

    def setting(self) -> Iterator[Block]:
        program = self.program
        costs = {key: x.cost for key, x in program.variables.items()}
        listed = " that are listed" * bool(program.more_rows or program.more_columns)
        yield (
            f"The problem is a linear program with {counted(len(program.variables), 'variable')} and "
            f"{counted(len(program.rows), 'row')}{listed}. It {program.direction}imises the *objective* "
            f"${expression(costs, self._name, [self.points.primal or {}])}$. A *point* gives each variable a value, "
            "and is *feasible* if it meets every row and the sign of every variable."
        )
        for what, family in (("rows", program.more_rows), ("variables", program.more_columns)):
            if family:
                yield f"The other {what} come from an oracle, and the proof assumes that this overlooks none."

    def row_name(self, key: Key) -> str:
        return label(key)

    def kind(self, key: Key) -> tuple[str, int | None]:
        return key[0] if isinstance(key, tuple) and key and isinstance(key[0], str) else "", None

    def _name(self, key: Key) -> str:
        return self.variable(key, "primal")

    def data(self) -> Iterator[Block]:
        if point := support(self.points.primal or {}):
            yield "The solution has these values, and $0$ for all other variables."
            yield from self.names.table(
                ("variable", "value"),
                list(point),
                lambda key: (f"${self._name(key)}$", self.names.figure(point[key])),
                "values",
                compact=True,
            )
        elif self.points.primal is not None:
            yield "In the solution every variable is $0$."

    def proposition(self) -> str:
        extreme = "least" if self.program.direction == "min" else "greatest"
        optimal = f"The {extreme} objective of a feasible point is ${amount(self.optimum)}$."
        relaxed = " This is without the condition that variables be integers." * self.found.relaxed
        return ("No point is feasible." if self.value is None else optimal) + relaxed

    def solution(self) -> Iterator[Block]:
        fact(self.points.primal is not None, "The solution is a point of the program.")
        point = support(self.points.primal or {})
        broken = next(self.program.violations(point), None)
        yield fact(not broken, "The solution is feasible." if not broken else f"No row is broken; {verbatim(broken)}")
        objective = added(cost * term(x) for key, x in point.items() if (cost := self.program.variables[key].cost))
        yield f"Its objective is {holds(objective, '=', self.optimum)}."

    def _multipliers(self, flip: int) -> dict[Key, Exact]:
        """Signed so that the rows add up to a bound on the objective. ``flip`` is the sign for the equations."""
        rows, sign = self.program.rows, self.program.sign
        signs = {">=": sign, "<=": -sign}
        return {
            key: flip * w if rows[key].sense == "=" else signs[rows[key].sense] * magnitude(w)
            for key, w in support(self.points.dual or {}).items()
        }

    def _sum(self, multipliers: Point) -> tuple[dict[Key, Exact], list[Key]]:
        """The coefficients of the sum of the rows, and the variables at which it fails to bound the objective."""
        summed: dict[Key, Exact] = defaultdict(int)
        for row, w in multipliers.items():
            for key, a in self.program.rows[row].terms.items():
                summed[key] += w * a
        sign, costs = self.program.sign, self.value is not None
        variables = self.program.variables.items()
        return summed, [key for key, x in variables if x.gain(sign * (costs * x.cost - summed[key])) > 0]

    def bound(self) -> Iterator[Block]:
        program, names, costs = self.program, self.names, self.value is not None
        fact(self.points.dual is not None, "The certificate is a point of the dual program.")

        def faults(multipliers: Point) -> tuple[int, Exact]:
            return len(self._sum(multipliers)[1]), -program.sign * program.bound(multipliers)

        # A dual program is free to give the multipliers of equations either sign.
        multipliers = min(map(self._multipliers, (1, -1)), key=faults)
        (summed, broken), relation = self._sum(multipliers), "≥" if program.sign > 0 else "≤"
        right = added(w * term(program.rows[key].rhs) for key, w in multipliers.items() if program.rows[key].rhs)

        def cells(key: Key) -> list[str]:
            row = program.rows[key]
            left = expression(row.terms, self._name, [self.points.primal or {}])
            text = f"${left} {SENSES[row.sense]} {number(row.rhs)}$"
            return [verbatim(self.row_name(key)), text, self.names.figure(multipliers[key])]

        yield "Take any feasible point, multiply these rows, and add them up." if multipliers else "Add up no rows."
        yield from names.table(("name", "row", "multiplier"), list(multipliers), cells, "rows")
        yield f"This gives $L {relation}$ {worked_out(right)}, where $L$ is the sum of the left sides."
        used = [key for key, x in program.variables.items() if summed[key] or costs * x.cost]
        signs = {
            key: "free" if x.equation is None else f"${'≥' if x.sign > 0 else '≤'} 0$"
            for key, x in program.variables.items()
        }
        yield from names.table(
            ("variable", "sign", "in $L$", *["in the objective"] * costs),
            used,
            lambda key: [
                f"${self._name(key)}$",
                signs[key],
                self.names.figure(summed[key]),
                *[self.names.figure(program.variables[key].cost)] * costs,
            ],
            "variables",
            broken=broken.__contains__,
            compact=True,
        )
        missed = (
            next(self.found.twin.dual.violations(self.points.dual or {}, not costs), None)
            if program.more_columns
            else None
        )
        others = ", and the oracle finds the same of the variables that are not listed" * bool(program.more_columns)
        limit = "the objective" if costs else "$0$"
        yield fact(
            not broken and not missed,
            f"Term by term, the signs show that $L$ is at {'most' if program.sign > 0 else 'least'} {limit}{others}.",
        )
        if costs:
            bound = holds(right.collected(), "=", self.optimum)
            yield f"So the objective is at {'least' if program.sign > 0 else 'most'} {bound}."
        else:
            yield f"But {holds(0, '<' if program.sign > 0 else '>', right.collected())}."

    def conclusion(self) -> str:
        return (
            "So no point is feasible." if self.value is None else "The solution attains this bound, so it is optimal."
        )
