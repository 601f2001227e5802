"""Reading an instance in any format, and saving one."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import contextmanager
from os import PathLike
from pathlib import Path

import networkx as nx

from reference.records.errors import InputError
from reference.records.graph import Graph
from verification.formats import dimacs, edge_list, matrices, networkx_formats, node_link, tntp
from verification.formats.text import read_text, write_whole

_BY_SUFFIX = {
    ".json": "json", ".graphml": "graphml", ".gml": "gml", ".mtx": "mtx", ".tntp": "tntp", ".g6": "graph6",
    ".graph6": "graph6", ".min": "dimacs", ".dmx": "dimacs", ".col": "dimacs", ".dimacs": "dimacs",
}  # fmt: skip


def read_graph(
    path: str | PathLike[str],
    *,
    directed: bool = False,
    nodes: str | PathLike[str] | None = None,
    matrix: bool = False,
    absolute: bool = False,
    encoding: str | None = None,
    decimal: str | None = None,
) -> Graph:
    """Read an instance. The result is a multigraph whose edge keys are the positions in the file.

    Parameters
    ----------
    path
        Node-link JSON, DIMACS, TNTP, Matrix Market, GraphML, GML, graph6, or a CSV or TSV table.
    directed
        For formats that do not say.
    nodes
        A table of node attributes.
    matrix
        The table is a dense matrix and not an edge list.
    absolute
        Take the absolute values of a matrix's entries.
    encoding
        For a file that is neither UTF-8 nor marked.
    decimal
        ``"point"`` or ``"comma"``, for a table that leaves it open.
    """
    if decimal not in (None, "point", "comma"):
        raise InputError(f"decimal is {decimal!r}, not 'point' or 'comma'")
    file, mark = Path(path), decimal and {"point": ".", "comma": ","}[decimal]
    with naming(file):
        text = read_text(file, encoding)
        kind = _format(text, file)
        if kind == "table" and matrix:
            G = matrices.parse_dense(text, absolute, mark)
        elif kind == "mtx":
            G = matrices.parse_matrix_market(text, absolute)
        elif matrix or absolute:
            raise InputError("--matrix and --absolute are for matrices: Matrix Market, or CSV with --matrix")
        elif kind == "table":
            G = edge_list.parse_edge_list(text, directed, mark)
        elif kind == "json":
            G = node_link.parse_node_link(text, directed)
        else:
            G = _PARSERS[kind](text)
    if kind == "tntp":
        with naming(trips := _trips_file(file)):
            nx.set_node_attributes(G, tntp.parse_demands(read_text(trips, encoding), len(G)), "demand")
    if nodes is not None:
        with naming(Path(nodes)):
            edge_list.add_node_list(G, read_text(Path(nodes), encoding), mark)
    return G


def write_graph(G: Graph, path: str | PathLike[str]) -> None:
    """Save an instance as node-link JSON, with exact numbers and the edges in the order of their positions."""
    write_whole(Path(path), node_link.dump_node_link(G))


_PARSERS = {
    "dimacs": dimacs.parse_dimacs,
    "tntp": tntp.parse_network,
    "graphml": networkx_formats.parse_graphml,
    "gml": networkx_formats.parse_gml,
    "graph6": networkx_formats.parse_graph6,
}


@contextmanager
def naming(path: Path) -> Iterator[None]:
    """Put the file's name in front of any complaint about it."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def _format(text: str, path: Path) -> str:
    start = text.lstrip()[:2000].lower()
    for kind, found in (
        ("json", re.match(r'\{\s*["}]', start)),
        ("mtx", start.startswith("%%matrixmarket")),
        ("graph6", start.startswith(">>graph6<<")),
        ("graphml", start.startswith(("<?xml", "<graphml", "<!"))),
        ("tntp", tntp.METADATA.search(start)),
        ("gml", networkx_formats.GML_START.search(start)),
    ):
        if found:
            return kind
    if dimacs.PROBLEM_LINE.search(text):
        return "dimacs"
    return _BY_SUFFIX.get(path.suffix.lower(), "table")


def _trips_file(network: Path) -> Path:
    stem, found, rest = network.name.lower().rpartition("_net")
    if not found:
        raise InputError(f"{network}: a TNTP network is called X_net.tntp, and has X_trips.tntp beside it")
    wanted = network.with_name(f"{network.name[: len(stem)]}_trips{network.name[len(stem) + 4 :]}")
    others = (file for file in sorted(network.parent.iterdir()) if file.name.lower() == f"{stem}_trips{rest}")
    return wanted if wanted.exists() else next(others, wanted)
