"""All graphs or digraphs of a kind, up to isomorphism, from McKay and Piperno's nauty."""

from __future__ import annotations

import shutil
import subprocess
from collections.abc import Generator
from contextlib import ExitStack, suppress
from dataclasses import dataclass
from importlib import metadata
from typing import NamedTuple

import networkx as nx

from reference.records.errors import InputError


class Shape(NamedTuple):
    """A graph on the nodes 0, …, n − 1, with no loop and no parallel edge."""

    n: int
    edges: tuple[tuple[int, int], ...]


@dataclass(frozen=True)
class Kind:
    """A class of graphs. For digraphs the conditions are on the graph that remains without the directions."""

    directed: bool = False
    connected: bool = False
    bipartite: bool = False
    degree: int | None = None


#: The numbers of graphs on 1, 2, … nodes, with their entries in the On-Line Encyclopedia of Integer Sequences.
PUBLISHED = {
    Kind(): ("A000088", (1, 2, 4, 11, 34, 156, 1044, 12346, 274668)),
    Kind(connected=True): ("A001349", (1, 1, 2, 6, 21, 112, 853, 11117, 261080)),
    Kind(bipartite=True): ("A033995", (1, 2, 3, 7, 13, 35, 88, 303, 1119, 5479)),
    Kind(connected=True, bipartite=True): ("A005142", (1, 1, 1, 3, 5, 17, 44, 182, 730)),
    Kind(degree=3): ("A005638", (0, 0, 0, 1, 0, 2, 0, 6, 0, 21, 0, 94, 0, 540, 0, 4207)),
    Kind(connected=True, degree=3): ("A002851", (0, 0, 0, 1, 0, 2, 0, 5, 0, 19, 0, 85, 0, 509, 0, 4060, 0, 41301)),
    Kind(directed=True): ("A000273", (1, 3, 16, 218, 9608)),
    Kind(directed=True, connected=True): ("A003085", (1, 2, 13, 199, 9364)),
}


def shapes(kind: Kind, n: int, edges: int | None = None) -> Generator[Shape, None, None]:
    """One graph of each isomorphism class, with n nodes and at most so many edges.

    Where their number is published, any other number is an error.
    """
    found = 0
    for shape in _generated(kind, n, edges):
        found += 1
        yield shape
    entry, counts = PUBLISHED.get(kind, ("", ()))
    if edges is None and n <= len(counts) and found != counts[n - 1]:
        raise InputError(f"nauty gave {found} graphs on {n} nodes, but there are {counts[n - 1]} (OEIS {entry})")


def _generated(kind: Kind, n: int, edges: int | None) -> Generator[Shape, None, None]:
    fewest, most = (n - 1) * kind.connected, n * n // 4 if kind.bipartite else n * (n - 1) // 2
    flags = ["-c"] * kind.connected + ["-b"] * kind.bipartite
    if kind.degree is not None:
        fewest, most = max(fewest, (n * kind.degree + 1) // 2), min(most, n * kind.degree // 2)
        flags += [f"-d{kind.degree}", f"-D{kind.degree}"]
    most = most if edges is None else min(most, edges)
    if fewest > most:  # There is no such graph, which geng would call an error.
        return
    commands = [[_program("geng"), "-q", *flags, str(n), f"{fewest}:{most}"]]
    if kind.directed:
        commands.append([_program("directg"), "-q", "-T", *([] if edges is None else [f"-e0:{edges}"])])

    with ExitStack() as stack:
        running: list[subprocess.Popen[bytes]] = []
        for command in commands:
            source = running[-1].stdout if running else subprocess.DEVNULL
            running.append(stack.enter_context(subprocess.Popen(command, stdin=source, stdout=subprocess.PIPE)))
            stack.callback(running[-1].kill)
        for line in running[-1].stdout or ():
            if kind.directed:
                ends = list(map(int, line.split()))[2:]
                yield Shape(n, tuple(zip(ends[::2], ends[1::2], strict=True)))
            else:
                yield Shape(n, tuple(nx.from_graph6_bytes(line.strip()).edges))
        for command, process in reversed(list(zip(commands, running, strict=True))):
            if process.wait():
                raise InputError(f"nauty failed with status {process.returncode}: {' '.join(command)}")


def _program(name: str) -> str:
    """From the extra, whose wheel keeps its programs off the path; or else from the path, as systems name them."""
    with suppress(metadata.PackageNotFoundError):
        for file in metadata.files("passagemath-nauty") or ():
            if file.stem == name and file.parent.name == "bin":
                return str(file.locate())
    if found := shutil.which(name) or shutil.which(f"nauty-{name}"):
        return found
    raise InputError(
        f"an exhaustive search needs nauty's {name}: install parapack with the extra [nauty], or put it on the path"
    )
