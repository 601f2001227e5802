"""The bench command."""

from __future__ import annotations

import json
from contextlib import closing
from pathlib import Path

import click

from verification.cli import inputs
from verification.cli.inputs import FAILED, PASSED, examples

_FOLDER = click.Path(exists=True, file_okay=False, path_type=Path)


@click.command(epilog=examples("bench", "bench flow-random --max-size 10000"))
@click.argument("workloads", nargs=-1, metavar="[WORKLOAD]...")
@click.option("--max-size", type=click.IntRange(1), help="Leave out larger instances.")
@click.option("--repeats", type=click.IntRange(1), default=3, show_default=True, help="Runs behind each median.")
@click.option(
    "--time-limit",
    type=click.FloatRange(0),
    default=60.0,
    show_default=True,
    help="For a peer; 0: no peers.",
)
@click.option("--data", type=_FOLDER, metavar="DIR", help="Add rows for the TNTP, .mtx, MPS and QOBLIB files in here.")
@click.option(
    "--baseline", type=_FOLDER, metavar="DIR", help="A checkout of another version of parapack, to time beside."
)
@click.option("--list", "listing", is_flag=True, help="Name the workloads, and time nothing.")
@inputs.seed_option
@click.option("--json", "as_json", is_flag=True, help="Write the measurements as JSON.")
def bench(
    workloads: tuple[str, ...],
    max_size: int | None,
    repeats: int,
    time_limit: float,
    data: Path | None,
    baseline: Path | None,
    listing: bool,
    seed: int,
    as_json: bool,
) -> int:
    """Time the algorithms beside other solvers. All of it takes up to half an hour.

    --list names the workloads. The exit status is 1 if values disagree or a certificate is refused, whatever the
    times.
    """
    from dataclasses import asdict

    from verification.bench.baseline import require_version
    from verification.bench.measure import Settings, measure, measure_harness
    from verification.bench.netlib import programs_line, time_programs
    from verification.bench.processes import PROCESSES, measure_processes
    from verification.bench.real_files import count_permutations
    from verification.bench.table import extremes_line, harness_line, permutation_line, process_line, row_line, table
    from verification.bench.workloads import WORKLOADS
    from verification.runs.isolation import Children

    known = [*WORKLOADS, *PROCESSES, "netlib", "permutations", "verify"]
    if listing:
        click.echo("\n".join(known))
        return PASSED
    for name in workloads:
        if name not in known:
            raise click.UsageError(f"unknown workload {name!r}; choose from {', '.join(known)}")
        if data is None and (name in ("netlib", "permutations") or (name in WORKLOADS and WORKLOADS[name].find)):
            raise click.UsageError(f"the workload {name} reads real files; name their folder with --data")
    if baseline:
        require_version(baseline)
    chosen, settings = workloads or known, Settings(seed, repeats, time_limit, max_size, data, baseline)
    counted = count_permutations(data) if data and "permutations" in chosen else []
    for line in map(permutation_line, counted):  # Progress has every figure, so a run that is cut loses none.
        click.echo(line, err=True)
    rows = []
    with closing(Children()) as children:
        for name in (name for name in WORKLOADS if name in chosen):
            if data and not WORKLOADS[name].sources(data):
                click.echo(f"{name}: {data} has no file for it", err=True)
            for row in measure(name, settings, children):
                rows.append(row)
                click.echo(row_line(row), err=True)
    processes = []
    for process in measure_processes([name for name in PROCESSES if name in chosen], seed, repeats, max_size):
        processes.append(process)
        click.echo(process_line(process), err=True)
    programs = list(time_programs(data, time_limit)) if data and "netlib" in chosen else []
    if programs:
        click.echo(programs_line(programs), err=True)
    harness = measure_harness(seed) if "verify" in chosen else None
    if as_json:
        lists = {"rows": list(map(asdict, rows)), "permutations": list(map(asdict, counted))}
        lists |= {"processes": list(map(asdict, processes)), "programs": list(map(asdict, programs))}
        click.echo(json.dumps(lists | {"verify": harness and asdict(harness)}, indent=1))
    else:
        parts = [
            rows and table(rows),
            extremes_line(rows),
            *map(process_line, processes),
            programs and programs_line(programs),
            *map(permutation_line, counted),
        ]
        click.echo(
            "\n\n".join(part for part in (*parts, harness and harness_line(harness)) if isinstance(part, str) and part)
        )
    wrong = any(row.agrees is False or row.ours.refusal for row in rows) or (harness and not harness.passed)
    differs = False in (*(process.agrees for process in processes), *(program.agrees for program in programs))
    return FAILED if wrong or differs else PASSED
