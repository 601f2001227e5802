"""A twin's program as a model, with the graph's names in place of positions."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from lp_models.core.program import Key, LinearProgram, Point, Row
from lp_models.modelling.model import Model, as_model
from lp_models.modelling.statement import Oracle, Statement, column_as_row
from reference.records.graph import Skeleton

#: The kinds of key that stand for the members of a family.
_MEMBERS = "cut", "set", "edges"


def named_model(program: LinearProgram, graph: Skeleton) -> Model:
    """The model has a copy of what is listed. The program itself goes on listing members for the model's oracle."""
    names = _Names(graph)
    statement = Statement(LinearProgram(program.direction, program.equation))
    statement.program.variables = {names(key): variable for key, variable in program.variables.items()}
    statement.program.rows = {names(key): names.row(row) for key, row in program.rows.items()}
    statement.program.integer = set(map(names, program.integer))

    def rows(point: Point, ray: bool) -> Iterator[tuple[Any, Row]]:
        assert program.more_rows
        program.list_rows(keys := list(program.more_rows.find(names.numbered(point, 1), ray)))
        return ((names(key), names.row(program.rows[key])) for key in keys)

    def columns(duals: Point, ray: bool) -> Iterator[tuple[Any, Row]]:
        assert program.more_columns
        program.list_columns(keys := list(program.more_columns.find(names.numbered(duals, program.sign), ray)))
        for key in keys:
            column = {name: row.terms[key] for name, row in program.rows.items() if key in row.terms}
            yield names(key), names.row(column_as_row(program, program.variables[key], column))

    if family := program.more_rows:
        statement.separation.append(
            Oracle(rows, f"parapack's separation for {program.equation}", _MEMBERS, family.slow)
        )
    if family := program.more_columns:
        statement.pricing.append(Oracle(columns, f"parapack's pricing for {program.equation}", _MEMBERS, family.slow))
    return as_model(statement)


class _Names:
    """Gives the name of a key, and remembers the way back."""

    def __init__(self, graph: Skeleton) -> None:
        self._graph = graph
        self._names: dict[Key, Any] = {}
        self._keys: dict[Any, Key] = {}

    def __call__(self, key: Key) -> Any:
        if key not in self._names:
            self._names[key] = name = self._name(*key)
            self._keys[name] = key
        return self._names[key]

    def _name(self, kind: str, index: Any = None) -> Any:
        if index is None:
            return kind
        things: tuple[Any, ...] = self._graph.nodes if kind in ("node", "cut", "set") else self._graph.edges
        return kind, frozenset(things[i] for i in index) if kind in _MEMBERS else things[index]

    def row(self, row: Row) -> Row:
        return replace(row, terms={self(key): a for key, a in row.terms.items()})

    def numbered(self, point: Point, sign: int) -> Point:
        """Without what the user has added."""
        return {self._keys[name]: sign * x for name, x in point.items() if name in self._keys}
