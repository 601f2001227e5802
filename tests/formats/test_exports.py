from collections import Counter
from fractions import Fraction

import highspy
import networkx as nx
import pytest

import verification
from lp_models import Solver
from reference import InputError
from tests.support import HAIR, kink, network
from verification import FileWarning, export
from verification.problems.registry import PROBLEMS, find_problem

pytestmark = pytest.mark.filterwarnings("ignore::verification.FileWarning")


def redo_vipr(text):
    """Parse a certificate and redo its sum. Gives the optimum that it proves, or None for infeasible."""
    words = iter(word for line in text.splitlines() if not line.startswith("%") for word in line.split())

    def expect(*expected):
        assert [next(words) for _ in expected] == list(expected)

    def vector():
        count = next(words)
        return objective if count == "OBJ" else {int(next(words)): Fraction(next(words)) for _ in range(int(count))}

    def row():
        next(words)
        return {"G": 1, "E": 0, "L": -1}[next(words)], Fraction(next(words)), vector()

    expect("VER", "1.0", "VAR")
    names = [next(words) for _ in range(int(next(words)))]
    expect("INT", "0", "OBJ")
    direction = {"min": 1, "max": -1}[next(words)]
    objective = vector()
    expect("CON")
    count, bounds = int(next(words)), int(next(words))
    rows = [row() for _ in range(count)]
    assert len(set(names)) == len(names) and all(len(terms) == 1 for *_, terms in rows[:bounds])
    expect("RTP")
    value = None
    if next(words) == "range":
        value = Fraction(next(words))
        expect(str(value), "SOL", "1", "optimum")
        point = vector()
        for sense, rhs, terms in (*rows, (0, value, objective)):
            slack = sum(a * point.get(j, 0) for j, a in terms.items()) - rhs
            assert slack * sense >= 0 if sense else slack == 0
    else:
        expect("SOL", "0")
    expect("DER", "1")
    sense, rhs, terms = row()
    expect("{", "lin")
    total, right = Counter(), 0
    for i, multiplier in vector().items():
        assert multiplier * rows[i][0] * sense >= 0
        right += multiplier * rows[i][1]
        total.update({j: multiplier * a for j, a in rows[i][2].items()})
    expect("}", "-1")
    assert ({j: a for j, a in total.items() if a}, right, next(words, None)) == (terms, rhs, None)
    assert (
        (sense, terms) == (1, {}) and rhs > 0 if value is None else (sense, rhs, terms) == (direction, value, objective)
    )
    return value


@pytest.mark.parametrize("name", PROBLEMS)
@pytest.mark.parametrize("dual", [False, True])
def test_every_twin_in_every_format(name, dual, tmp_path):
    problem = find_problem(name)
    G, value = next(
        (G, x) for seed in range(0, 99, 3) if (x := verification.solve(name, G := problem.seeded(seed)).value)
    )
    for number, twin in enumerate(problem.twins(problem.instance(G, {}), Solver()), 1):
        for suffix in ("vipr", "lp", "mps"):
            export(name, G, file := tmp_path / f"a.{suffix}", dual=dual, twin=number)
            if suffix == "vipr":
                assert redo_vipr(file.read_text(encoding="utf-8")) == twin.objective(value)
                continue
            model = highspy.Highs()
            model.setOptionValue("output_flag", False)
            assert model.readModel(str(file)) == model.run() == highspy.HighsStatus.kOk
            sign = (twin.dual if dual else twin.primal).sign if suffix == "mps" else 1
            assert sign * model.getObjectiveValue() == pytest.approx(float(twin.objective(value)))


def test_infeasibility_by_a_hair(tmp_path):
    G = network([-6, 6], [(0, 1), (0, 1)], capacity=[1, 5 - HAIR])
    export("balanced-flow", G, tmp_path / "a.vipr")
    assert redo_vipr((tmp_path / "a.vipr").read_text(encoding="utf-8")) is None
    with pytest.raises(InputError, match="unbounded"):
        export("balanced-flow", G, tmp_path / "a.vipr", dual=True)
    with pytest.warns(FileWarning, match="rounded"):
        export("balanced-flow", G, tmp_path / "a.lp")


def test_a_tampered_certificate_does_not_add_up(tmp_path):
    export("balanced-flow", kink(), tmp_path / "a.vipr")
    with pytest.raises(AssertionError):
        redo_vipr((tmp_path / "a.vipr").read_text(encoding="utf-8").replace(" E -1 ", " E -2 ", 1))


def test_rows_carry_equation_numbers_and_only_the_legend_has_names(tmp_path, recwarn):
    export("balanced-flow", nx.relabel_nodes(kink(), {0: "evil\nEnd"}), tmp_path / "a.lp")
    text = (tmp_path / "a.lp").read_text(encoding="utf-8")
    assert all(f" eq{number}_" in text for number in (2, 3, 4)) and text.count("\nEnd") == 1 and not recwarn
    assert "\\ node 0: 'evil\\nEnd'\n" in text and "\\ edge 0: 'evil\\nEnd' to 3\n" in text


def test_a_partly_listed_program_says_what_it_proves(tmp_path):
    with pytest.warns(FileWarning, match="Only the rows"):
        export("min-t-join", nx.cycle_graph(30), tmp_path / "a.vipr", terminals=[0, 7])
    text = (tmp_path / "a.vipr").read_text(encoding="utf-8")
    assert redo_vipr(text) == 7 and "% Only the rows" in text


@pytest.mark.parametrize("suffix", ["lp", "mps"])
def test_the_integer_program(suffix, tmp_path):
    G = verification.generate("submodular-flow", 1)
    export("submodular-flow", G, file := tmp_path / f"a.{suffix}")
    model = highspy.Highs()
    model.readModel(str(file))
    model.run()
    assert abs(model.getObjectiveValue()) == pytest.approx(verification.solve("submodular-flow", G).value)
