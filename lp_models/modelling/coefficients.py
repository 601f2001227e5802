"""A model's numbers, read exactly; and floats that are evidently rounded fractions."""

from __future__ import annotations

import inspect
import warnings
from fractions import Fraction
from math import inf, ulp

from reference.records.numbers import Exact, exact, ratio

#: A float with fewer significant digits is taken at its word.
_LONG = 12
#: The greatest product of numerator and denominator, at 16 digits. About one in 10⁵ other floats is as near to one.
_HEIGHT = 10**10


class ModelWarning(UserWarning):
    """A model may not be the one that was meant: a number was rounded, or an oracle was left behind."""


class Coefficients:
    """Reads the numbers of one model, and warns of the first rounded fraction among them."""

    def __init__(self, takes_fractions: bool = False, advice: str = "") -> None:
        self._takes_fractions, self._advice, self._warned = takes_fractions, advice, False

    def __call__(self, value: object, what: str = "a coefficient") -> Exact:
        if isinstance(value, bool):  # As in (v in S) * x[v].
            return int(value)
        number = exact(value, what)
        if isinstance(value, float) and (self._takes_fractions or not self._warned) and (meant := unrounded(value)):
            if self._takes_fractions:
                return meant
            self._warned = True
            advice = self._advice or f'write Fraction({meant.numerator}, {meant.denominator}) or "{meant}"'
            warn(
                f"the float {float(value)} is taken as that decimal, but it looks like {meant} rounded; "
                f"to mean {meant}, {advice}. Other such floats in this model draw no further warning"
            )
        return number

    def bounds(self, lower: object, upper: object, name: str) -> tuple[Exact | None, Exact | None]:
        """An infinite bound is none."""
        low = None if lower is None or lower == -inf else self(lower, f"the lower bound of {name}")
        return low, None if upper is None or upper == inf else self(upper, f"the upper bound of {name}")


def unrounded(value: float) -> Exact | None:
    """The simple fraction that a long float has evidently been rounded from, if it is not that fraction itself.

    >>> unrounded(1 / 3), unrounded(0.1 + 0.2), unrounded(0.333), unrounded(2**0.5)
    (Fraction(1, 3), Fraction(3, 10), None, None)
    """
    text = repr(float(value))
    if (digits := len(text.partition("e")[0].replace(".", "").strip("-0"))) < _LONG or value.is_integer():
        return None
    height, stated = _HEIGHT // 10 ** max(16 - digits, 0), Fraction(text)
    error = max(4 * ulp(value), 5 * abs(value) / 10**digits)
    near = stated.limit_denominator(max(int((height / max(abs(value), 1 / height)) ** 0.5), 1))
    return ratio(near) if near and abs(near.numerator) <= height and 0 < abs(near - stated) <= error else None


def warn(message: str) -> None:
    """At the user's own line, however deep the operators were."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, ModelWarning, stacklevel=level)
