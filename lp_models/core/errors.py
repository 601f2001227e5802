"""What can go wrong on the LP side."""

from reference.records.errors import ParapackError


class SolverError(ParapackError):
    """The solver is missing, crashed or gave up, or no exact point was recovered. Nothing is decided."""


class TimeLimitError(SolverError):
    """It was the time limit that left the question open."""
