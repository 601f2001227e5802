"""Where a table leaves its header or its ends open: the guess, and the doubt that goes with it."""

from __future__ import annotations

from collections import Counter
from string import digits

from verification.formats.reading.listing import Reading
from verification.formats.reading.unpacking import inner_name
from verification.formats.tables.headers import COMPOUND_NAMES, END_NAMES, bare_names, has_ends
from verification.formats.tables.table import Layout, Row, Table, filled_cells, is_comment, is_number

_QUANTITIES = {"weight", "capacity", "cost", "demand", "length", "distance"}
_FLAGS = "--source and --target name the columns of the ends"


def is_header(first: Row, body: list[Row], keys: list[int], reading: Reading) -> bool:
    if any(map(is_number, first.cells)):
        return False
    if _heads_numbers(first, body):
        return True
    if {first.cells[i] for i in keys} & {cell for i in keys for cell in filled_cells(body, i)}:
        return False
    advice = f", and if not, {_FLAGS}" if len(keys) == 2 else ""
    reading.doubt(
        f"line {first.line} {first.cells[:2]} is taken as the header; if it is data, put a header above it{advice}"
    )
    return True


def question_header(header: Row, layout: Layout, reading: Reading) -> None:
    """Above "Node 2,Node 3", the row "Node 1,Node 2" may be an edge as well."""
    ends = [header.cells[i] for i in layout.keys]
    stems = {end.rstrip(digits) for end in ends}
    is_alike = any(cell.rstrip(digits) in stems for i in layout.keys for cell in filled_cells(layout.body[:30], i))
    if is_alike and not is_comment(header) and not _heads_numbers(header, layout.body):
        reading.doubt(f"line {header.line} {ends} is taken as the header; if it is data, put a header above it")


def _heads_numbers(first: Row, body: list[Row]) -> bool:
    """Whether a cell of the row stands above a column of numbers."""
    columns = (filled_cells(body, i) for i, cell in enumerate(first.cells) if cell)
    return any(column and all(map(is_number, column)) for column in columns)


def against_rivals(layout: Layout, reading: Reading) -> Layout:
    """Warn if two other columns could be the ends as well."""
    bare = bare_names(layout.names)
    chosen = tuple(bare[i] for i in layout.keys)
    first = [i for i, name in enumerate(layout.names) if name][:2]
    if chosen == END_NAMES[0] or set(first) == set(layout.keys):
        return layout
    rivals = [[bare.index(u), bare.index(v)] for u, v in END_NAMES + COMPOUND_NAMES if u in bare and v in bare]
    rival = next((keys for keys in rivals if set(keys).isdisjoint(layout.keys)), None)
    if set(first).isdisjoint(layout.keys) and _QUANTITIES.isdisjoint(bare[i] for i in first):
        shared = set(filled_cells(layout.body, first[0])) & set(filled_cells(layout.body, first[1]))
        if chosen not in END_NAMES and shared:
            layout, rival = layout._replace(keys=first), layout.keys
        elif shared or chosen not in END_NAMES:
            rival = rival or first
    if rival:
        taken, other = (" and ".join(repr(layout.names[i]) for i in keys) for keys in (layout.keys, rival))
        reading.doubt(f"the ends are taken from {taken}, and not from {other}; {_FLAGS}")
    return layout


def doubt_about_rows(layout: Layout) -> str:
    """Why a row near the top may be no edge; empty if each is one."""
    keys, body = layout.keys, layout.body
    for row in body[not layout.has_header : 30]:
        ends = [cell for i in keys for cell in filled_cells([row], i)]
        if has_ends(ends) and sum(not set(ends).isdisjoint(other.cells) for other in body) == 1:
            return f"line {row.line} {ends} is taken as an edge; if it is the header, delete the lines above it"
    if layout.has_header or not (later := {cell for i in keys for cell in filled_cells(body[1:], i)}):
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
    degrees = Counter(cell for i in keys for cell in filled_cells(rows, i))
    return all(any(degrees[cell] > 1 for i in keys for cell in filled_cells([row], i)) for row in rows)


def doubt_about_ends(layout: Layout, table: Table, reading: Reading) -> str:
    """Why the first two columns may not be the ends; empty if nothing else could be meant."""
    names, keys, body = layout.names, layout.keys, layout.body
    others = [filled_cells(body, i) for i, name in enumerate(names) if name and i not in keys]
    ends = [cell for i in keys for cell in filled_cells(body, i)]
    square = bool(others) and len(body) - len(others) in (1, 2) and all(map(is_number, filled_cells(body, keys[1])))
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
    symmetric = square and all(row.cells == filled_cells(body, i) for i, row in enumerate(body))
    if symmetric or fractional:
        return taken
    # "u v weight", parted by spaces, is NetworkX's weighted edge list.
    return "" if not others or (table.delimiter == " " and len(others) == 1 and only_numbers) else taken
