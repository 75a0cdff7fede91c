"""The (Q, R) policy for Poisson demand, with nothing approximated.

Customers take one unit each, so the inventory position spends equal time at R + 1, ..., R + Q.
From a position y, the net stock one lead time later is y − D, with D the lead-time demand.
"""

from dataclasses import dataclass

import numpy as np

from ._checks import positive
from ._positions import (
    best_position,
    checked_exact,
    first_lowest,
    position_cost,
    positions_below,
    positions_from,
    stock_and_backorders,
)
from ._result import Result, about
from .discrete import Poisson


@dataclass(frozen=True)
class ExactQR(Result):
    """Order Q units whenever the inventory position falls to R."""

    quantity: int = about("Q, units in each order")
    reorder_point: int = about("R, the inventory position at which to order")
    cost: float = about("holding + ordering + backorders, per unit of time")
    cost_of_holding: float = about("h × average units on hand")
    cost_of_ordering: float = about("Kλ/Q")
    cost_of_shortage: float = about("b × average units backordered")
    cycle_service: float = about("α, share of cycles without a stockout")
    fill_rate: float = about("β, share of demand met from the shelf")


@checked_exact
def exact_qr(
    *,
    demand_rate: float,
    lead_time: float,
    order_cost: float,
    holding_cost: float,
    backorder_cost: float,
) -> ExactQR:
    """The Q and R that minimise (Kλ + g(R + 1) + ... + g(R + Q)) / Q.

    g(y) is the rate of holding and backorder cost that position y leads to. ``backorder_cost``
    (b) is paid per unit per unit of time. g is convex, so the best run of Q positions is simply
    the Q cheapest (Federgruen and Zheng, 1992), and only Q is left to choose.

    >>> best = exact_qr(demand_rate=1.5, lead_time=2, order_cost=100, holding_cost=20,
    ...                 backorder_cost=150)
    >>> best.quantity, best.reorder_point, round(best.cost, 2)
    (5, 3, 107.92)
    """
    demand, h, b = Poisson(demand_rate * lead_time), holding_cost, backorder_cost
    # The best policy costs no more than the best position plus the EOQ with backorders.
    ceiling = position_cost(demand, best_position(demand, h, b), h, b)
    ceiling += np.sqrt(2 * order_cost * demand_rate * h * b / (h + b))
    positions = positions_below(ceiling, demand, h, b)

    g = position_cost(demand, positions, h, b)
    cheapest_first = np.argsort(g, kind="stable")
    costs = (order_cost * demand_rate + np.cumsum(g[cheapest_first])) / np.arange(1, len(g) + 1)
    quantity = first_lowest(costs) + 1
    reorder_point = int(positions[cheapest_first[:quantity]].min()) - 1
    return _evaluate(demand, quantity, reorder_point, order_cost * demand_rate, h, b)


@checked_exact
def evaluate_exact_qr(
    *,
    quantity: int,
    reorder_point: int,
    demand_rate: float,
    lead_time: float,
    order_cost: float,
    holding_cost: float,
    backorder_cost: float,
) -> ExactQR:
    """The true cost and service of any whole Q and R under Poisson demand.

    >>> evaluate_exact_qr(quantity=4, reorder_point=0, demand_rate=2, lead_time=0, order_cost=6,
    ...                   holding_cost=2, backorder_cost=9).cost
    8.0
    """
    demand, quantity = Poisson(demand_rate * lead_time), int(positive("quantity", quantity))
    ordering = order_cost * demand_rate
    return _evaluate(demand, quantity, reorder_point, ordering, holding_cost, backorder_cost)


def _evaluate(demand: Poisson, q: int, r: int, k_times_rate: float, h: float, b: float) -> ExactQR:
    positions = positions_from(r + 1, r + q)
    on_hand, backorders = stock_and_backorders(demand, positions)
    holding, ordering, shortage = h * on_hand.mean(), k_times_rate / q, b * backorders.mean()
    return ExactQR(
        quantity=q,
        reorder_point=r,
        cost=holding + ordering + shortage,
        cost_of_holding=holding,
        cost_of_ordering=ordering,
        cost_of_shortage=shortage,
        cycle_service=demand.cdf(r),
        fill_rate=demand._cdf(positions - 1).mean(),  # A customer needs y − D ≥ 1.
    )
