"""Many shelves side by side, one whole period at a time: the runs of one item, or many items."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from inventorylib.simulation.policy import Policy
from inventorylib.simulation.records import Totals, Trace, average_above_zero
from inventorylib.simulation.supplier import Supplier


@dataclass(frozen=True)
class Ledger:
    """Tables with one row a period and one column a shelf.

    A balance is the net stock. Under lost sales it is below 0 by what this cycle has lost.
    """

    demand: np.ndarray
    position: np.ndarray  # at the review, before ordering
    ordered: np.ndarray
    lead_times: np.ndarray
    received: np.ndarray
    on_order: np.ndarray  # after deliveries
    cycles: np.ndarray  # how many end with this period's deliveries
    before: np.ndarray  # the balance before deliveries
    opening: np.ndarray  # after deliveries
    closing: np.ndarray  # after demand
    lost_sales: bool
    rounding: Any

    @property
    def short(self) -> np.ndarray:
        """Units not served from the shelf."""
        return np.minimum(self.opening, 0) - np.minimum(self.closing, 0)

    def totals(self, *, lumpy: bool) -> Totals:
        """Add up each column. Lumpy demand leaves the closing stock for the whole period."""
        opening = self.closing if lumpy else self.opening
        held = np.maximum(opening, 0) if lumpy else average_above_zero(opening, self.closing)
        owed = held - (opening + self.closing) / 2
        return Totals(
            time=np.full(self.demand.shape[1], len(self.demand)),
            demand=self.demand.sum(axis=0),
            short=self.short.sum(axis=0),
            held=held.sum(axis=0),
            owed=owed.sum(axis=0) * (not self.lost_sales),
            orders=(self.ordered > 0).sum(axis=0),
            cycles=self.cycles.sum(axis=0),
            stockouts=(self.cycles * (self.before < -self.rounding)).sum(axis=0),
        )

    def first_shelf(self) -> np.ndarray:
        """What ``trace_of`` needs to know about the first column."""
        tables = self.demand, self.position, self.ordered, self.lead_times, self.on_order
        return np.array([table[:, 0] for table in (*tables, self.before, self.opening)])


def trace_of(first_shelf: np.ndarray, lost_sales: bool) -> Trace:
    """Three points a period: at the review, after the deliveries, and after the demand."""
    demand, position, ordered, lead_times, on_order, before, opening = first_shelf
    periods, placed = np.arange(len(demand), dtype=float), ordered > 0
    net = np.column_stack([before, opening, opening - demand])
    net = np.maximum(net, 0) if lost_sales else net
    return Trace(
        time=np.column_stack([periods, periods, periods + 1]).ravel(),
        net_stock=net.ravel(),
        position=np.column_stack([position, net[:, 1:] + on_order[:, np.newaxis]]).ravel(),
        order_times=periods[placed],
        order_sizes=ordered[placed],
        delivery_times=(periods + lead_times)[placed],
        demand=demand,
    )


class Shelves:
    """The state of every shelf, carried from one stretch of periods to the next."""

    def __init__(
        self, policy: Policy, supplier: Supplier, *, lost_sales: bool, start: np.ndarray, opens: Any
    ) -> None:
        self.policy, self.supplier, self.lost_sales = policy, supplier, lost_sales
        self.opens = opens  # the period of each shelf's first review
        self.period = 0
        self.balance = start.astype(float)
        self.on_order = np.zeros(len(start))
        self.pipeline = np.zeros((3, 0, len(start)))  # units ordered, units good, and cycles

    def run(self, demand: np.ndarray) -> Ledger:
        """Live through one period for each row of demand."""
        (periods, width), supplier = demand.shape, self.supplier
        longest = math.ceil(supplier.longest)
        pipeline = np.zeros((3, periods + longest, width))
        pipeline[:, : self.pipeline.shape[1]] = self.pipeline
        due, received, cycles = pipeline
        position, ordered, on_order, opening = np.empty((4, periods, width))
        lead_times = np.full((periods, width), longest)
        balances = np.empty((periods + 1, width))
        balance = balances[0] = self.balance
        policy, changing = self.policy, self.policy.changes
        reviewing, shelves = self._reviews(periods), np.arange(width)
        same_lead_time = not callable(supplier.lead_time) and np.ndim(supplier.lead_time) == 0

        for t in range(periods):
            # 1. Review the position, and order.
            if changing:
                policy = self.policy.in_period(self.period + t)
            position[t] = (np.maximum(balance, 0) if self.lost_sales else balance) + self.on_order
            size = ordered[t] = policy.order_size(position[t]) * reviewing[t]
            starts_cycle = reviewing[t] if policy.reorder_point is None else size > 0
            arrival: Any = t + longest
            if not same_lead_time:
                lead_times[t] = np.ceil(supplier.lead_time_of(self.period + t, starts_cycle))
                arrival = t + lead_times[t], shelves
            due[arrival] += size
            received[arrival] += supplier.good_part(size)
            cycles[arrival] += starts_cycle
            # 2. Take in deliveries, with today's order if its lead time is 0.
            if self.lost_sales:
                balance = np.where(cycles[t] > 0, np.maximum(balance, 0), balance)
            self.on_order = on_order[t] = self.on_order + size - due[t]
            opening[t] = balance + received[t]
            # 3. Serve demand.
            balance = balances[t + 1] = opening[t] - demand[t]

        self.period, self.balance = self.period + periods, balance
        self.pipeline = pipeline[:, periods:]
        return Ledger(
            demand=demand,
            position=position,
            ordered=ordered,
            lead_times=lead_times,
            received=received[:periods],
            on_order=on_order,
            cycles=cycles[:periods],
            before=balances[:-1],
            opening=opening,
            closing=balances[1:],
            lost_sales=self.lost_sales,
            rounding=policy.rounding,
        )

    def _reviews(self, periods: int) -> np.ndarray:
        every = 1 if self.policy.review_period is None else self.policy.review_period
        period = self.period + np.arange(periods)[:, np.newaxis]
        return period % every == self.opens % every
