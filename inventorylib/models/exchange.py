"""Exchange curves: what money in stock buys, summed over all the items."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.special import ndtri

from ._checks import Number, checked, listed, non_negative, one_of, positive, probability
from ._result import Result, about
from .demand import Normal
from .economic_order import economic_quantity
from .service import level_for_fill_rate, short_per_cycle
from .shortage_rules import z_per_stockout, z_per_unit_short


def _along_curve(rule: Any) -> Any:
    """The same check, giving a column: one row for each point of the curve."""
    return lambda name, value: np.asarray(rule(name, value))[..., None]


@dataclass(frozen=True)
class CycleStockCurve(Result):
    """One point, or one for each cost ratio."""

    cost_ratio: Number = about("K/i")
    orders: Number = about("orders a year, all items together")
    stock_value: Number = about("average value of the cycle stock")


@checked(
    unit_cost=listed(positive),
    annual_demand=listed(non_negative),
    cost_ratio=_along_curve(positive),
)
def cycle_stock_curve(*, unit_cost: Any, annual_demand: Any, cost_ratio: Number) -> CycleStockCurve:
    """Orders a year against money in cycle stock, when every item is ordered at its EOQ.

    ``cost_ratio`` is K/i, the cost of an order over the yearly holding rate.

    >>> point = cycle_stock_curve(unit_cost=[2, 8], annual_demand=[100, 100], cost_ratio=100)
    >>> point.orders, point.stock_value
    (3.0, 300.0)
    """
    stock_value = (unit_cost * economic_quantity(annual_demand, cost_ratio, unit_cost) / 2).sum(-1)
    cost_ratio = cost_ratio[..., 0]
    orders = stock_value / cost_ratio  # At the EOQ, K × orders = i × stock value.
    return CycleStockCurve(cost_ratio=cost_ratio, orders=orders, stock_value=stock_value)


@dataclass(frozen=True)
class SafetyStockCurve(Result):
    """One point, or one for each value of the target."""

    stock_value: Number = about("value of all the safety stock")
    backordered_value: Number = about("value of the demand backordered in a year")
    fill_rate: Number = about("share of demand, by value, met from the shelf")
    stockouts: Number = about("expected stockouts a year, all items together")


@checked(
    unit_cost=listed(positive),
    annual_demand=listed(positive),
    cycle_service=_along_curve(probability),
    fill_rate=_along_curve(probability),
    shortage_ratio=_along_curve(positive),
    stockout_ratio=_along_curve(positive),
)
def safety_stock_curve(
    *,
    unit_cost: Any,
    annual_demand: Any,
    sd: Any,
    quantity: Any,
    cycle_service: Number | None = None,
    fill_rate: Number | None = None,
    shortage_ratio: Number | None = None,
    stockout_ratio: Number | None = None,
    lowest_z: float = 0,
    exact: bool = False,
) -> SafetyStockCurve:
    """Money in safety stock against service, when one rule sets every item's safety factor.

    ``sd`` is each item's standard deviation of lead-time demand, and ``quantity`` its order
    size. The rule is a common ``cycle_service`` (so a common z), a common ``fill_rate``, a
    ``shortage_ratio`` B2/i or a ``stockout_ratio`` B1/i. No z falls below ``lowest_z``.
    The backordered value is Σ c σ G(z) λ/Q unless ``exact=True``. The fill rate is always exact.

    >>> round(safety_stock_curve(unit_cost=[2, 8], annual_demand=[100, 100], sd=[10, 5],
    ...                          quantity=[100, 50], cycle_service=0.95).stock_value, 2)
    98.69
    """
    one_of(
        cycle_service=cycle_service,
        fill_rate=fill_rate,
        shortage_ratio=shortage_ratio,
        stockout_ratio=stockout_ratio,
    )
    surprise, cycles = Normal(0, sd), annual_demand / quantity  # Lead-time demand less its mean.
    if fill_rate is not None:
        safety_stock = level_for_fill_rate(surprise, fill_rate, quantity, exact)
        safety_stock = np.maximum(safety_stock, lowest_z * sd)
    else:
        if cycle_service is not None:
            z = ndtri(cycle_service)
        elif shortage_ratio is not None:
            z = z_per_unit_short(1 / cycles, shortage_ratio)
        else:
            z = z_per_stockout(sd, unit_cost / cycles, stockout_ratio)
        safety_stock = np.maximum(z, lowest_z) * sd

    def backordered(exact: bool) -> Number:
        short = short_per_cycle(surprise, safety_stock, quantity, exact)
        return (unit_cost * short * cycles).sum(-1)

    return SafetyStockCurve(
        stock_value=(unit_cost * safety_stock).sum(-1),
        backordered_value=backordered(exact),
        fill_rate=1 - backordered(exact=True) / (unit_cost * annual_demand).sum(),
        stockouts=(surprise.tail(safety_stock) * cycles).sum(-1),
    )
