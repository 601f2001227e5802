"""The benchmark's plumbing, at its smallest sizes. No time is asserted."""

import json
from dataclasses import replace

import pytest

from verification.bench.measure import Ours, Row, Theirs, _instance
from verification.bench.table import table
from verification.bench.workloads import WORKLOADS


@pytest.mark.parametrize("name", WORKLOADS)
def test_every_peer_solves_the_same_problem(name):
    workload = WORKLOADS[name]
    G = _instance(name, min(workload.sizes[0], 300), 0)
    for peer in (*workload.peers.values(), *workload.also.values()):
        assert peer(G, 60)[0] == pytest.approx(float(workload.ours(G).value))


def test_the_command(parapack):
    status, out, _ = parapack("bench", "t-join-packing", "--max-size", 20, "--repeats", 1, "--json")
    (row,) = json.loads(out)["rows"]
    assert status == 0 and row["ours"]["approximately"] == pytest.approx(row["peers"]["HiGHS columns"]["value"])


def test_a_time_limit_is_a_lower_bound_and_a_disagreement_shows():
    row = Row("flow-random", 10, Ours(2.0, "1", 1.0, {}, 0.1, None, 1.0), {"HiGHS simplex": Theirs(60, None)})
    assert "≥ 30×" in table([row]) and row.agrees is None
    assert "| NO |" in table([replace(row, peers={"HiGHS simplex": Theirs(1, 1.1)})])
