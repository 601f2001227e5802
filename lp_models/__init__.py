"""LP twins of the algorithms in :mod:`reference`: the same arguments and results, by linear programming."""

from lp_models.core.errors import SolverError
from lp_models.core.solvers import Solver
from lp_models.flows.balanced_flow import balanced_flow
from lp_models.flows.max_mean_cut import max_mean_cut

__all__ = [
    "Solver",
    "SolverError",
    "balanced_flow",
    "max_mean_cut",
]
