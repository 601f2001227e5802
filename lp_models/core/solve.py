"""Solving a program exactly: the solver's hint, exact recovery, generated rows and columns, and a proof."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from fractions import Fraction

from lp_models.core.elimination import dot
from lp_models.core.errors import SolverError
from lp_models.core.hint import Hint, ask
from lp_models.core.program import Key, LinearProgram, Point, Ray, in_gmp, label
from lp_models.core.recovery import recover
from lp_models.core.scouting import scout
from lp_models.core.solvers import Solver, Status
from lp_models.core.standard_form import Rational, StandardForm, ray_form, standard_form, to_exact
from reference.records.numbers import Exact, magnitude

#: After every so many rounds of generation a program is scouted; a slow family sooner.
_UNSCOUTED_ROUNDS, _UNSCOUTED_SLOW_ROUNDS = 5, 3
#: With more coefficients than this, a program with slow columns is scouted before its first round.
_MANY_TERMS = 20_000


@dataclass(frozen=True)
class Solution:
    """The exact outcome of one LP.

    Attributes
    ----------
    point
        An optimal point, or an improving ray if the status is ``"unbounded"``.
    multipliers
        For each row, how the minimised objective grows with its right side: at least 0 on a "≥" row and at
        most 0 on a "≤" row. If infeasible, multipliers under which the rows sum to 0 ≥ a positive number.
    pivots
        Exact simplex steps that were needed after the solver's basis.
    claimed
        The solver's own objective value, or its status if it found no optimum; ``None`` if the program was too
        empty to be given to it.
    """

    status: Status
    value: Exact | None
    point: Point
    multipliers: Point
    pivots: int
    claimed: Exact | str | None = None

    @property
    def agreed(self) -> bool:
        """Whether the solver's own answer was the exact one, to six digits."""
        if self.value is None or self.claimed is None or isinstance(self.claimed, str):
            return self.claimed == self.status
        return _agree(self.claimed, self.value)


def solve(program: LinearProgram, solver: Solver, spare: Point | None = None) -> Solution:
    """Solve a program, listing further rows or columns in it as needed. Raises :class:`SolverError`.

    ``spare`` takes the place of the family's own spare point.
    """
    deadline, pivots, rounds = solver.deadline(), 0, 0
    family = program.more_rows or program.more_columns
    spare, bound, ray_of = _spare(program, spare)
    if (
        family
        and family.slow
        and not ray_of
        and program.more_columns
        and sum(len(row.terms) for row in program.rows.values()) > _MANY_TERMS
    ):
        scout(program, deadline, bound)
    while True:
        form = standard_form(program)
        hint = ask(form, solver, deadline)
        # No ray comes back through PuLP, so a ray is sought as the optimum of an LP of its own.
        rays = ray_form(form) if hint.status == "unbounded" else None
        lead = hint if rays is None else ask(rays, solver, deadline)

        # Generation runs on the hints for as long as they yield anything; exact points have the last word.
        near = hint.status == "optimal" and bound is not None and _agree(program.sign * to_exact(hint.objective), bound)
        if family and not family.relocate and not near and not ray_of:
            rough = _named(program, form, enumerate(lead.x), enumerate(hint.multipliers))
            if _generate(program, form, hint.status, *rough, margin=Fraction(1, 10**6)):
                rounds += 1
                if rounds % (_UNSCOUTED_SLOW_ROUNDS if family.slow else _UNSCOUTED_ROUNDS) == 0:
                    scout(program, deadline, bound)
                continue
        found = recover(rays or form, lead, deadline)
        if rays is not None:
            improves = dot(dict(enumerate(form.cost)), found.x) < 0
            found = replace(found, status="unbounded", multipliers={}) if improves else recover(form, hint, deadline)
        pivots += found.pivots
        point, multipliers = _named(program, form, found.x.items(), found.multipliers.items())
        if found.status == ray_of or (found.status == "optimal" and program.objective(point) == bound):
            point, multipliers = (spare, multipliers) if program.more_rows else (point, spare)
            bound = None  # Should a member violate it after all, the solver's points take over again.
        ray_of = None
        if family and family.relocate and found.status == "optimal":
            moved = family.relocate(point if program.more_rows else multipliers)
            if isinstance(moved, list):
                (program.list_rows if program.more_rows else program.list_columns)(moved)
                continue
            point, multipliers = (moved, multipliers) if program.more_rows else (point, moved)
        elif _generate(program, form, found.status, point, multipliers, margin=0):
            if family and family.slow and program.more_columns and form.cost:
                scout(program, deadline, bound, near=point)
            continue
        value = program.objective(point) if found.status == "optimal" else None
        solution = Solution(found.status, value, point, multipliers, pivots, _claim(program, form, hint))
        _confirm(program, solution)
        if solution.claimed is not None:
            solver.agreed += solution.agreed
            solver.rescued += not solution.agreed
        return solution


def _agree(rough: Exact, value: Exact) -> bool:
    return magnitude(rough - value) * 10**6 <= max(magnitude(value), 1)


def _spare(program: LinearProgram, given: Point | None) -> tuple[Point, Exact | None, Status | None]:
    """The family's spare point with its objective value, or its spare ray with the status that it would prove."""
    family = program.more_rows or program.more_columns
    if family is None or (spare := family.spare() if given is None else given) is None:
        return {}, None, None
    if isinstance(spare, Ray):
        return spare.direction, None, "unbounded" if program.more_rows else "infeasible"
    if program.more_rows:
        return spare, program.objective(spare), None
    return spare, program.sign * sum(weight * program.rows[key].rhs for key, weight in spare.items()), None


def _claim(program: LinearProgram, form: StandardForm, hint: Hint) -> Exact | str | None:
    if not any(form.rows):
        return None
    return program.sign * to_exact(hint.objective) if hint.status == "optimal" else hint.status


def _named(
    program: LinearProgram,
    form: StandardForm,
    x: Iterable[tuple[int, Rational]],
    multipliers: Iterable[tuple[int, Rational]],
) -> tuple[Point, Point]:
    variables, rows = list(program.variables), list(program.rows)
    return (
        {variables[j]: to_exact(value) for j, value in sorted(x) if value},
        {rows[i]: to_exact(value * form.flip[i]) for i, value in sorted(multipliers) if value},
    )


def _generate(
    program: LinearProgram, form: StandardForm, status: str, point: Point, multipliers: Point, margin: Exact
) -> bool:
    """List what the families find, and tell whether anything outside the form is violated by more than the margin."""
    if program.more_rows and status != "infeasible":
        ray = status == "unbounded"
        signed = {key: x for key, x in point.items() if x > 0 or not program.variables[key].equation}
        program.list_rows(program.more_rows.find(signed, ray))
        rows, point = list(program.rows.values())[len(form.rows) :], in_gmp(point)
        return any(row.violation(point, ray) > margin * max(magnitude(row.rhs), 1) for row in rows)
    if program.more_columns and status != "unbounded":
        ray = status == "infeasible"
        signed = {key: w for key, w in multipliers.items() if _sign_fits(program, key, w)}
        program.list_columns(program.more_columns.find(signed, ray))
        keys = list(program.variables)[len(form.cost) :]
        reduced = reduced_costs(program, multipliers, ray, keys)
        return any(-reduced[key] > margin * magnitude(program.variables[key].cost) for key in keys)
    return False


def reduced_costs(program: LinearProgram, multipliers: Point, ray: bool, keys: Iterable[Key]) -> dict[Key, Exact]:
    """The minimised cost of each of these variables (0 for a ray), less its column under the multipliers."""
    reduced: dict[Key, Rational] = {key: 0 if ray else program.sign * program.variables[key].cost for key in keys}
    for row, weight in in_gmp(multipliers).items():
        terms = program.rows[row].terms
        for key in terms.keys() & reduced.keys():
            reduced[key] -= weight * terms[key]
    return {key: to_exact(cost) for key, cost in reduced.items()}


def _sign_fits(program: LinearProgram, row: Key, weight: Exact) -> bool:
    return program.rows[row].sense in ("=", ">=" if weight > 0 else "<=")


def _confirm(program: LinearProgram, solution: Solution) -> None:
    """Prove the outcome by weak duality on the program as stated, so that the recovery need not be trusted."""
    point, multipliers = in_gmp(solution.point), in_gmp(solution.multipliers)
    faults = []
    if solution.status != "infeasible":
        ray = solution.status == "unbounded"
        faults += [label(key) for key, row in program.rows.items() if row.violation(point, ray) > 0]
        faults += [label(key) for key, x in point.items() if x < 0 and program.variables[key].equation]
        if ray and program.sign * program.objective(point) >= 0:
            faults.append("the objective")
    if solution.status != "unbounded":
        reduced = reduced_costs(program, multipliers, solution.value is None, program.variables)
        faults += [label(key) for key, w in multipliers.items() if not _sign_fits(program, key, w)]
        faults += [label(k) for k, d in reduced.items() if d < 0 or (d and not program.variables[k].equation)]
        bound = sum(weight * program.rows[key].rhs for key, weight in multipliers.items())
        if bound <= 0 if solution.value is None else bound != program.sign * solution.value:
            faults.append("the objective")
    if faults:
        raise SolverError(f"no exact point of {program.equation} was recovered: it fails at {faults[0]}")
