"""How a statement of the thesis is written down."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from random import Random
from typing import Any

from reference.records.graph import Graph
from reference.records.numbers import Exact
from verification.conjectures.conjecture import Conjecture, Trial
from verification.interface.problem import Options

#: A literal run of printed pseudocode is given up after this many iterations.
STEP_LIMIT = 60


@dataclass(frozen=True)
class Scope:
    """The instances that a statement is tried on: the problem's own families, unless it has a ``generator``.

    ``share`` thins out the instances for statements that solve LPs or enumerate much.
    """

    problem: str
    options: Options = field(default_factory=dict)
    families: Sequence[str] = ()
    sizes: Sequence[int] = (3, 5, 7)
    generator: Callable[[Random], Graph] | None = None
    share: float = 1.0

    def but(self, **changes: Any) -> Scope:
        return replace(self, **changes)


@dataclass(frozen=True)
class Statement:
    """``hypothesis`` yields each case within an instance that meets it: a pair of cuts, say, or of steps.

    ``conclusion`` and ``tight`` take the items of one case as their arguments.
    """

    wording: str
    hypothesis: Callable[[Trial], Iterable[tuple[Any, ...]]]
    conclusion: Callable[..., bool]
    tight: Callable[..., bool] | None = None

    def conjecture(self, scope: Scope) -> Conjecture:
        @lru_cache(maxsize=1)
        def cases(trial: Trial) -> list[tuple[Any, ...]]:
            return list(self.hypothesis(trial))

        tight = self.tight
        return Conjecture(
            scope.problem,
            lambda trial: all(self.conclusion(*case) for case in cases(trial)),
            lambda trial: bool(cases(trial)),
            tight and (lambda trial: any(tight(*case) for case in cases(trial))),
            scope.options,
        )


def at_most(wording: str, pairs: Callable[[Trial], Iterable[tuple[Exact, Exact]]]) -> Statement:
    """In each case the first number is at most the second."""
    return Statement(wording, pairs, lambda left, right: left <= right, lambda left, right: left == right)


def equal(wording: str, pairs: Callable[[Trial], Iterable[tuple[object, object]]]) -> Statement:
    """In each case the two are the same. An equation is tight wherever it holds."""
    return Statement(wording, pairs, lambda left, right: left == right, lambda left, right: left == right)


def has_mean(mean: Exact, total: Exact, size: Exact) -> bool:
    """The conclusion that a cut attains a ratio."""
    return size > 0 and total == mean * size


@dataclass(frozen=True)
class Growth:
    """An asymptotic bound: what is counted on an instance, and the expression inside the O."""

    wording: str
    count: Callable[[Trial], int]
    bound_name: str
    bound: Callable[[Trial], float]


@dataclass(frozen=True)
class Claim:
    """With a ``repair`` the verdict on record is "refuted as printed". ``witnesses`` are tried first."""

    id: str
    scope: Scope
    printed: Statement | Growth
    repair: Statement | None = None
    witnesses: Callable[[], Iterable[Graph]] = tuple

    @property
    def wording(self) -> str:
        return self.printed.wording

    @property
    def recorded(self) -> str:
        return "asymptotic" if isinstance(self.printed, Growth) else "refuted as printed" if self.repair else "held"
