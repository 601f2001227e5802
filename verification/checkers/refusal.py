"""The two ways in which a checker says no."""

from __future__ import annotations

from decimal import Decimal
from fractions import Fraction


class RefusalError(Exception):
    """The result does not prove its claim. The arguments are the broken condition's name and a message."""


class UnreadableError(Exception):
    """The input is no instance of the problem, or no result for it."""


def require(holds: object, condition: str, message: str, *values: object) -> None:
    """Refuse the result unless ``holds``. The values fill the braces of the message."""
    if not holds:
        raise RefusalError(condition, message.format(*map(show, values)))


def expect(holds: object, message: str, *values: object) -> None:
    """Refuse to read the input unless ``holds``."""
    if not holds:
        raise UnreadableError(message.format(*map(show, values)))


def show(value: object) -> str:
    """A number in full, or the start of a list or a text. ``Decimal`` has no limit on digits, as ``str`` has."""
    if isinstance(value, str):
        return value if len(value) <= 200 else value[:200] + "…"
    if isinstance(value, dict):
        return "an object"
    if isinstance(value, Fraction):
        return show(value.numerator) + (f"/{show(value.denominator)}" if value.denominator > 1 else "")
    if isinstance(value, list | tuple):
        return "[" + ", ".join([*map(show, value[:12]), *(["…"] if value[12:] else [])]) + "]"
    return str(Decimal(value) if type(value) is int else value)
