"""A graph with its terminals and its cut, beside the T-joins or matchings of a packing."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from typing import Any, TypeAlias

import networkx as nx
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from reference.records.display import brief
from reference.records.graph import Node, NodeSet
from reference.records.instances import PackingInstance
from reference.records.numbers import Exact
from reference.records.packing import WeightedEdges
from reference.records.result import AnyResult
from verification.plots.labels import Labels
from verification.plots.style import BLUE, INK, ORANGE, RED, SKY, axes, equation, legend_below, number_label

#: A row of two coordinates for each node.
Layout: TypeAlias = Any

MOST_PANELS = 9
MOST_NAMES = 40


def layout(instance: PackingInstance, positions: Mapping[Node, Any] | None = None) -> Layout:
    """Within the unit square, and the same on every run. ``positions`` count if every node has two numbers."""
    with suppress(KeyError, TypeError, ValueError):
        return _normalised(
            np.array([(positions or {})[node] for node in instance.nodes], dtype=float).reshape(instance.n, 2)
        )
    if instance.left is not None and instance.n <= MOST_NAMES:
        sides = [sorted(instance.left), sorted(set(range(instance.n)) - instance.left)]
        place = {
            v: (0.1 + 0.8 * x, 1 - (i + 0.5) / len(side)) for x, side in enumerate(sides) for i, v in enumerate(side)
        }
        return np.array([place[v] for v in range(instance.n)])
    graph = nx.empty_graph(instance.n)
    graph.add_edges_from(zip(instance.tails, instance.heads, strict=True))
    firsts = [min(part) for part in nx.connected_components(graph)]
    graph.add_edges_from(itertools.pairwise(firsts), weight=1.5)  # Keeps the components near each other.
    place = nx.kamada_kawai_layout(graph) if instance.n <= 400 else nx.spectral_layout(graph)
    return _normalised(np.array([place[v] for v in range(instance.n)]))


def _normalised(points: Layout) -> Layout:
    if not len(points):
        return points
    low, high = points.min(axis=0), points.max(axis=0)
    return (points - low) / np.maximum(high - low, 1e-9)


def strokes_of(instance: PackingInstance, points: Layout) -> list[Any]:
    """A line for each edge. Parallel edges bend apart, and a loop is a small circle."""
    seen: dict[frozenset[int], int] = {}
    t, strokes = np.linspace(0, 1, 12)[:, None], []
    for u, v in zip(instance.tails, instance.heads, strict=True):
        rank = seen[frozenset((u, v))] = seen.get(frozenset((u, v)), -1) + 1
        a, b = points[min(u, v)], points[max(u, v)]
        if u == v:
            strokes.append(a + 0.03 * (rank + 1) * np.hstack([np.sin(2 * np.pi * t), 1 - np.cos(2 * np.pi * t)]))
        else:
            bend = (rank + 1) // 2 * (-1) ** rank * 0.35 * np.array([a[1] - b[1], b[0] - a[0]])
            strokes.append(a + t * (b - a) + t * (1 - t) * bend)
    return strokes


def draw_graph(
    instance: PackingInstance,
    points: Layout,
    *,
    side: NodeSet | None = None,
    cut_edges: Iterable[int] = (),
    chosen: Iterable[int] = (),
    small: bool = False,
    ax: Axes | None = None,
) -> Axes:
    """Terminals are squares and the ``side`` is filled. ``cut_edges`` are dashed and ``chosen`` ones bold."""
    ax, strokes = axes(ax), strokes_of(instance, points)
    ax.set(xlim=(-0.12, 1.12), ylim=(-0.1, 1.1))
    ax.set_axis_off()
    zoom = min(1.0, 4.5 / math.sqrt(instance.n or 1)) * (0.5 if small else 1)
    for edges, colour, width, dashes, label in (
        (range(instance.m), "#C4C4C4", 1.2, "solid", None),
        (chosen, BLUE, 3.6, "solid", "in the join"),
        (cut_edges, RED, 2.4, "dashed", "in the cut"),
    ):
        if lines := [strokes[e] for e in edges]:
            style = {"colors": colour, "linewidths": max(width * zoom, width / 4), "linestyles": dashes}
            ax.add_collection(LineCollection(lines, label=label, **style))  # type: ignore[arg-type]
    inside = instance.numbered(side or ())
    everyone = len(instance.terminals) == instance.n
    for terminal in (True, False):
        for in_side in (True, False):
            if nodes := [v for v in range(instance.n) if (v in instance.terminals, v in inside) == (terminal, in_side)]:
                name = "node" if everyone else "terminal" if terminal else "other node"
                ax.scatter(
                    points[nodes, 0],
                    points[nodes, 1],
                    s=(70 if terminal else 40) * zoom**2 * (1 + 2 * (in_side and zoom < 0.5)),
                    marker="s" if terminal else "o",
                    facecolor=ORANGE if in_side else SKY if terminal else "white",
                    edgecolor=INK,
                    linewidth=0.8 * zoom,
                    zorder=3 + in_side,
                    label=f"{name} in the cut's side" if in_side else name,
                )
    return ax


def plot_answer(
    instance: PackingInstance,
    result: AnyResult,
    positions: Mapping[Node, Any] | None = None,
    *,
    ax: Axes | None = None,
) -> Axes:
    """Draw any result of §5–§7."""
    ax, points = axes(ax), layout(instance, positions)
    side = getattr(result.primal, "side", None) or getattr(result.dual, "side", None)
    if result.value is None and result.dual.cuts:
        side = max(result.dual.cuts, key=lambda cut: cut.weight).side
    prices = getattr(result.dual, "edges", None)
    across = (
        [e for e, price in enumerate(prices) if price] if prices else instance.boundary(instance.numbered(side or ()))
    )
    if side and not prices and 2 * len(side) > instance.n:
        side = tuple(node for node in instance.nodes if node not in set(side))
    packing = getattr(result.primal, "packing", None) or ()

    ax.set_axis_off()
    ax.set_title(f"{result.problem}: {'infeasible' if result.value is None else equation('value', result.value)}")
    main = ax.inset_axes((0, 0, 0.54 if packing else 1, 1))
    draw_graph(instance, points, side=side, cut_edges=across, chosen=getattr(result.primal, "join", ()), ax=main)
    if prices and getattr(result.dual, "side", None) is None and across:
        main.collections[1].set_label("capacity has a price")
    legend_below(main, columns=2, gap=0.0)
    draw_packing(ax, instance, points, packing)
    if instance.n <= MOST_NAMES:
        label_graph(main, instance, points, instance.cost if result.problem == "min-t-join" else instance.capacity)
    return ax


def label_graph(ax: Axes, instance: PackingInstance, points: Layout, numbers: Sequence[Exact]) -> None:
    """The nodes' names, and the edges' numbers if they are few and not all 1."""
    labels, strokes = Labels(ax, map(tuple, points)), strokes_of(instance, points)
    for stroke in strokes:
        labels.keep_clear(stroke)
    for node, point in zip(instance.nodes, points, strict=True):
        labels.add(brief(node)[:24], tuple(point), reach=20, fontsize=8)
    if instance.m <= 24 and set(numbers) != {1}:
        box = {"facecolor": "white", "edgecolor": "none", "pad": 1}
        for stroke, number in zip(strokes, numbers, strict=True):
            labels.add_along(number_label(number), [tuple(stroke[i]) for i in (3, 8, 2, 9, 4, 7)], fontsize=7, bbox=box)


def draw_packing(ax: Axes, instance: PackingInstance, points: Layout, packing: Sequence[WeightedEdges]) -> None:
    """A panel for each member, the heaviest first."""
    members = sorted(packing, key=lambda member: -member.weight)
    shown = members if len(members) <= MOST_PANELS else members[: MOST_PANELS - 1]
    panels = min(len(members), MOST_PANELS)
    columns = 1 + (panels > 2) + (panels > 6)
    rows = math.ceil(panels / columns)
    for i in range(panels):
        width, height = 0.44 / columns, 1 / rows
        panel = ax.inset_axes((0.56 + i % columns * width, 1 - (i // columns + 1) * height, width, height - 0.06))
        if i < len(shown):
            draw_graph(instance, points, chosen=shown[i].edges, small=panels > 1, ax=panel)
            title = equation("weight" if columns < 3 else "w", shown[i].weight)
            panel.set_title(title, fontsize=8 if columns < 3 else 7, pad=1)
        else:
            rest = number_label(sum(member.weight for member in members[i:]))
            panel.text(0.5, 0.5, f"{len(members) - i} more,\nof weight\n{rest}", ha="center", va="center", fontsize=8)
            panel.set_axis_off()
