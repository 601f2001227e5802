"""Minimising h by steps in y and λ at once. Not in the thesis; it needs far fewer cuts."""

from __future__ import annotations

from collections.abc import Callable

from reference.parametric.bound import FLOOR, Bound
from reference.parametric.newton import Minimum, Observer, tangent_intersection
from reference.records.numbers import Exact


def cutting_plane(violated: Callable[[Exact, Exact], Bound | None], observe: Observer) -> Minimum:
    """Try the lowest point (y, λ) that the bounds found so far allow, until a flow exists there.

    ``violated(y, λ)`` gives a bound that the point breaks, or ``None``. Newton's method evaluates h in full
    at each y and then forgets all but two lines; this keeps every line and spends one cut on each point.
    """
    lines, walls = [FLOOR], list[Bound]()

    def known_tangent(y: Exact) -> Bound:
        broken = (wall for wall in walls if wall.excess(y, 0) > 0)
        return next(broken, None) or max(lines, key=lambda line: line.at(y))

    while (lowest := tangent_intersection(known_tangent)).value is not None:
        found = violated(lowest.y, lowest.value)
        if found is None:
            observe("optimum", lowest.y, known_tangent(lowest.y))
            break
        observe("cut", lowest.y, found)
        (walls if found.is_wall else lines).append(found)
    return lowest
