"""Any problem by name: solve, check, generate and plot, as on the command line."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from lp_models.core.solvers import Solver, as_solver
from reference.records.graph import Graph
from reference.records.result import AnyResult
from verification.interface.problem import DEFAULT_SIZE, Options, Problem
from verification.problems.registry import find_problem

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def solve(
    problem: str, G: Graph, *, method: str | None = None, solver: Solver | str = "cbc", **options: Any
) -> AnyResult:
    """Solve a problem with its full certificate, by the LP where there is no combinatorial algorithm.

    ``options`` are those of the command line, such as ``weight="length"`` or ``terminals="odd"``.
    """
    return _taking(problem, options).solve(G, options, method, as_solver(solver))


def check(problem: str, G: Graph, result: Any, **options: Any) -> None:
    """Check 1 alone: raise :class:`CertificateError` unless the result proves its status and value.

    ``result`` is a ``Result``, or the dictionary of a result file. No optimisation is run.

    >>> G = generate("balanced-flow", seed=1)
    >>> check("balanced-flow", G, solve("balanced-flow", G))
    """
    adapter = _taking(problem, options)
    instance = adapter.instance(G, options)
    adapter.check(instance, adapter.read_result(instance, result))


def generate(problem: str, seed: int = 0, *, size: int = DEFAULT_SIZE, family: str | None = None) -> Graph:
    """The instance of about ``size`` nodes that ``verify`` uses for this seed."""
    return find_problem(problem).seeded(seed, size, family)


def plot(problem: str, G: Graph, *, ax: Axes | None = None, **options: Any) -> Axes:
    """Solve a problem and draw the answer: h(y) for the flow problems, and the graph for the others."""
    from verification.plots.style import axes

    adapter = _taking(problem, options)
    adapter.plot(G, options, ax := axes(ax))
    return ax


def _taking(name: str, options: Options) -> Problem:
    problem = find_problem(name)
    problem.require_options(options)
    return problem
