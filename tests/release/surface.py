"""Describes the public surface of the parapack that is imported, and saves what a release has to be held to.

Run with a release's code first on the import path, ``python tests/release/surface.py FOLDER`` writes
``surface.json``, and pairs of instance and result files for every problem.
"""

import dataclasses
import inspect
import json
import subprocess
import sys
from pathlib import Path

import lp_models
import reference
import verification
from verification.cli.main import parapack
from verification.problems.registry import PROBLEMS, find_problem


def parameters(function):
    return [
        [
            p.name,
            p.kind.name,
            "required" if p.default is p.empty else "callable" if callable(p.default) else repr(p.default),
        ]
        for p in inspect.signature(function).parameters.values()
    ]


def members(kind):
    """The fields, properties and methods of a class; a method with its parameters."""
    found = {field.name: None for field in dataclasses.fields(kind)} if dataclasses.is_dataclass(kind) else {}
    for name, member in inspect.getmembers(kind):
        if not name.startswith("_") and name not in found:
            found[name] = parameters(member) if inspect.isfunction(member) or inspect.ismethod(member) else None
    return found


def public_names():
    names = {}
    for package in (reference, lp_models, verification):
        for name in package.__all__:
            thing = getattr(package, name)
            if inspect.ismodule(thing):
                entry = {"parameters": [], "members": dict.fromkeys(thing.__all__)}
            elif inspect.isclass(thing) and issubclass(thing, Exception):
                entry = {"bases": [base.__name__ for base in thing.__mro__]}
            else:
                entry = {"parameters": parameters(thing), "members": members(thing) if inspect.isclass(thing) else {}}
            names[f"{package.__name__}.{name}"] = entry
    return names


def commands():
    def flag(parameter):
        about = parameter.to_info_dict()
        default = about["default"] if isinstance(about["default"], int | float | str) else None
        entry = {"takes a value": not about.get("is_flag"), "required": about["required"], "default": default}
        return entry | {"choices": list(about["type"].get("choices", ()))}

    return {
        name: {word: flag(p) for p in command.params for word in (*p.opts, *p.secondary_opts)}
        for name, command in parapack.commands.items()
    }


def problems():
    def record(kind):
        return [field.name for field in dataclasses.fields(kind)]

    return {
        name: {key: list(getattr(problem, key)) for key in ("options", "methods", "families")}
        | {"primal": record(problem.primal_type), "dual": record(problem.dual_type)}
        for name, problem in zip(PROBLEMS, map(find_problem, PROBLEMS), strict=True)
    }


def command(*arguments):
    start = [sys.executable, "-c", "from verification.cli.main import main; main()"]
    return subprocess.run([*start, *map(str, arguments)], capture_output=True, encoding="utf-8", check=True).stdout


def claim_ids():
    return [line.partition(":")[0] for line in command("claims", "--list").splitlines()]


def wanted_seeds(name):
    """The first seed of each kind of answer: optimal, infeasible, split, with roots, or above 12 nodes."""
    kinds = {}
    for size, seeds in ((7, range(40)), (14, range(2) if "b" in find_problem(name).options else ())):
        for seed in seeds:
            G = verification.generate(name, seed, size=size)
            result = verification.solve(name, G)
            traits = (getattr(result.dual, "split", None) is None, G.graph.get("intersecting"), size)
            if result.value != 0:
                kinds.setdefault((result.status, *traits), (seed, size))
    return kinds.values()


def save(folder):
    surface = {"names": public_names(), "commands": commands(), "problems": problems(), "claims": claim_ids()}
    lines = [f"{json.dumps(part)}: {json.dumps(value, ensure_ascii=False)}" for part, value in surface.items()]
    (folder / "surface.json").write_text("{" + ",\n".join(lines) + "}\n", encoding="utf-8")
    for name in PROBLEMS:
        for seed, size in wanted_seeds(name):
            instance = folder / f"{name}.{size}-{seed}.instance.json"
            command("generate", name, "--seed", seed, "--size", size, "-o", instance)
            result = command("solve", name, instance, "--json")
            (folder / f"{name}.{size}-{seed}.result.json").write_text(result, encoding="utf-8")


if __name__ == "__main__":
    save(Path(sys.argv[1]))
