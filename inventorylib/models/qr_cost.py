"""What a given (Q, R) policy costs, and how well it serves."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ._checks import Number, checked, non_negative
from ._result import Result, about
from ._scipy import as_demand
from ._solve import Steps, ratio
from .demand import Demand
from .service import fill_rate


@dataclass(frozen=True)
class QRPolicy(Result):
    """Order Q units whenever the inventory position falls to R."""

    quantity: Number = about("Q, units in each order")
    reorder_point: Number = about("R, the inventory position at which to order")
    safety_stock: Number = about("R − mean lead-time demand")
    average_stock: Number = about("Q/2 + safety stock")
    cost: Number = about("holding + ordering + shortage, per unit of time")
    cost_of_holding: Number = about("h × average stock")
    cost_of_ordering: Number = about("Kλ/Q")
    cost_of_shortage: Number = about("0 unless shortages were given a cost")
    cycle_time: Number = about("mean time between orders, Q/λ")
    shortage: Number = about("n(R), expected units short when an order arrives")
    cycle_service: Number = about("α, share of cycles without a stockout")
    fill_rate: Number = about("β, share of demand met from the shelf")
    imputed_shortage_cost: Number = about("the cost per unit short that would make this R best")
    steps: Steps = field(default=Steps(), repr=False)


@checked(
    lead_time_demand=as_demand,
    order_cost=non_negative,
    shortage_cost=non_negative,
    stockout_cost=non_negative,
)
def evaluate_qr(
    lead_time_demand: Demand | Any,
    *,
    quantity: Number,
    reorder_point: Number,
    demand_rate: Number,
    order_cost: Number,
    holding_cost: Number,
    shortage_cost: Number = 0,
    stockout_cost: Number = 0,
) -> QRPolicy:
    """The textbook cost h (Q/2 + R − λL) + Kλ/Q + p n(R) λ/Q + B1 (1 − F(R)) λ/Q.

    ``shortage_cost`` (p) is paid on each unit short, and ``stockout_cost`` (B1) on each cycle
    with a stockout. The holding term counts backorders as negative stock, so it is too low
    when they are common. The imputed shortage cost, Qh / (λ (1 − F(R))), is infinite for a
    policy that never runs out.

    >>> from inventorylib import Normal
    >>> harvey = evaluate_qr(Normal(100, 25), quantity=111, reorder_point=143, demand_rate=200,
    ...                      order_cost=50, holding_cost=2, shortage_cost=25)
    >>> round(harvey.cost, 2)
    306.7
    """
    cycles = demand_rate / quantity
    safety_stock = reorder_point - lead_time_demand.mean
    average_stock = quantity / 2 + safety_stock
    units_short = lead_time_demand.loss(reorder_point)
    stockout_chance = lead_time_demand.tail(reorder_point)

    holding = holding_cost * average_stock
    ordering = order_cost * cycles
    shortage = (shortage_cost * units_short + stockout_cost * stockout_chance) * cycles
    return QRPolicy(
        quantity=quantity,
        reorder_point=reorder_point,
        safety_stock=safety_stock,
        average_stock=average_stock,
        cost=holding + ordering + shortage,
        cost_of_holding=holding,
        cost_of_ordering=ordering,
        cost_of_shortage=shortage,
        cycle_time=1 / cycles,
        shortage=units_short,
        cycle_service=1 - stockout_chance,
        fill_rate=fill_rate(lead_time_demand, reorder_point=reorder_point, quantity=quantity),
        imputed_shortage_cost=ratio(holding_cost, cycles * stockout_chance, np.inf),
    )
