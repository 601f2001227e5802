"""The commands on one instance: solve, check, generate, plot and export."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import click

from verification.cli import inputs
from verification.cli.inputs import (
    FAILED,
    PASSED,
    PATH,
    emit,
    examples,
    instance_flags,
    load,
    problem_argument,
)

file_argument = click.argument("file", type=PATH)


@click.command(
    epilog=examples(
        "solve balanced-flow SiouxFalls_net.tntp --weight length",
        "solve t-join-packing trails.csv --terminals odd --capacity distance --json > result.json",
    )
)
@problem_argument
@file_argument
@click.option("--json", "as_json", is_flag=True, help="Write the whole result, for 'parapack check'.")
@click.option("--method", metavar="M", help="The algorithm. A wrong name lists the choices.")
@click.option("--trace", is_flag=True, help="Show the iterations too.")
@inputs.solver_option
@instance_flags
def solve(problem: str, file: Path, as_json: bool, method: str | None, trace: bool, solver: str, **flags: Any) -> None:
    """Solve the instance in FILE exactly."""
    from lp_models.core.solvers import Solver
    from verification.formats.exact_json import dump_json
    from verification.formats.results import result_document

    adapter, G, options = load(problem, file, flags)
    if as_json:
        result = adapter.solve(G, options, method, Solver(solver))
        emit(dump_json(result_document(result, trace=trace)), None)
    else:
        result = adapter.solve_uncertified(G, options, method, Solver(solver))
        click.echo(f"{result}\n\n{result.trace}" if trace else result)


@click.command(epilog=examples("check balanced-flow net.json result.json"))
@problem_argument
@file_argument
@click.argument("result", type=PATH)
@instance_flags
def check(problem: str, file: Path, result: Path, **flags: Any) -> int:
    """Check that RESULT proves its claim about FILE, with no optimisation."""
    from reference.records.numbers import format_exact
    from verification.checkers.refusal import CertificateError
    from verification.formats.exact_json import parse_json
    from verification.formats.graphs import naming
    from verification.formats.text import read_text

    adapter, G, options = load(problem, file, flags)
    instance = adapter.instance(G, options)
    with naming(result):
        claim = adapter.read_result(instance, parse_json(read_text(result)))
    try:
        adapter.check(instance, claim)
    except CertificateError as error:
        click.echo(f"refused: {error}")
        return FAILED
    answer = "infeasible" if claim.value is None else f"the optimum is {format_exact(claim.value)}"
    click.echo(f"proved: {answer}{adapter.assumption(instance, claim)}")
    return PASSED


@click.command(epilog=examples("generate balanced-flow --seed 7 --family wall -o net.json"))
@problem_argument
@inputs.seed_option
@inputs.size_option
@inputs.family_option
@click.option("-o", "--output", type=PATH, help="The file to write.  [default: standard output]")
def generate(problem: str, seed: int, size: int, family: str | None, output: Path | None) -> None:
    """Write the seeded instance that 'verify' would use, as node-link JSON."""
    from verification import api
    from verification.formats.node_link import dump_node_link

    emit(dump_node_link(api.generate(problem, seed, size=size, family=family)), output)


@click.command(epilog=examples("plot balanced-flow net.json -o h.pdf"))
@problem_argument
@file_argument
@click.option("-o", "--output", type=PATH, required=True, help="The figure: .png, .svg or .pdf.")
@instance_flags
def plot(problem: str, file: Path, output: Path, **flags: Any) -> None:
    """Draw h(y) with its Newton iterates, or the graph with its cut and packing."""
    from matplotlib.figure import Figure

    from verification import api
    from verification.plots.style import FIGURE_SIZE, figure_format, save_figure

    figure_format(output)
    _, G, options = load(problem, file, flags)
    figure = Figure(figsize=FIGURE_SIZE, layout="constrained")
    api.plot(problem, G, ax=figure.add_subplot(), **options)
    save_figure(figure, output)


@click.command(
    epilog=examples("export balanced-flow net.json -o dual.lp --dual", "export balanced-flow net.json -o proof.vipr")
)
@problem_argument
@file_argument
@click.option("-o", "--output", type=PATH, required=True, help="The file: .lp, .mps or .vipr.")
@click.option("--dual", is_flag=True, help="The dual program in place of the primal.")
@click.option("--twin", type=click.IntRange(1), default=1, help="Which pair of programs, if there are several.")
@inputs.solver_option
@instance_flags
def export(problem: str, file: Path, output: Path, dual: bool, twin: int, solver: str, **flags: Any) -> None:
    """Write an LP twin, or an exact VIPR certificate of its optimum."""
    from verification.exports.export import export as write

    _, G, options = load(problem, file, flags)
    write(problem, G, output, dual=dual, twin=twin, solver=solver, **options)
