"""Reorder points that meet a service target, and the service that a reorder point gives."""

from typing import Any

import numpy as np

from ._checks import Number, checked, one_of, require
from ._result import plain
from ._scipy import as_demand
from ._solve import first_true
from .demand import Demand


@checked(lead_time_demand=as_demand)
def reorder_point(
    lead_time_demand: Demand | Any,
    *,
    cycle_service: Number | None = None,
    fill_rate: Number | None = None,
    quantity: Number | None = None,
    exact: bool = False,
) -> Number:
    """The lowest reorder point R that meets one service target.

    ``cycle_service`` (α) is the share of order cycles without a stockout: F(R) = α.
    ``fill_rate`` (β) is the share of demand met from the shelf, and needs the order ``quantity``:
    n(R) = (1 − β) Q, or with ``exact=True``, n(R) − n(R + Q) = (1 − β) Q.
    Demand in whole units gets a whole R.

    >>> from inventorylib import Normal
    >>> round(reorder_point(Normal(100, 25), cycle_service=0.98), 2)
    151.34
    >>> round(reorder_point(Normal(100, 25), fill_rate=0.98, quantity=100), 2)
    125.53
    """
    if one_of(cycle_service=cycle_service, fill_rate=fill_rate) == "cycle_service":
        return lead_time_demand.quantile(cycle_service)
    require(quantity is not None, "A fill_rate depends on the order size. Give quantity too.")
    level = level_for_fill_rate(lead_time_demand, fill_rate, quantity, exact)
    return plain(np.ceil(level - 1e-9) + 0.0 if lead_time_demand.whole_units else level)


@checked(lead_time_demand=as_demand)
def fill_rate(
    lead_time_demand: Demand | Any, *, reorder_point: Number, quantity: Number, exact: bool = True
) -> Number:
    """The share of demand met from the shelf: 1 − (n(R) − n(R + Q)) / Q.

    ``exact=False`` gives the textbook's 1 − n(R)/Q. That counts a backorder again in each cycle
    through which it waits, so it is too low, even negative, when σ is large against Q.

    >>> from inventorylib import Normal
    >>> round(fill_rate(Normal(100, 25), reorder_point=126, quantity=100), 4)
    0.9807
    """
    met = 1 - short_per_cycle(lead_time_demand, reorder_point, quantity, exact) / quantity
    return plain(np.minimum(np.maximum(met, 0), 1) if exact else met)


def short_per_cycle(demand: Demand, level: Number, quantity: Number, exact: bool) -> Number:
    """Units short in a cycle: n(R), less the n(R + Q) that were already short when it began."""
    return demand._loss(level) - (demand._loss(level + quantity) if exact else 0)


def level_for_fill_rate(demand: Demand, target: Number, quantity: Number, exact: bool) -> Number:
    """The level, not rounded to whole units, at which the fill rate is ``target``."""
    allowed = (1 - target) * quantity
    textbook = demand._loss_inverse(allowed)
    if not exact:
        return textbook
    return first_true(
        lambda level: short_per_cycle(demand, level, quantity, exact) <= allowed,
        low=demand._quantile(target) - quantity,  # From here the position never reaches the target.
        high=textbook,
    )
