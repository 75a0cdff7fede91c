"""What a run leaves behind: totals to estimate from, and a trace to plot."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np


class Totals(NamedTuple):
    """Sums over a stretch of time, with one entry for each stretch or item."""

    time: np.ndarray
    demand: np.ndarray
    short: np.ndarray  # units not served from the shelf
    held: np.ndarray  # units on hand × time
    owed: np.ndarray  # units backordered × time
    orders: np.ndarray
    cycles: np.ndarray
    stockouts: np.ndarray  # cycles that ended short


@dataclass(frozen=True)
class Costs:
    """The price of each thing that is counted."""

    order_cost: float | np.ndarray = 0
    holding_cost: float | np.ndarray = 0
    shortage_cost: float | np.ndarray = 0
    stockout_cost: float | np.ndarray = 0
    backorder_cost: float | np.ndarray = 0

    def amounts(self, totals: Totals) -> dict[str, np.ndarray]:
        """Everything that a result reports per unit of time, before dividing by the time."""
        holding = self.holding_cost * totals.held
        ordering = self.order_cost * totals.orders
        shortage = (
            self.shortage_cost * totals.short
            + self.stockout_cost * totals.stockouts
            + self.backorder_cost * totals.owed
        )
        return {
            "cost": holding + ordering + shortage,
            "cost_of_holding": holding,
            "cost_of_ordering": ordering,
            "cost_of_shortage": shortage,
            "on_hand": totals.held,
            "backorders": totals.owed,
            "net_stock": totals.held - totals.owed,
            "orders": totals.orders,
        }


@dataclass(frozen=True, eq=False)
class Trace:
    """The first run, after its warm-up, as ``plt.plot(trace.time, trace.on_hand)`` draws it.

    A jump is two points at the same time.
    """

    time: np.ndarray
    net_stock: np.ndarray  # on hand − backorders
    position: np.ndarray  # net stock + on order
    order_times: np.ndarray
    order_sizes: np.ndarray
    delivery_times: np.ndarray  # of those same orders; the last may lie beyond the end
    demand: np.ndarray  # one total a period

    @property
    def on_hand(self) -> np.ndarray:
        """Units on the shelf."""
        return np.maximum(self.net_stock, 0)

    @property
    def backorders(self) -> np.ndarray:
        """Units owed to waiting customers."""
        return np.maximum(-self.net_stock, 0)

    def __repr__(self) -> str:
        return f"<Trace of {len(self.demand):,} periods and {len(self.order_times):,} orders>"


def average_above_zero(first: np.ndarray, last: np.ndarray) -> np.ndarray:
    """The average of max(x, 0) while x moves steadily from one value to another."""
    average = (np.maximum(first, 0) + np.maximum(last, 0)) / 2
    crosses = first * last < 0
    average[crosses] *= 2 * average[crosses] / np.abs(first[crosses] - last[crosses])
    return average
