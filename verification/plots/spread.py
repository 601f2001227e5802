"""The figure of §3.3 and §4.3: h(y), its wall, and the iterates of a search."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import TypeAlias

from matplotlib.axes import Axes

from reference.records.numbers import Exact, ratio
from reference.records.parametric import Curve, Step
from verification.plots.labels import Labels
from verification.plots.style import (
    BLUE,
    GREEN,
    GREY,
    INK,
    ORANGE,
    RED,
    axes,
    coordinate,
    equation,
    legend_below,
)

Place: TypeAlias = tuple[float, float]


def plot_curve(
    curve: Curve,
    steps: Sequence[Step] = (),
    *,
    at: Exact | None = None,
    lp_values: Mapping[Exact, Exact | None] | None = None,
    staircase: bool = False,
    right: Exact | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw h(y) with its minimum, or with its value ``at`` one y.

    Parameters
    ----------
    steps
        A trace, or the start of one. Its iterates are numbered and their lines drawn.
    lp_values
        Values of h by y from the LP twin, drawn on top.
    staircase
        Also draw ⌈h(y)⌉ at the integers, as in Lemma 4.5.
    right
        The greatest y to show; by default a little beyond the minimum and the iterates.
    """
    ax = axes(ax)
    ax.set_xlabel("y, the least weighted flow on an arc")
    ax.set_ylabel("h(y), the least spread")
    if not curve.points:
        ax.text(0.5, 0.5, "infeasible: no flow exists for any y", ha="center", transform=ax.transAxes)
        ax.set(xticks=[], yticks=[])
        return ax
    lowest = min(curve.points, key=lambda point: point[1])
    end = right or _right_end(curve, max([lowest[0], at or 0, *(lp_values or ())]), steps)
    last = end if curve.wall is None else min(end, curve.wall)
    shown = [*(point for point in curve.points if point[0] < last), (last, curve(last) or 0)]
    path = [(coordinate(y), coordinate(h)) for y, h in shown]
    low, high = min(h for _, h in path), max(h for _, h in path) + staircase
    span = high - low or high or 1
    bottom, top = max(low - 0.6 * span, -0.08 * span), high + 0.2 * span
    ax.set(xlim=(-0.03 * coordinate(end), 1.03 * coordinate(end)), ylim=(bottom, top))
    ax.plot(*zip(*path, strict=True), color=BLUE, linewidth=2.2, label="h(y)", zorder=3)
    kinks = [(coordinate(y), coordinate(h)) for y, h in curve.points if y <= end]
    ax.plot(*zip(*kinks, strict=True), ".", color=BLUE, markersize=7, zorder=3)

    notes, walls = [], []
    if curve.wall is not None and curve.wall < end:
        wall = coordinate(curve.wall)
        ax.axvspan(wall, 1.03 * coordinate(end), facecolor="#F0F0F0", label="no flow", zorder=0)
        ax.axvline(wall, color=GREY, linewidth=1)
        walls.append([(wall, bottom), (wall, top)])
        notes.append((f"wall: {equation('y', curve.wall)}", (wall, bottom + 0.25 * (top - bottom))))
    iterates, tangents = _draw_steps(ax, steps, end)
    if lp_values and (finite := [(coordinate(y), coordinate(h)) for y, h in lp_values.items() if h is not None]):
        ax.plot(*zip(*finite, strict=True), "x", color=INK, markersize=6, label="LP optimum", zorder=6)
    if staircase:
        _draw_staircase(ax, curve, last)

    y, height = lowest if at is None else (at, curve(at))
    star = coordinate(y), coordinate(height or 0)
    ax.plot(*star, "*", color=RED, markersize=14, label="minimum" if at is None else "the given y", zorder=5)
    name = "y*" if at is None else "y"
    caption = f"{equation(name, y)}\n{'no flow' if height is None else equation(f'h({name})', height)}"
    legend_below(ax)
    labels = Labels(ax, [star, *iterates])
    for line in (path, *tangents, *walls):
        labels.keep_clear(line)
    for point, numbers in iterates.items():
        labels.add(", ".join(numbers), point, fontweight="bold")
    labels.add(caption, star, color=RED)
    for text, point in notes:
        labels.add(text, point)
    return ax


def _right_end(curve: Curve, wanted: Exact, steps: Sequence[Step]) -> Exact:
    """Show the iterates, the next kinks and the wall too, unless that would squeeze the minimum into a corner."""
    beyond = [y for y, _ in curve.points if y > wanted]
    others = [*(step.parameter for step in steps), *beyond[:3]]
    limit = (3 if wanted == curve.wall else 6) * wanted or max(beyond[:3], default=0)
    return ratio(max([wanted, *(y for y in others if y <= limit)]) * 6, 5) or 1


def _draw_steps(ax: Axes, steps: Sequence[Step], end: Exact) -> tuple[dict[Place, list[str]], list[list[Place]]]:
    """Draw the iterates and their lines. Gives the iterates' labels by place, and the lines."""
    names: dict[Place, list[str]] = {}
    kinds: dict[tuple[str, str], list[Place]] = {}
    lines: list[list[Place]] = []
    bottom, top = ax.get_ylim()
    for number, step in enumerate(steps, 1):
        name, place = str(number), (coordinate(min(step.parameter, end)), bottom + 0.05 * (top - bottom))
        if step.value is not None and step.slope is not None:
            ends = ((y, step.value + step.slope * (y - step.parameter)) for y in (0, end))
            lines.append([(coordinate(y), coordinate(h)) for y, h in ends])
            label = None if lines[1:] else "line of a cut"
            ax.plot(*zip(*lines[-1], strict=True), "--", color=ORANGE, linewidth=1, label=label, zorder=2)
        if step.parameter > end:
            kind, name = (">", "iterate further right"), f"{number} ({equation('y', step.parameter)})"
        elif step.value is None:
            kind = "s", "iterate beyond the wall"
        else:
            kind, place = ("o", "iterate"), (place[0], max(coordinate(step.value), place[1]))
        kinds.setdefault(kind, []).append(place)
        names.setdefault(place, []).append(name)
    for (marker, label), points in kinds.items():
        ax.plot(*zip(*points, strict=True), marker, color=ORANGE, markeredgecolor=INK, label=label, zorder=4)
    return names, lines


def _draw_staircase(ax: Axes, curve: Curve, last: Exact) -> None:
    ys = range(0, math.floor(last) + 1, max(1, math.floor(last) // 60))
    heights = [coordinate(math.ceil(curve(y) or 0)) for y in ys]
    style = {"color": GREEN, "linewidth": 1, "marker": "D", "markersize": 4}
    ax.step(list(map(coordinate, ys)), heights, where="mid", label="⌈h(y)⌉ at integer y", **style)  # type: ignore[arg-type]
