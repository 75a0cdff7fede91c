"""A point on the exchange curve for cycle stock, as a function."""

import math
from typing import Any

from inventory_course.checker import DECIMAL, MONEY, Draw, Function, Numbers, Problem, Working

from .classes import annual_values
from .cycle_stock import curve_point, root_sum


def draw_catalogue(r: Draw, count: int) -> dict[str, Any]:
    return {
        "unit_costs": [r.between(2, 90) for _ in range(count)],
        "demands": [r.between(100, 5000, 10) for _ in range(count)],
        "cost_ratio": r.between(50, 400, 10),
    }


def draw_with_dead_item(r: Draw) -> dict[str, Any]:
    items = draw_catalogue(r, 5)
    items["demands"][r.between(0, 4)] = 0
    return items


def on_curve(p: Numbers, shelf: float) -> tuple[float, float]:
    return shelf / math.sqrt(2 * p.cost_ratio), shelf * math.sqrt(p.cost_ratio / 2)


def exact_point(p: Numbers) -> Any:
    return curve_point(p, p.cost_ratio)


def exact_pair(p: Numbers) -> tuple[float, float]:
    return exact_point(p).orders, exact_point(p).stock_value


CURVE = Problem(
    "curve",
    title="Any point on the curve",
    story="""A chain of hardware shops wants to draw its exchange curve for cycle stock, from a list
        of some thousands of items. It needs one point for each value of $K/i$ that it tries.""",
    parts=[
        Function(
            "exchange_point",
            ask="""Write a function that returns the orders a year $N$ and the value of the cycle
                stock $V$, in that order and unrounded, when every item is ordered at its EOQ.
                `unit_costs` and `demands` are plain lists, with demand by the year, and
                `cost_ratio` is $K/i$. Allow for two special cases: a list may have only one item,
                and an item may have a demand of 0, in which case it has no orders and no stock.""",
            returns="The orders a year and the cycle stock value, with every item at its EOQ.",
            section="cycle-exchange",
            points=2,
            form=[DECIMAL.to(1), MONEY],
            examples=[
                {"unit_costs": [4, 25, 60], "demands": [900, 400, 15], "cost_ratio": 200},
                {"unit_costs": [12, 3], "demands": [5000, 800], "cost_ratio": 80},
                {"unit_costs": [7, 40, 2, 18], "demands": [300, 650, 90, 75], "cost_ratio": 350},
            ],
            hidden=lambda r: draw_catalogue(r, r.between(4, 12)),
            edges=lambda r: [draw_catalogue(r, 1), draw_with_dead_item(r)],
            answer=exact_pair,
            by_hand=lambda p, t: on_curve(p, root_sum(p, Working())),
            mistakes={
                "cycle-stock-not-halved": lambda p, t: (
                    exact_point(p).orders,
                    2 * exact_point(p).stock_value,
                ),
                "root-of-the-total": lambda p, t: on_curve(p, math.sqrt(sum(annual_values(p)))),
                "eoq-two-missing": lambda p, t: exact_pair(p.but(cost_ratio=p.cost_ratio / 2)),
                "orders-and-stock-swapped": lambda p, t: exact_pair(p)[::-1],
                "units-for-value": lambda p, t: (
                    exact_point(p).orders,
                    sum(
                        math.sqrt(p.cost_ratio * demand / (2 * cost))
                        for cost, demand in zip(p.unit_costs, p.demands, strict=True)
                    ),
                ),
            },
            hints=[
                "`np.array(unit_costs) * np.array(demands)` gives every annual value at once.",
                r"Going by way of $W = \sum\sqrt{c_j\lambda_j}$ never divides by an order "
                "quantity, which may be 0.",
            ],
            solution="""
                ```python
                def exchange_point(unit_costs, demands, cost_ratio):
                    W = np.sqrt(np.array(unit_costs) * np.array(demands)).sum()
                    stock = W * np.sqrt(cost_ratio / 2)
                    return stock / cost_ratio, stock
                ```
                An item with no demand adds nothing to $W$, so it needs no code of its own.""",
        )
    ],
)
