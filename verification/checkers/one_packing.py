"""What the two 1-packing problems of §7 share: a packing of total weight 1 and least cost, or none.

If no edge's load exceeds its cost plus its price y, a 1-packing costs at least Σp + Σz − Σ capacity·y. If that is
positive even for costs of 0, there is no 1-packing.
"""

from __future__ import annotations

from .claim import Claim
from .exact import total
from .packings import Instance, check_packing, require_join, require_matching
from .prices import check_prices
from .refusal import require


def check_one_packing(instance: Instance, claim: Claim, matchings: bool) -> None:
    prices = check_prices(instance, claim.dual, instance.cost if claim.primal else [0] * instance.graph.m, matchings)
    bound = prices.least - prices.paid
    if not claim.primal:
        return require(bound > 0, "contradiction", "a 1-packing pays {} and may have {}", prices.least, prices.paid)
    load = check_packing(instance, claim.primal.packing, 1, require_matching if matchings else require_join)
    cost = total(c * x for c, x in zip(instance.cost, load, strict=True))
    require(cost == claim.value, "cost", "the packing costs {}, not {}", cost, claim.value)
    return require(bound == cost, "bound", "the certificate proves {}, not {}", bound, cost)
