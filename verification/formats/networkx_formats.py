"""GraphML, GML and graph6, through NetworkX.

NetworkX regroups edges and reads reals as floats. So each edge is first tagged with its position, and each
real turned into a string, and the graph is then rebuilt in the file's order.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count
from typing import Any
from xml.etree import ElementTree

import networkx as nx

from reference.records.errors import InputError
from reference.records.graph import Graph, numbered_graph
from verification.formats.text import MAX_DEPTH, numbered_lines

GML_START = re.compile(r"^\s*graph\s*\[", re.MULTILINE)

_POSITION = "parapack_position"
_GML_TOKEN = re.compile(r'"[^"]*"|#[^\n]*|[\[\]]|[^\s\[\]"]+')
_GML_REAL = re.compile(r"[+-]?((\d+\.\d*|\.\d+|\d+(?=[eE])|\d{100,})([eE][+-]?\d+)?)")


@contextmanager
def _blamed_on(kind: str) -> Iterator[None]:
    """NetworkX reports a damaged file with whatever exception its parser happens to run into."""
    try:
        yield
    except InputError:
        raise
    except (nx.NetworkXException, SyntaxError, ValueError, LookupError, TypeError, AttributeError) as error:
        raise InputError(f"not valid {kind}: {' '.join(str(error).split())[:200]}") from None


def parse_graphml(text: str) -> Graph:
    if "<!ENTITY" in text:
        raise InputError("GraphML with entity declarations is not read")
    with _blamed_on("GraphML"):
        root = ElementTree.fromstring(text.lstrip())
        level = [root]
        for _ in range(MAX_DEPTH):
            level = [child for element in level for child in element]
        if level:
            raise InputError(f"the XML is nested deeper than the limit of {MAX_DEPTH}")
        for element in root.iter():
            element.tag = "{http://graphml.graphdrawing.org/xmlns}" + element.tag.rpartition("}")[2]
            element.text = element.text and element.text.strip()
        if (graphs := len(root.findall(".//{*}graph"))) != 1:
            raise InputError(f"the GraphML file holds {graphs} graphs, not one")
        for key in root.findall("{*}key"):
            if key.get("attr.type") != "boolean":
                key.set("attr.type", "string")
        declared = [node.get("id") for node in root.findall(".//{*}node")]
        if len(known := set(declared)) < len(declared) or None in known:
            raise InputError("two GraphML nodes have the same id, or one has none")
        for position, edge in enumerate(root.findall(".//{*}edge")):
            edge.set("id", str(position))
            if not {edge.get("source"), edge.get("target")} <= known:
                raise InputError(f"edge {position} ends at a node that is not declared")
        G = nx.parse_graphml(ElementTree.tostring(root, encoding="unicode"), force_multigraph=True)
    node_default, edge_default = G.graph.pop("node_default", {}), G.graph.pop("edge_default", {})
    edges = sorted(G.edges(keys=True, data=True), key=lambda edge: edge[2])
    nodes = ((node, node_default | data) for node, data in G.nodes(data=True))
    return numbered_graph(G.is_directed(), nodes, ((u, v, edge_default | d) for u, v, _, d in edges), G.graph)


def parse_gml(text: str) -> Graph:
    depth, previous, positions = 0, "", count()

    def rewrite(match: re.Match[str]) -> str:
        nonlocal depth, previous
        token = result = match[0]
        if token.startswith("#"):
            return ""
        depth += (token == "[") - (token == "]")
        if depth > MAX_DEPTH:
            raise InputError(f"the GML is nested deeper than the limit of {MAX_DEPTH}")
        if (token, previous, depth) == ("[", "graph", 1):
            result = "[ multigraph 1 "
        elif (token, previous, depth) == ("[", "edge", 2):
            result = f"[ {_POSITION} {next(positions)} "
        elif (token, depth) in (("multigraph", 1), ("key", 2)):
            result = f"{_POSITION}_{token}"
        elif _GML_REAL.fullmatch(token):
            result = f'"{token}"'
        previous = token
        return result

    with _blamed_on("GML"):
        tagged = _GML_TOKEN.sub(rewrite, text).encode("ascii", "xmlcharrefreplace").decode()
        G = nx.parse_gml(tagged, label="id")
        labels = [data.get("label") for _, data in G.nodes(data=True)]
        by_label = None not in labels and len(set(labels)) == len(labels)
    name: dict[Any, Any] = {node: data.pop("label") if by_label else node for node, data in G.nodes(data=True)}

    def own(data: dict[str, Any]) -> dict[str, Any]:
        return {key: value for key, value in data.items() if not key.startswith(_POSITION)}

    edges = sorted(G.edges(data=True), key=lambda edge: edge[2][_POSITION])
    nodes = ((name[node], own(data)) for node, data in G.nodes(data=True))
    return numbered_graph(G.is_directed(), nodes, ((name[u], name[v], own(d)) for u, v, d in edges), own(G.graph))


def parse_graph6(text: str) -> Graph:
    lines = [line for _, line in numbered_lines(text)]
    if len(lines) != 1:
        raise InputError(f"the file holds {len(lines)} graph6 lines, and an instance is one graph")
    if not re.fullmatch(r"(>>graph6<<)?[?-~]+", lines[0]):
        raise InputError("not valid graph6: it has only the characters from '?' to '~'")
    with _blamed_on("graph6"):
        G = nx.from_graph6_bytes(lines[0].encode("ascii"))
    # The format lists the upper triangle column by column.
    edges = sorted((max(edge), min(edge)) for edge in G.edges)
    return numbered_graph(False, G.nodes(data=True), ((u, v, {}) for v, u in edges))
