"""What the two exact models share: the cost g(y) that an inventory position y leads to."""

import numpy as np

from ._checks import Number, checked, finite, non_negative, positive, require, single
from .demand import Demand

MOST_LEVELS = 2_000_000


def whole_number(name: str, value: Number) -> int:
    """The check on a level or a quantity: the exact models count in whole units."""
    value = single(finite)(name, value)
    require(value % 1 == 0, f"{name} is {value:g}, but must be a whole number here. Round it.")
    return int(value)


checked_exact = checked(
    **dict.fromkeys(["demand_rate", "holding_cost", "backorder_cost"], single(positive)),
    **dict.fromkeys(["lead_time", "order_cost"], single(non_negative)),
    **dict.fromkeys(["quantity", "reorder_point", "order_up_to"], whole_number),
)


def stock_and_backorders(demand: Demand, position: Number) -> tuple[Number, Number]:
    """E[max(y − D, 0)] and E[max(D − y, 0)], for a position y."""
    backorders = demand._loss(position)
    return np.maximum(position - demand.mean + backorders, 0), backorders


def position_cost(demand: Demand, position: Number, h: float, b: float) -> Number:
    """g(y): a newsvendor's cost, with overage h and underage b."""
    on_hand, backorders = stock_and_backorders(demand, position)
    return h * on_hand + b * backorders


def best_position(demand: Demand, h: float, b: float) -> int:
    """Where g is lowest: at the critical ratio."""
    return int(demand._quantile(b / (b + h)))


def positions_below(ceiling: float, demand: Demand, h: float, b: float) -> np.ndarray:
    """A range that holds every y with g(y) ≤ ceiling, since g(y) ≥ h (y − μ) and b (μ − y)."""
    return positions_from(np.floor(demand.mean - ceiling / b), np.ceil(demand.mean + ceiling / h))


def positions_from(first: float, last: float) -> np.ndarray:
    """Every whole position from the first to the last."""
    message = "The policy spans {n:,.0f} units, too many to list. Count in cases or pallets."
    require(last - first < MOST_LEVELS, message, n=last - first)
    return np.arange(first, last + 1, dtype=float)


def first_lowest(costs: np.ndarray) -> int:
    """The index of the lowest cost. Of those that differ only by rounding, the first."""
    return int(np.argmax(costs <= costs.min() + 1e-11 * abs(costs.min())))
