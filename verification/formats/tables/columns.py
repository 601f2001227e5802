"""Finding a table's header, and the columns that name nodes."""

from __future__ import annotations

import re
from collections.abc import Container
from itertools import product
from typing import NamedTuple

from reference.records.errors import InputError
from verification.formats.reading.listing import Reading
from verification.formats.reading.unpacking import inner_name
from verification.formats.tables.table import Row, Table, clean, heading, is_number, usual_width

_END_NAMES = (
    ("source", "target"), ("from", "to"), ("tail", "head"), ("node1", "node2"), ("u", "v"), ("src", "dst"),
    ("origin", "destination"), ("start", "end"), ("fromnode", "tonode"), ("initnode", "termnode"),
)  # fmt: skip
_ROLES = (
    *_END_NAMES[:8], ("origin", "dest"), ("orig", "dest"), ("source", "destination"), ("source", "dest"),
    ("src", "dest"), ("source", "sink"), ("1", "2"), ("a", "b"), ("i", "j"),
)  # fmt: skip
_PLACES = ("node", "vertex", "city", "station", "stop", "junction", "airport", "zone", "bus", "point")
_NOUNS = ("id", "name", *(place + ending for place in _PLACES for ending in ("", "id", "name")))
#: Names such as start_node and end_node. The noun has to be a node's, since start_time and end_time are no ends.
_COMPOUND_NAMES = (
    *_ROLES[8:14],
    *((f"{u}{noun}", f"{v}{noun}") for (u, v), noun in product(_ROLES, _NOUNS)),
    *((f"{noun}{u}", f"{noun}{v}") for (u, v), noun in product(_ROLES, _NOUNS)),
)
_NODE_NAMES = (("id",), ("node",), ("nodeid",), ("vertex",), ("name",), ("label",))
_QUANTITIES = {"weight", "capacity", "cost", "demand", "length", "distance"}
#: The relations of SIF, whose rows are "node relation node".
_RELATIONS = {"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp"}
_FLAGS = "--source and --target name the columns of the ends"


class Layout(NamedTuple):
    #: The name of each column; empty for one that only numbers the rows.
    names: list[str]
    #: The columns that hold nodes.
    keys: list[int]
    body: list[Row]


def edge_layout(table: Table, reading: Reading) -> Layout:
    """The ends are the columns that the flags name, or that the header names, or else the first two."""
    rows = _without_comments(table, reading)
    if reading.source is not None and reading.target is not None:
        return _chosen(rows, [reading.source, reading.target], reading)
    if layout := _named(rows, _END_NAMES) or _named(rows, _COMPOUND_NAMES, comments=False):
        return _against_rivals(layout, reading)
    doubts = len(reading.doubts)
    layout, has_header = _unnamed(rows, 2, reading)
    _refuse_sif(layout)
    if len(reading.doubts) == doubts and (doubt := _doubt_about_ends(layout, has_header, table, reading)):
        reading.doubt(doubt)
    return layout


def node_layout(table: Table, known: Container[str], reading: Reading) -> Layout:
    """The nodes are in the column that the header names, or else in the first."""
    rows = _without_comments(table, reading)
    if layout := _named(rows, _NODE_NAMES):
        return layout
    layout, _ = _unnamed(rows, 1, reading)

    def hits(column: int) -> int:
        return sum(cell in known for cell in _column(layout.body, column))

    # A data frame that is indexed by its nodes leaves their column without a name.
    if not layout.names[0] and (len(layout.names) == 2 or hits(0) > hits(layout.keys[0])):
        return layout._replace(keys=[0])
    return layout


def _is_comment(row: Row) -> bool:
    return row.cells[0].startswith(("#", "%"))


def _without_comments(table: Table, reading: Reading) -> list[Row]:
    """Drop the comments among the data. Those above may be the header, and "#tag" may be a node."""
    start = next((i for i, row in enumerate(table.rows) if not _is_comment(row)), len(table.rows))
    rows = [row._replace(cells=row.cells[1:]) if _is_marked_header(row) else row for row in table.rows[:start]]
    width = len(table.rows[start].cells) if table.rows[start:] else 0
    like_data = []
    for row in table.rows[start:]:
        if not (_is_comment(row) and (row.filled == 1 or re.match(r"[#%]+( |$)", row.cells[0]))):
            rows.append(row)
        elif row.filled > 1 and len(row.cells) == width and table.delimiter != " ":
            like_data.append(row.line)
    if like_data:
        reading.doubt(f"line {like_data[0]} is skipped as a comment; if it is data, take the mark off its start")
    if table.delimiter != " ":
        # Here a lone "#" is the name of a column of row numbers.
        rows[:start] = table.rows[:start]
    return rows


def _is_marked_header(row: Row) -> bool:
    return row.cells[0] in ("#", "%") and tuple(_bare(row)[1:3]) in _END_NAMES


def _bare(row: Row) -> list[str]:
    return [re.sub(r"[\W_]", "", cell.lower()) for cell in row.cells]


def _column(rows: list[Row], i: int) -> list[str]:
    return [row.cells[i] for row in rows if i < len(row.cells) and row.cells[i]]


def _names(header: Row) -> list[str]:
    """A column without a name is called by its number, unless it comes first and so numbers the rows."""
    names = [re.sub(r"^unnamed: \d+$", "", heading(cell)) for cell in header.cells]
    first = next((i for i, name in enumerate(names) if name), len(names))
    return [name or (f"column{i + 1}" if i > first else "") for i, name in enumerate(names)]


def _named(rows: list[Row], key_names: tuple[tuple[str, ...], ...], comments: bool = True) -> Layout | None:
    for start, row in enumerate(rows[:30]):
        bare = _bare(row)
        present = set(bare) if comments or not _is_comment(row) else set()
        matches = [names for names in key_names if present.issuperset(names)]
        if not comments:
            matches.sort(key=lambda names: min(map(bare.index, names)))
        for names in matches:
            body, keys = rows[start + 1 :], [bare.index(name) for name in names]
            if all(_is_title(above, row, body) for above in rows[:start]) and not _recurs(row, body, keys):
                if row.cells[0] in ("#", "%") and body and len(row.cells) != len(body[0].cells):
                    continue  # A sentence that happens to have "from" and "to" in it.
                return Layout(_names(row), keys, body)
    return None


def _is_title(row: Row, header: Row, body: list[Row]) -> bool:
    if row.filled < max(header.filled, 2) or _is_comment(row):
        return True
    return not any(map(is_number, row.cells)) and any(is_number(cell) for below in body[:9] for cell in below.cells)


def _recurs(row: Row, below: list[Row], keys: list[int]) -> bool:
    """Whether what looks like a header, such as "u,v,3", is an edge between nodes of these names."""
    if any(map(is_number, row.cells)):
        return True
    words = {row.cells[i] for i in keys}
    return len(row.cells) == len(keys) == 2 and any(len(words & set(other.cells)) == 1 for other in below)


def _against_rivals(layout: Layout, reading: Reading) -> Layout:
    """Warn if two other columns could be the ends as well."""
    bare = _bare(Row(0, layout.names))
    chosen = tuple(bare[i] for i in layout.keys)
    first = [i for i, name in enumerate(layout.names) if name][:2]
    if chosen == _END_NAMES[0] or set(first) == set(layout.keys):
        return layout
    rivals = [[bare.index(u), bare.index(v)] for u, v in _END_NAMES + _COMPOUND_NAMES if u in bare and v in bare]
    rival = next((keys for keys in rivals if set(keys).isdisjoint(layout.keys)), None)
    if set(first).isdisjoint(layout.keys) and _QUANTITIES.isdisjoint(bare[i] for i in first):
        shared = set(_column(layout.body, first[0])) & set(_column(layout.body, first[1]))
        if chosen not in _END_NAMES and shared:
            layout, rival = layout._replace(keys=first), layout.keys
        elif shared or chosen not in _END_NAMES:
            rival = rival or first
    if rival:
        taken, other = (" and ".join(repr(layout.names[i]) for i in keys) for keys in (layout.keys, rival))
        reading.doubt(f"the ends are taken from {taken}, and not from {other}; {_FLAGS}")
    return layout


def _chosen(rows: list[Row], flags: list[str], reading: Reading) -> Layout:
    """Each flag is a column's name in the header, or its number from 1."""
    wanted = [heading(clean(flag)) for flag in flags]
    numbers = [re.fullmatch(r"(?:column)?([1-9]\d{0,5})", name) for name in wanted]
    named = {name for name, number in zip(wanted, numbers, strict=True) if not number}
    start = next((i for i, row in enumerate(rows[:30]) if named and named <= set(_names(row))), None)
    if start is not None:
        layout = Layout(_names(rows[start]), [], rows[start + 1 :])
        if not all(_is_title(above, rows[start], layout.body) for above in rows[:start]):
            raise InputError(f"line {rows[start].line} has the names of --source and --target, but data above it")
    else:
        layout = _named(rows, _END_NAMES) or _unnamed(rows, 2, reading)[0]
    keys = []
    for flag, name, number in zip(flags, wanted, numbers, strict=True):
        if name not in layout.names and not (number and int(number[1]) <= len(layout.names)):
            raise InputError(f"there is no column {flag!r}; the columns are {[x for x in layout.names if x]}")
        keys.append(int(number[1]) - 1 if number and name not in layout.names else layout.names.index(name))
    if keys[0] == keys[1]:
        raise InputError("--source and --target name the same column")
    return layout._replace(keys=keys)


def _unnamed(rows: list[Row], count: int, reading: Reading) -> tuple[Layout, bool]:
    """The layout with the nodes in the first columns, and whether it has a header."""
    data = [row for row in rows if not _is_comment(row)] or rows
    width = usual_width(data)

    def has_corner(i: int) -> bool:
        """A spreadsheet or a data frame leaves the header's cell above its row numbers empty."""
        cells, below = rows[i].cells, rows[i + 1 :]
        full = not cells[0] and all(cells[1:]) and len(cells) >= width
        return full and bool(below) and all(row.cells[0] for row in below)

    start = next((i for i, r in enumerate(rows) if (r.filled >= width and not _is_comment(r)) or has_corner(i)), 0)
    first, body = rows[start], rows[start + 1 :]
    keys = [i for i, name in enumerate(_names(first)) if name and first.cells[i]][:count]
    if len(keys) < count:
        raise InputError(
            f"line {first.line} has one column, so this is no edge list, nor any other format that is read; "
            "an edge list has two columns or more, parted by commas, ';', tabs or spaces"
        )
    has_header = has_corner(start) or _is_header(first, body, keys, reading)
    for row in rows[:start]:
        if _is_comment(row):
            if not has_header and row.filled >= width and re.match(r"[#%]\w", row.cells[0]):
                reading.doubt(f"line {row.line} is skipped as a comment; if it is data, put a header above it")
        elif row.filled > 1 and (not has_header or any(map(is_number, row.cells[:count]))):
            raise InputError(f"line {row.line} has fewer cells than the rest; is it a title or data?")
        elif not has_header and len(re.split(r"[\s,;|]+", row.cells[0])) == len(first.cells):
            reading.doubt(f"line {row.line} is skipped as a title; if it is data, part its cells like the others")
    if has_header:
        return Layout(_names(first), keys, body), True
    return Layout([f"column{i + 1}" for i in range(len(first.cells))], keys, [first, *body]), False


def _is_header(first: Row, body: list[Row], keys: list[int], reading: Reading) -> bool:
    if any(map(is_number, first.cells)):
        return False
    columns = [_column(body, i) for i in range(len(first.cells))]
    if any(cell and column and all(map(is_number, column)) for cell, column in zip(first.cells, columns, strict=True)):
        return True
    if {first.cells[i] for i in keys} & {cell for i in keys for cell in columns[i]}:
        return False
    advice = f", and if not, {_FLAGS}" if len(keys) == 2 else ""
    reading.doubt(
        f"line {first.line} {first.cells[:2]} is taken as the header; if it is data, put a header above it{advice}"
    )
    return True


def _refuse_sif(layout: Layout) -> None:
    if len(layout.names) >= 3 and set() < set(_column(layout.body, 1)) <= _RELATIONS:
        raise InputError("the format is SIF, which is not read; if each row is one edge, give --source 1 --target 3")


def _doubt_about_ends(layout: Layout, has_header: bool, table: Table, reading: Reading) -> str:
    """Why the first two columns may not be the ends; empty if nothing else could be meant."""
    names, keys, body = layout
    others = [_column(body, i) for i, name in enumerate(names) if name and i not in keys]
    ends = [cell for i in keys for cell in _column(body, i)]
    square = bool(others) and len(body) - len(others) in (1, 2) and all(map(is_number, _column(body, keys[1])))
    hint = ", and --matrix or --adjacency reads a matrix" if square else ""
    taken = f"the ends are taken from the first two columns, {names[keys[0]]!r} and {names[keys[1]]!r}; {_FLAGS}{hint}"
    fractional = any(is_number(cell) and not cell.lstrip("-").isdigit() for cell in ends)
    if has_header:
        return taken if others or reading.directed or fractional or _QUANTITIES.intersection(names) else ""
    top, later = [body[0].cells[i] for i in keys], {cell for i in keys for cell in _column(body[1:], i)}
    if later and later.isdisjoint(top) and not any(map(is_number, top)):
        named = tuple(_bare(Row(0, top))) in _END_NAMES + _COMPOUND_NAMES
        if named or all(map(is_number, later)):
            return f"line {body[0].line} {top} is taken as an edge; if it is the header, {_FLAGS}"
    if later and top[1] == str(len(body) - 1) and top[0] == str(len(later)):
        return f"line {body[0].line} is taken as an edge; if it counts the nodes and the edges, delete it"
    if inner_name(reading.path).suffix in (".edgelist", ".weighted_edgelist", ".edges", ".ncol") and len(others) < 2:
        return ""
    only_numbers = all(is_number(cell) for column in others for cell in column)
    if only_numbers and not any(map(is_number, ends)):
        return ""
    symmetric = square and all(row.cells == _column(body, i) for i, row in enumerate(body))
    if symmetric or fractional:
        return taken
    # "u v weight", parted by spaces, is NetworkX's weighted edge list.
    return "" if not others or (table.delimiter == " " and len(others) == 1 and only_numbers) else taken
