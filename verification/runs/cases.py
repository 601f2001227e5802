"""Instances to verify, and what became of each."""

from __future__ import annotations

import time
from dataclasses import dataclass, field
from pathlib import Path

from lp_models.core.solvers import Solver
from reference.records.display import brief
from reference.records.graph import Graph
from verification.audit.audit import Algorithm, Audit
from verification.audit.checks import Check
from verification.checkers.refusal import require
from verification.formats.graphs import read_graph
from verification.interface.problem import DEFAULT_SIZE, Options
from verification.problems.registry import find_problem

CORPUS = Path(__file__).parents[1] / "corpus"


@dataclass(frozen=True)
class Case:
    """A graph with its options, or the seed, size and family from which to generate one.

    ``recorded`` is the known answer, if there is one: the value as text, or ``"infeasible"``.
    """

    problem: str
    label: str
    source: Graph | tuple[int, int, str | None]
    options: Options = field(default_factory=dict)
    recorded: str | None = None

    def graph(self) -> Graph:
        return find_problem(self.problem).seeded(*self.source) if isinstance(self.source, tuple) else self.source


@dataclass(frozen=True)
class Outcome:
    """The checks of one instance. The times are no part of the result."""

    problem: str
    label: str
    checks: tuple[Check, ...]
    seconds: float = field(default=0.0, compare=False)
    solver_seconds: float = field(default=0.0, compare=False)

    def having(self, verdict: str) -> list[Check]:
        return [check for check in self.checks if check.verdict == verdict]


def seeded_cases(
    problem: str, count: int, seed: int = 0, size: int = DEFAULT_SIZE, family: str | None = None
) -> list[Case]:
    """The instances with seeds ``seed``, ``seed + 1``, …."""
    find_problem(problem).seeded(seed, size, family)  # A bad name fails here, and not in every worker.
    suffix = (f"-size-{size}" if size != DEFAULT_SIZE else "") + (f"-{family}" if family else "")
    return [Case(problem, f"seed-{s}{suffix}", (s, size, family)) for s in range(seed, seed + count)]


def corpus_cases(problem: str | None = None) -> list[Case]:
    """The regression corpus: small hard instances with their exact values."""
    graphs = {file.stem: read_graph(file) for file in sorted(CORPUS.glob("*.json"))}
    return [
        Case(name, label, G, recorded=value)
        for label, G in graphs.items()
        for name, value in G.graph["answers"].items()
        if problem in (None, name)
    ]


def run_case(case: Case, solver: Solver, algorithm: Algorithm | None = None) -> Outcome:
    start, solver_start, audit = time.monotonic(), solver.seconds, Audit(solver)
    results = audit.run(find_problem(case.problem), case.graph(), case.options, algorithm)
    for method, result in results.items() if case.recorded else ():
        with audit.check("recorded", method):
            answer = result.status if result.value is None else brief(result.value)
            require(answer == case.recorded, "value", "{} is on record, not {}", case.recorded, answer)
    seconds = time.monotonic() - start
    return Outcome(case.problem, case.label, tuple(audit.checks), seconds, solver.seconds - solver_start)
