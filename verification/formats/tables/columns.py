"""Finding a table's header, and the columns that name nodes."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Container
from string import digits

from reference.records.errors import InputError
from verification.formats.reading.listing import Reading
from verification.formats.reading.unpacking import inner_name
from verification.formats.tables.headers import COMPOUND_NAMES, END_NAMES, NODE_NAMES, bare_names, has_ends
from verification.formats.tables.table import (
    COMMENT_MARKS,
    Layout,
    Row,
    Table,
    clean,
    heading,
    is_comment,
    is_number,
    usual_width,
)
from verification.formats.tables.titles import account_for_titles

_QUANTITIES = {"weight", "capacity", "cost", "demand", "length", "distance"}
#: The relations of SIF, whose rows are "node relation node".
_RELATIONS = {"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp"}
_FLAGS = "--source and --target name the columns of the ends"


def edge_layout(table: Table, reading: Reading) -> Layout:
    """The ends are the columns that the flags name, or that the header names, or else the first two."""
    rows = _without_comments(table, reading)
    if reading.source is not None and reading.target is not None:
        layout = _chosen(rows, [reading.source, reading.target], reading)
    elif named := _named(rows, END_NAMES) or _named(rows, COMPOUND_NAMES, comments=False):
        layout = _against_rivals(named, reading)
        _question_header(rows[len(layout.titles)], layout, reading)
    else:
        doubts, layout = len(reading.doubts), _unnamed(rows, 2, reading)
        _refuse_sif(layout)
        account_for_titles(layout, table.delimiter, reading)
        is_settled = all(doubt.topic for doubt in reading.doubts[doubts:])  # One warning of the layout is enough.
        if is_settled and (doubt := _doubt_about_rows(layout) or _doubt_about_ends(layout, table, reading)):
            reading.doubt(doubt)
        return layout
    account_for_titles(layout, table.delimiter, reading)
    return layout


def node_layout(table: Table, known: Container[str], reading: Reading) -> Layout:
    """The nodes are in the column that the header names, or else in the first."""
    rows = _without_comments(table, reading)
    layout = _named(rows, NODE_NAMES) or _unnamed(rows, 1, reading)

    def hits(column: int) -> int:
        return sum(cell in known for cell in _column(layout.body, column))

    # A data frame that is indexed by its nodes leaves their column without a name.
    unnamed = not layout.names[0] and (bare_names(layout.names)[layout.keys[0]],) not in NODE_NAMES
    if unnamed and (len(layout.names) == 2 or hits(0) > hits(layout.keys[0])):
        layout = layout._replace(keys=[0])
    account_for_titles(layout, table.delimiter, reading)
    return layout


def _without_comments(table: Table, reading: Reading) -> list[Row]:
    """Drop the comments among the data. Those above may be the header, and "#tag" may be a node."""
    start = next((i for i, row in enumerate(table.rows) if not is_comment(row)), len(table.rows))
    rows = [row._replace(cells=row.cells[1:]) if _is_marked_header(row) else row for row in table.rows[:start]]
    width = len(table.rows[start].cells) if table.rows[start:] else 0
    like_data = []
    for row in table.rows[start:]:
        if not (row.cells[0].startswith(COMMENT_MARKS) and (row.filled == 1 or re.match(r"[#%]+( |$)", row.cells[0]))):
            rows.append(row)
        elif row.filled > 1 and len(row.cells) == width and (table.delimiter != " " or " " in row.cells[0]):
            like_data.append(row.line)
    if like_data:
        reading.doubt(f"line {like_data[0]} is skipped as a comment; if it is data, take the mark off its start")
    if table.delimiter != " ":
        # Here a lone "#" is the name of a column of row numbers.
        rows[:start] = table.rows[:start]
    return rows


def _is_marked_header(row: Row) -> bool:
    return row.cells[0] in ("#", "%") and tuple(bare_names(row.cells)[1:3]) in END_NAMES


def _column(rows: list[Row], i: int) -> list[str]:
    return [row.cells[i] for row in rows if i < len(row.cells) and row.cells[i]]


def _names(header: Row) -> list[str]:
    """A column without a name is called by its number, unless it comes first and so numbers the rows."""
    names = [re.sub(r"^unnamed: \d+$", "", heading(cell)) for cell in header.cells]
    first = next((i for i, name in enumerate(names) if name), len(names))
    return [name or (f"column{i + 1}" if i > first else "") for i, name in enumerate(names)]


def _named(rows: list[Row], key_names: tuple[tuple[str, ...], ...], comments: bool = True) -> Layout | None:
    for start, row in enumerate(rows[:30]):
        bare = bare_names(row.cells)
        present = set(bare) if comments or not is_comment(row) else set()
        matches = [names for names in key_names if present.issuperset(names)]
        if not comments:
            matches.sort(key=lambda names: min(map(bare.index, names)))
        for names in matches:
            body, keys = rows[start + 1 :], [bare.index(name) for name in names]
            if all(_is_title(above, row, body, keys) for above in rows[:start]) and not _recurs(row, body, keys):
                if row.cells[0] in ("#", "%") and body and len(row.cells) != len(body[0].cells):
                    continue  # A sentence that happens to have "from" and "to" in it.
                return Layout(_names(row), keys, body, rows[:start])
    return None


def _is_title(row: Row, header: Row, body: list[Row], keys: list[int]) -> bool:
    """Whether a row can stand above this header. If not, both are data."""
    if row.filled < max(header.filled, 2) or is_comment(row):
        return True
    if not any(is_number(cell) for below in body[:9] for cell in below.cells):
        return False
    nodes = {cell for i in keys for cell in _column(body, i)}
    return not any(map(is_number, row.cells)) or nodes.isdisjoint(row.cells[i] for i in keys if i < len(row.cells))


def _recurs(row: Row, below: list[Row], keys: list[int]) -> bool:
    """Whether what looks like a header, such as "u,v,3", is an edge between nodes of these names."""
    if any(map(is_number, row.cells)):
        return True
    words = {row.cells[i] for i in keys}
    meeting = (other.cells for other in below if not words.isdisjoint(other.cells))
    return len(row.cells) == len(keys) == 2 and any(len(words.intersection(cells)) == 1 for cells in meeting)


def _question_header(header: Row, layout: Layout, reading: Reading) -> None:
    """Above "Node 2,Node 3", the row "Node 1,Node 2" may be an edge as well."""
    ends = [header.cells[i] for i in layout.keys]
    stems = {end.rstrip(digits) for end in ends}
    is_alike = any(cell.rstrip(digits) in stems for i in layout.keys for cell in _column(layout.body[:30], i))
    if is_alike and not is_comment(header) and not _heads_numbers(header, layout.body):
        reading.doubt(f"line {header.line} {ends} is taken as the header; if it is data, put a header above it")


def _heads_numbers(first: Row, body: list[Row]) -> bool:
    """Whether a cell of the row stands above a column of numbers."""
    columns = (_column(body, i) for i, cell in enumerate(first.cells) if cell)
    return any(column and all(map(is_number, column)) for column in columns)


def _against_rivals(layout: Layout, reading: Reading) -> Layout:
    """Warn if two other columns could be the ends as well."""
    bare = bare_names(layout.names)
    chosen = tuple(bare[i] for i in layout.keys)
    first = [i for i, name in enumerate(layout.names) if name][:2]
    if chosen == END_NAMES[0] or set(first) == set(layout.keys):
        return layout
    rivals = [[bare.index(u), bare.index(v)] for u, v in END_NAMES + COMPOUND_NAMES if u in bare and v in bare]
    rival = next((keys for keys in rivals if set(keys).isdisjoint(layout.keys)), None)
    if set(first).isdisjoint(layout.keys) and _QUANTITIES.isdisjoint(bare[i] for i in first):
        shared = set(_column(layout.body, first[0])) & set(_column(layout.body, first[1]))
        if chosen not in END_NAMES and shared:
            layout, rival = layout._replace(keys=first), layout.keys
        elif shared or chosen not in END_NAMES:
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
        layout = Layout(_names(rows[start]), [], rows[start + 1 :], rows[:start])
        keys = [layout.names.index(name) for name in named]
        if not all(_is_title(above, rows[start], layout.body, keys) for above in rows[:start]):
            raise InputError(f"line {rows[start].line} has the names of --source and --target, but data above it")
    else:
        layout = _named(rows, END_NAMES) or _unnamed(rows, 2, reading)
    keys = []
    for flag, name, number in zip(flags, wanted, numbers, strict=True):
        if name not in layout.names and not (number and int(number[1]) <= len(layout.names)):
            raise InputError(f"there is no column {flag!r}; the columns are {[x for x in layout.names if x]}")
        keys.append(int(number[1]) - 1 if number and name not in layout.names else layout.names.index(name))
    if keys[0] == keys[1]:
        raise InputError("--source and --target name the same column")
    return layout._replace(keys=keys)


def _unnamed(rows: list[Row], count: int, reading: Reading) -> Layout:
    """The layout with the nodes in the first columns."""
    data = [row for row in rows if not is_comment(row)] or rows
    width = usual_width(data)

    def has_corner(i: int) -> bool:
        """A spreadsheet or a data frame leaves the header's cell above its row numbers empty."""
        cells, below = rows[i].cells, rows[i + 1 :]
        full = not cells[0] and all(cells[1:]) and len(cells) >= width
        return full and bool(below) and all(row.cells[0] for row in below)

    start = next((i for i, r in enumerate(rows) if (r.filled >= width and not is_comment(r)) or has_corner(i)), 0)
    first, body = rows[start], rows[start + 1 :]
    keys = [i for i, name in enumerate(_names(first)) if name and first.cells[i]][:count]
    if len(keys) < count:
        raise InputError(
            f"line {first.line} has one column, so this is no edge list, nor any other format that is read; "
            "an edge list has two columns or more, parted by commas, ';', tabs, spaces or what --delimiter names"
        )
    has_header = has_corner(start) or _is_header(first, body, keys, reading)
    for row in rows[:start]:
        if row.filled > 1 and not is_comment(row) and (not has_header or any(map(is_number, row.cells[:count]))):
            raise InputError(f"line {row.line} has fewer cells than the rest; is it a title or data?")
    if has_header:
        return Layout(_names(first), keys, body, rows[:start])
    return Layout([f"column{i + 1}" for i in range(len(first.cells))], keys, [first, *body], rows[:start], False)


def _is_header(first: Row, body: list[Row], keys: list[int], reading: Reading) -> bool:
    if any(map(is_number, first.cells)):
        return False
    if _heads_numbers(first, body):
        return True
    if {first.cells[i] for i in keys} & {cell for i in keys for cell in _column(body, i)}:
        return False
    advice = f", and if not, {_FLAGS}" if len(keys) == 2 else ""
    reading.doubt(
        f"line {first.line} {first.cells[:2]} is taken as the header; if it is data, put a header above it{advice}"
    )
    return True


def _refuse_sif(layout: Layout) -> None:
    if len(layout.names) >= 3 and set() < set(_column(layout.body, 1)) <= _RELATIONS:
        raise InputError("the format is SIF, which is not read; if each row is one edge, give --source 1 --target 3")


def _doubt_about_rows(layout: Layout) -> str:
    """Why a row near the top may be no edge; empty if each is one."""
    keys, body = layout.keys, layout.body
    for row in body[not layout.has_header : 30]:
        ends = [cell for i in keys for cell in _column([row], i)]
        if has_ends(ends) and sum(not set(ends).isdisjoint(other.cells) for other in body) == 1:
            return f"line {row.line} {ends} is taken as an edge; if it is the header, delete the lines above it"
    if layout.has_header or not (later := {cell for i in keys for cell in _column(body[1:], i)}):
        return ""
    first, top = body[0], [body[0].cells[i] for i in keys]
    words = [cell for cell in top if not is_number(cell)]
    is_apart = len(words) == 2 and later.isdisjoint(top) and (has_ends(top) or _hang_together(body[1:], keys))
    if is_apart or (words and all(map(is_number, later))):
        return f"line {first.line} {top} is taken as an edge; if it is the header, {_FLAGS}, and if a title, delete it"
    if all(map(_is_count, first.cells)) and first.cells[-1] == str(len(body) - 1):
        # "n m", or "rows columns entries". Some of the n nodes may have no edge.
        least = max(map(int, later)) if all(map(_is_count, later)) else len(later)
        if top[0] == str(len(later)) or max(map(int, first.cells[:-1][:2])) >= least:
            return f"line {first.line} is taken as an edge; if it counts the nodes and the edges, delete it"
    return ""


def _is_count(cell: str) -> bool:
    return cell.isdecimal() and len(cell) < 10


def _hang_together(rows: list[Row], keys: list[int]) -> bool:
    """Whether each row shares a node with another."""
    degrees = Counter(cell for i in keys for cell in _column(rows, i))
    return all(any(degrees[cell] > 1 for i in keys for cell in _column([row], i)) for row in rows)


def _doubt_about_ends(layout: Layout, table: Table, reading: Reading) -> str:
    """Why the first two columns may not be the ends; empty if nothing else could be meant."""
    names, keys, body = layout.names, layout.keys, layout.body
    others = [_column(body, i) for i, name in enumerate(names) if name and i not in keys]
    ends = [cell for i in keys for cell in _column(body, i)]
    square = bool(others) and len(body) - len(others) in (1, 2) and all(map(is_number, _column(body, keys[1])))
    hint = ", and --matrix or --adjacency reads a matrix" if square else ""
    taken = f"the ends are taken from the first two columns, {names[keys[0]]!r} and {names[keys[1]]!r}; {_FLAGS}{hint}"
    fractional = any(is_number(cell) and not cell.lstrip("-").isdigit() for cell in ends)
    if layout.has_header:
        return taken if others or reading.directed or fractional or _QUANTITIES.intersection(names) else ""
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
