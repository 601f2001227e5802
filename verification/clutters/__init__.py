"""Five families to pack. Each is a :class:`~verification.Clutter`, written as one of your own would be."""

from verification.clutters.shipped import arborescences, perfect_matchings, spanning_trees, t_cuts, t_joins

__all__ = ["arborescences", "perfect_matchings", "spanning_trees", "t_cuts", "t_joins"]
