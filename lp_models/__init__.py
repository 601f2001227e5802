"""LP twins of the algorithms in :mod:`reference`: the same arguments and results, by linear programming.

:class:`Model` gives a program of your own to the same exact engine.
"""

from lp_models.balanced.balanced_matching_packing import balanced_matching_packing
from lp_models.balanced.balanced_tree_packing import balanced_tree_packing
from lp_models.core.errors import SolverError
from lp_models.core.solvers import Solver
from lp_models.flows.balanced_flow import balanced_flow
from lp_models.flows.max_mean_cut import max_mean_cut
from lp_models.matchings.matching_one_packing import matching_one_packing
from lp_models.matchings.matching_packing import matching_packing, matching_packing_value
from lp_models.modelling.coefficients import ModelWarning
from lp_models.modelling.model import Model
from lp_models.modelling.solution import ModelSolution
from lp_models.submodular.min_mean_cut import min_mean_cut
from lp_models.submodular.submodular_flow import balanced_submodular_flow
from lp_models.t_joins.t_cut import min_t_cut
from lp_models.t_joins.t_join import min_t_join
from lp_models.t_joins.t_join_one_packing import t_join_one_packing
from lp_models.t_joins.t_join_packing import t_join_packing

__all__ = [
    "Model",
    "ModelSolution",
    "ModelWarning",
    "Solver",
    "SolverError",
    "balanced_flow",
    "balanced_matching_packing",
    "balanced_submodular_flow",
    "balanced_tree_packing",
    "matching_one_packing",
    "matching_packing",
    "matching_packing_value",
    "max_mean_cut",
    "min_mean_cut",
    "min_t_cut",
    "min_t_join",
    "t_join_one_packing",
    "t_join_packing",
]
