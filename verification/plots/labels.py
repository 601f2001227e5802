"""Labels that keep out of each other's way."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from itertools import product
from typing import Any

from matplotlib.axes import Axes
from matplotlib.path import Path
from matplotlib.transforms import Bbox

from verification.plots.style import GREY, INK

_OFFSETS = [
    (radius * math.cos(math.radians(angle)), radius * math.sin(math.radians(angle)))
    for radius in (8, 18, 30, 44, 60, 80, 105)
    for angle in (45, 90, 135, 0, 180, -45, -135, -90, 68, 112, 22, 158)
]


class Labels:
    """Puts each label at the nearest free place. Make it after the axes have their final limits."""

    def __init__(self, ax: Axes, points: Iterable[tuple[float, float]] = ()) -> None:
        self._ax = ax
        self._lines: list[Path] = []
        if figure := ax.get_figure(root=True):
            figure.draw_without_rendering()
        self._taken = [Bbox.from_bounds(x - 5, y - 5, 10, 10) for x, y in map(ax.transData.transform, points)]

    def keep_clear(self, path: Sequence[tuple[float, float]]) -> None:
        """Keep labels off a line, where there is a choice."""
        self._lines.append(Path(self._ax.transData.transform(path)))

    def add(self, text: str, point: tuple[float, float], reach: float = math.inf, **style: Any) -> None:
        """Label a point in plain text; a label with no free place within ``reach`` points is left out."""
        inside = self._ax.get_window_extent()
        style = {"color": INK, "fontsize": 9, "parse_math": False, "zorder": 10, **style}
        label = self._ax.annotate(text, point, (0, 0), textcoords="offset points", **style)
        label.set_in_layout(False)
        offsets = [offset for offset in _OFFSETS if math.hypot(*offset) <= reach]
        for lines, (dx, dy) in product((self._lines, []), offsets):
            label.xyann = dx, dy
            label.set_horizontalalignment("left" if dx > 1 else "right" if dx < -1 else "center")
            label.set_verticalalignment("bottom" if dy > 1 else "top" if dy < -1 else "center")
            box = label.get_window_extent().padded(1.5)
            fits = inside.contains(box.x0, box.y0) and inside.contains(box.x1, box.y1)
            if (
                fits
                and not box.count_overlaps(self._taken)
                and not any(line.intersects_bbox(box, filled=False) for line in lines)
            ):
                self._taken.append(box)
                if math.hypot(dx, dy) > 10:
                    leader = {"arrowstyle": "-", "color": GREY, "linewidth": 0.6, "shrinkA": 0, "shrinkB": 3}
                    self._ax.annotate("", point, (dx, dy), textcoords="offset points", arrowprops=leader)
                return
        label.remove()

    def add_along(self, text: str, places: Sequence[tuple[float, float]], **style: Any) -> None:
        """Write on the first of these places that is free, if any is."""
        label = self._ax.text(0, 0, text, ha="center", va="center", parse_math=False, color=INK, zorder=5, **style)
        label.set_in_layout(False)
        for place in places:
            label.set_position(place)
            if not (box := label.get_window_extent().padded(1)).count_overlaps(self._taken):
                self._taken.append(box)
                return
        label.remove()
