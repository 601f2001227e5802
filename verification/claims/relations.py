"""§7."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from lp_models.core.solve import solve
from lp_models.core.solvers import Solver
from lp_models.packings.odd_cuts import OddCuts
from lp_models.packings.one_packing import cut_primal
from lp_models.packings.perfect_matchings import PerfectMatchings
from reference.records.numbers import Exact, ratio
from verification.claims import witnesses
from verification.claims.claim import Claim, Scope, equal
from verification.conjectures.conjecture import Trial
from verification.reductions import one_packing as reductions

MATCHINGS = Scope("matching-1-packing", sizes=(3, 5), share=0.25)
T_JOINS = Scope("t-join-1-packing", sizes=(3, 5), share=0.2)


def _exists(trial: Trial) -> bool:
    return trial.result.status == "optimal"


def _equivalence(trial: Trial) -> Iterator[tuple[object, object]]:
    problem = trial.instance, Solver(), False
    yield reductions.decision_by_maximum(*problem), _exists(trial)
    yield reductions.decision_by_least_cost(*problem), _exists(trial)
    yield reductions.maximum_by_decision(*problem), reductions.maximum_packing(*problem)


def _fixed_n(trial: Trial) -> Iterator[tuple[bool, bool]]:
    G = trial.instance
    if G.n % 2 == 0:
        raised = replace(G, cost=tuple(c + witnesses.BIG_N for c in G.cost))
        optimum = solve(cut_primal(OddCuts(raised), raised.cost, degrees=False), Solver()).value
        yield optimum is not None and optimum <= sum(G.cost) + ratio(G.n, 2) * witnesses.BIG_N, _exists(trial)


def _symbolic_n(trial: Trial) -> Iterator[tuple[Exact | None, Exact | None]]:
    if trial.instance.n % 2 == 0:
        yield reductions.matching_cost_by_t_joins(trial.instance, Solver()), trial.result.value


def _lengths(trial: Trial) -> Iterator[tuple[int, int]]:
    if columns := PerfectMatchings(trial.instance).listing():
        yield len(trial.instance.cost), len(columns)


CLAIMS = [
    Claim(
        "section-7-equivalence",
        T_JOINS,
        equal(
            "The maximum packing and the 1-packing decision answer each other; the least cost answers both.",
            _equivalence,
        ),
    ),
    Claim(
        "section-7-column-cost",
        MATCHINGS,
        equal("The product c·x in (44) is defined: there are as many edges as perfect matchings.", _lengths),
        equal(
            "With c(M) as the cost of a column, (44)–(47) has the optimum of the cut formulation.",
            lambda t: [(t.solve("columns").value, t.result.value)],
        ),
        lambda: [witnesses.matrix([[1, 0], [0, 1]])],
    ),
    Claim(
        "section-7-unit-costs",
        MATCHINGS,
        equal(
            "With T = V and c ≡ 1, (34)–(37) has the optimum n/2 exactly if perfect matchings have a 1-packing.",
            lambda t: (
                []
                if t.instance.n % 2
                else [(reductions.matching_decision_by_t_joins(t.instance, Solver()), _exists(t))]
            ),
        ),
    ),
    Claim(
        "section-7-big-n",
        MATCHINGS,
        equal(
            f"With the costs c + N for a number N, here {witnesses.BIG_N}, "
            f"an optimum of at most c(E) + Nn/2 means that perfect matchings have a 1-packing.",
            _fixed_n,
        ),
        equal("It does for a symbolic N, and the rest of the optimum is then their least cost.", _symbolic_n),
        lambda: [witnesses.almost_a_matching()],
    ),
]
