"""The benchmark's rows as a Markdown table."""

from __future__ import annotations

from collections.abc import Sequence

from verification.bench.measure import HarnessRow, Row, Theirs
from verification.bench.workloads import WORKLOADS

_HEADER = (
    "workload",
    "size",
    "ours (s)",
    "peers (s)",
    "ratio",
    "target",
    "agree",
    "work",
    "check (s)",
    "peak MiB",
)
_WORK = ("minimum cuts", "T-joins", "minimisations", "oracle calls")


def table(rows: Sequence[Row]) -> str:
    lines = [_HEADER, ("---",) * len(_HEADER), *map(cells, rows)]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def cells(row: Row) -> tuple[str, ...]:
    workload, ours, best = WORKLOADS[row.workload], row.ours, row.best_peer
    target = workload.targets.get(row.size)
    return (
        row.workload,
        f"{row.size:,} {workload.unit}",
        _digits(ours.seconds),
        ", ".join(f"{name} {_bound(peer)}{_digits(peer.seconds)}" for name, peer in row.peers.items()) or "-",
        f"{_bound(best)}{_digits(best.seconds / ours.seconds)}×" if best else "-",
        f"{target}×" if target else "",
        {True: "yes", False: "NO", None: "-"}[row.agrees],
        ", ".join(f"{ours.counts[name]:,} {name}" for name in _WORK if name in ours.counts),
        f"REFUSED: {ours.refusal}" if ours.refusal else _digits(ours.check_seconds),
        "-" if ours.peak_mib is None else f"{ours.peak_mib:,.0f}",
    )


def harness_line(row: HarnessRow) -> str:
    return (
        f"verify, {row.instances} instances: {row.one_worker_seconds:.1f} s with one worker, "
        f"{row.two_workers_seconds:.1f} s with two "
        f"({row.one_worker_seconds / row.two_workers_seconds:.2f}×, target 1.7×); "
        f"{row.solver_share:.0%} of the time in the LP solver (target over 50%){'' if row.passed else '; NOT PASSED'}"
    )


def _bound(peer: Theirs) -> str:
    return "≥ " if peer.value is None else ""


def _digits(number: float) -> str:
    return f"{number:,.0f}" if number >= 100 else f"{number:.3g}"
