"""Matrices as bipartite graphs: Matrix Market and dense CSV. SciPy's reader would round to floats."""

from __future__ import annotations

import warnings
from collections.abc import Iterator
from typing import TypeAlias

from reference.records.errors import InputError
from reference.records.graph import Graph, numbered_graph
from reference.records.numbers import Exact, exact, format_exact
from verification.formats.table import Numbers, is_number, split_table
from verification.formats.text import MAX_BYTES, MAX_NODES, FileWarning, numbered_lines, whole_number

#: The line in the file, the row and the column (from 1), and the value.
Entry: TypeAlias = tuple[int, int, int, Exact]


def parse_matrix_market(text: str, absolute: bool) -> Graph:
    (_, banner), *rest = numbered_lines(text)
    kind = banner.lower().split()
    if len(kind) != 5 or kind[:2] != ["%%matrixmarket", "matrix"] or kind[2] not in ("coordinate", "array"):
        raise InputError("line 1: expected '%%MatrixMarket matrix coordinate|array FIELD SYMMETRY'")
    sparse, field, symmetry = kind[2] == "coordinate", kind[3], kind[4]
    if field not in ("real", "double", "integer", "pattern") or (field == "pattern" and not sparse):
        raise InputError(f"line 1: {field} entries cannot be capacities")
    if symmetry not in ("general", "symmetric", "skew-symmetric"):
        raise InputError(f"line 1: the symmetry {symmetry!r} is not supported")
    lines = [(number, line.split()) for number, line in rest if not line.startswith("%")]
    if not lines or len(lines[0][1]) != 2 + sparse:
        raise InputError(f"expected a line 'ROWS COLUMNS{' ENTRIES' * sparse}' after the comments")
    (number, sizes), body = lines[0], lines[1:]
    rows, columns = (whole_number(word, f"line {number}: a dimension", 0, MAX_NODES // 2) for word in sizes[:2])
    if symmetry != "general" and rows != columns:
        raise InputError(f"line {number}: a {symmetry} matrix must be square")
    if sparse:
        count = whole_number(sizes[2], f"line {number}: the number of entries", 0, MAX_BYTES)
    else:
        count = rows * columns if symmetry == "general" else rows * (rows + (symmetry == "symmetric") * 2 - 1) // 2
    if len(body) != count:
        raise InputError(f"line {number} declares {count} entries, but there are {len(body)}; is it cut off?")

    entries, places = [], _array_places(rows, columns, symmetry)
    for number, words in body:
        try:
            if len(words) != (expected := 2 * sparse + (field != "pattern")):
                raise InputError(f"expected {expected} numbers, found {len(words)}")
            i, j = (
                (whole_number(words[0], "the row", 1, rows), whole_number(words[1], "the column", 1, columns))
                if sparse
                else next(places)
            )
            if (value := 1 if field == "pattern" else exact(words[-1], "the entry")) or sparse:
                entries.append((number, i, j, value))
        except InputError as error:
            raise InputError(f"line {number}: {error}") from None
    if symmetry != "general":
        stored = {(i, j) for _, i, j, _ in entries}
        for number, i, j, value in list(entries):
            if i != j and (j, i) in stored:
                raise InputError(f"line {number}: a {symmetry} file stores both ({i}, {j}) and ({j}, {i})")
            if i != j:
                entries.append((number, j, i, value if symmetry == "symmetric" else -value))
    return _graph(rows, columns, entries, absolute)


def _array_places(rows: int, columns: int, symmetry: str) -> Iterator[tuple[int, int]]:
    for j in range(1, columns + 1):
        first = {"general": 1, "symmetric": j, "skew-symmetric": j + 1}[symmetry]
        yield from ((i, j) for i in range(first, rows + 1))


def parse_dense(text: str, absolute: bool, decimal: str | None) -> Graph:
    """Labels above and to the left are skipped, if they are text or count up from an empty corner."""
    rows, delimiter = split_table(text)
    width = len(rows[-1].cells)
    while rows and not any(map(is_number, rows[0].cells)):
        rows = rows[1:]
    numbered = len(rows) > 1 and not is_number(rows[0].cells[0]) and all(row.cells[0] for row in rows[1:])
    if numbered and (not rows[0].cells[0] or not any(is_number(row.cells[0]) for row in rows)):
        if (
            not rows[0].cells[0]
            and all(is_number(row.cells[0]) for row in rows[1:])
            and not _counts_up(rows[0].cells[1:])
        ):
            raise InputError(f"line {rows[0].line} starts with an empty cell; write 0, or label the columns with text")
        # Either a row of numeric labels beside an empty corner, or the first row of data beside its label.
        rows = [row._replace(cells=row.cells[1:]) for row in rows[not rows[0].cells[0] :]]
        width -= 1
    if not rows:
        raise InputError("the matrix has no numbers")
    if width > 1 and len(rows) == width + 1 and _counts_up(rows[0].cells):
        raise InputError(f"line {rows[0].line} may be column numbers or data; delete it, or label it with text")
    if len(rows) != width:
        message = f"the matrix is read as {len(rows)} × {width}, and so has no perfect matching"
        warnings.warn(message, FileWarning, stacklevel=2)
    numbers = Numbers((cell for row in rows for cell in row.cells), delimiter, decimal)
    entries = []
    for i, row in enumerate(rows, 1):
        if len(row.cells) != width:
            raise InputError(f"line {row.line} has {len(row.cells)} entries, but the last row has {width}")
        for j, cell in enumerate(row.cells, 1):
            if value := exact(numbers.read(cell, row.line), f"line {row.line}: entry {j}"):
                entries.append((row.line, i, j, value))
    return _graph(len(rows), width, entries, absolute)


def _counts_up(cells: list[str]) -> bool:
    return any(cells == [str(first + j) for j in range(len(cells))] for first in (0, 1))


def _graph(rows: int, columns: int, entries: list[Entry], absolute: bool) -> Graph:
    for line, i, j, value in entries:
        if value < 0 and not absolute:
            message = f"line {line}: entry ({i}, {j}) is negative ({format_exact(value)})"
            raise InputError(f"{message}; --absolute takes absolute values")
    nodes = [(f"r{i + 1}", {"bipartite": 0}) for i in range(rows)]
    nodes += [(f"c{j + 1}", {"bipartite": 1}) for j in range(columns)]
    return numbered_graph(False, nodes, ((f"r{i}", f"c{j}", {"capacity": abs(x)}) for _, i, j, x in entries))
