"""The EOQ by the library and by hand, for stories that give demand by the week."""

from math import sqrt
from typing import Any

import inventorylib as inv
from inventory_course.assignments.shared.lead_time_demand import Slips
from inventory_course.checker import Numbers, Working

WEEKS = 52


def yearly(p: Numbers) -> dict[str, float]:
    """The library's arguments, by the year, for a story that gives demand by the week."""
    return {
        "demand_rate": WEEKS * p.weekly_demand,
        "order_cost": p.order_cost,
        "holding_cost": p.holding_rate * p.unit_cost,
    }


def best(p: Numbers) -> Any:
    return inv.eoq(**yearly(p))


def cost_at(p: Numbers, quantity: float) -> float:
    return inv.evaluate_eoq(quantity=quantity, **yearly(p)).cost


def root(p: Numbers, t: Working) -> float:
    return sqrt(2 * p.order_cost * WEEKS * p.weekly_demand / t.round(p.holding_rate * p.unit_cost))


EOQ_SLIPS: Slips = {
    "time-units-mixed": lambda p, t: root(p, t) / sqrt(WEEKS),
    "holding-rate-for-cost": lambda p, t: root(p.but(unit_cost=1), t),
    "unit-cost-for-holding": lambda p, t: root(p.but(holding_rate=1), t),
    "eoq-two-missing": lambda p, t: root(p, t) / sqrt(2),
    "eoq-root-missing": lambda p, t: root(p, t) ** 2,
}


def holding_bill(p: Numbers, quantity: float) -> float:
    """hQ/2, a year's cost of the cycle stock."""
    return p.holding_rate * p.unit_cost * quantity / 2


def order_bill(p: Numbers, quantity: float) -> float:
    """Kλ/Q, a year's cost of the orders."""
    return p.order_cost * WEEKS * p.weekly_demand / quantity
