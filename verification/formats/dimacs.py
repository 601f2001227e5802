"""DIMACS ``p min`` (directed, with supplies) and ``p edge`` (undirected)."""

from __future__ import annotations

import re
import warnings
from typing import Any

from reference.records.errors import InputError
from reference.records.graph import Graph, numbered_graph
from reference.records.numbers import exact, is_infinite
from verification.formats.text import MAX_BYTES, MAX_NODES, FileWarning, numbered_lines, whole_number

PROBLEM_LINE = re.compile(r"^[ \t]*p[ \t]+[a-z]+[ \t]+\d+[ \t]+\d+", re.MULTILINE | re.IGNORECASE)


def parse_dimacs(text: str) -> Graph:
    kind, n, m = "", 0, 0
    nodes: dict[int, dict[str, Any]] = {}
    edges: list[tuple[int, int, dict[str, Any]]] = []
    for number, line in numbered_lines(text):
        letter, *words = line.lower().split()
        try:
            if letter.startswith(("c", "#", "%")):
                continue
            if letter == "p" and not kind and len(words) == 3:
                kind = {"min": "min", "edge": "edge", "edges": "edge", "col": "edge"}.get(words[0], "")
                if not kind:
                    raise InputError(f"'p {words[0]}' is not supported; only 'p min' and 'p edge' are")
                n = whole_number(words[1], "the number of nodes", 0, MAX_NODES)
                m = whole_number(words[2], "the number of edges", 0, MAX_BYTES)
            elif letter == "n" and kind and len(words) == 2:
                if (node := whole_number(words[0], "the node", 1, n)) in nodes:
                    raise InputError(f"node {node} has a second 'n' line")
                amount = exact(words[1], "the node's number")
                nodes[node] = {"demand": -amount} if kind == "min" else {"value": amount}
            elif (kind, letter, len(words)) in (("min", "a", 5), ("edge", "e", 2), ("edge", "e", 3)):
                u, v = (whole_number(word, "an end of the edge", 1, n) for word in words[:2])
                edges.append((u, v, _arc(*words[2:]) if kind == "min" else _edge(words[2:])))
            else:
                raise InputError(f"expected {_EXPECTED[kind]}, found {line[:60]!r}")
        except InputError as error:
            raise InputError(f"line {number}: {error}") from None
    if not kind:
        raise InputError("no DIMACS problem line, 'p min' or 'p edge', was found")
    if len(edges) != m:
        cause = "; the file may be cut off" if len(edges) < m else ""
        raise InputError(f"the 'p' line declares {m} edges, but there are {len(edges)}{cause}")
    pairs = {(u, v) for u, v, _ in edges}
    if kind == "edge" and any(u != v for u, v in pairs) and all((v, u) in pairs for u, v in pairs):
        message = "every edge is listed in both directions, and each listing counts as an edge of its own"
        warnings.warn(message, FileWarning, stacklevel=2)
    return numbered_graph(kind == "min", ((v, nodes.get(v, {})) for v in range(1, n + 1)), edges)


_EXPECTED = {
    "": "'p min NODES ARCS' or 'p edge NODES EDGES'",
    "min": "'n NODE SUPPLY' or 'a TAIL HEAD LOWER CAPACITY COST'",
    "edge": "'e U V' or 'e U V WEIGHT'",
}


def _arc(lower: str, capacity: str, cost: str) -> dict[str, Any]:
    if exact(lower, "the lower bound"):
        raise InputError(f"the lower bound is {lower}, and only 0 is supported")
    limit = capacity if is_infinite(capacity) else exact(capacity, "the capacity")
    return {"capacity": limit, "cost": exact(cost, "the cost")}


def _edge(words: list[str]) -> dict[str, Any]:
    return {"weight": exact(words[0], "the weight")} if words else {}
