"""The errors and warnings that parapack raises on purpose."""


class ParapackError(Exception):
    """Base of every error that parapack raises on purpose."""


class InputError(ParapackError, ValueError):
    """The input is not an instance of the problem. The message names the cause and the place."""


class AttributeWarning(UserWarning):
    """A default was used although the graph carries other numbers that might have been meant."""
