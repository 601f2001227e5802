"""From a solver's floats to an exact optimum: solve the tight rows, and pivot on if that is not optimal.

When the solver's basis is right, no pivot is needed. When 13 digits were too few to find it, as with
numbers of 30 digits, the simplex method finishes from there in exact arithmetic.
"""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass
from typing import TypeAlias

from lp_models.core.dense_basis import DenseBasis
from lp_models.core.elimination import Elimination, FillInError, dot, subtract
from lp_models.core.hint import Hint
from lp_models.core.program import Status
from lp_models.core.refinement import FAR, refined
from lp_models.core.solvers import require_time
from lp_models.core.standard_form import Rational, Sparse, StandardForm

# Columns 0, …, n − 1 are the variables, and column n + i is the slack of row i. A basis is kept as the
# basic variables and equally many tight rows; the slacks of all other rows are basic.
Basis: TypeAlias = Elimination | DenseBasis

#: If so many pivots have not made a basis feasible, the hint is refined; and again after twice as many.
_PATIENCE = 8


@dataclass(frozen=True)
class Recovered:
    """An optimal pair; or Farkas multipliers if infeasible; or, in ``x``, a ray if unbounded."""

    status: Status
    x: Sparse
    multipliers: Sparse
    pivots: int


def recover(form: StandardForm, hint: Hint, deadline: float) -> Recovered:
    """Solve the program exactly, starting from the basis that the hint points to."""
    basis = _first_basis(form, hint)
    n, pivots, stalled, patience = len(form.cost), 0, 0, _PATIENCE
    while True:
        require_time(deadline)
        values = _basic_values(form, basis, dict(enumerate(form.rhs)))
        # While some basic value is out of bounds, the objective is the total violation.
        penalty = {j: 1 if x > 0 else -1 for j, x in values.items() if _out_of_bounds(form, j, x)}
        if penalty and pivots >= patience:
            patience = 2 * pivots
            if closer := _closer_basis(form, values, deadline):
                basis = closer
                continue
        multipliers, reduced = _prices(form, basis, penalty or dict(enumerate(form.cost)))
        improving = {j: d for j, d in reduced.items() if _improves(form, j, d)}
        if not improving:
            x = {j: value for j, value in values.items() if j < n}
            return Recovered("infeasible" if penalty else "optimal", x, multipliers, pivots)

        # Bland's rule takes over when the steepest one stalls, so the method cannot cycle.
        entering = min(improving) if stalled > 20 else max(improving, key=lambda j: (abs(improving[j]), -j))
        sign = 1 if improving[entering] < 0 else -1
        column = {i: row[entering] for i, row in enumerate(form.rows) if entering in row}
        change = _basic_values(form, basis, {i: -sign * a for i, a in (column or {entering - n: 1}).items()})
        stops = [(t, j) for j, d in change.items() if (t := _stop(form, j, values.get(j, 0), d)) is not None]
        if not stops:
            ray = {j: d for j, d in {**change, entering: sign}.items() if j < n}
            return Recovered("unbounded", ray, {}, pivots)
        step, leaving = min(stops)
        pivots, stalled = pivots + 1, 0 if step else stalled + 1
        rows = basis.rows ^ {j - n for j in (entering, leaving) if j >= n}
        columns = basis.columns ^ {j for j in (entering, leaving) if j < n}
        basis = _grown(form, [(rows, columns)], dense=isinstance(basis, DenseBasis))


def _first_basis(form: StandardForm, hint: Hint) -> Basis:
    """From the first guess that a basis can satisfy in full, or else from the last."""
    for must_rows, may_rows, must_columns, may_columns in hint.guesses():
        basis = _grown(form, [(must_rows, must_columns), (must_rows, may_columns), (may_rows, must_columns)])
        if must_rows <= basis.rows and must_columns <= basis.columns:
            break
    return basis


def _closer_basis(form: StandardForm, values: Sparse, deadline: float) -> Basis | None:
    """From a refined hint, unless that leads out of the magnifier's sight."""

    def error(basic: Sparse) -> Rational:
        return max((abs(x) for j, x in basic.items() if _out_of_bounds(form, j, x)), default=0)

    if (hint := refined(form, deadline, values, error(values))) is None:
        return None
    basis = _first_basis(form, hint)
    return basis if error(_basic_values(form, basis, dict(enumerate(form.rhs)))) <= FAR * error(values) else None


def _grown(form: StandardForm, stages: list[tuple[set[int], set[int]]], dense: bool = False) -> Basis:
    """A basis that takes as much as it can of each pair of rows and columns in turn."""
    if not dense:
        with suppress(FillInError):
            sparse = Elimination(form.rows, {i for R, _ in stages for i in R}, {j for _, C in stages for j in C})
            for rows, columns in stages:
                sparse.extend(rows, columns)
            return sparse
    basis = DenseBasis(form.rows)
    for rows, columns in stages:
        basis.extend(rows, columns)
    return basis


def _basic_values(form: StandardForm, basis: Basis, rhs: Sparse) -> Sparse:
    x, n = basis.solve(rhs), len(form.cost)
    slacks = {n + i: rhs.get(i, 0) - dot(row, x) for i, row in enumerate(form.rows) if i not in basis.rows}
    return x | {j: slack for j, slack in slacks.items() if slack}


def _prices(form: StandardForm, basis: Basis, cost: Sparse) -> tuple[Sparse, Sparse]:
    """The row multipliers, and the reduced costs outside the basis."""
    n = len(form.cost)
    multipliers = {j - n: c for j, c in cost.items() if j >= n}
    reduced = {j: c for j, c in cost.items() if j < n}
    for i, value in multipliers.items():
        subtract(reduced, value, form.rows[i])
    for i, value in basis.solve_transposed(reduced).items():
        subtract(reduced, value, form.rows[i])
        multipliers[i], reduced[n + i] = value, -value
    return multipliers, reduced


def _is_free(form: StandardForm, j: int) -> bool:
    return j < len(form.cost) and form.free[j]


def _is_fixed(form: StandardForm, j: int) -> bool:
    return j >= len(form.cost) and form.equal[j - len(form.cost)]


def _out_of_bounds(form: StandardForm, j: int, value: Rational) -> bool:
    return not _is_free(form, j) if value < 0 else _is_fixed(form, j)


def _improves(form: StandardForm, j: int, reduced: Rational) -> bool:
    return not _is_fixed(form, j) if reduced < 0 else reduced > 0 and _is_free(form, j)


def _stop(form: StandardForm, j: int, value: Rational, change: Rational) -> Rational | None:
    """The step at which a basic value reaches its bound, from either side."""
    if _is_free(form, j) or value * change > 0 or (not value and change > 0 and not _is_fixed(form, j)):
        return None
    return -value / change
