"""Small instances and assertions that several test files use."""

from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import networkx as nx
import pytest

import verification
from verification import CertificateError

ROOT = Path(__file__).parents[1]
HAIR = Fraction(1, 10**30)


def network(demands, arcs, **attributes):
    """Edge e is ``arcs[e]``, with the e-th entry of each attribute unless that is None."""
    G = nx.MultiDiGraph()
    G.add_nodes_from(
        (v, {"demand": b}) for v, b in (demands.items() if isinstance(demands, dict) else enumerate(demands))
    )
    return _with_edges(G, arcs, attributes)


def graph(edges, terminals=(), **attributes):
    G = _with_edges(nx.MultiGraph(), edges, attributes)
    G.add_nodes_from(terminals, terminal=True)
    return G


def _with_edges(G, ends, attributes):
    for e, (u, v) in enumerate(ends):
        G.add_edge(u, v, e, **{name: values[e] for name, values in attributes.items() if values[e] is not None})
    return G


def kink():
    return network([-1, 2, -1, 0], [(0, 3), (1, 0), (2, 1), (2, 3), (0, 2), (3, 1)])


def assert_passes(problem, G, **options):
    report = verification.verify(problem, G, **options)
    assert report, report
    return report


def edited(record, path, change):
    """A copy with the part at ``path``, such as "dual.cuts.0.weight", replaced or passed through a function."""
    if not path:
        return change(record) if callable(change) else change
    head, _, rest = path.partition(".")
    if isinstance(record, tuple):
        return tuple(edited(item, rest, change) if i == int(head) else item for i, item in enumerate(record))
    return replace(record, **{head: edited(getattr(record, head), rest, change)})


def up(value):
    return value + HAIR


def down(value):
    return value - HAIR


def assert_refused(problem, G, result, edits, condition, **options):
    """The result is accepted as it is, and refused under the named condition once edited."""
    verification.check(problem, G, result, **options)
    for path, change in edits.items():
        result = edited(result, path, change)
    with pytest.raises(CertificateError) as refusal:
        verification.check(problem, G, result, **options)
    assert refusal.value.condition == condition, refusal.value
