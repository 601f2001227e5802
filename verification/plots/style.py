"""The look that all figures share, and saving them."""

from __future__ import annotations

import io
from os import PathLike
from pathlib import Path

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from reference.records.errors import InputError
from reference.records.numbers import Exact, format_exact, magnitude
from verification.formats.text import write_whole

# Okabe and Ito's colours, which stay distinct under the common kinds of colour blindness.
BLUE, ORANGE, GREEN, RED, SKY = "#0072B2", "#E69F00", "#009E73", "#D55E00", "#56B4E9"
INK, GREY = "#222222", "#999999"
FIGURE_SIZE = (7.2, 4.6)
FORMATS = ("png", "svg", "pdf")


def axes(ax: Axes | None) -> Axes:
    """The given axes, or those of a new figure."""
    if ax is None:
        import matplotlib.pyplot as plt

        ax = plt.figure(figsize=FIGURE_SIZE, layout="constrained").add_subplot()
    ax.spines[["top", "right"]].set_visible(False)
    return ax


def coordinate(value: Exact) -> float:
    if magnitude(value) > 10**300:
        raise InputError("numbers above 1e300 cannot be drawn; rescale the instance")
    return float(value)


def number_label(value: Exact) -> str:
    """The exact number if it is short enough to read, and otherwise six digits marked as rounded."""
    text = format_exact(value)
    return (text if len(text) <= 16 else f"≈{coordinate(value):.6g}").replace("-", "−")


def equation(name: str, value: Exact) -> str:
    text = number_label(value)
    return f"{name} ≈ {text[1:]}" if text.startswith("≈") else f"{name} = {text}"


def legend_below(ax: Axes, columns: int = 3, gap: float = 0.14) -> None:
    """Under the axes, where it can cover nothing."""
    if ax.get_legend_handles_labels()[0]:
        ax.legend(loc="upper center", bbox_to_anchor=(0.5, -gap), ncols=columns, frameon=False, fontsize=9)


def figure_format(path: str | PathLike[str]) -> str:
    kind = Path(path).suffix.lower().lstrip(".")
    if kind not in FORMATS:
        raise InputError(f"{path}: a figure's name ends in .png, .svg or .pdf")
    return kind


def save_figure(figure: Figure, path: str | PathLike[str]) -> None:
    """Write PNG, SVG or PDF, whole or not at all, and with the same bytes on every run."""
    kind, content = figure_format(path), io.BytesIO()
    undated = {"png": {}, "svg": {"Date": None}, "pdf": {"CreationDate": None}}[kind]
    with mpl.rc_context({"svg.hashsalt": "parapack", "pdf.fonttype": 42}):
        figure.savefig(content, format=kind, dpi=150, metadata=undated)
    write_whole(Path(path), content.getvalue())
