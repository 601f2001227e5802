import io
from pathlib import Path

import networkx as nx
import pytest

from reference import InputError
from tests.support import ROOT
from verification import Conjecture, read_graph, search

EXAMPLE = ROOT / "examples" / "integer_packing.py"


def test_integer_packing_fails_on_the_petersen_graph(parapack, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.StringIO("C~\nBw\n\nIheA@GUAo\n"))
    status, out, _ = parapack("search", EXAMPLE, "--graphs", "-")
    assert status == 1 and "refuted at instance 2" in out
    assert nx.is_isomorphic(nx.Graph(read_graph("integer_packing-counterexample.json")), nx.petersen_graph())


def test_it_holds_on_the_atlas_and_is_undecided_without_cubic_graphs(parapack):
    assert parapack("search", EXAMPLE, "--graphs", "atlas")[:2] == (
        0,
        "held on the 3 of 169 instances that met the hypothesis\n",
    )
    assert parapack("search", EXAMPLE, "--family", "rings", "--count", 2)[0] == 3


def test_a_broken_file_is_bad_input(parapack):
    for text, message in (("1 / 0", "ZeroDivisionError"), ("x = 1", "one Conjecture")):
        Path("c.py").write_text(text)
        status, _, err = parapack("search", "c.py")
        assert status == 2 and message in err


def test_numbers_nodes_and_edges_shrink():
    finding = search(Conjecture("balanced-flow", lambda trial: (trial.result.value or 0) < 3), family="huge")
    G = finding.counterexample
    assert G.number_of_edges() <= 3 and max(abs(b) for _, b in G.nodes(data="demand")) <= 6


def test_shrinking_keeps_to_the_same_assertion():
    def conclusion(trial):
        assert trial.instance.n < 4
        assert trial.instance.m > 2
        return True

    finding = search(Conjecture("min-t-cut", conclusion), family="snark")
    assert "n < 4" in finding.reason and (len(finding.counterexample), finding.counterexample.size()) == (4, 0)


def test_hypothesis_and_tightness_are_counted():
    def degree(trial):
        return min(d for _, d in trial.graph.degree)

    def value(trial):
        return trial.result.value

    conjecture = Conjecture(
        "min-t-cut", lambda t: value(t) <= degree(t), degree, lambda t: value(t) == degree(t), {"terminals": "all"}
    )
    finding = search(conjecture, "atlas")
    assert finding.counterexample is None and finding.tried > finding.met > finding.tight > 0


def test_plain_graphs_are_dressed_for_directed_problems():
    def with_demands(G):
        H = G.to_directed()
        H.add_nodes_from([(0, {"demand": -1}), (1, {"demand": 1})])
        return [H]

    holds = Conjecture("balanced-flow", lambda trial: trial.result.value != 2)
    with pytest.raises(InputError, match="'dress'"):
        search(holds, [nx.path_graph(3)])
    assert search(Conjecture(holds.problem, holds.conclusion, dress=with_demands), [nx.path_graph(3)]).met == 1


@pytest.mark.parametrize(
    ("conclusion", "message"), [(lambda trial: None, "returned None"), (lambda trial: trial.x, "AttributeError")]
)
def test_a_faulty_conclusion_is_neither_held_nor_refuted(conclusion, message):
    with pytest.raises(InputError, match=message):
        search(Conjecture("min-t-cut", conclusion))
