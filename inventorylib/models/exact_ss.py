"""The (s, S) policy under periodic review, with nothing approximated.

Each period opens with a review: a position at or below s is raised to S. Deliveries come next,
then demand, and the stock or backorders left at the close are charged. From one order to the
next the position walks down from S, so the average cost is that of one walk over its length.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ._checks import require
from ._positions import (
    best_position,
    checked_exact,
    first_lowest,
    position_cost,
    positions_below,
    positions_from,
    stock_and_backorders,
    whole_number,
)
from ._result import Result, about
from ._scipy import as_demand
from .discrete import Discrete, Poisson


@dataclass(frozen=True)
class ExactSS(Result):
    """At each review, if the inventory position is at or below s, raise it to S."""

    reorder_point: int = about("s, order when the inventory position is at or below this")
    order_up_to: int = about("S, the inventory position just after ordering")
    cost: float = about("holding + ordering + backorders, per period")
    cost_of_holding: float = about("h × average closing stock")
    cost_of_ordering: float = about("K × orders per period")
    cost_of_shortage: float = about("b × average closing backorders")
    fill_rate: float = about("β, share of demand met from the shelf")


@checked_exact
def exact_ss(
    demand: Discrete | Poisson | Any,
    *,
    order_cost: float,
    holding_cost: float,
    backorder_cost: float,
    lead_time: int = 0,
) -> ExactSS:
    """The s and S of lowest average cost, for one period's ``demand`` in whole units.

    ``holding_cost`` (h) and ``backorder_cost`` (b) are per unit per period. With m(j) the number
    of periods that a walk spends j below S, and g(y) the expected cost of a period that opens at y,

        cost(s, S) = (K + Σ m(j) g(S − j)) / Σ m(j),  summed over 0 ≤ j < S − s.

    Given a cost to beat, it pays to wait at just those positions whose g is below it. That gives
    s; trying every S with it gives a lower cost to beat; and so on until nothing improves.

    >>> best = exact_ss(Poisson(6), order_cost=5, holding_cost=1, backorder_cost=4)
    >>> best.reorder_point, best.order_up_to, round(best.cost, 2)
    (4, 10, 8.03)
    """
    demand, h, b = _in_whole_units(demand), holding_cost, backorder_cost
    protected = _demand_over(demand, whole_number("lead_time", lead_time) + 1)
    fixed = order_cost * demand._tail(0)  # K, for m(j) counted in periods that have some demand.

    # Two quick policies give a first cost to beat: order every period, or order about the EOQ.
    base = best_position(protected, h, b)
    lot = np.sqrt(2 * order_cost * demand.mean * (h + b) / (h * b))
    walk = positions_from(base - round(lot * h / (h + b)), base + round(lot * b / (h + b)))[::-1]
    visits, g = _visits(demand, len(walk)), position_cost(protected, walk, h, b)
    to_beat = min(fixed + g.min(), (fixed + visits @ g) / visits.sum())

    positions = positions_below(to_beat, protected, h, b)
    visits, g = _visits(demand, len(positions)), position_cost(protected, positions, h, b)
    while True:
        lowest, highest = np.flatnonzero(g <= to_beat * (1 + 1e-11))[[0, -1]]
        m = visits[: highest - lowest + 1]
        costs = (fixed + _convolve(m, g[lowest : highest + 1])) / np.cumsum(m)  # One for each S.
        best = first_lowest(costs)
        if costs[best] >= to_beat * (1 - 1e-11):
            break
        to_beat = max(costs[best], g.min())
    walk = positions[lowest : lowest + best + 1][::-1]
    return _evaluate(demand, walk, visits[: len(walk)], int(lead_time), order_cost, h, b)


@checked_exact
def evaluate_exact_ss(
    demand: Discrete | Poisson | Any,
    *,
    reorder_point: int,
    order_up_to: int,
    order_cost: float,
    holding_cost: float,
    backorder_cost: float,
    lead_time: int = 0,
) -> ExactSS:
    """The true cost and fill rate of any whole s and S. The rest is as in ``exact_ss``.

    >>> evaluate_exact_ss(Discrete([5], [1]), reorder_point=0, order_up_to=10, order_cost=20,
    ...                   holding_cost=1, backorder_cost=9).cost
    12.5
    """
    require(reorder_point < order_up_to, "reorder_point must be below order_up_to. Swap them?")
    demand, walk = _in_whole_units(demand), positions_from(reorder_point + 1, order_up_to)[::-1]
    visits, periods = _visits(demand, len(walk)), whole_number("lead_time", lead_time)
    return _evaluate(demand, walk, visits, periods, order_cost, holding_cost, backorder_cost)


def _evaluate(
    demand: Any, walk: np.ndarray, visits: np.ndarray, lead_time: int, k: float, h: float, b: float
) -> ExactSS:
    """``walk`` lists the positions from S down to s + 1."""
    share = visits / visits.sum()
    on_hand, backorders = stock_and_backorders(_demand_over(demand, lead_time + 1), walk)
    already_owed = _demand_over(demand, lead_time)._loss(walk)
    holding, shortage = h * share @ on_hand, b * share @ backorders
    ordering = k * demand._tail(0) / visits.sum()
    return ExactSS(
        reorder_point=int(walk[-1]) - 1,
        order_up_to=int(walk[0]),
        cost=holding + ordering + shortage,
        cost_of_holding=holding,
        cost_of_ordering=ordering,
        cost_of_shortage=shortage,
        fill_rate=1 - share @ (backorders - already_owed) / demand.mean if demand.mean else 1.0,
    )


def _visits(demand: Any, count: int) -> np.ndarray:
    """m(0), m(1), ...: the chance that the walk stops j below S, which is Σ P(step d) m(j − d)."""
    visits = np.zeros(2 * count)  # The second half stands for the negative j.
    visits[0] = 1
    steps = demand.values[(demand.values > 0) & (demand.values < count)].astype(int)
    if len(steps) and demand.mean > 0:
        chances = demand.pmf(steps) / demand._tail(0)
        for j in range(steps[0], count):
            visits[j] = chances.dot(visits[j - steps])
    return visits[:count]


def _convolve(m: np.ndarray, g: np.ndarray) -> np.ndarray:
    """Σ m(j) g(i − j) for each i. Long lists go through the fast Fourier transform."""
    if len(g) < 2000:
        return np.convolve(m, g)[: len(g)]
    size = 2 ** (2 * len(g)).bit_length()
    return np.fft.irfft(np.fft.rfft(m, size) * np.fft.rfft(g, size))[: len(g)]


def _demand_over(demand: Any, periods: int) -> Any:
    """The sum of so many periods' demand."""
    if isinstance(demand, Poisson) or periods == 0:
        return Poisson(demand.mean * periods)
    total, first, last = demand, demand.values[0], demand.values[-1]
    for _ in range(periods - 1):
        values = positions_from(total.values[0] + first, total.values[-1] + last)
        rows = np.add.outer(total.values, demand.values - values[0]).astype(int)
        chances = np.outer(total.probabilities, demand.probabilities)
        total = Discrete(values, np.bincount(rows.ravel(), chances.ravel()))
    return total


def _in_whole_units(given: Any) -> Any:
    demand = as_demand("demand", given)
    if np.ndim(demand.mean + demand.sd) == 0 and demand.sd == 0:
        demand = Discrete([round(demand.mean, 9)], [1])
    require(
        demand.whole_units,
        "demand must come in whole units here. Use inv.Poisson(mean), or inv.Discrete or "
        "inv.Empirical with whole numbers.",
    )
    return demand
