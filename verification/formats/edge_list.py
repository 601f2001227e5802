"""Edge lists and node lists in CSV or TSV."""

from __future__ import annotations

import re
import unicodedata
import warnings
from collections import Counter
from collections.abc import Collection
from typing import Any

from reference.records.errors import InputError
from reference.records.graph import Graph, numbered_graph
from verification.formats.table import Numbers, Row, heading, is_number, split_table, usual_width
from verification.formats.text import FileWarning

_END_NAMES = (
    ("source", "target"), ("from", "to"), ("tail", "head"), ("node1", "node2"), ("u", "v"), ("src", "dst"),
    ("origin", "destination"), ("start", "end"), ("fromnode", "tonode"), ("initnode", "termnode"),
)  # fmt: skip
_NODE_NAMES = (("id",), ("node",), ("nodeid",), ("vertex",), ("name",), ("label",))


def parse_edge_list(text: str, directed: bool, decimal: str | None) -> Graph:
    records = _records(text, _END_NAMES, decimal)
    names = dict.fromkeys(name for ends, _ in records for name in ends)
    _refuse_lookalikes(names)
    return numbered_graph(directed, ((name, {}) for name in names), ((u, v, data) for (u, v), data in records))


def add_node_list(G: Graph, text: str, decimal: str | None) -> None:
    """Give the graph's nodes the attributes in a table. A node without edges is added."""
    known = {str(node): node for node in G}
    records = _records(text, _NODE_NAMES, decimal)
    if not any(data for _, data in records):
        raise InputError("a node table needs the nodes' names and at least one more column")
    for name, count in Counter(name for (name,), _ in records).items():
        if count > 1:
            raise InputError(f"node {name!r} is listed {count} times")
    for (name,), data in records:
        G.add_nodes_from([(known.get(name, name), data)])
    if new := [name for (name,), _ in records if name not in known]:
        _refuse_lookalikes([*known, *new])
        message = f"{len(new)} listed node(s) have no edge, such as {new[0]!r}; check the spelling"
        warnings.warn(message, FileWarning, stacklevel=2)


def _records(
    text: str, key_names: tuple[tuple[str, ...], ...], decimal: str | None
) -> list[tuple[tuple[str, ...], dict[str, Any]]]:
    """For each row, the cells that name nodes, and the other cells by their column's name."""
    rows, delimiter = split_table(text)
    header, keys, body = _layout(rows, key_names)
    for name, count in Counter(filter(None, header)).items():
        if count > 1:
            raise InputError(f"the header names the column {name!r} {count} times")
    if not body:
        raise InputError("the table has a header and no rows")
    for row in body:
        if len(row.cells) < len(header) or any(row.cells[len(header) :]):
            cause = "the file may be cut off" if len(row.cells) < len(header) else "quote cells that hold commas"
            raise InputError(f"line {row.line} has {len(row.cells)} cells, not {len(header)}; {cause}")
        if not all(row.cells[i] for i in keys):
            raise InputError(f"line {row.line} lacks a node's name")
        if all(heading(row.cells[i]) == header[i] for i in keys):
            raise InputError(f"line {row.line} repeats the header")
    columns = [(i, name) for i, name in enumerate(header) if name and i not in keys]
    numbers = Numbers((row.cells[i] for row in body for i, _ in columns), delimiter, decimal)
    return [
        (
            tuple(row.cells[i] for i in keys),
            {name: numbers.read(row.cells[i], row.line) for i, name in columns if row.cells[i]},
        )
        for row in body
    ]


def _layout(rows: list[Row], key_names: tuple[tuple[str, ...], ...]) -> tuple[list[str], list[int], list[Row]]:
    """The columns' names, the columns that hold nodes, and the rows of data."""
    count, width = len(key_names[0]), usual_width(rows)
    for start, row in enumerate(rows[:30]):
        bare = [re.sub(r"[\W_]", "", cell.lower()) for cell in row.cells]
        for names in key_names:
            above_is_title = all(_is_title(above, row, rows[start + 1 :]) for above in rows[:start])
            if set(names) <= set(bare) and above_is_title and not _recurs(row, rows[start + 1 :], bare, names):
                return _names(row), [bare.index(name) for name in names], rows[start + 1 :]

    start = next((i for i, row in enumerate(rows) if row.filled >= width and row.cells[0][:1] != "#"), 0)
    first, body = rows[start], rows[start + 1 :]
    # An unnamed first column is a spreadsheet's or a data frame's row number.
    keys = [i for i, cell in enumerate(first.cells) if cell][:count]
    if len(keys) < count:
        raise InputError(f"line {first.line}: an edge list needs two columns, parted by commas, ';' or tabs")
    for row in rows[:start]:
        if row.filled > 1 and row.cells[0][:1] != "#" and any(map(is_number, row.cells[:count])):
            raise InputError(f"line {row.line} has fewer cells than the rest; is it a title or data?")
    if _is_header(first, body, keys):
        return _names(first), keys, body
    if any(row.filled > 1 and row.cells[0][:1] != "#" for row in rows[:start]):
        raise InputError(f"line {rows[0].line} has fewer cells than the rest; is it a title or data?")
    return [f"column{i + 1}" for i in range(len(first.cells))], keys, [first, *body]


def _is_title(row: Row, header: Row, body: list[Row]) -> bool:
    if row.filled < max(header.filled, 2) or row.cells[0].startswith("#"):
        return True
    return not any(map(is_number, row.cells)) and any(is_number(cell) for below in body[:9] for cell in below.cells)


def _recurs(row: Row, below: list[Row], bare: list[str], names: tuple[str, ...]) -> bool:
    """Whether what looks like a header, such as "u,v,3", is an edge between nodes of these names."""
    if any(map(is_number, row.cells)):
        return True
    words = {row.cells[bare.index(name)] for name in names}
    return len(row.cells) == 2 and any(len(words & set(other.cells)) == 1 for other in below) and len(names) == 2


def _names(row: Row) -> list[str]:
    return list(map(heading, row.cells))


def _is_header(first: Row, body: list[Row], keys: list[int]) -> bool:
    if any(map(is_number, first.cells)):
        return False
    columns = [[row.cells[i] for row in body if row.cells[i:] and row.cells[i]] for i in range(len(first.cells))]
    if any(column and all(map(is_number, column)) for column in columns):
        return True
    if {first.cells[i] for i in keys} & {cell for i in keys for cell in columns[i]}:
        return False
    message = f"line {first.line} {first.cells[:2]} is taken as the header; if it is data, put a header above it"
    warnings.warn(message, FileWarning, stacklevel=2)
    return True


def _refuse_lookalikes(names: Collection[str]) -> None:
    """A spreadsheet turns 7 into 7.0, and people type "St  Anne". That would be a second node."""
    seen: dict[str, str] = {}
    for name in names:
        key = re.sub(r"^(\d+)[.,]0+$", r"\1", " ".join(name.split()))
        if seen.setdefault(key, name) != name:
            raise InputError(f"{seen[key]!r} and {name!r} may be one node or two; spell them alike, or apart")
    plain: dict[str, str] = {}
    for name in (name for name in names if len(name) > 1):
        letters = (c for c in unicodedata.normalize("NFKD", name.casefold()) if not unicodedata.combining(c))
        if (other := plain.setdefault("".join(letters).rstrip("."), name)) != name:
            warnings.warn(f"{other!r} and {name!r} look alike, and are kept as two nodes", FileWarning, stacklevel=2)
            break
