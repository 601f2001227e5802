"""Exact combinatorial algorithms. Each takes a NetworkX graph and returns a :class:`Result` with its proof."""

from reference.flows.balanced_flow import balanced_flow, balanced_flow_curve
from reference.flows.max_mean_cut import max_mean_cut
from reference.records.errors import AttributeWarning, InputError, ParapackError
from reference.records.numbers import format_exact
from reference.records.parametric import Curve
from reference.records.result import Result, Trace

__all__ = [
    "AttributeWarning",
    "Curve",
    "InputError",
    "ParapackError",
    "Result",
    "Trace",
    "balanced_flow",
    "balanced_flow_curve",
    "format_exact",
    "max_mean_cut",
]
