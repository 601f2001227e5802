import json
from pathlib import Path

import pytest


def test_every_recorded_answer_comes_out_and_is_proved(parapack, real_data):
    for row in json.loads((real_data / "expected.json").read_text()):
        problem, file, *flags = row["solve"]
        status, out, _ = parapack("solve", problem, real_data / file, *flags, "--json")
        assert (status, json.loads(out)["status"], json.loads(out)["value"]) == (0, row["status"], row["value"]), row
        Path("result.json").write_text(out)
        assert parapack("check", problem, real_data / file, "result.json", *flags)[0] == 0, row


@pytest.mark.parametrize("file", ["dimacs/netgen_8_08a.min", "tntp/SiouxFalls_net.tntp", "tntp/Anaheim_net.tntp"])
def test_real_networks_verify(parapack, real_data, file):
    assert parapack("verify", "balanced-flow", real_data / file)[0] == 0
