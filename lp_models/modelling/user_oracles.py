"""A user's separation or pricing function as an :class:`Oracle`: what it is given, and what it may answer."""

from __future__ import annotations

import reprlib
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from typing import Any

from lp_models.core.program import LinearProgram, Point, Row, Variable, label, support
from lp_models.modelling.coefficients import Coefficients
from lp_models.modelling.expressions import Constraint, as_row
from lp_models.modelling.statement import CONSTANT, SIGN, Oracle, column_as_row, own_rows
from reference.records.errors import InputError


def separation(find: Callable[..., Any], program: LinearProgram, numbers: Coefficients) -> Oracle:
    name = _name(find, "separation")

    def rows(point: Point, ray: bool) -> Iterator[tuple[Any, Row]]:
        for member in _members(find({key: point.get(key, 0) for key in program.variables}), name):
            key, constraint = _parts((None, member) if isinstance(member, Constraint) else member, 2, name)
            yield require_key(key), as_row(constraint, numbers)

    return Oracle(rows, name)


def pricing(find: Callable[..., Any], program: LinearProgram, numbers: Coefficients) -> Oracle:
    name = _name(find, "pricing")

    def columns(point: Point, ray: bool) -> Iterator[tuple[Any, Row]]:
        rows = own_rows(program)
        for member in _members(find({key: point.get(key, 0) for key in rows}), name):
            key, cost, column = _parts(member, 3, name)
            where = f"the column {label(require_key(key))}"
            if not isinstance(column, Mapping):
                raise InputError(f"{where} is {reprlib.repr(column)}, and no dictionary from row keys to coefficients")
            for row in column:
                if row not in rows:
                    raise InputError(f"{where} has a coefficient in {row!r}, which is no row's key")
                if rows[row].equation == CONSTANT:
                    raise InputError(
                        f"{where} has a coefficient in the row {row!r}, which was added as True or False and has lost "
                        "its right side; write a sum that may be empty with the model's own sum"
                    )
            terms = support({row: numbers(a, f"a coefficient of {where}") for row, a in column.items()})
            yield key, column_as_row(program, Variable(numbers(cost, f"the cost of {where}"), SIGN), terms)

    return Oracle(columns, name)


def require_key(key: Hashable) -> Any:
    try:
        hash(key)
    except TypeError:
        raise InputError(f"the key {reprlib.repr(key)} is not hashable; use a tuple or a frozenset") from None
    return key


def _name(find: object, job: str) -> str:
    if not callable(find):
        raise InputError(f"a {job} oracle is a function, and not {reprlib.repr(find)}")
    name = getattr(find, "__name__", "")
    return f"the {job} oracle {name}" if name.isidentifier() else f"a {job} oracle of the user's"


def _members(answer: object, name: str) -> Iterable[Any]:
    if answer is not None and not isinstance(answer, Iterable):
        raise InputError(f"{name} returned {reprlib.repr(answer)}; it has to yield its members, or return a list")
    return () if answer is None else answer


def _parts(member: object, size: int, name: str) -> tuple[Any, ...]:
    if not isinstance(member, tuple | list) or len(member) != size:
        form = "(key, constraint)" if size == 2 else "(key, cost, {row key: coefficient})"
        raise InputError(f"{name} gave {reprlib.repr(member)}; it has to yield {form}, or return a list of those")
    return tuple(member)
