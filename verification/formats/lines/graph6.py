"""nauty's graph6 and sparse6, through NetworkX, and digraph6, which NetworkX lacks."""

from __future__ import annotations

import re

import networkx as nx

from reference.records.errors import InputError
from reference.records.graph import Graph, numbered_graph
from verification.formats.reading.listing import Link, Listing, limit_unmentioned
from verification.formats.text import numbered_lines

_HEADER = re.compile(r">>(graph6|sparse6|digraph6)<<\s*")
_KINDS = {"": "graph6", ":": "sparse6", "&": "digraph6"}
_LINE = re.compile(r"([:&]?)(~~[?-~]{6}|~[?-}][?-~]{2}|[?-}])([?-~]*)")


def is_graph6(text: str) -> bool:
    """Whether there is a header, or else nothing but these formats' characters, in a line of the right length."""
    if _HEADER.match(text := text.lstrip()):
        return True
    if not (line := _LINE.match(text)) or not re.fullmatch(r"[:;&?-~\n]+\s*", text):
        return False
    return line[1] == ":" or len(line[3]) == _length(line[1], _order(line[2]))


def parse_graph6(text: str) -> Graph:
    """An undirected graph in graph6 or sparse6."""
    if (listing := graph6_listing(text)).directed:
        raise InputError("the format is digraph6, and an undirected graph is needed")
    return numbered_graph(False, listing.nodes.items(), listing.edges)


def graph6_listing(text: str) -> Listing:
    lines = [bare for _, line in numbered_lines(text) if (bare := _HEADER.sub("", line, count=1))]
    kind = _KINDS.get(lines[0][0] if lines else "", "graph6")
    if len(lines) != 1:
        raise InputError(f"the file holds {len(lines)} {kind} lines, and an instance is one graph")
    if lines[0].startswith(";"):
        raise InputError("the format is incremental sparse6, which is not read")
    if not (line := _LINE.fullmatch(lines[0])):
        raise InputError(f"not valid {kind}: it has a size and then only the characters from '?' to '~'")
    mark, n, body = line[1], _order(line[2]), line[3]
    if mark == ":":
        limit_unmentioned(n, 2 * len(body))
    elif len(body) != _length(mark, n):
        raise InputError(f"not valid {kind}: {n:,} nodes take {_length(mark, n):,} characters, not {len(body):,}")
    edges: list[Link]
    if mark == "&":
        # The adjacency matrix, row by row, six entries to a character.
        bits = "".join(f"{ord(character) - 63:06b}" for character in body)[: n * n]
        edges = [(*divmod(one.start(), n), {}) for one in re.finditer("1", bits)]
    else:
        G = (nx.from_sparse6_bytes if mark else nx.from_graph6_bytes)(lines[0].encode("ascii"))
        # Both list the upper triangle column by column.
        edges = [(u, v, {}) for v, u in sorted((max(ends), min(ends)) for ends in G.edges())]
    return Listing(mark == "&", {v: {} for v in range(n)}, edges)


def _order(size: str) -> int:
    digits = size[{1: 0, 4: 1, 8: 2}[len(size)] :]
    return sum((ord(digit) - 63) << 6 * place for place, digit in enumerate(reversed(digits)))


def _length(mark: str, n: int) -> int:
    return ((n * n if mark == "&" else n * (n - 1) // 2) + 5) // 6
