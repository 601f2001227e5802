"""Exact numbers, and JSON in which no number passes through a float."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from math import lcm
from numbers import Rational, Real
from typing import Any, TypeAlias

from .refusal import UnreadableError, expect

Exact: TypeAlias = int | Fraction

# The exponent is limited, so that a short text cannot stand for a number that fills the memory.
_DECIMAL = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?0*(\d{1,4}|10000))?", re.ASCII)
_RATIO = re.compile(r"([+-]?\d+)\s*/\s*(0*[1-9]\d*)", re.ASCII)


def number(value: Any, what: str = "a number") -> Exact:
    """An integer, a fraction, or text such as ``3/7`` or ``1e-3``. A float is the decimal that it prints as."""
    if type(value) in (int, Fraction):
        return value  # type: ignore[no-any-return]
    expect(
        isinstance(value, str | Real | Decimal) and not isinstance(value, bool), "{} is {}, not a number", what, value
    )
    text = str(value).strip().replace("−", "-")
    if isinstance(value, Rational):
        found = Fraction(int(value.numerator), int(value.denominator))
    elif parts := _RATIO.fullmatch(text):
        found = Fraction(*(int(Decimal(digits)) for digits in parts.groups()))
    else:
        expect(_DECIMAL.fullmatch(text), "{} is '{}', not a number", what, text)
        found = Fraction(Decimal(text))
    return found.numerator if found.denominator == 1 else found


def numbers(values: Sequence[Any], what: str) -> tuple[Exact, ...]:
    return tuple(values if are_exact(values) else (number(x, what) for x in values))


def are_exact(values: Iterable[Any]) -> bool:
    return set(map(type, values)) <= {int, Fraction}


def whole(values: Sequence[Exact]) -> tuple[list[int], int]:
    """The numerators over the common denominator, and that denominator. Sums of integers are far quicker."""
    common = lcm(*{x.denominator for x in values})
    return [x.numerator * (common // x.denominator) for x in values], common


def quotient(numerator: int, common: int) -> Exact:
    return Fraction(numerator, common) if numerator % common else numerator // common


def quotients(numerators: Sequence[int], common: int) -> list[Exact]:
    """Undoes :func:`whole`, and reduces each distinct fraction once."""
    exact = {x: quotient(x, common) for x in set(numerators)}
    return [exact[x] for x in numerators]


def total(values: Iterable[Exact]) -> Exact:
    """The sum, reduced once and not after every term, which matters when denominators are long."""
    numerators, common = whole(list(values))
    return quotient(sum(numerators), common)


def parse_json(text: str | bytes) -> Any:
    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        expect(len(dict(pairs)) == len(pairs), "a key occurs twice in one JSON object")
        return dict(pairs)

    try:
        try:
            return json.loads(text, parse_float=number, object_pairs_hook=unique)
        except ValueError:  # Perhaps only an integer with more digits than int() takes.
            return json.loads(text, parse_float=number, parse_int=number, object_pairs_hook=unique)
    except (ValueError, RecursionError) as error:
        raise UnreadableError(f"not valid JSON: {error}") from None
