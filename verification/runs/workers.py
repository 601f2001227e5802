"""Spreading cases over joblib's workers or a Dask cluster."""

from __future__ import annotations

from collections.abc import Generator, Mapping
from dataclasses import dataclass
from functools import cache, partial
from typing import TypeAlias

from lp_models.core.solvers import Solver
from reference.records.errors import InputError
from verification.audit.audit import Algorithm
from verification.audit.checks import Check
from verification.runs.cases import Case, Outcome, run_case
from verification.runs.isolation import Children, LostError

Stream: TypeAlias = Generator[tuple[int, Outcome], None, None]


@dataclass(frozen=True)
class Settings:
    solver: str
    time_limit: float
    algorithm: Algorithm | None


def locally(cases: Mapping[int, Case], settings: Settings, jobs: int) -> Stream:
    """The outcomes by number, as they finish."""
    from joblib import Parallel, delayed

    children = Children()
    try:
        pool = Parallel(n_jobs=jobs, backend="threading", return_as="generator_unordered", batch_size=1)
        yield from pool(delayed(_watched)(i, case, settings, children) for i, case in cases.items())
    finally:
        children.close()


def on_cluster(cases: Mapping[int, Case], settings: Settings, address: str) -> Stream:
    """The same, on Dask workers that have parapack installed."""
    try:
        from distributed import Client, KilledWorker, as_completed
    except ImportError:
        raise InputError("a cluster needs Dask: install parapack with the extra [dask]") from None
    try:
        client = Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"no Dask scheduler answers at {address}: {error}") from None
    with client:
        futures = {client.submit(_watched, i, case, settings, None, pure=False): i for i, case in cases.items()}
        for future in as_completed(futures, loop=client.loop):
            try:
                yield future.result()
            except KilledWorker:
                yield futures[future], _lost(cases[futures[future]], "the Dask worker died")


_cluster_children = cache(Children)  # They last as long as the Dask worker does.


def _watched(number: int, case: Case, settings: Settings, children: Children | None) -> tuple[int, Outcome]:
    task = partial(run_case, case, Solver(settings.solver, settings.time_limit), settings.algorithm)
    try:
        return number, (children or _cluster_children()).call(task, settings.time_limit)
    except LostError as error:
        return number, _lost(case, str(error))


def _lost(case: Case, reason: str) -> Outcome:
    return Outcome(case.problem, case.label, (Check("instance", "", "undecided", reason),))
