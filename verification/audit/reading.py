"""The check ``reading``: the algorithms and the checker, which read an instance separately, read the same one."""

from __future__ import annotations

from random import Random
from typing import Any

from reference.records.oracle import members
from verification.interface.refusal import require

#: The two set functions are compared on all sets if there are no more than this, and else on this many.
SETS = 256


def check_reading(instance: Any, reading: Any) -> None:
    checked = {name: getattr(reading.graph, name) for name in ("nodes", "tails", "heads")}
    checked |= {name: part for name, part in vars(reading).items() if name != "graph" and part not in (None, ())}
    if b := checked.pop("b", None):
        rng = Random(instance.n)
        for X in range(2**instance.n) if 2**instance.n <= SETS else (rng.getrandbits(instance.n) for _ in range(SETS)):
            values = instance.b(X), b.value(frozenset(members(X)))
            require(
                values[0] == values[1], "b", "on {} it is read as {} and as {}", instance.named(members(X)), *values
            )
    for name, part in checked.items():
        read = getattr(instance, name)
        require(read == part, name, "the algorithms read {}, and the checker {}", read, part)
