"""A program as numbered arrays: min c·x subject to A·x + s = b, for the solvers and the exact simplex."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, TypeAlias

from gmpy2 import mpq

from lp_models.core.program import Key, LinearProgram, Point
from reference.records.numbers import Exact, from_gmp

#: GMP's rational, several times faster than ``Fraction``. It does not leave this package.
Rational: TypeAlias = Any
Sparse: TypeAlias = dict[int, Rational]


@dataclass(frozen=True)
class StandardForm:
    """A slack s is 0 in an ``equal`` row and non-negative in the others; x is ``free`` or non-negative.

    A "≥" row has been multiplied by its ``flip`` of −1.
    """

    cost: list[Rational]
    free: list[bool]
    rows: list[Sparse]
    rhs: list[Rational]
    equal: list[bool]
    flip: list[int]


def standard_form(program: LinearProgram) -> StandardForm:
    """The listed part of a program, in the order of its variables and rows."""
    number = {key: j for j, key in enumerate(program.variables)}
    flip = [-1 if row.sense == ">=" else 1 for row in program.rows.values()]
    signed = list(zip(flip, program.rows.values(), strict=True))
    return StandardForm(
        [mpq(variable.cost) * program.sign for variable in program.variables.values()],
        [variable.equation is None for variable in program.variables.values()],
        [_numbered(row.terms, number, sign) for sign, row in signed],
        [mpq(row.rhs) * sign for sign, row in signed],
        [row.sense == "=" for row in program.rows.values()],
        flip,
    )


def _numbered(terms: Point, number: dict[Key, int], sign: int) -> Sparse:
    one = mpq(sign)  # Most coefficients are 1.
    return {number[key]: one if a == 1 else one * a for key, a in terms.items()}


def ray_form(form: StandardForm) -> StandardForm:
    """The rays of a program, cut off where they have lowered the objective by the largest cost."""
    limit = {j: -c for j, c in enumerate(form.cost) if c}
    rhs = [*(mpq(0) for _ in form.rhs), max(map(abs, form.cost), default=mpq(1))]
    return StandardForm(form.cost, form.free, [*form.rows, limit], rhs, [*form.equal, False], [*form.flip, 1])


def to_exact(value: Rational) -> Exact:
    return from_gmp(value)
