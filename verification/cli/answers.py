"""The commands on one instance: solve, check, generate, plot and export."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from verification.cli import inputs
from verification.cli.inputs import (
    FAILED,
    PASSED,
    PATH,
    emit,
    examples,
    given,
    instance_flags,
    load,
    problem_argument,
)

if TYPE_CHECKING:
    from reference.records.graph import Graph
    from verification.interface.problem import Problem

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
    from verification.checkers.exact import parse_json
    from verification.formats.graphs import naming
    from verification.formats.text import read_text
    from verification.interface.refusal import CertificateError, public_errors

    adapter, G, options = load(problem, file, flags)
    adapter.instance(G, options)  # Its errors and warnings say more than the checker's.
    reading = _own_reading(adapter, file, G, options, flags)
    try:
        with naming(result), public_errors():
            click.echo(adapter.check(reading, parse_json(read_text(result))))
    except CertificateError as error:
        click.echo(f"refused: {error}")
        return FAILED
    return PASSED


def _own_reading(adapter: Problem, file: Path, G: Graph, options: dict[str, Any], flags: dict[str, Any]) -> Any:
    """The checker parses plain node-link JSON itself. Any other file reaches it as the graph that was loaded."""
    from verification.checkers.exact import parse_json
    from verification.checkers.graph import Graph as CheckedGraph
    from verification.checkers.problems import read_instance
    from verification.checkers.refusal import UnreadableError
    from verification.interface.refusal import public_errors

    if file.suffix.lower() == ".json" and file.is_file() and given(flags).keys() <= options.keys():
        try:
            graph = CheckedGraph.from_document(parse_json(file.read_bytes()), options)
        except UnreadableError:  # Another encoding, or another format under this name.
            return adapter.reading(G, options)
        with public_errors():
            return read_instance(adapter.name, graph)
    return adapter.reading(G, options)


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
    epilog=examples("export balanced-flow net.json -o dual.lp --dual", "export balanced-flow net.json -o proof.pyz")
)
@problem_argument
@file_argument
@click.option("-o", "--output", type=PATH, required=True, help="The file: .lp, .mps, .vipr or .pyz.")
@click.option("--dual", is_flag=True, help="The dual program in place of the primal.")
@click.option("--twin", type=click.IntRange(1), default=1, help="Which pair of programs, if there are several.")
@inputs.solver_option
@instance_flags
def export(problem: str, file: Path, output: Path, dual: bool, twin: int, solver: str, **flags: Any) -> None:
    """Write an LP twin, an exact VIPR certificate of its optimum, or a proof that checks itself (.pyz)."""
    from verification.exports.export import export as write

    _, G, options = load(problem, file, flags)
    write(problem, G, output, dual=dual, twin=twin, solver=solver, **options)
