"""TNTP road networks: ``X_net.tntp``, with the demands of ``X_trips.tntp``."""

from __future__ import annotations

import re
import warnings
from collections import defaultdict
from fractions import Fraction
from typing import Any

from reference.records.errors import InputError
from reference.records.graph import Graph, numbered_graph
from reference.records.numbers import Exact, exact, format_exact, magnitude, ratio
from verification.formats.text import MAX_BYTES, MAX_NODES, FileWarning, numbered_lines, whole_number

METADATA = re.compile(r"^[ \t]*<\s*(NUMBER OF|END OF METADATA)", re.MULTILINE | re.IGNORECASE)

_COLUMNS = ("link_capacity", "length", "free_flow_time")


def parse_network(text: str) -> Graph:
    """The arcs, without demands."""
    metadata, lines = _sections(text)
    n = _count(metadata, "NUMBER OF NODES", MAX_NODES)
    m = _count(metadata, "NUMBER OF LINKS", MAX_BYTES)
    edges: list[tuple[int, int, dict[str, Any]]] = []
    for number, line in lines:
        words = line.removesuffix(";").split()
        try:
            if len(words) < 5 or ";" in line[:-1] or (lines[0][1].endswith(";") and not line.endswith(";")):
                raise InputError(f"expected 'TAIL HEAD CAPACITY LENGTH TIME … ;', found {line[:60]!r}")
            tail, head = (whole_number(word, "an end of the link", 1, n) for word in words[:2])
            edges.append((tail, head, {name: exact(x, name) for name, x in zip(_COLUMNS, words[2:5], strict=True)}))
        except InputError as error:
            raise InputError(f"line {number}: {error}") from None
    if len(edges) != m:
        raise InputError(f"<NUMBER OF LINKS> is {m}, but there are {len(edges)}; the file may be cut off")
    return numbered_graph(True, ((v, {}) for v in range(1, n + 1)), edges)


def parse_demands(text: str, n: int) -> dict[int, Exact]:
    """Trips arriving minus trips leaving, for each of the nodes 1, …, n."""
    metadata, lines = _sections(text)
    demand: dict[int, Exact] = defaultdict(int)
    origin, seen = None, set()
    total: Exact = 0
    for number, line in lines:
        try:
            if match := re.fullmatch(r"origin\s+(\S+)", line, re.IGNORECASE):
                origin = whole_number(match[1], "the origin", 1, n)
                continue
            for entry in filter(str.strip, line.split(";")):
                target, colon, count = (part.strip() for part in entry.partition(":"))
                if origin is None or not colon:
                    raise InputError(f"expected 'Origin N' or 'DESTINATION : TRIPS;', found {entry[:60]!r}")
                destination, trips = (
                    whole_number(target, "the destination", 1, n),
                    exact(count, "a trip count"),
                )
                if (origin, destination) in seen:
                    raise InputError(f"the trips from {origin} to {destination} are listed twice")
                seen.add((origin, destination))
                demand[destination] += trips
                demand[origin] -= trips
                total += trips
        except InputError as error:
            raise InputError(f"line {number}: {error}") from None
    if lines and ":" in lines[-1][1] and not lines[-1][1].endswith(";") and any(x[-1] == ";" for _, x in lines):
        raise InputError(f"line {lines[-1][0]}: the last entry has no ';', so the file may be cut off")
    if stated := metadata.get("TOTAL OD FLOW"):
        _compare_totals(stated, total)
    return {v: ratio(demand[v]) for v in range(1, n + 1)}


def _compare_totals(stated: str, total: Exact) -> None:
    """The header is the only sign of a file cut off between lines, but it is rounded, or summed in floats."""
    header = exact(stated, "<TOTAL OD FLOW>")
    mantissa, _, exponent = stated.lower().partition("e")
    last_place = Fraction(10) ** (int(exponent or 0) - len(mantissa.partition(".")[2]))
    if magnitude(header - total) <= last_place + Fraction(magnitude(header), 10**6):
        return
    message = f"<TOTAL OD FLOW> is {stated}, but the trips sum to about {format_exact(round(total))}"
    if total < header:
        raise InputError(f"{message}; the file may be cut off (if it is whole, correct or delete that line)")
    warnings.warn(message, FileWarning, stacklevel=2)


def _sections(text: str) -> tuple[dict[str, str], list[tuple[int, str]]]:
    metadata: dict[str, str] = {}
    lines = []
    for number, line in numbered_lines(text):
        if match := re.match(r"<([^>]*)>(.*)", line):
            metadata[" ".join(match[1].upper().split())] = match[2].partition("~")[0].strip(" \t;")
        elif content := line.partition("~")[0].strip():
            lines.append((number, content))
    return metadata, lines


def _count(metadata: dict[str, str], key: str, limit: int) -> int:
    if key not in metadata:
        raise InputError(f"<{key}> is missing; is this the X_net.tntp file?")
    return whole_number(metadata[key], f"<{key}>", 0, limit)
