"""What the problems on (Q, R) policies share: one item's figures, and the steps taken by hand.

An item has ``demand_rate``, ``unit_cost`` and ``holding_rate`` by the year, and the ``mean`` and
``sd`` of its demand over the lead time.
"""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

import inventorylib as inv
from inventory_course.checker import FindError, Numbers, Working
from inventory_course.checker.parts import Text, filled


class Policy(NamedTuple):
    """Q and R, as they come out of a calculation by hand."""

    quantity: float
    reorder_point: float


def flow(per_period: int, lead_time: int, periods_a_year: int) -> dict[str, int]:
    """A year's demand, and a mean lead-time demand that agrees with it."""
    return {"demand_rate": per_period * periods_a_year, "mean": per_period * lead_time}


def holding(p: Numbers) -> float:
    """h, in money a unit a year."""
    return p.unit_cost * p.holding_rate


def demand(p: Numbers) -> inv.Normal:
    """Demand over the lead time."""
    return inv.Normal(p.mean, p.sd)


def shop(p: Numbers) -> dict[str, Any]:
    """The arguments that the library's (Q, R) functions all take."""
    return {"demand_rate": p.demand_rate, "order_cost": p.order_cost, "holding_cost": holding(p)}


def eoq(p: Numbers, more_per_order: float = 0) -> float:
    """The EOQ, with anything else that an order brings added to K."""
    return math.sqrt(2 * p.demand_rate * (p.order_cost + more_per_order) / holding(p))


def z_of(p: Numbers, level: float) -> float:
    """A reorder point's distance above the mean, in standard deviations."""
    return (level - p.mean) / p.sd


def short(p: Numbers, t: Working, level: float) -> float:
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


def planted_error(
    name: str,
    *,
    section: str,
    steps: Any,
    replies: Any,
    planted: Mapping[int, str],
    slips: Mapping[int, str],
    mended: Text,
) -> FindError:
    """Find the step numbered ``p._slip``. ``slips`` says what is wrong with each that can be."""
    return FindError(
        name,
        ask="""One step is wrong, by more than rounding, and those after it carry its error along.
            Which is it?""",
        section=section,
        steps=steps,
        replies=replies,
        planted=planted,
        answer=lambda p: p._slip,
        hints=[
            "Cover the steps and work the problem yourself. Then compare, line by line.",
            "A step is not at fault if it does the right thing with a wrong figure from above.",
        ],
        solution=lambda p: f"Step **{p._slip}** {slips[p._slip]}. {filled(mended, p)}",
    )
