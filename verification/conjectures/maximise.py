"""The search for an instance with a great score, by local changes."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from fractions import Fraction
from itertools import cycle, islice
from random import Random

from tqdm import tqdm

from lp_models.core.errors import SolverError
from reference.records.display import brief, html_table
from reference.records.errors import InputError, quietly
from reference.records.graph import Graph
from reference.records.numbers import Exact, exact
from reference.records.result import AnyResult, require_method
from verification.conjectures.classes import GraphClass, require_whole, simplified
from verification.conjectures.neighbours import Room, neighbour
from verification.conjectures.subject import PATIENCE, PlainGraphs, Reads, Subject, aiming_at, find_subject
from verification.conjectures.trial import Trial, consult, describe
from verification.generators import many_steps
from verification.interface.problem import DEFAULT_SIZE, Options

#: The scores that have a name. Each takes the result of the chosen method.
SCORES: dict[str, Callable[[AnyResult], int | None]] = {
    "steps": lambda result: len(result.trace),
    "denominator": lambda result: None if result.value is None else Fraction(result.value).denominator,
}
#: The part of the budget that goes to seeded instances.
SEEDED_SHARE = Fraction(1, 10)
#: So many of the best instances are changed in turn, since any one of them may be a dead end.
WALKERS = 4


@dataclass(frozen=True, repr=False)
class Record:
    """The best instance that :func:`maximise` found. A better one may exist.

    Attributes
    ----------
    graph, score
        The instance and its score.
    start_score
        The best score among the instances that the search started from.
    history
        For each new record, the number of instances tried by then, and its score.
    tried
        The number of instances tried in all.
    """

    graph: Graph
    score: Exact
    start_score: Exact
    history: tuple[tuple[int, Exact], ...]
    tried: int

    def __repr__(self) -> str:
        found = f"score {brief(self.score)} at instance {self.history[-1][0]} of {self.tried}"
        return f"{found}, from {brief(self.start_score)} at the start; on {describe(self.graph)}"

    def _repr_html_(self) -> str:
        return html_table(["record"], [[repr(self)]])


class Interrupted(KeyboardInterrupt):
    """Ctrl-C during the search, with the record so far."""

    def __init__(self, record: Record) -> None:
        self.record = record


def maximise(
    problem: str | Subject,
    score: Callable[[Trial], object] | str = "steps",
    *,
    size: int = DEFAULT_SIZE,
    seed: int = 0,
    budget: int = 5000,
    method: str | None = None,
    family: str | None = None,
    start: Iterable[Graph] | None = None,
    options: Options | None = None,
    simple: bool = False,
    connected: bool = False,
    bipartite: bool = False,
    planar: bool = False,
    acyclic: bool = False,
    degree: int | None = None,
    edge_connectivity: int = 0,
    progress: bool = False,
) -> Record:
    """Look for the instance with the greatest score, by small changes to the graph and its numbers.

    A change is kept unless it lowers the score. The same arguments give the same record.

    Parameters
    ----------
    problem
        As in :class:`Conjecture`. Plain graphs need a function as their score.
    score
        A function of a :class:`Trial` that gives a number, or ``None`` for an instance that is not to count. Or
        ``"steps"``, the length of the trace, or ``"denominator"``, that of the value.
    size
        The most nodes.
    budget
        The number of instances to try. The first tenth are seeded ones, unless there is a ``start``.
    method
        The method whose result a named score looks at.
    family
        The family of the seeded instances. By default they come from every random one, so not from ``many-steps``.
    start
        A graph, or several, to start from.
    options
        How to read each graph, such as ``{"weight": None}``.
    simple
        Allow no loops and no parallel edges.
    connected, bipartite, planar, acyclic, degree, edge_connectivity
        A class to keep to, as in :func:`search`. A regular graph keeps the number of nodes that it starts with.

    Examples
    --------
    >>> record = maximise("balanced-flow", "denominator", size=4, budget=300)
    >>> record.score > record.start_score
    True
    """
    subject = find_subject(problem)
    within = GraphClass(
        simple=simple or subject.simple, connected=connected, bipartite=bipartite, planar=planar,
        acyclic=acyclic, degree=degree, edge_connectivity=edge_connectivity,
    )  # fmt: skip
    options, kind = subject.taken(options or {}), " ".join(within.words())
    if family and start is not None:
        raise InputError("give a family or graphs to start from, not both")
    require_whole("size", size, 2)
    require_whole("budget", budget, 1)
    measure, rng = _measure(score, method, subject), Random(f"maximise {seed}")
    room = Room(size, Reads.of(subject, options), within)
    history: list[tuple[int, Exact]] = []
    best: Graph = None
    refusal, tried = "", 0

    def scored(G: Graph) -> Exact | None:
        nonlocal best, refusal, tried
        tried += 1
        bar.update()
        try:
            trial = Trial(subject, G, options)
        except InputError as error:
            refusal = f" ({error})"
            return None
        try:
            answer = consult(measure, trial, "score") if len(G) <= size and G in within else None
        except SolverError as error:  # An undecided instance is no record, and no reason to lose one.
            refusal, answer = f" ({error})", None
        value = None if answer is None else int(answer) if isinstance(answer, bool) else exact(answer, "the score")
        if value is not None and (not history or value > history[-1][1]):
            best = trial.graph
            history.append((tried, value))
            bar.set_postfix_str(f"record {brief(value)}")
        return value

    if start is None:
        families = [family] if family else [name for name in subject.families if name != many_steps.FAMILY]
        source, wanted = aiming_at(subject, within), max(1, int(budget * SEEDED_SHARE))
        drawn = (
            _seeded(source, rng.getrandbits(32), size, name) for name in islice(cycle(families), PATIENCE * wanted)
        )
        starts = list(islice((G for G in (map(simplified, drawn) if simple else drawn) if G in within), wanted))
        if not starts:
            raise InputError(f"no seeded instance of at most {size} nodes is {kind}; give a graph to start from")
    else:
        starts = [start] if hasattr(start, "nodes") else list(start)
        for i, G in enumerate(starts):
            Trial(subject, G, options)
            starts[i] = simplified(G) if simple else G
            if starts[i] not in within:
                raise InputError(f"a graph to start from is not {kind}")
            if len(G) > size:
                raise InputError(f"a graph to start from has {len(G)} nodes, and size is {size}")

    with quietly(), tqdm(total=budget, unit=" instances", disable=not progress, leave=False) as bar:
        pairs = [(value, G) for G in starts if (value := scored(G)) is not None]
        if not pairs:
            raise InputError(f"none of the {tried} first instances has a score and at most {size} nodes{refusal}")
        walkers = sorted(pairs, key=lambda pair: pair[0], reverse=True)[:WALKERS]
        start_score = history[-1][1]
        try:
            while tried < budget:
                before, G = walkers[turn := tried % len(walkers)]
                if (value := scored(changed := neighbour(G, room, rng))) is not None and value >= before:
                    walkers[turn] = value, changed
        except KeyboardInterrupt:
            raise Interrupted(Record(best, history[-1][1], start_score, tuple(history), tried)) from None
    return Record(best, history[-1][1], start_score, tuple(history), tried)


def _seeded(subject: Subject, seed: int, size: int, family: str) -> Graph:
    """A family's size is only about its number of nodes, so a smaller one may be needed."""
    for smaller in range(size, 1, -1):
        if len(G := subject.seeded(seed, smaller, family)) <= size:
            break
    return G


def _measure(score: Callable[[Trial], object] | str, method: str | None, subject: Subject) -> Callable[[Trial], object]:
    if callable(score):
        if method is not None:
            raise InputError("method goes with a named score; a function calls trial.solve(method) itself")
        return score
    if isinstance(subject, PlainGraphs):
        raise InputError(f"a plain {subject.name} has no result, so the score has to be a function, not {score!r}")
    if score not in SCORES:
        raise InputError(f"the score is {score!r}, not a function or one of {', '.join(SCORES)}")
    if method is not None:
        require_method(method, subject.methods)

    def named(trial: Trial) -> int | None:
        applies = method is None or method in subject.methods_for(trial.instance)
        return SCORES[score](trial.solve(method)) if applies else None

    return named
