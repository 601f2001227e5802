"""A second hint, for a basis that misses by less than floats can tell: HiGHS looks again under a magnifier.

This is one step of iterative refinement, on the primal side. CBC would not do here, since it may leave free variables
out of its basis. The value that counts as the solver's own is still that of the first hint.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from gmpy2 import mpq

from lp_models.core.elimination import dot
from lp_models.core.errors import SolverError
from lp_models.core.hint import Guess, Hint, ask
from lp_models.core.solvers import Solver
from lp_models.core.standard_form import Rational, Sparse, StandardForm

#: Under the magnifier, a value of more than so many times the error is out of sight of its bound.
FAR = 2**20


def refined(form: StandardForm, deadline: float, values: Sparse, error: Rational) -> Hint | None:
    """``values`` are a basic solution with its slacks, none of which is out of bounds by more than ``error``.

    The origin moves to the large values, whose bounds are dropped. What is left of the right sides is tiny, and
    :func:`ask` scales it up. Only the guesses of the hint belong to ``form``.
    """
    n = len(form.cost)
    large = {j: x for j, x in values.items() if abs(x) > FAR * error}
    if not large:
        return None
    near = [i for i in range(len(form.rows)) if n + i not in large]
    magnified = StandardForm(
        form.cost,
        [free or j in large for j, free in enumerate(form.free)],
        [form.rows[i] for i in near],
        [mpq(form.rhs[i] - dot(form.rows[i], large)) for i in near],
        [form.equal[i] for i in near],
    )
    try:
        hint, basic = ask(magnified, Solver("highs"), deadline), {j for j in large if j < n}
    except SolverError:
        return None

    def guesses() -> Iterator[Guess]:
        for must_rows, may_rows, must_columns, may_columns in hint.guesses():
            yield Guess(
                {near[i] for i in must_rows}, {near[i] for i in may_rows}, must_columns | basic, may_columns | basic
            )

    return None if hint.status == "unbounded" else replace(hint, guesses=guesses)
