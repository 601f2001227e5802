"""What the harness and the command line need to know about a problem."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from random import Random
from typing import TYPE_CHECKING, Any, ClassVar, TypeAlias, TypeVar

from reference.records.errors import InputError
from reference.records.graph import Graph
from reference.records.result import AnyResult
from verification.formats.results import as_result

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
    #: The first is the default.
    methods: ClassVar[tuple[str, ...]]
    families: ClassVar[tuple[str, ...]]
    primal_type: ClassVar[type]
    dual_type: ClassVar[type]

    @abstractmethod
    def instance(self, G: Graph, options: Options) -> Any:
        """Read and validate the input."""

    @abstractmethod
    def solve(self, G: Graph, options: Options, method: str | None, solver: Solver) -> AnyResult:
        """Answer with a full certificate. Only problems that rest on an LP use the solver."""

    @abstractmethod
    def check(self, instance: Any, result: AnyResult) -> None:
        """Check 1. Raises ``CertificateError``."""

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

    def read_result(self, instance: Any, answer: Any) -> AnyResult:
        """A ``Result`` as it is, or one read from the document of a result file."""
        return as_result(self.name, self.primal_type, self.dual_type, instance, answer)

    def call(self, function: Callable[..., Answer], G: Graph, options: Options, **more: Any) -> Answer:
        """Call a function that takes the arguments of this problem's function in ``reference``."""
        return function(G, **options, **more)

    def solve_uncertified(self, G: Graph, options: Options, method: str | None, solver: Solver) -> AnyResult:
        """Answer, leaving out a certificate that would cost far more than the answer."""
        return self.solve(G, options, method, solver)

    def assumption(self, instance: Any, result: AnyResult) -> str:
        """What a result that passed :meth:`check` still takes on trust, as the end of a sentence."""
        return ""

    def methods_for(self, instance: Any) -> tuple[str, ...]:
        """The methods that apply to an instance."""
        return self.methods

    def require_options(self, options: Options) -> None:
        for option in options:
            if option not in self.options:
                raise InputError(f"{self.name} has no option {option!r}; it has {', '.join(self.options)}")

    def seeded(self, seed: int, size: int = DEFAULT_SIZE, family: str | None = None) -> Graph:
        """The instance with this seed. Consecutive seeds go round the families."""
        family = family or self.families[seed % len(self.families)]
        if family not in self.families:
            raise InputError(f"{self.name} has no family {family!r}; it has {', '.join(self.families)}")
        G = self.generate(Random(f"{self.name} {seed}"), size, family)
        G.graph["family"] = family
        return G
