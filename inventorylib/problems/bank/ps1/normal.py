"""A stock from a normal curve: the slips that students make, and what a wrong stock does."""

from collections.abc import Callable

import inventorylib as inv
from inventorylib.problems import Numbers, Working
from inventorylib.problems.verdicts import sentences
from inventorylib.problems.working import Method

from .._outcomes import needless, percent
from .._waits import Slips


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
