"""An instance by itself, such as a counterexample: its graph with every name and number."""

from __future__ import annotations

from typing import Any

from matplotlib.axes import Axes

from reference.records.display import brief
from reference.records.instances import PackingInstance
from verification.plots.labels import Labels
from verification.plots.packings import MOST_NAMES, draw_graph, layout, strokes_of
from verification.plots.style import GREY, axes


def plot_instance(reading: Any, ax: Axes | None = None) -> Axes:
    """``reading`` is the checker's. Terminals are squares; a node has its demand in brackets, an edge its numbers."""
    read, parts = reading.graph, vars(reading)
    marked = reading.terminals if "terminals" in read.sources else frozenset()
    graph = PackingInstance(read.nodes, ((),) * read.m, read.tails, read.heads, (), (), marked)
    ax, points, demands = axes(ax), layout(graph), parts.get("demand") or [0] * read.n
    draw_graph(graph, points, ax=ax)
    defaults: dict[str, set[Any]] = {"weight": {1}, "capacity": {None}, "cost": set()}
    roles = [role for role, plain in defaults.items() if set(parts.get(role, ())) - plain]
    notes = [f"on the edges: {', '.join(roles)}"] * bool(roles) + ["squares: terminals"] * bool(marked)
    notes += ["in brackets: demand"] * any(demands) + [f"y = {brief(parts.get('y'))}"] * bool(parts.get("y"))
    if "b" in parts:
        demands = [reading.b.value(frozenset([v])) for v in range(read.n)]
        notes.append("in brackets: b of the node alone")
    ax.set_title("; ".join(notes), fontsize=9)
    strokes = strokes_of(graph, points)
    for stroke, u, v in zip(strokes, graph.tails, graph.heads, strict=True) if read.directed else ():
        start, tip = (
            (stroke[7], stroke[8]) if u <= v else (stroke[4], stroke[3])
        )  # A stroke runs from the lower number.
        ax.annotate(
            "", tuple(tip), tuple(start), arrowprops={"arrowstyle": "-|>", "color": GREY, "shrinkA": 0, "shrinkB": 0}
        )
    if graph.n <= MOST_NAMES:
        labels = Labels(ax, map(tuple, points))
        for stroke in strokes:
            labels.keep_clear(stroke)
        for node, demand, point in zip(read.nodes, demands, points, strict=True):
            labels.add(brief(node)[:24] + (f" ({brief(demand)})" if demand else ""), tuple(point))
        box = {"facecolor": "white", "edgecolor": "none", "pad": 1}
        for e, stroke in enumerate(strokes) if roles else ():
            text = ", ".join(brief(parts[role][e]) for role in roles)
            labels.add_along(text, [tuple(stroke[i]) for i in (5, 6, 2, 9, 4, 7)], fontsize=8, bbox=box)
    return ax
