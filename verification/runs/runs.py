"""Verifying one instance, many instances, or a user's algorithm."""

from __future__ import annotations

import sys
import warnings
from collections.abc import Iterable, Sequence
from contextlib import closing
from os import PathLike
from pathlib import Path
from typing import Any

from lp_models.core.solvers import Solver, as_solver
from reference.records.errors import InputError
from reference.records.graph import Graph
from verification.audit.audit import Algorithm
from verification.formats.text import make_folder, write_whole
from verification.interface.problem import DEFAULT_SIZE
from verification.problems.registry import PROBLEMS, find_problem
from verification.runs.cases import Case, Outcome, corpus_cases, run_case, seeded_cases
from verification.runs.failures import save_failure
from verification.runs.journal import Journal
from verification.runs.report import Report, as_csv, as_junit
from verification.runs.workers import Settings, locally, on_cluster

#: All failing instances are saved; shrinking is slow, so only the first few get it.
MOST_SHRUNK = 5


def verify(
    problem: str,
    G: Graph,
    *,
    solver: Solver | str = "cbc",
    algorithm: Algorithm | None = None,
    **options: Any,
) -> Report:
    """Give one instance every check, in this process.

    ``options`` are those of the command line, such as ``weight="length"`` or ``terminals="odd"``.
    ``algorithm`` takes the place of ours: it gets the arguments of the function in :mod:`reference`, and
    returns a ``Result`` or the dictionary of a result file.

    >>> import networkx as nx
    >>> G = nx.DiGraph([("a", "b"), ("b", "a")])
    >>> nx.set_node_attributes(G, {"a": -5, "b": 5}, "demand")
    >>> report = verify("balanced-flow", G)
    >>> bool(report), report.counts["failed"]
    (True, 0)
    """
    find_problem(problem).require_options(options)
    find_problem(problem).instance(G, options)  # Any warning about the input comes here, once.
    return Report((run_case(Case(problem, "given", G, options), as_solver(solver), algorithm),))


def assert_verified(
    problem: str,
    algorithm: Algorithm,
    *,
    count: int = 30,
    seed: int = 0,
    size: int = DEFAULT_SIZE,
    family: str | None = None,
    solver: Solver | str = "cbc",
) -> None:
    """For pytest: fail unless ``algorithm`` passes every check on seeded instances.

    Without a ``family``, the regression corpus is checked too. An undecided check fails the assertion.
    """
    __tracebackhide__ = True
    cases = [*([] if family else corpus_cases(problem)), *seeded_cases(problem, count, seed, size, family)]
    if not (report := Report(tuple(run_case(case, as_solver(solver), algorithm) for case in cases))):
        raise AssertionError(f"not every check passed:\n{report}")


def sweep(
    problems: str | Iterable[str] | None = None,
    *,
    count: int = 20,
    seed: int = 0,
    size: int = DEFAULT_SIZE,
    family: str | None = None,
    solver: str = "cbc",
    algorithm: Algorithm | None = None,
    jobs: int = 1,
    cluster: str | None = None,
    time_limit: float = 300.0,
    out: str | PathLike[str] | None = None,
    progress: bool = False,
) -> Report:
    """Verify ``count`` seeded instances of each problem (default: of all), each in a watched process.

    An instance that outlasts ``time_limit`` seconds, or kills its worker, is undecided. The report does not
    depend on ``jobs`` or on ``cluster``, the address of a Dask scheduler. The folder ``out`` gets
    ``checks.csv``, ``junit.xml`` and the failing instances; an interrupted sweep resumes from it.
    """
    names = [problems] if isinstance(problems, str) else PROBLEMS if problems is None else problems
    cases = [case for name in names for case in seeded_cases(name, count, seed, size, family)]
    folder = None if out is None else Path(out)
    return run_cases(cases, Settings(solver, time_limit, algorithm), jobs, cluster, folder, progress, None)


def run_cases(
    cases: Sequence[Case],
    settings: Settings,
    jobs: int,
    cluster: str | None,
    out: Path | None,
    progress: bool,
    failures: Path | None,
) -> Report:
    """``failures`` is where failing instances go if there is no ``out``."""
    from tqdm import tqdm

    Solver(settings.solver)
    if not cases or jobs == 0 or not 0 < settings.time_limit <= 10**8:
        raise InputError("a run needs at least one instance, one job, and a time limit above 0 and up to 1e8 s")
    journal = Journal(make_folder(out), cases, settings) if out else None
    done: dict[int, Outcome] = journal.finished() if journal else {}
    if done:
        print(f"resuming: {len(done)} of {len(cases)} instances are finished", file=sys.stderr)
    waiting = {i: case for i, case in enumerate(cases) if i not in done}
    stream = on_cluster(waiting, settings, cluster) if cluster else locally(waiting, settings, jobs)
    bar = tqdm(total=len(cases), initial=len(done), unit="instance", leave=False, disable=not progress)
    try:
        with warnings.catch_warnings(), closing(stream), bar:
            warnings.filterwarnings("ignore", module="joblib")  # It laments the tasks that Ctrl-C cancels.
            for i, outcome in stream:
                done[i] = outcome
                if journal:
                    journal.add(i, outcome)
                bar.update()
    finally:
        report = Report(tuple(done[i] for i in sorted(done)))
        if out and done:
            write_whole(out / "checks.csv", as_csv(report))
            write_whole(out / "junit.xml", as_junit(report))

    repeats = []
    if folder := out / "failures" if out else failures:
        for rank, i in enumerate(i for i in sorted(done) if done[i].having("failed")):
            repeats.append(save_failure(cases[i], done[i], settings, folder, bool(out) and rank < MOST_SHRUNK))
    if journal:
        journal.discard()
    return Report(report.outcomes, tuple(repeats))
