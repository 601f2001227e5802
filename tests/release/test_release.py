"""Programs written against a release, and files saved with it, keep working. Each folder here is one release."""

import json
from pathlib import Path

import pytest

import verification
from tests.release import surface

HERE = Path(__file__).parent
RELEASES = {file.parent.name: json.loads(file.read_bytes()) for file in sorted(HERE.glob("*/surface.json"))}
INSTANCES = sorted(HERE.glob("*/*.instance.json"))

released = pytest.mark.parametrize("old", RELEASES.values(), ids=RELEASES)


def assert_takes_the_same_calls(old, new, where):
    required = {p[0] for p in old if p[2] == "required"}  # A default that one of these gains changes no call.
    new = [[*p[:2], "required"] if p[0] in required else p for p in new]
    positional = [p for p in old if p[1].startswith("POSITIONAL")]
    assert new[: len(positional)] == positional, where
    assert [p for p in old if p not in new] == [], where
    assert [p for p in new if p not in old and p[2] == "required" and not p[1].startswith("VAR")] == [], where


@released
def test_names_arguments_and_exception_classes(old):
    now = surface.public_names()
    for name, entry in old["names"].items():
        if "bases" in entry:
            assert set(entry["bases"]) <= set(now[name]["bases"]), name
            continue
        assert_takes_the_same_calls(entry["parameters"], now[name]["parameters"], name)
        for member, parameters in entry["members"].items():
            assert_takes_the_same_calls(parameters or [], now[name]["members"][member] or [], (name, member))


@released
def test_commands_and_flags(old):
    now = surface.commands()
    for command, flags in old["commands"].items():
        for word, flag in flags.items():
            new = now[command][word]
            assert set(flag["choices"]) <= set(new["choices"]), (command, word)
            assert new["takes a value"] == flag["takes a value"] and new["required"] <= flag["required"], (
                command,
                word,
            )
            assert flag["default"] in (None, new["default"]), (command, word)
        assert not [word for word, flag in now[command].items() if flag["required"] and word not in flags]


@released
def test_problems_with_their_options_methods_families_and_records(old):
    now = surface.problems()
    for name, parts in old["problems"].items():
        for part, names in parts.items():
            assert set(names) <= set(now[name][part]), (name, part)
        for record in ("primal", "dual"):
            assert now[name][record][: len(parts[record])] == parts[record]


@released
def test_claim_ids(old):
    assert set(old["claims"]) <= set(surface.claim_ids())


@pytest.mark.parametrize("release", RELEASES)
def test_every_problem_has_saved_files(release):
    saved = {file.name.partition(".")[0] for file in INSTANCES if file.parent.name == release}
    assert saved == set(RELEASES[release]["problems"])


@pytest.mark.parametrize("instance", INSTANCES, ids=lambda file: file.name)
def test_saved_files_are_proved_and_solved_alike(instance, parapack):
    problem, result = instance.name.partition(".")[0], instance.with_name(instance.name.replace(".instance", ".result"))
    value = json.loads(result.read_bytes())["value"]
    status, out, _ = parapack("check", problem, instance, result)
    assert (status, out) == (0, "proved: infeasible\n" if value is None else out)
    assert value is None or out.startswith(f"proved: the optimum is {value}")
    assert str(verification.solve(problem, verification.read_graph(instance)).value) == str(value)
