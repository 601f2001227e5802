"""What the problems of §5–§7 share: how they read a graph, draw an answer and pass their terminals."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, ClassVar

from lp_models.core.solvers import Solver
from reference.records.graph import CAPACITY, COST, Graph, numbered_graph
from reference.records.instances import PackingInstance, matching_instance, t_instance
from verification.audit.audit import AuditedProblem
from verification.interface.problem import Answer, Options

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class PackingProblem(AuditedProblem):
    directed = False

    def attribute_names(self, options: Options) -> dict[str, Any]:
        """The names of the capacity and the cost; ``None`` for one that the problem does not read."""
        defaults = {"capacity": CAPACITY, "cost": COST}
        return {key: options.get(key, name) if key in self.options else None for key, name in defaults.items()}

    def plot(self, G: Graph, options: Options, ax: Axes) -> None:
        from verification.plots.packings import plot_answer

        result = self.solve_uncertified(G, options, None, Solver())
        plot_answer(
            self.instance(G, options),
            result,
            dict(G.nodes(data="pos")) if hasattr(G, "nodes") else None,
            ax=ax,
        )


class TerminalProblem(PackingProblem):
    allows_empty: ClassVar[bool] = False

    def instance(self, G: Graph, options: Options) -> PackingInstance:
        names = self.attribute_names(options)
        return t_instance(G, options.get("terminals"), **names, allow_empty=self.allows_empty)

    def call(self, function: Callable[..., Answer], G: Graph, options: Options, **more: Any) -> Answer:
        """The function gets the terminals as a tuple of nodes, however they were given."""
        marked = t_instance(G, options.get("terminals"), allow_empty=self.allows_empty)
        names = {key: value for key, value in options.items() if key != "terminals"}
        return function(G, marked.named(marked.terminals), **names, **more)


class MatchingProblem(PackingProblem):
    def instance(self, G: Graph, options: Options) -> PackingInstance:
        return matching_instance(G, **self.attribute_names(options))


def as_graph(instance: PackingInstance) -> Graph:
    """An instance as a graph that needs no options, with the same positions."""
    nodes = [
        (
            node,
            {"terminal": v in instance.terminals}
            | ({} if instance.left is None else {"bipartite": int(v not in instance.left)}),
        )
        for v, node in enumerate(instance.nodes)
    ]
    edges = ((u, v, {"capacity": x}) for (u, v, *_), x in zip(instance.edges, instance.capacity, strict=True))
    return numbered_graph(False, nodes, edges)
