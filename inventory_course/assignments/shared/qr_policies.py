"""What the problems on (Q, R) policies share: one item's figures, and the steps taken by hand.

An item has ``demand_rate``, ``unit_cost`` and ``holding_rate`` by the year, and the ``mean`` and
``sd`` of its demand over the lead time.
"""

import math
from typing import Any, NamedTuple

import inventorylib as inv
from inventory_course.checker import Numbers, Working


class Policy(NamedTuple):
    """Q and R, as they come out of a calculation by hand."""

    quantity: float
    reorder_point: float


def yearly_and_lead_time_demand(
    per_period: int, lead_time: int, periods_a_year: int
) -> dict[str, int]:
    """A year's demand, and a mean lead-time demand that agrees with it."""
    return {"demand_rate": per_period * periods_a_year, "mean": per_period * lead_time}


def holding_cost(p: Numbers) -> float:
    """h, in money a unit a year."""
    return p.unit_cost * p.holding_rate


def demand(p: Numbers) -> inv.Normal:
    """Demand over the lead time."""
    return inv.Normal(p.mean, p.sd)


def eoq_arguments(p: Numbers) -> dict[str, Any]:
    """The arguments that the library's (Q, R) functions all take."""
    return {
        "demand_rate": p.demand_rate,
        "order_cost": p.order_cost,
        "holding_cost": holding_cost(p),
    }


def evaluate(p: Numbers, quantity: float, level: float, **price: Any) -> Any:
    """What the library says of a given policy, with any price on shortages."""
    return inv.evaluate_qr(
        demand(p), quantity=quantity, reorder_point=level, **price, **eoq_arguments(p)
    )


def optimise(p: Numbers, **aim: Any) -> Any:
    """The library's policy for a price or a target, and for a ``quantity`` if that is fixed."""
    return inv.qr_policy(demand(p), **aim, **eoq_arguments(p))


def eoq(p: Numbers, more_per_order: float = 0) -> float:
    """The EOQ, with anything else that an order brings added to K."""
    return math.sqrt(2 * p.demand_rate * (p.order_cost + more_per_order) / holding_cost(p))


def z_of(p: Numbers, level: float) -> float:
    """A reorder point's distance above the mean, in standard deviations."""
    return (level - p.mean) / p.sd


def shortage(p: Numbers, t: Working, level: float) -> float:
    """n(R) from the loss table, kept to two significant figures or more."""
    units = p.sd * t.loss(z_of(p, level))
    return t.round(units, 1 if units >= 1 else 2)


def z_for_risk(t: Working, stockout_chance: float) -> float:
    """The z that leaves this chance of a stockout, from the z table."""
    return t.z(1 - t.round(stockout_chance, 3))


def shortage_working(p: Numbers, level: float) -> str:
    """n(R), step by step."""
    z = z_of(p, level)
    return rf"""$z = ({level:g} - {p.mean:g})/{p.sd:g} = {z:.3f}$, where $G(z) =
        {inv.normal_loss(z):.4f}$, so $n(R) = {p.sd:g} \times {inv.normal_loss(z):.4f} =
        {demand(p).loss(level):.2f}$"""
