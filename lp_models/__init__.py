"""LP twins of the algorithms in :mod:`reference`: the same arguments and results, by linear programming.

:class:`Model` gives a program of your own to the same exact engine.
"""

from typing import TYPE_CHECKING

from reference.records.lazy import on_first_use

if TYPE_CHECKING:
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

_HOMES = {
    "balanced.balanced_matching_packing": ("balanced_matching_packing",),
    "balanced.balanced_tree_packing": ("balanced_tree_packing",),
    "core.errors": ("SolverError",),
    "core.solvers": ("Solver",),
    "flows.balanced_flow": ("balanced_flow",),
    "flows.max_mean_cut": ("max_mean_cut",),
    "matchings.matching_one_packing": ("matching_one_packing",),
    "matchings.matching_packing": ("matching_packing", "matching_packing_value"),
    "modelling.coefficients": ("ModelWarning",),
    "modelling.model": ("Model",),
    "modelling.solution": ("ModelSolution",),
    "submodular.min_mean_cut": ("min_mean_cut",),
    "submodular.submodular_flow": ("balanced_submodular_flow",),
    "t_joins.t_cut": ("min_t_cut",),
    "t_joins.t_join": ("min_t_join",),
    "t_joins.t_join_one_packing": ("t_join_one_packing",),
    "t_joins.t_join_packing": ("t_join_packing",),
}
__getattr__ = on_first_use(__name__, _HOMES)


def __dir__() -> list[str]:
    return __all__
