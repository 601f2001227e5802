"""What the harness and the command line need to know about a problem."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from random import Random
from typing import TYPE_CHECKING, Any, ClassVar, TypeAlias, TypeVar

from reference.records.errors import InputError
from reference.records.graph import Graph
from reference.records.result import AnyResult
from verification.checkers.graph import Graph as CheckedGraph
from verification.checkers.problems import Proved, prove, read_instance
from verification.formats.results import as_result, result_document
from verification.interface.refusal import public_errors

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from lp_models.core.solvers import Solver
    from lp_models.core.twin import Twin
    from reference.records.numbers import Exact

#: Keyword arguments that say how to read a graph, such as ``weight="length"``.
Options: TypeAlias = Mapping[str, Any]
Answer = TypeVar("Answer")

DEFAULT_SIZE = 7


class Problem(ABC):
    """Ties together the files of one topic. An instance is whatever record :meth:`instance` returns."""

    name: ClassVar[str]
    directed: ClassVar[bool]
    #: The keyword arguments that it takes.
    options: ClassVar[tuple[str, ...]]
    #: What it reads beyond its options: the edge and node attributes that hold numbers, none of them negative; the
    #: graph attributes that name one node each, such as a root; and whether the node attribute ``bipartite`` counts.
    edge_numbers: tuple[str, ...] = ()
    node_numbers: tuple[str, ...] = ()
    named_nodes: tuple[str, ...] = ()
    sided: bool = False
    #: The first is the default.
    methods: ClassVar[tuple[str, ...]]
    families: ClassVar[tuple[str, ...]]
    #: Families that come only when asked for, since an algorithm or a conjecture need not know what they add.
    named_families: tuple[str, ...] = ()
    #: Families and sizes at which the twins generate their rows or columns, for the default ``verify``.
    beyond_listing: ClassVar[tuple[tuple[str, int], ...]] = ()
    primal_type: ClassVar[type]
    dual_type: ClassVar[type]

    @abstractmethod
    def instance(self, G: Graph, options: Options) -> Any:
        """Read and validate the input."""

    @abstractmethod
    def solve(self, G: Graph, options: Options, method: str | None, solver: Solver) -> AnyResult:
        """Answer with a full certificate. Only problems that rest on an LP use the solver."""

    @abstractmethod
    def twins(self, instance: Any, solver: Solver) -> list[Twin]:
        """The pairs of programs for checks 2–5."""

    @abstractmethod
    def enumerate(self, instance: Any) -> Exact | None:
        """Check 6: the value, or ``None`` if infeasible. Raises ``TooLargeError``."""

    @abstractmethod
    def generate(self, rng: Random, size: int, family: str) -> Graph:
        """An instance of about ``size`` nodes, complete without any options."""

    @abstractmethod
    def plot(self, G: Graph, options: Options, ax: Axes) -> None:
        """Draw the answer."""

    def reading(self, G: Graph, options: Options) -> Any:
        """The instance as the checker reads it, with no code in common with :meth:`instance`."""
        with public_errors():
            return read_instance(self.name, CheckedGraph.from_networkx(G, options))

    def check(self, reading: Any, answer: Any) -> Proved:
        """Check 1, on a ``Result`` or the document of a result file. Raises ``CertificateError``."""
        with public_errors():
            return prove(self.name, reading, answer)

    def with_certificate(self, instance: Any, answer: Any, ours: AnyResult) -> AnyResult:
        """Someone's status, value and solution, with the certificate of our own result."""
        if isinstance(answer, Mapping):
            answer = {**answer, "dual": result_document(ours)["dual"]}
        return replace(self.read_result(instance, answer), dual=ours.dual)

    def read_result(self, instance: Any, answer: Any) -> AnyResult:
        """A ``Result`` as it is, or one read from the document of a result file."""
        return as_result(self.name, self.primal_type, self.dual_type, instance, answer)

    def call(self, function: Callable[..., Answer], G: Graph, options: Options, **more: Any) -> Answer:
        """Call a function that takes the arguments of this problem's function in ``reference``."""
        return function(G, **options, **more)

    def solve_uncertified(self, G: Graph, options: Options, method: str | None, solver: Solver) -> AnyResult:
        """Answer, leaving out a certificate that would cost far more than the answer."""
        return self.solve(G, options, method, solver)

    def methods_for(self, instance: Any) -> tuple[str, ...]:
        """The methods that apply to an instance."""
        return self.methods

    def require_options(self, options: Options) -> None:
        for option in options:
            if option not in self.options:
                raise InputError(f"{self.name} has no option {option!r}; it has {', '.join(self.options)}")

    def taken(self, options: Options) -> dict[str, Any]:
        """A caller's options, once they are known to be this problem's. An iterator is listed, to be read twice."""
        self.require_options(options)
        return {name: list(value) if isinstance(value, Iterator) else value for name, value in options.items()}

    def seeded(self, seed: int, size: int = DEFAULT_SIZE, family: str | None = None) -> Graph:
        """The instance with this seed. Consecutive seeds go round the families."""
        # The numbers of many-steps grow with the size, so a large run gets that family only by name.
        turns = [name for name in self.families if name != "many-steps" or size <= 20]
        family = family or turns[seed % len(turns)]
        if family not in (known := (*self.families, *self.named_families)):
            raise InputError(f"{self.name} has no family {family!r}; it has {', '.join(known)}")
        G = self.generate(Random(f"{self.name} {seed}"), size, family)
        G.graph["family"] = family
        return G
