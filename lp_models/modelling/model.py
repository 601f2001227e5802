"""``Model``: a user's own linear program, on the engine that solves the twins."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from dataclasses import replace
from functools import reduce
from itertools import count
from types import MappingProxyType
from typing import Any, Literal

from lp_models.core.program import LinearProgram, label
from lp_models.core.solvers import Solver, as_solver
from lp_models.modelling.coefficients import Coefficients
from lp_models.modelling.expressions import Constraint, Expression, Variable, as_expression, as_row, written
from lp_models.modelling.pulp_problems import as_problem, read_problem
from lp_models.modelling.solution import ModelSolution
from lp_models.modelling.solving import solved
from lp_models.modelling.spread import LeastSpread, least_spread
from lp_models.modelling.statement import LOWER, UPPER, Statement, add_variable, own_rows
from lp_models.modelling.user_oracles import pricing, require_key, separation
from reference.records.errors import InputError
from reference.records.numbers import Exact


class Model:
    """A linear program with exact numbers, to be minimised (``"min"``) or maximised (``"max"``).

    Numbers are ints, Fractions, Decimals or strings such as ``"1/3"``. A float is the decimal that it prints as, and
    the first that looks like a rounded fraction draws a :class:`ModelWarning`.

    >>> m = Model("max")
    >>> x = {v: m.variable(v) for v in "abc"}
    >>> m.objective = sum(x.values())
    >>> for u, v in ("ab", "bc", "ca"):
    ...     m.add(x[u] + x[v] <= 1, key=(u, v))
    >>> s = m.solve()
    >>> print(s.value, s.values["a"], s.duals["a", "b"])
    3/2 1/2 1/2
    """

    __slots__ = ("_numbers", "_statement", "_unnamed", "_variables")  # So that a misspelt objective is an error.

    def __init__(self, sense: Literal["min", "max"] = "min") -> None:
        if sense not in ("min", "max"):
            raise InputError(f'a model\'s sense is "min" or "max", not {sense!r}')
        self._statement = Statement(LinearProgram(sense, "the model"))
        self._numbers, self._unnamed = Coefficients(), 0
        self._variables: dict[Any, Variable] = {}

    @property
    def sense(self) -> str:
        """``"min"`` or ``"max"``."""
        return self._statement.program.direction

    @property
    def variables(self) -> Mapping[Any, Variable]:
        """The listed variables by key, to write further rows with."""
        return MappingProxyType(self._variables)

    @property
    def rows(self) -> Mapping[Any, Constraint]:
        """The listed rows by key."""
        return _Rows(self._statement.program, self._numbers)

    @property
    def objective(self) -> Expression:
        """The expression to minimise or maximise. It is 0 until it is set."""
        costs = [(key, x.cost) for key, x in self._statement.program.variables.items() if x.cost]
        return Expression(self._numbers, costs, self._statement.constant)

    @objective.setter
    def objective(self, value: object) -> None:
        expression, variables = as_expression(value, self._numbers), self._statement.program.variables
        costs = expression.terms
        changed = {key: costs.get(key, 0) for key, x in variables.items() if x.cost != costs.get(key, 0)}
        self._require_no_members(changed, "the objective gives a new cost to")
        variables |= {key: replace(variables[key], cost=cost) for key, cost in changed.items()}
        self._statement.constant = expression.constant

    def variable(self, key: Any, lower: object = 0, upper: object = None, integer: bool = False) -> Variable:
        """A new variable, under any hashable key. A bound of ``None`` is none, so ``lower=None`` makes it free."""
        program = self._statement.program
        if require_key(key) in program.variables:
            raise InputError(f"the model has a variable with the key {key!r} already; it is variables[{key!r}]")
        if clash := [name for name in ((LOWER, key), (UPPER, key)) if name in program.rows]:
            raise InputError(f"a row has the key {clash[0]!r}, which belongs to a bound of this variable")
        self._require_no_members([key], "the new variable has a key like")
        add_variable(program, key, *self._numbers.bounds(lower, upper, label(key)))
        if integer:
            program.integer.add(key)
        self._variables[key] = Variable(self._numbers, key)
        return self._variables[key]

    def sum(self, terms: Iterable[Any]) -> Expression:
        """As Python's ``sum``, but an expression even without terms. A row that pricing will fill starts so."""
        return reduce(Expression.__add__, terms, Expression(self._numbers, []))

    def add(self, constraint: Constraint | bool, key: Any = None) -> None:
        """Add a row, written with ``<=``, ``>=`` or ``==``. Those without a key get ``("row", 0)`` and so on."""
        rows, row = self._statement.program.rows, as_row(constraint, self._numbers)
        if key is None:
            self._unnamed = next(n for n in count(self._unnamed) if ("row", n) not in rows)
            key = "row", self._unnamed
        if require_key(key) in rows:
            raise InputError(f"the model has a row with the key {key!r} already")
        self._require_no_members(row.terms, "the row has a coefficient for")
        rows[key] = row

    def separate(self, find: Callable[[dict[Any, Exact]], Iterable[tuple[Hashable, Constraint]] | None]) -> None:
        """Add a family of rows that is too large to list.

        ``find(values)`` gets an exact point that meets the listed rows and bounds. It yields ``(key, constraint)`` for
        at least one row that the point violates, if there is any; it may yield others too. A model can have several.
        """
        self._require_one_side(self._statement.pricing)
        self._statement.separation.append(separation(find, self._statement.program, self._numbers))

    def price(
        self, find: Callable[[dict[Any, Exact]], Iterable[tuple[Hashable, Any, Mapping[Any, Any]]] | None]
    ) -> None:
        """Add a family of non-negative variables that is too large to list.

        ``find(duals)`` gets exact duals, under which no listed column improves the objective. It yields
        ``(key, cost, {row key: coefficient})`` for at least one that does, if there is any; it may yield others too.
        A column improves a minimisation if it costs less than Σ coefficient·dual, and a maximisation if it gains more.
        """
        self._require_one_side(self._statement.separation)
        self._statement.pricing.append(pricing(find, self._statement.program, self._numbers))

    def solve(self, solver: Solver | str = "cbc", time_limit: float | None = None) -> ModelSolution:
        """Solve the model and prove the outcome in exact arithmetic. The model is not changed.

        ``solver`` is ``"cbc"``, ``"highs"`` or a :class:`Solver`; it only suggests where the optimum is. After
        ``time_limit`` seconds, by default the solver's 300, there is a :class:`SolverError`. A call of an oracle is
        not interrupted.

        Integer variables go through an exact branch and bound, which solves an LP at every node and is meant for small
        models. At the time limit it gives the best point and bound, with the status ``"undecided"``.
        """
        solver = as_solver(solver)
        return solved(self._statement, solver if time_limit is None else replace(solver, time_limit=time_limit))

    def least_spread(
        self, expressions: Iterable[Any], solver: Solver | str = "cbc", time_limit: float | None = None
    ) -> LeastSpread:
        """The least max − min of these expressions, or of a dictionary's values, by the tangent intersection of §3.3.

        The objective is ignored, and the model is not changed. The result has ``status``, ``value``, the point
        ``values``, its least expression ``y``, the ``trace``, and the whole ``curve`` h(y), which is computed on first
        use. ``solver`` and ``time_limit`` are as in :meth:`solve`; the limit holds for all LPs of the search together.

        Variables cannot be integers. A pricing oracle of yours has to price at the cost 0, and its columns are in no
        expression: balance variables that rows tie to them.
        """
        if not isinstance(expressions, Iterable):
            raise InputError(f"least_spread takes a list of expressions, and not {expressions!r} alone")
        given = expressions.values() if isinstance(expressions, Mapping) else expressions
        read, solver = [as_expression(e, self._numbers) for e in given], as_solver(solver)
        self._require_no_members([key for e in read for key in e.terms], "an expression has a coefficient for")
        return least_spread(self._statement, read, solver, solver.time_limit if time_limit is None else time_limit)

    def dual(self) -> Model:
        """The dual program. Rows and variables swap their keys, and separation and pricing their roles.

        Its variables are this model's ``duals``, with their signs. A bound other than 0 gives a variable such as
        ``("upper bound", key)``.
        """
        if self._statement.program.integer:
            raise InputError("a model with integer variables has no dual; state its relaxation without integer=True")
        return as_model(self._statement.dual())

    @classmethod
    def from_pulp(cls, problem: Any, *, fractions: bool = False) -> Model:
        """A ``pulp.LpProblem`` as a model, with PuLP's names as keys.

        PuLP holds floats. With ``fractions``, one that is evidently a rounded fraction, such as 1/3, is that fraction.
        """
        numbers = Coefficients(fractions, "call from_pulp with fractions=True")
        return as_model(read_problem(problem, numbers))

    def to_pulp(self) -> Any:
        """The model as a ``pulp.LpProblem``. A :class:`ModelWarning` tells of rounded numbers, and of an oracle."""
        return as_problem(self._statement)

    def __repr__(self) -> str:
        program, statement = self._statement.program, self._statement
        oracles = "".join(f", and {oracle.name}" for oracle in (*statement.separation, *statement.pricing))
        sizes = f"{len(program.variables)} variable(s) and {len(own_rows(program))} row(s){oracles}"
        return f"<Model: {self.sense} {written(self.objective.terms, statement.constant)}, with {sizes}>"

    def _require_one_side(self, other: list[Any]) -> None:
        if other:
            raise InputError("a model cannot both separate and price: neither oracle knows what the other will add")

    def _require_no_members(self, keys: Iterable[Any], what: str) -> None:
        """One of parapack's oracles prices its columns as they were, and the listed ones are only some of them."""
        for oracle in self._statement.pricing:
            for key in (key for key in keys if isinstance(key, tuple) and key and key[0] in oracle.kinds):
                raise InputError(
                    f"{what} {label(key)}, one of the columns that {oracle.name} generates, and that oracle cannot "
                    "heed it; edit a program that has a variable for each edge, or change the graph"
                )


class _Rows(Mapping[Any, Constraint]):
    def __init__(self, program: LinearProgram, numbers: Coefficients) -> None:
        self._program, self._numbers = program, numbers

    def __getitem__(self, key: Any) -> Constraint:
        row = self._program.rows[key]
        return Constraint(Expression(self._numbers, list(row.terms.items()), -row.rhs), row.sense)

    def __iter__(self) -> Iterator[Any]:
        return iter(own_rows(self._program))

    def __len__(self) -> int:
        return len(own_rows(self._program))

    def __repr__(self) -> str:
        return "\n".join(f"{key!r}: {row}" for key, row in self.items())


def as_model(statement: Statement) -> Model:
    """The model that has this statement as its own."""
    model = Model()
    model._statement = statement
    model._variables = {key: Variable(model._numbers, key) for key in statement.program.variables}
    return model


def statement_of(model: Model) -> Statement:
    """A copy of what a model states."""
    return model._statement.copy()
