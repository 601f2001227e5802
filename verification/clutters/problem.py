"""What the three problems of a clutter share: their instances, results and checks."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable
from contextlib import suppress
from random import Random
from typing import Any

from lp_models.clutters.oracle import Oracle
from lp_models.clutters.programs import ClutterInstance
from lp_models.core.solvers import Solver
from reference.records.clutters import ClutterResult, MemberPrices
from reference.records.errors import InputError, ParapackError, quietly
from reference.records.graph import Graph
from reference.records.names import Names
from reference.records.numbers import Exact
from reference.records.packing import Packing
from reference.records.parametric import Curve
from reference.records.reasons import too_thin
from reference.records.result import AnyResult, Trace, require_method
from reference.records.tables import Inputs
from verification.audit.audit import Audit, AuditedProblem
from verification.audit.duality import check_points, check_ray
from verification.clutters.family import EdgeFamily
from verification.enumeration.subsets import TooLargeError
from verification.generators import clutters as generators
from verification.interface.problem import Options
from verification.interface.refusal import CertificateError, require

#: Beyond so many edges or members, the checks do without the listing.
MOST_EDGES, MOST_MEMBERS = 18, 5000
_DRAWS, _QUESTIONS = 8, 12


class ClutterProblem(AuditedProblem):
    has_checker = False
    methods: tuple[str, ...] = ("columns",)
    primal_type, dual_type = Packing, MemberPrices
    #: Its name as an attribute of the clutter, and the edge attributes that it reads.
    part: str
    numbers: tuple[str, ...] = ("capacity",)

    def __init__(self, family: EdgeFamily) -> None:
        self.family, self.name, self.directed = family, f"{family.name}.{self.part}", family.directed
        self.options = (*["terminals"] * family.terminals, *self.numbers)
        self.named_nodes, self.simple = family.named_nodes, not family.multigraph
        self.families = generators.DIRECTED if family.directed else generators.UNDIRECTED
        if family.generate:
            self.families = ("own",)
        elif family.multigraph:
            self.families += (generators.PARALLEL,)
        else:
            self.named_families = (generators.PARALLEL,)

    @abstractmethod
    def instance(self, G: Graph, options: Options) -> ClutterInstance: ...

    @abstractmethod
    def answer(self, instance: ClutterInstance, method: str, solver: Solver) -> ClutterResult: ...

    def solve(self, G: Graph, options: Options, method: str | None, solver: Solver) -> ClutterResult:
        require_method(method := method or self.methods[0], self.methods)
        return self.answer(self.instance(G, options), method, solver)

    def result(
        self,
        instance: ClutterInstance,
        value: Exact | None,
        packing: Packing,
        prices: MemberPrices,
        trace: Trace[Any],
        *searches: str,
        curve: Callable[[], Curve] | None = None,
    ) -> ClutterResult:
        """Infeasible if there is no value."""
        why = ""
        if value is None:
            names = Names(instance.nodes, instance.edges, self.directed)
            priced = {e: price for e, price in enumerate(prices.edges) if price}
            has_members = instance.oracle.lightest([1] * instance.m) is not None
            why = too_thin(instance, priced if has_members else {}, prices.least, "member", names)
        trace = Trace(trace.method, trace.steps, {**trace.counts, "oracle calls": instance.oracle.calls})
        read = Inputs(instance.nodes, self.directed, {name: getattr(instance, name) for name in self.numbers})
        stated: Any = ("infeasible", None, None) if value is None else ("optimal", value, packing)
        rests_on = instance.oracle.name, *searches
        return ClutterResult(self.name, *stated, prices, trace, instance.edges, read, why, rests_on, curve)  # type: ignore[call-arg]

    def check_certificate(self, instance: ClutterInstance, result: AnyResult, solver: Solver) -> None:
        """Weak duality in the twin. The oracle confirms each member, and that no other pays too little."""
        (check_points if result.status == "optimal" else check_ray)(self.twins(instance, solver)[0], result)

    def proved(self, G: Graph, options: Options, answer: Any) -> str | None:
        instance = self.instance(G, options)
        self._check(instance, self.read_result(instance, answer), Solver())
        return instance.oracle.assumption

    def _check(self, instance: ClutterInstance, result: AnyResult, solver: Solver) -> None:
        prices, names = result.dual, Names(instance.nodes, instance.edges, self.directed)
        require(isinstance(prices, MemberPrices), "dual", "the certificate is not the prices of a clutter's problem")
        require(result.edges in (instance.edges, ()), "edges", "the result belongs to a graph with other edges")
        for part in (prices.edges, prices.upper, prices.lower):
            require(len(part) in (0, instance.m), "dual", "there are {} prices for {} edges", len(part), instance.m)
        for member in result.primal.packing if result.primal else ():
            edges = frozenset(member.edges)
            is_set = len(edges) == len(member.edges) and edges <= set(range(instance.m))
            require(is_set, "member", "{} is no set of the graph's edges", member.edges)
            if (found := instance.oracle.within(edges)) != edges:
                fault = "is no member" if found is None else f"holds the smaller member {names.edge_set(found)}"
                raise CertificateError("member", f"{names.edge_set(edges)} {fault}")
        try:
            self.check_certificate(instance, result, solver)
        except InputError:
            raise
        except ValueError as error:  # A price on a row that the program lacks.
            raise CertificateError("dual", str(error)) from None

    def audit_further(self, audit: Audit, G: Graph, options: Options, results: dict[str, AnyResult]) -> None:
        """The oracle against the listing, under costs drawn at random and then by proving each result without it."""
        instance = self.instance(G, options)
        if instance.oracle.listed is not None:
            return
        with audit.check("oracle"):
            listing = small_listing(instance)
            _compare(instance, listing)
            for result in results.values():
                self._check(instance.asking(listing), result, audit.solver)

    def audit_twins(self, audit: Audit, instance: Any, results: dict[str, AnyResult], subject: str) -> None:
        audit.assumptions.add(instance.oracle.assumption)
        super().audit_twins(audit, instance, results, subject)

    def generate(self, rng: Random, size: int, family: str) -> Graph:
        """A graph without a member, or one that is refused, is drawn again in most families."""
        own = self.family
        if own.generate:
            return own.generate(rng, size)
        for draw in range(4 * _DRAWS):
            G = generators.generate(rng, size, family, own.directed, own.multigraph, own.terminals, own.named_nodes)
            with suppress(ParapackError), quietly():
                instance = self.instance(G, {})
                if instance.oracle.lightest([1] * instance.m) or draw >= _DRAWS or family in ("tiny", "disconnected"):
                    return self.dressed(rng, G)
        return G

    def dressed(self, rng: Random, G: Graph) -> Graph:
        """A graph with capacities, as an instance of this problem."""
        return G


def small_listing(instance: ClutterInstance) -> Oracle:
    if instance.m > MOST_EDGES or (listing := instance.oracle.by_listing(MOST_MEMBERS)) is None:
        raise TooLargeError
    return listing


def _compare(instance: ClutterInstance, listing: Oracle) -> None:
    oracle, rng, listed = instance.oracle, Random(instance.m), set(listing.listed or ())
    show = Names(instance.nodes, instance.edges, instance.directed).edge_set
    for top in [2, 9, 10**20] * (_QUESTIONS // 3):
        # Long costs differ in their last digits alone, where floats cannot follow.
        cost = [rng.choice([1, -1][: 1 + oracle.signed]) * (top - rng.randrange(min(top, 9))) for _ in instance.edges]
        given, best = oracle.lightest(cost), listing.lightest(cost)
        if given is None:
            require(best is None, "member", "{} gives None, but {} is listed", oracle.name, show(best or ()))
        else:
            require(given in listed, "member", "{} gives {}, which is not listed", oracle.name, show(given))
            paid, least = (sum(cost[e] for e in member) for member in (given, best or ()))
            message = "{} gives {} at the cost {}, but the listed {} costs {}"
            require(paid == least, "cost", message, oracle.name, show(given), paid, show(best or ()), least)
