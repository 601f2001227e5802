"""A statement about an instance, its result or its trace, and the search for a counterexample."""

from __future__ import annotations

import traceback
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from os import PathLike
from pathlib import Path

import networkx as nx

from lp_models.core.errors import SolverError
from reference.records.display import html_table
from reference.records.errors import InputError, quietly
from reference.records.graph import Graph
from verification.conjectures.assertions import makes_assertions
from verification.conjectures.classes import ANY, SIMPLE, GraphClass, simplified, without_keys
from verification.conjectures.sources import named_graphs
from verification.conjectures.subject import PlainGraphs, Subject, find_subject, members
from verification.conjectures.trial import Trial, consult, describe
from verification.generators.shrink import shrink
from verification.interface.problem import DEFAULT_SIZE, Options
from verification.problems.registry import PROBLEMS

__all__ = ["Conjecture", "Finding", "Trial", "search"]


@dataclass(frozen=True)
class Conjecture:
    """On instances of ``problem`` where ``hypothesis`` holds, so does ``conclusion``.

    ``problem`` is a name, a problem of your own, or ``"graph"`` or ``"digraph"`` for plain simple graphs.
    The three predicates take a :class:`Trial`. A conclusion may also fail by an ``assert``, and may consist of
    asserts alone; shrinking then keeps to instances that fail at the same one.

    Attributes
    ----------
    tight
        Whether the conclusion holds with no room to spare; such instances are counted.
    options
        How to read each graph, such as ``{"terminals": "all"}``.
    dress
        Makes instances of a plain graph from the atlas, graph6 or nauty, for example by choosing demands.
        By default the graph itself is the instance.
    """

    problem: str | Subject
    conclusion: Callable[[Trial], object]
    hypothesis: Callable[[Trial], object] = lambda _: True
    tight: Callable[[Trial], object] | None = None
    options: Options = field(default_factory=dict)
    dress: Callable[[Graph], Iterable[Graph]] | None = None

    def failure(self, trial: Trial) -> str | None:
        """Why the conclusion fails, or ``None`` if it holds."""
        try:
            return None if _ask(self.conclusion, trial, "conclusion") else "the conclusion is false"
        except AssertionError as error:
            place = traceback.extract_tb(error.__traceback__)[-1]
            return f"line {place.lineno} fails: {place.line}"

    def smallest(
        self, G: Graph, reason: str, within: GraphClass = ANY, allowed: Callable[[Trial], bool] = lambda _: True
    ) -> Graph:
        """Shrink a counterexample within a class. A candidate on which the conjecture's own code breaks is none.

        A simple ``Graph`` or ``DiGraph`` stays simple. For one of the thesis's problems it is a multigraph all the
        same, whose keys are positions. One that ``dress`` took out of the class stays as it is.
        """
        subject = find_subject(self.problem)
        within = replace(within, simple=(within.simple or not G.is_multigraph()) and G in SIMPLE)
        if G not in within:
            return G

        def trial_on(candidate: Graph) -> Trial:
            candidate = simplified(candidate) if within.simple else candidate
            # The conjecture's code may be written for the type of G alone.
            return Trial(subject, candidate if G.is_multigraph() else without_keys(candidate), self.options)

        def fails_alike(candidate: Graph) -> bool:
            trial = trial_on(candidate)
            with suppress(SolverError):
                fits = trial.graph in within and allowed(trial) and _ask(self.hypothesis, trial, "hypothesis")
                return fits and self.failure(trial) == reason
            return False

        with quietly():
            small = shrink(G, fails_alike, named=subject.named_nodes, regular=bool(within.degree))
            if subject.name in PROBLEMS:
                return simplified(small) if within.simple else small
            return trial_on(small).graph


def _ask(predicate: Callable[[Trial], object], trial: Trial, role: str) -> bool:
    if (answer := consult(predicate, trial, role)) is None:
        if role == "conclusion" and makes_assertions(predicate):
            return True
        advice = ", or to consist of asserts" if role == "conclusion" else ""
        raise InputError(f"the {role} returned None; it has to return true or false{advice}")
    if isinstance(answer, Iterator):  # It would be true whatever it yields.
        raise InputError(f"the {role} returned a generator; put all(…) or any(…) around it")
    return bool(answer)


@dataclass(frozen=True, repr=False)
class Finding:
    """What a search found. It is true only if the conjecture held and some instance met the hypothesis.

    Attributes
    ----------
    tried, met, tight
        The instances that were tried, those that met the hypothesis, and the tight ones among these.
    counterexample, reason
        A shrunk instance on which the conclusion fails, and how it fails.
    within
        After an exhaustive search, its bounds in words.
    graphs
        After an exhaustive search, the number of graphs that the instances are on.
    found
        The counterexample as it was found, before it was shrunk.
    """

    tried: int
    met: int
    tight: int | None
    counterexample: Graph | None = None
    reason: str | None = None
    within: str | None = None
    graphs: int | None = None
    found: Graph | None = None

    def __bool__(self) -> bool:
        return self.counterexample is None and self.met > 0

    def __repr__(self) -> str:
        if self.counterexample is not None:
            return f"refuted at instance {self.tried} ({self.reason}); shrunk to {describe(self.counterexample)}"
        if not self.tried:
            return "undecided: " + (
                f"there is no instance with {self.within}" if self.within else "no instance was found to try"
            )
        if not self.met:
            within = f" with {self.within}" if self.within else ""
            return f"undecided: none of {self.tried} instances{within} met the hypothesis"
        tight = "" if self.tight is None else f", {self.tight} of them tight"
        if self.within:
            counts = f"{self.tried} instances on {self.graphs} graphs, of which {self.met} met the hypothesis"
            return f"holds on every instance with {self.within}: {counts}{tight}"
        return f"held on the {self.met} of {self.tried} instances that met the hypothesis{tight}"

    def _repr_html_(self) -> str:
        return html_table(["finding"], [[repr(self)]])


def search(
    conjecture: Conjecture,
    graphs: Iterable[Graph | PathLike[str] | str] | PathLike[str] | str | None = None,
    *,
    count: int = 200,
    seed: int = 0,
    size: int = DEFAULT_SIZE,
    family: str | None = None,
    connected: bool = False,
    bipartite: bool = False,
    planar: bool = False,
    acyclic: bool = False,
    degree: int | None = None,
    edge_connectivity: int = 0,
) -> Finding:
    """Try a conjecture until it fails, and shrink that instance.

    Parameters
    ----------
    graphs
        ``"atlas"``, a file or a folder, or a collection of these and of graphs. A plain graph that is no instance of
        the problem, such as an odd graph with T = V, is passed over. A saved instance is tried as it is.
    count, seed, size, family
        Without ``graphs``, so many seeded instances are tried; fewer if under one seed in 50 gives one in the class.
    connected, bipartite, planar, acyclic, degree, edge_connectivity
        Only such graphs are tried, and a counterexample stays one as it shrinks. ``degree`` is that of every node,
        and ``edge_connectivity`` is the least. Only ``acyclic`` looks at directions; for the others, two opposite
        arcs are one edge.

    Examples
    --------
    >>> search(Conjecture("graph", lambda trial: nx.is_bipartite(trial.graph)), planar=True, degree=3)
    refuted at instance 1 ... shrunk to 4 nodes and 6 edges: ...
    >>> degree = lambda trial: min(d for _, d in trial.graph.degree)
    >>> options = {"terminals": "all"}
    >>> search(Conjecture("min-t-cut", lambda t: t.result.value == degree(t), options=options), "atlas")
    refuted at instance ... shrunk to 6 nodes and 4 edges: ...
    """
    within = GraphClass(
        connected=connected, bipartite=bipartite, planar=planar, acyclic=acyclic, degree=degree,
        edge_connectivity=edge_connectivity,
    )  # fmt: skip
    subject = find_subject(conjecture.problem)
    conjecture = replace(conjecture, problem=subject, options=subject.taken(conjecture.options))
    if graphs is None:
        instances: Iterable[Graph] = members(subject, within, count, seed, size, family)
        if isinstance(subject, PlainGraphs):
            instances = (instance for G in instances for instance in dressed(conjecture, G))
    else:
        sources = [graphs] if isinstance(graphs, str | PathLike | nx.Graph) else graphs
        instances = _instances(conjecture, sources, within)
    return concluded(conjecture, *try_each(conjecture, instances), within)


def _instances(
    conjecture: Conjecture, sources: Iterable[Graph | PathLike[str] | str], within: GraphClass
) -> Iterator[Graph]:
    directed = find_subject(conjecture.problem).directed
    for source in sources:
        found = named_graphs(source, directed) if isinstance(source, str | PathLike) else [(source, None)]
        for G, file in found:
            if within and isinstance(G, nx.Graph) and G not in within:
                continue
            yield from dressed(conjecture, G) if file is None else [_saved(conjecture, G, file)]


def _saved(conjecture: Conjecture, G: Graph, file: Path) -> Graph:
    try:
        Trial(conjecture.problem, G, conjecture.options)
    except InputError as error:
        raise InputError(f"{file} is no instance of {find_subject(conjecture.problem).name}: {error}") from None
    return G


def dressed(conjecture: Conjecture, G: Graph) -> Iterable[Graph]:
    """The instances that a conjecture makes of a plain graph."""
    return conjecture.dress(G) if conjecture.dress else [G]


def try_each(conjecture: Conjecture, graphs: Iterable[Graph]) -> tuple[Finding, str | None]:
    """The counts up to the first failure, which is not shrunk; and why the last graph passed over is no instance."""
    subject, tried, met, tight, refusal = find_subject(conjecture.problem), 0, 0, 0, None
    with quietly():
        for G in graphs:
            try:
                trial = Trial(subject, G, conjecture.options)
            except InputError as error:
                refusal = str(error)
                continue
            tried += 1
            if _ask(conjecture.hypothesis, trial, "hypothesis"):
                met += 1
                if reason := conjecture.failure(trial):
                    return Finding(tried, met, None, trial.graph, reason), refusal
                tight += bool(conjecture.tight and _ask(conjecture.tight, trial, "test of tightness"))
    return Finding(tried, met, tight if conjecture.tight else None), refusal


def concluded(
    conjecture: Conjecture,
    finding: Finding,
    refusal: str | None,
    within: GraphClass = ANY,
    allowed: Callable[[Trial], bool] = lambda _: True,
) -> Finding:
    """What :func:`try_each` gave, with its counterexample shrunk."""
    if refusal and not finding.tried:
        raise InputError(f"no graph was an instance ({refusal}); give the conjecture 'options' or 'dress'")
    if (found := finding.counterexample) is None or finding.reason is None:
        return finding
    return replace(finding, counterexample=conjecture.smallest(found, finding.reason, within, allowed), found=found)
