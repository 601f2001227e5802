"""The names by which a header is known."""

from __future__ import annotations

import re
from collections.abc import Iterable
from itertools import pairwise, product

END_NAMES = (
    ("source", "target"), ("from", "to"), ("tail", "head"), ("node1", "node2"), ("u", "v"), ("src", "dst"),
    ("origin", "destination"), ("start", "end"), ("fromnode", "tonode"), ("initnode", "termnode"),
)  # fmt: skip
_ROLES = (
    *END_NAMES[:8], ("origin", "dest"), ("orig", "dest"), ("source", "destination"), ("source", "dest"),
    ("src", "dest"), ("source", "sink"), ("1", "2"), ("a", "b"), ("i", "j"),
)  # fmt: skip
_PLACES = ("node", "vertex", "city", "station", "stop", "junction", "airport", "zone", "bus", "point")
_NOUNS = ("id", "name", *(place + ending for place in _PLACES for ending in ("", "id", "name")))
#: Names such as start_node and end_node. The noun has to be a node's, since start_time and end_time are no ends.
COMPOUND_NAMES = (
    *_ROLES[8:14],
    *((f"{u}{noun}", f"{v}{noun}") for (u, v), noun in product(_ROLES, _NOUNS)),
    *((f"{noun}{u}", f"{noun}{v}") for (u, v), noun in product(_ROLES, _NOUNS)),
)
NODE_NAMES = (("id",), ("node",), ("nodeid",), ("vertex",), ("name",), ("label",))
_PAIRS = frozenset(END_NAMES + COMPOUND_NAMES)


def bare_names(cells: Iterable[str]) -> list[str]:
    """In lower case, and with letters and digits only."""
    return [re.sub(r"[\W_]", "", cell.lower()) for cell in cells]


def has_ends(cells: Iterable[str]) -> bool:
    """Whether two cells side by side name the ends of edges."""
    return not _PAIRS.isdisjoint(pairwise(bare_names(cells)))
