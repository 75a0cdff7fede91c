"""A stock from a normal curve: the slips that students make, and what a wrong stock does."""

from collections.abc import Callable

import inventorylib as inv
from inventory_course.assignments.shared.consequences import needless, percent
from inventory_course.assignments.shared.lead_time_demand import Slips
from inventory_course.checker import Numbers, Working
from inventory_course.checker.verdicts import sentences
from inventory_course.checker.working import Method


def stock_slips(curve: Callable[[Numbers, Working], tuple[float, float]]) -> Slips:
    """Wrong ways from a mean and σ to the stock that is enough with the chance ``p.target``."""

    def by(rule: Callable[[float, float, Numbers, Working], float]) -> Method:
        return lambda p, t: rule(*curve(p, t), p, t)

    return {
        "probability-for-z": by(lambda mean, sd, p, t: mean + p.target * sd),
        "wrong-tail": by(lambda mean, sd, p, t: mean - t.z(p.target) * sd),
        "two-sided-z": by(lambda mean, sd, p, t: mean + t.z((1 + p.target) / 2) * sd),
        "margin-for-stock": by(lambda mean, sd, p, t: t.z(p.target) * sd),
    }


def how_often(demand: inv.Normal, stock: float, target: float, periods: str) -> str:
    """What a stock achieves, beside what was wanted."""
    return sentences(
        f"Your stock would be enough for {percent(demand.cdf(stock))} of {periods}, where "
        f"{target:.0%} is wanted.",
        needless(stock - demand.quantile(target)),
    )
