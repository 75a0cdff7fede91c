"""The EOQ by the library and by hand, for stories that give ``weekly_demand``."""

from math import sqrt
from typing import Any

import inventorylib as inv
from inventory_course.checker import Numbers, Working

from .by_hand import Slips
from .qr_policies import eoq_arguments

WEEKS = 52


def arguments(p: Numbers) -> dict[str, float]:
    """The library's arguments, by the year."""
    return eoq_arguments(p.but(demand_rate=WEEKS * p.weekly_demand))


def best(p: Numbers) -> Any:
    """The library's order cycle at the EOQ."""
    return inv.eoq(**arguments(p))


def cost_at(p: Numbers, quantity: float) -> float:
    """A year's holding and ordering, with orders of this size."""
    return inv.evaluate_eoq(quantity=quantity, **arguments(p)).cost


def by_hand(p: Numbers, t: Working) -> float:
    """The EOQ by hand."""
    return sqrt(2 * p.order_cost * WEEKS * p.weekly_demand / t.round(p.holding_rate * p.unit_cost))


SLIPS: Slips = {
    "time-units-mixed": lambda p, t: by_hand(p, t) / sqrt(WEEKS),
    "holding-rate-for-cost": lambda p, t: by_hand(p.but(unit_cost=1), t),
    "unit-cost-for-holding": lambda p, t: by_hand(p.but(holding_rate=1), t),
    "eoq-two-missing": lambda p, t: by_hand(p, t) / sqrt(2),
    "eoq-root-missing": lambda p, t: by_hand(p, t) ** 2,
}


def holding_bill(p: Numbers, quantity: float) -> float:
    """hQ/2, a year's cost of the cycle stock."""
    return p.holding_rate * p.unit_cost * quantity / 2


def order_bill(p: Numbers, quantity: float) -> float:
    """Kλ/Q, a year's cost of the orders."""
    return p.order_cost * WEEKS * p.weekly_demand / quantity
