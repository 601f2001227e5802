"""A statement about an instance, its result or its trace, and the search for a counterexample."""

from __future__ import annotations

import traceback
import warnings
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

from lp_models.core.errors import SolverError
from lp_models.core.solvers import Solver
from reference.records.display import brief, html_table
from reference.records.errors import AttributeWarning, InputError
from reference.records.graph import Graph, ordered_edges
from reference.records.result import AnyResult
from verification.conjectures.sources import atlas
from verification.generators.shrink import shrink
from verification.interface.problem import DEFAULT_SIZE, Options
from verification.problems.registry import find_problem


class Trial:
    """One instance, as a conjecture sees it. Results are computed when first asked for.

    Attributes
    ----------
    graph
        The NetworkX graph.
    instance
        Its exact numbers by position: ``n``, ``m``, ``nodes``, ``edges``, and the problem's own, such as
        ``capacity``, ``demand`` or ``terminals``.
    """

    def __init__(self, problem: str, graph: Graph, options: Options | None = None) -> None:
        self.graph, self.options, self._problem = graph, dict(options or {}), find_problem(problem)
        self._problem.require_options(self.options)
        self.instance = self._problem.instance(graph, self.options)
        self._results: dict[str | None, AnyResult] = {}

    def solve(self, method: str | None = None) -> AnyResult:
        """The result of a method, with its certificate and its ``trace``."""
        if method not in self._results:
            self._results[method] = self._problem.solve(self.graph, self.options, method, Solver())
        return self._results[method]

    @property
    def result(self) -> AnyResult:
        """The result of the default method."""
        return self.solve()


@dataclass(frozen=True)
class Conjecture:
    """On instances of ``problem`` where ``hypothesis`` holds, so does ``conclusion``.

    The three predicates take a :class:`Trial`. A conclusion may also fail by an ``assert``; shrinking then
    keeps to instances that fail at the same one.

    Attributes
    ----------
    tight
        Whether the conclusion holds with no room to spare; such instances are counted.
    options
        How to read each graph, such as ``{"terminals": "all"}``.
    dress
        Makes instances of a plain graph from the atlas or from graph6, for example by choosing demands.
        By default the graph itself is the instance.
    """

    problem: str
    conclusion: Callable[[Trial], object]
    hypothesis: Callable[[Trial], object] = lambda _: True
    tight: Callable[[Trial], object] | None = None
    options: Options = field(default_factory=dict)
    dress: Callable[[Graph], Iterable[Graph]] | None = None

    def failure(self, trial: Trial) -> str | None:
        """Why the conclusion fails, or ``None`` if it holds."""
        try:
            return None if ask(self.conclusion, trial, "conclusion") else "the conclusion is false"
        except AssertionError as error:
            place = traceback.extract_tb(error.__traceback__)[-1]
            return f"line {place.lineno} fails: {place.line}"

    def smallest(self, G: Graph, reason: str) -> Graph:
        """Shrink a counterexample. A candidate on which the conjecture's own code breaks is none."""

        def fails_alike(candidate: Graph) -> bool:
            trial = Trial(self.problem, candidate, self.options)
            return ask(self.hypothesis, trial, "hypothesis") and self.failure(trial) == reason

        return shrink(G, fails_alike)


def ask(predicate: Callable[[Trial], object], trial: Trial, role: str) -> bool:
    try:
        answer = predicate(trial)
    except Exception as error:
        if isinstance(error, SolverError) or (isinstance(error, AssertionError) and role == "conclusion"):
            raise
        raise InputError(f"the {role} raised {type(error).__name__}: {error}; on {describe(trial.graph)}") from error
    if answer is None:
        raise InputError(f"the {role} returned None; it has to return true or false")
    return bool(answer)


@dataclass(frozen=True, repr=False)
class Finding:
    """What a search found. ``met`` counts the instances that met the hypothesis; none met is no evidence."""

    tried: int
    met: int
    tight: int | None
    counterexample: Graph | None = None
    reason: str | None = None

    def __repr__(self) -> str:
        if self.counterexample is not None:
            return f"refuted at instance {self.tried} ({self.reason}); shrunk to {describe(self.counterexample)}"
        if not self.met:
            return f"undecided: none of {self.tried} instances met the hypothesis"
        tight = "" if self.tight is None else f", {self.tight} of them tight"
        return f"held on the {self.met} of {self.tried} instances that met the hypothesis{tight}"

    def _repr_html_(self) -> str:
        return html_table(["finding"], [[repr(self)]])


def search(
    conjecture: Conjecture,
    graphs: Iterable[Graph] | str | None = None,
    *,
    count: int = 200,
    seed: int = 0,
    size: int = DEFAULT_SIZE,
    family: str | None = None,
) -> Finding:
    """Try a conjecture until it fails, and shrink that instance.

    ``graphs`` is ``"atlas"``, or any graphs; those that are no instance of the problem, such as an odd graph
    with T = V, are passed over. By default ``count`` seeded instances are tried.

    >>> degree = lambda trial: min(d for _, d in trial.graph.degree)
    >>> options = {"terminals": "all"}
    >>> search(Conjecture("min-t-cut", lambda t: t.result.value == degree(t), options=options), "atlas")
    refuted at instance ... shrunk to 6 nodes and 4 edges: ...
    """
    problem = find_problem(conjecture.problem)
    problem.require_options(conjecture.options)
    if graphs is None:
        graphs = (problem.seeded(s, size, family) for s in range(seed, seed + count))
    elif isinstance(graphs, str) and graphs != "atlas":
        raise InputError(f"graphs is {graphs!r}, not 'atlas' or a collection of graphs")
    else:
        plain = atlas() if isinstance(graphs, str) else graphs
        graphs = (G for source in plain for G in (conjecture.dress(source) if conjecture.dress else [source]))

    tried, met, tight, refusal = 0, 0, 0, None
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", AttributeWarning)
        for G in graphs:
            try:
                trial = Trial(conjecture.problem, G, conjecture.options)
            except InputError as error:
                refusal = error
                continue
            tried += 1
            if ask(conjecture.hypothesis, trial, "hypothesis"):
                met += 1
                if reason := conjecture.failure(trial):
                    return Finding(tried, met, None, conjecture.smallest(G, reason), reason)
                tight += bool(conjecture.tight and ask(conjecture.tight, trial, "test of tightness"))
    if refusal and not tried:
        raise InputError(f"no graph was an instance ({refusal}); give the conjecture 'options' or 'dress'")
    return Finding(tried, met, tight if conjecture.tight else None)


def describe(G: Graph) -> str:
    """A small instance in one line."""
    link, parts = "→" if G.is_directed() else "–", []
    edges = [
        f"{brief(e[0])}{link}{brief(e[1])}{f' ({brief(d)})' if d else ''}"
        for e, d in zip(*ordered_edges(G), strict=True)
    ]
    for name in dict.fromkeys(name for _, data in G.nodes(data=True) for name in data):
        if name == "terminal":
            parts.append("T = " + ", ".join(brief(v) for v, marked in G.nodes(data=name) if marked))
        elif name == "bipartite":
            parts.append("S = " + ", ".join(brief(v) for v, side in G.nodes(data=name) if not side))
        else:
            parts.append(f"{name} " + ", ".join(f"{brief(v)}: {brief(x)}" for v, x in G.nodes(data=name)))
    rest = {key: value for key, value in G.graph.items() if key not in ("family", "name")}
    size = f"{len(G)} node{'s' * (len(G) != 1)} and {len(edges)} edge{'s' * (len(edges) != 1)}"
    return f"{size}: " + "; ".join(filter(None, [", ".join(edges), *parts, brief(rest)]))
