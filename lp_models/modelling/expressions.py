"""Linear expressions and constraints, written with Python's operators."""

from __future__ import annotations

import reprlib
from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from itertools import islice
from threading import Lock
from typing import Any, NoReturn

from lp_models.core.program import Row, Sense, label
from lp_models.modelling.coefficients import Coefficients
from lp_models.modelling.statement import CONSTANT, ROW
from reference.records.display import SHOWN
from reference.records.errors import InputError
from reference.records.numbers import Exact, format_exact, magnitude, ratio

_GROWING = Lock()


class Expression:
    """A constant plus multiples of one model's variables. It never changes.

    ``sum`` makes a new expression for each term. So that this takes linear time, an expression is the first part of a
    list, and a sum goes on in the same list unless another sum has done so already.
    """

    __slots__ = ("_length", "_numbers", "_parts", "constant")
    __array_ufunc__ = None  # NumPy's scalars then leave the operators to us.

    def __init__(self, numbers: Coefficients, parts: list[tuple[Any, Exact]], constant: Exact = 0) -> None:
        # Each model has a reader of numbers of its own, by which its expressions are known.
        self._numbers, self._parts, self._length, self.constant = numbers, parts, len(parts), constant

    @property
    def terms(self) -> dict[Any, Exact]:
        """The coefficient of each variable's key, unless it is 0."""
        terms: dict[Any, Exact] = {}
        for key, a in islice(self._parts, self._length):
            terms[key] = ratio(terms[key] + a) if key in terms else a
        return {key: a for key, a in terms.items() if a}

    def at(self, values: Mapping[Any, Exact]) -> Exact:
        """The value at a point, such as a solution's ``values``. Absent keys count as 0."""
        return ratio(self.constant + sum(a * values.get(key, 0) for key, a in self.terms.items()))

    def __add__(self, other: object) -> Expression:
        other = as_expression(other, self._numbers)
        long, short = (self, other) if self._length >= other._length else (other, self)
        more, constant = short.terms.items(), ratio(self.constant + other.constant)
        with _GROWING:
            grows = len(long._parts) == long._length and not isinstance(long, Variable)
            (parts := long._parts if grows else long._parts[: long._length]).extend(more)
            return Expression(self._numbers, parts, constant)

    __radd__ = __add__

    def __mul__(self, other: object) -> Expression:
        if isinstance(other, Expression):
            if not as_expression(other, self._numbers).terms:
                return self * other.constant
            if not self.terms:
                return other * self.constant
            raise InputError(f"the product of {self} and {other} is not linear")
        factor = self._numbers(other)
        parts = [(key, factor if a == 1 else ratio(a * factor)) for key, a in self.terms.items()]
        return Expression(self._numbers, parts, self.constant and ratio(self.constant * factor))

    __rmul__ = __mul__

    def __truediv__(self, other: object) -> Expression:
        if isinstance(other, Expression):
            return other.__rtruediv__(self)
        if (divisor := self._numbers(other, "a divisor")) == 0:
            raise InputError(f"{self} is divided by zero")
        return self * ratio(1, divisor)

    def __rtruediv__(self, other: object) -> NoReturn:
        raise InputError(f"a division by {self} is not linear")

    def __pow__(self, other: object) -> NoReturn:
        raise InputError(f"a power of {self} is not linear")

    def __neg__(self) -> Expression:
        return self * -1

    def __pos__(self) -> Expression:
        return self

    def __sub__(self, other: object) -> Expression:
        return self + -as_expression(other, self._numbers)

    def __rsub__(self, other: object) -> Expression:
        return -self + other

    def __le__(self, other: object) -> Constraint:
        return Constraint(self - other, "<=")

    def __ge__(self, other: object) -> Constraint:
        return Constraint(self - other, ">=")

    def __eq__(self, other: object) -> Constraint:  # type: ignore[override]
        return Constraint(self - other, "=")

    def __lt__(self, other: object) -> NoReturn:
        raise InputError("a linear program has no strict inequalities; write <= or >=")

    __gt__ = __lt__

    def __ne__(self, other: object) -> NoReturn:
        raise InputError("a linear program cannot state !=; write <=, >= or ==")

    def __bool__(self) -> NoReturn:
        raise InputError(f"{self} has no truth value; a variable's value is in a solution's values, under its key")

    def __repr__(self) -> str:
        return written(self.terms, self.constant)


class Variable(Expression):
    """The expression that is one variable, whose ``key`` it has."""

    __slots__ = ("key",)

    def __init__(self, numbers: Coefficients, key: Hashable) -> None:
        super().__init__(numbers, [(key, 1)])
        self.key = key

    __hash__ = object.__hash__


@dataclass(frozen=True, repr=False, eq=False)
class Constraint:
    """``difference`` is the left side less the right."""

    difference: Expression
    sense: Sense

    def __bool__(self) -> NoReturn:
        raise InputError(
            f"the constraint {self} is used as a truth value, as by if, and, or a chained comparison; "
            "add a <= x and x <= b as two rows, and test values rather than variables"
        )

    def __repr__(self) -> str:
        sense = {"<=": "≤", "=": "=", ">=": "≥"}[self.sense]
        return f"{written(self.difference.terms)} {sense} {written({}, -self.difference.constant)}"


def as_expression(value: object, numbers: Coefficients) -> Expression:
    """A number or an expression, as an expression of the model that has this reader of numbers."""
    if isinstance(value, Constraint):
        raise InputError(f"{value} is a constraint, where an expression or a number is needed")
    if not isinstance(value, Expression):
        return Expression(numbers, [], numbers(value, "a constant"))
    if value._numbers is not numbers:
        raise InputError(f"{value} belongs to another model; take this model's own from its variables")
    return value


def as_row(constraint: object, numbers: Coefficients) -> Row:
    """A sum without terms is the number 0, so Python may have decided the comparison already."""
    if isinstance(constraint, bool):
        return Row(CONSTANT, {}, "=", 0) if constraint else Row(CONSTANT, {}, ">=", 1)
    if not isinstance(constraint, Constraint):
        raise InputError(f"{reprlib.repr(constraint)} is no constraint; compare two sides with <=, >= or ==")
    difference = as_expression(constraint.difference, numbers)
    return Row(ROW, difference.terms, constraint.sense, -difference.constant)


def written(terms: Mapping[Any, Exact], constant: Exact = 0) -> str:
    """A sum as text, cut short if it is long. A key that is no name is written as an index of x."""

    def name(key: Any) -> str:
        named = isinstance(key, str) or (isinstance(key, tuple) and key and isinstance(key[0], str))
        return label(key) if named else label(("x", *key) if isinstance(key, tuple) else ("x", key))

    def signed(a: Exact, text: str) -> str:
        size = "" if text and magnitude(a) == 1 else format_exact(magnitude(a)) + "·" * bool(text)
        return f"{'−' if a < 0 else '+'} {size}{text}"

    parts = [signed(a, name(key)) for key, a in islice(terms.items(), SHOWN)]
    parts += [f"+ … {len(terms) - SHOWN} more"] * (len(terms) > SHOWN)
    text = " ".join(parts + [signed(constant, "")] * bool(constant or not terms))
    return text[2:] if text[0] == "+" else "−" + text[2:]
