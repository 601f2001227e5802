"""The bench command."""

from __future__ import annotations

import json

import click

from verification.cli import inputs
from verification.cli.inputs import FAILED, PASSED, examples


@click.command(epilog=examples("bench", "bench flow-random --max-size 10000"))
@click.argument("workloads", nargs=-1, metavar="[WORKLOAD]...")
@click.option("--max-size", type=click.IntRange(1), help="Leave out larger instances.")
@click.option("--repeats", type=click.IntRange(1), default=3, show_default=True, help="Runs behind each median.")
@click.option(
    "--time-limit", type=click.FloatRange(0), default=60.0, show_default=True, help="For a peer; 0: no peers."
)
@inputs.seed_option
@click.option("--json", "as_json", is_flag=True, help="Write the measurements as JSON.")
def bench(
    workloads: tuple[str, ...],
    max_size: int | None,
    repeats: int,
    time_limit: float,
    seed: int,
    as_json: bool,
) -> int:
    """Time the algorithms beside HiGHS and CBC. All of it takes about twenty minutes.

    The workloads are flow-random, flow-grid, flow-clustered, flow-weighted, matching-value, t-join-packing,
    submodular-flow and verify. The exit status is 1 if values disagree or a certificate is refused, whatever
    the times.
    """
    from dataclasses import asdict

    from verification.bench.measure import measure, measure_harness
    from verification.bench.table import cells, harness_line, table
    from verification.bench.workloads import WORKLOADS

    for name in set(workloads) - {*WORKLOADS, "verify"}:
        raise click.UsageError(f"unknown workload {name!r}; choose from {', '.join(WORKLOADS)}, verify")
    rows = []
    for name in (name for name in WORKLOADS if name in workloads or not workloads):
        for size in (size for size in WORKLOADS[name].sizes if size <= (max_size or size)):
            rows.append(measure(name, size, seed, repeats, time_limit))
            click.echo("; ".join(cells(rows[-1])[:5]), err=True)
    harness = measure_harness(seed) if "verify" in workloads or not workloads else None
    if as_json:
        click.echo(json.dumps({"rows": list(map(asdict, rows)), "verify": harness and asdict(harness)}, indent=1))
    else:
        click.echo("\n\n".join([*([table(rows)] if rows else []), *([harness_line(harness)] if harness else [])]))
    wrong = any(row.agrees is False or row.ours.refusal for row in rows) or (harness and not harness.passed)
    return FAILED if wrong else PASSED
