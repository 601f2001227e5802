"""Plain graphs to try a conjecture on."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

import networkx as nx

from reference.records.errors import InputError
from reference.records.graph import Graph
from verification.formats.networkx_formats import parse_graph6


def atlas() -> list[Graph]:
    """Every graph of up to seven nodes, up to isomorphism, the small ones first."""
    return list(nx.graph_atlas_g())


def graph6_lines(lines: Iterable[str]) -> Iterator[Graph]:
    """One graph a line, read as it comes, so that a generator such as nauty's geng can be piped in."""
    for number, line in enumerate(lines, 1):
        try:
            if line.strip():
                yield parse_graph6(line.lstrip("\ufeff"))
        except InputError as error:
            raise InputError(f"line {number}: {error}") from None
