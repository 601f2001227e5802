"""Models from PuLP and back, in either version, and their proofs as VIPR."""

import warnings
from fractions import Fraction

import pulp
import pytest

from lp_models import Model, ModelWarning
from reference import InputError


def pulp_problem(share=0.25, category="Continuous"):
    problem = pulp.LpProblem("mine", pulp.LpMaximize)
    x, y = problem.add_variable("x", -1, 3, category), problem.add_variable("y", None, None)
    problem += x + 2 * y + 5
    problem += share * x + y <= 1, "share"
    problem += x - y >= -7
    return problem


def test_the_keys_are_pulps_names():
    s = Model.from_pulp(pulp_problem()).solve()
    assert (s.value, s.values, s.duals) == (Fraction(17, 2), {"x": 3, "y": Fraction(1, 4)}, {"share": 2, "_C1": 0})


def test_a_problem_that_pulp_has_solved_without_an_objective():
    problem = pulp.LpProblem("mine")
    problem += problem.add_variable("x", cat="Binary") * 2 >= 1
    problem.solve(pulp.HiGHS(msg=False))
    assert Model.from_pulp(problem).solve().values == {"x": 1}


def test_rounded_fractions_are_taken_as_such_on_request():
    with pytest.warns(ModelWarning, match="fractions=True"):
        assert Model.from_pulp(pulp_problem(1 / 3)).solve().value != 8
    with warnings.catch_warnings(action="error", category=ModelWarning):
        assert Model.from_pulp(pulp_problem(1 / 3), fractions=True).solve().value == 8


@pytest.mark.parametrize("category", ["Continuous", "Integer"])
def test_there_and_back(category):
    first = Model.from_pulp(pulp_problem(category=category))
    first.add(2 * first.variables["x"] <= 5, key="half")
    (problem := first.to_pulp()).solve(pulp.HiGHS(msg=False))
    assert first.solve() == Model.from_pulp(problem).solve()
    assert problem.objective.value() == first.solve().value == {"Continuous": 8.25, "Integer": 8}[category]


def test_keys_that_pulp_would_confuse_stay_apart():
    m = Model("max")
    keys = ["a b", "a_b", ("a", "b"), "a-b", 1, "x_1", "é", ()]
    m.objective = sum(m.variable(key, upper=i) for i, key in enumerate(keys))
    for key in keys:
        m.add(m.variables[key] >= 0, key=key)
    back = Model.from_pulp(m.to_pulp())
    assert len(back.variables) == len(back.rows) == len(keys) and back.solve().values["a_b"] == 1


def test_what_pulp_cannot_hold_is_said():
    m = Model()
    m.add(m.variable("x") >= "1/3")
    m.separate(lambda values: [])
    with pytest.warns(ModelWarning, match="such as 1/3"), pytest.warns(ModelWarning, match="takes no oracle"):
        m.to_pulp()
    with pytest.raises(InputError, match=r"takes a pulp\.LpProblem"):
        Model.from_pulp(m)


def test_only_an_lps_multipliers_make_a_vipr_file(tmp_path):
    with pytest.raises(InputError, match="branch and bound"):
        Model.from_pulp(pulp_problem(category="Integer")).solve().to_vipr(tmp_path / "a.vipr")
    m = Model("max")
    m.objective = m.variable("x")
    with pytest.raises(InputError, match="unbounded"):
        m.solve().to_vipr(tmp_path / "a.vipr")
