from itertools import combinations
from pathlib import Path

import networkx as nx
import pytest
from matplotlib.figure import Figure

import reference
import verification
from tests.support import kink, network
from verification.problems.registry import PROBLEMS


def drawn(problem, G, **options):
    ax = Figure(layout="constrained").add_subplot()
    assert verification.plot(problem, G, ax=ax, **options) is ax
    ax.figure.draw_without_rendering()
    return [text for axes in (ax, *ax.child_axes) for text in axes.texts if text.get_text()]


@pytest.mark.parametrize("name", PROBLEMS)
def test_labels_do_not_overlap(name):
    for seed in (1, 4, 7, 8):
        labels = drawn(name, verification.generate(name, seed))
        assert labels and not any(
            a.get_window_extent().overlaps(b.get_window_extent()) for a, b in combinations(labels, 2)
        )


def test_the_minimum_is_exact_and_every_iterate_numbered():
    texts = [label.get_text() for label in drawn("balanced-flow", kink())]
    steps = len(reference.balanced_flow(kink(), method="newton").trace)
    assert "y* = 2/3\nh(y*) = 2/3" in texts
    assert {str(i + 1) for i in range(steps)} <= {part.split()[0] for text in texts for part in text.split(", ")}


def test_node_names_stay_plain_text():
    names = {0: r"$\broken{$", 1: "<b>x</b>"}
    assert set(names.values()) <= {
        label.get_text() for label in drawn("min-t-cut", nx.Graph([names.values()]), terminals="all")
    }
    result = reference.balanced_flow(nx.relabel_nodes(network([-1, 1], [(0, 1), (1, 0)]), names))
    assert "<b>" not in result._repr_html_() + result.trace._repr_html_() and "&lt;b&gt;" in result._repr_html_()


@pytest.mark.parametrize(("suffix", "start"), [("png", b"\x89PNG"), ("svg", b"<?xml"), ("pdf", b"%PDF")])
def test_each_format_is_written_reproducibly(parapack, suffix, start):
    verification.write_graph(kink(), "a.json")
    for name in "ab":
        assert parapack("plot", "balanced-flow", "a.json", "-o", f"{name}.{suffix}")[0] == 0
    assert Path(f"a.{suffix}").read_bytes() == Path(f"b.{suffix}").read_bytes()
    assert Path(f"a.{suffix}").read_bytes().startswith(start)
