"""One row of the benchmark: us and each peer on one instance, each in a fresh process."""

from __future__ import annotations

import math
import sys
import time
from dataclasses import dataclass
from functools import partial
from random import Random
from statistics import median

from lp_models.core.errors import SolverError
from reference.records.graph import Graph
from reference.records.numbers import format_exact
from verification.api import check
from verification.bench.workloads import WORKLOADS
from verification.interface.refusal import CertificateError
from verification.runs.isolation import LostError, call_apart
from verification.runs.runs import sweep

#: A peer that takes longer than this is run once.
REPEAT_SECONDS = 10.0
#: Peers are not started on sizes from here on, where they would only run into the time limit.
PEERLESS_SIZE = 1_000_000


@dataclass(frozen=True)
class Ours:
    seconds: float
    value: str
    approximately: float
    counts: dict[str, int]
    check_seconds: float
    refusal: str | None
    peak_mib: float | None


@dataclass(frozen=True)
class Theirs:
    """Without a value the time limit was hit, and ``seconds`` is a lower bound."""

    seconds: float
    value: float | None


@dataclass(frozen=True)
class Row:
    workload: str
    size: int
    ours: Ours
    peers: dict[str, Theirs]

    @property
    def best_peer(self) -> Theirs | None:
        rivals = (self.peers[name] for name in WORKLOADS[self.workload].peers if name in self.peers)
        return min(rivals, key=lambda peer: peer.seconds, default=None)

    @property
    def agrees(self) -> bool | None:
        """Whether every peer that finished has our value to six digits; ``None`` if none finished."""
        values = [peer.value for peer in self.peers.values() if peer.value is not None]
        return (
            all(math.isclose(x, self.ours.approximately, rel_tol=1e-6, abs_tol=1e-6) for x in values)
            if values
            else None
        )


def measure(name: str, size: int, seed: int, repeats: int, limit: float) -> Row:
    """A ``limit`` of 0 leaves the peers out."""
    workload, peers = WORKLOADS[name], {}
    try:
        ours = call_apart(partial(_time_ours, name, size, seed, repeats), 3600)
    except LostError as error:
        raise SolverError(f"{name} at size {size}: {error}") from None
    for peer in (*workload.peers, *workload.also) if limit and size < PEERLESS_SIZE else ():
        try:
            peers[peer] = call_apart(
                partial(_time_peer, name, peer, size, seed, repeats, limit),
                limit + repeats * REPEAT_SECONDS + 30,
            )
        except LostError as error:
            if not error.timed_out:
                raise SolverError(f"{peer} on {name} at size {size}: {error}") from None
            peers[peer] = Theirs(limit, None)
    return Row(name, size, ours, peers)


def _instance(name: str, size: int, seed: int) -> Graph:
    return WORKLOADS[name].build(Random(f"{name} {size} {seed}"), size)


def _time_ours(name: str, size: int, seed: int, repeats: int) -> Ours:
    workload, times = WORKLOADS[name], []
    workload.ours(_instance(name, workload.sizes[0], seed))  # Imports are not timed, here or for the peers.
    for _ in range(repeats):
        G = result = None  # A fresh graph each time, with nothing cached on it, and never two in memory.
        G = _instance(name, size, seed)
        start = time.perf_counter()
        result = workload.ours(G)
        times.append(time.perf_counter() - start)
    assert result is not None and result.value is not None
    start, refusal = time.perf_counter(), None
    try:
        check(workload.problem, G, result)
    except CertificateError as error:
        refusal = str(error)
    checking = time.perf_counter() - start
    value = format_exact(result.value), float(result.value)
    return Ours(median(times), *value, dict(result.trace.counts), checking, refusal, _peak_mib())


def _time_peer(name: str, peer: str, size: int, seed: int, repeats: int, limit: float) -> Theirs:
    workload, G, times = WORKLOADS[name], _instance(name, size, seed), []
    run = {**workload.peers, **workload.also}[peer]
    run(_instance(name, workload.sizes[0], seed), limit)
    for _ in range(repeats):
        value, seconds = run(G, limit)
        times.append(seconds)
        if value is None or seconds > REPEAT_SECONDS:
            break
    return Theirs(limit if value is None else median(times), value)


def _peak_mib() -> float | None:
    """Of the whole process: the interpreter, the NetworkX graph, solving and checking."""
    if sys.platform == "win32":
        return None
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


@dataclass(frozen=True)
class HarnessRow:
    instances: int
    one_worker_seconds: float
    two_workers_seconds: float
    solver_share: float
    passed: bool


def measure_harness(seed: int, count: int = 20) -> HarnessRow:
    """``parapack verify`` with one worker and with two. The share is of the time spent on instances."""
    start = time.perf_counter()
    report = sweep(count=count, seed=seed)
    middle = time.perf_counter()
    again = sweep(count=count, seed=seed, jobs=2)
    share = sum(o.solver_seconds for o in report.outcomes) / sum(o.seconds for o in report.outcomes)
    times = middle - start, time.perf_counter() - middle
    return HarnessRow(len(report.outcomes), *times, share, bool(report) and report == again)
