"""Edge lists and node lists in a table."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from collections.abc import Collection

from reference.records.errors import InputError
from verification.formats.reading.listing import NAMES, Data, Listing, Reading, as_name
from verification.formats.tables.columns import edge_layout, node_layout
from verification.formats.tables.decimals import read_columns
from verification.formats.tables.table import Layout, Table, clean, heading, is_number

#: What a spreadsheet writes where a formula failed.
_FAILURES = ("#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!", "#NULL!", "#SPILL!", "#CALC!")
#: What a blank cell comes to, and the flag that replaces the column.
_BLANKS = {
    ("node", "demand"): "which counts as 0; fill it in, or name another column with --demand",
    ("node", "terminal"): "which counts as no; fill it in, or give --terminals",
    ("edge", "capacity"): "which for a flow means no limit; write a number or inf, or give --capacity none",
}


def parse_edge_list(table: Table, reading: Reading) -> Listing:
    records = _records(edge_layout(table, reading), "edge", table.delimiter, reading)
    names = dict.fromkeys(name for ends, _ in records for name in ends)
    _refuse_lookalikes(names, reading)
    if merged := table.merged.intersection(names):
        reading.doubt(f"{min(merged)!r} is one node, with or without spaces round it in its quotes; spell it one way")
    # Gephi says in a column whether each edge is directed.
    contrary = "undirected" if reading.directed else "directed"
    if not reading.undirected and any(str(data.get("type")).lower() == contrary for _, data in records):
        advice = "each row is read as one arc, so list both directions" if reading.directed else "give --undirected"
        reading.doubt(f"the column 'type' calls edges {contrary}, and the graph is not read so; {advice}")
    return Listing(None, {name: {} for name in names}, [(u, v, data) for (u, v), data in records])


def add_node_list(listing: Listing, table: Table, reading: Reading) -> None:
    """Give the nodes the attributes in a table. A node without edges is added."""
    known = {clean(str(node)): node for node in listing.nodes} | {str(node): node for node in listing.nodes}
    records = _records(node_layout(table, known, reading), "node", table.delimiter, reading)
    if not any(data for _, data in records):
        raise InputError("a node table needs the nodes' names and at least one more column")
    for name, count in Counter(name for (name,), _ in records).items():
        if count > 1:
            raise InputError(f"node {name!r} is listed {count} times")
    for (name,), data in records:
        listing.nodes.setdefault(known.get(name, name), {}).update(data)
    if new := [name for (name,), _ in records if name not in known]:
        _refuse_lookalikes([*known, *new], reading)
        reading.doubt(f"{len(new)} node(s) in --nodes have no edge, such as {new[0]!r}; check the spelling")


def _records(layout: Layout, kind: str, delimiter: str, reading: Reading) -> list[tuple[tuple[str, ...], Data]]:
    """For each row, the cells that name nodes, and the other cells by their column's name."""
    header, keys, body = layout.names, layout.keys, layout.body
    for name, count in Counter(filter(None, header)).items():
        if count > 1:
            raise InputError(f"the header names the column {name!r} {count} times")
    if not body:
        raise InputError("the table has a header and no rows")
    for row in body:
        if len(row.cells) < len(header) or any(row.cells[len(header) :]):
            cause = _cause_of_width(layout, len(row.cells), row is body[-1], delimiter)
            raise InputError(f"line {row.line} has {len(row.cells)} cells, not {len(header)}; {cause}")
        if not all(row.cells[i] and row.cells[i] not in _FAILURES for i in keys):
            raise InputError(f"line {row.line} lacks a node's name")
        if all(heading(row.cells[i]) == header[i] for i in keys) and not any(map(is_number, row.cells[keys[0] :])):
            raise InputError(f"line {row.line} repeats the header")
    columns = [(i, name) for i, name in enumerate(header) if name and i not in keys]
    for i, name in columns:
        if blank := [row for row in body if not row.cells[i]]:
            where = " – ".join(repr(blank[0].cells[key]) for key in keys)
            more = f" and {len(blank) - 1:,} more" if blank[1:] else ""
            effect = _BLANKS.get((kind, name), f"so that {kind} has none; fill it in, or give another column's name")
            likely = (kind, name) in _BLANKS or any(is_number(row.cells[i]) for row in body)
            message = f"{name} is blank for {where} on line {blank[0].line}{more}, {effect}"
            reading.doubt(message, (kind, name), likely=likely)
    cells = [[row.cells[i] for row in body] for i, _ in columns]
    values = read_columns(cells, [row.line for row in body], delimiter, reading.decimal)
    records: list[tuple[tuple[str, ...], Data]] = [(tuple(str(row.cells[i]) for i in keys), {}) for row in body]
    for (_, name), texts, numbers in zip(columns, cells, values, strict=True):
        for (_, data), text, number in zip(records, texts, numbers, strict=True):
            if text:
                data[name] = as_name(str(text)) if kind == "node" and name in NAMES else number
    return records


def _cause_of_width(layout: Layout, width: int, is_last: bool, delimiter: str) -> str:
    if len(layout.body) > 1 and all(len(row.cells) == width for row in layout.body):
        return "so has every row, and the header has to name each column once"
    if width < len(layout.names) and is_last:
        return "the file may be cut off" + ", or a note at its end needs '# ' before it" * (width == 1)
    if delimiter == " " and layout.names[0] == "column1":
        return "quote names that hold spaces, or, if this is an adjacency list, give it the extension .adjlist"
    return (
        "every row needs a cell for each column"
        if width < len(layout.names)
        else f"quote cells that hold {delimiter!r}"
    )


def _refuse_lookalikes(names: Collection[str], reading: Reading) -> None:
    """A spreadsheet turns 7 into 7.0, and people type "St  Anne". That would be a second node."""
    seen: dict[str, str] = {}
    for name in names:
        key = re.sub(r"^(\d+)[.,]0+$", r"\1", " ".join(name.split()))
        if seen.setdefault(key, name) != name:
            raise InputError(f"{seen[key]!r} and {name!r} may be one node or two; spell them alike, or apart")
    plain: dict[str, str] = {}
    for name in (name for name in names if len(name) > 1 or name.isdigit()):
        letters = (c for c in unicodedata.normalize("NFKD", name.casefold()) if not unicodedata.combining(c))
        key = name.lstrip("0") if name.isdigit() else "".join(letters).rstrip(".")
        if (other := plain.setdefault(key, name)) != name:
            reading.doubt(f"{other!r} and {name!r} look alike, and are kept as two nodes; spell one node one way")
            return
    if marked := next((name for name in names if name.startswith("#") and name[1:] in names), None):
        reading.doubt(f"{marked!r} is kept as a node beside {marked[1:]!r}; a comment needs a space after its '#'")
