"""One run in continuous time, which leaps from each order or delivery to the next."""

import heapq
from dataclasses import dataclass
from math import inf

import numpy as np

from inventorylib.simulation.paths import DemandPath
from inventorylib.simulation.policy import Policy
from inventorylib.simulation.records import Totals, Trace, average_above_zero
from inventorylib.simulation.supplier import Supplier


@dataclass(frozen=True)
class EventLog:
    """The stock of one run at every point of its demand path, and either side of every event."""

    time: np.ndarray
    demanded: np.ndarray
    balance: np.ndarray  # net stock; under lost sales, below 0 by what this cycle has lost
    on_order: np.ndarray
    orders: np.ndarray  # rows of (time placed, size, time due)
    cycles: np.ndarray  # rows of (time ended, whether short)
    lost_sales: bool

    def totals(self, edges: np.ndarray) -> Totals:
        """Add up each stretch from one edge to the next."""

        def between_edges(time: np.ndarray, amounts: np.ndarray) -> np.ndarray:
            return np.diff(np.append(0, amounts.cumsum())[time.searchsorted(edges)])

        begins, spans = self.time[:-1], np.diff(self.time)
        first, last = self.balance[:-1], self.balance[1:]
        demand = np.diff(self.demanded)
        short = np.where(demand != 0, np.minimum(first, 0) - np.minimum(last, 0), 0)
        owed = average_above_zero(-first, -last) * (not self.lost_sales)
        return Totals(
            time=np.diff(edges),
            demand=between_edges(begins, demand),
            short=between_edges(begins, short),
            held=between_edges(begins, average_above_zero(first, last) * spans),
            owed=between_edges(begins, owed * spans),
            orders=between_edges(self.orders[:, 0], self.orders[:, 1] > 0),
            cycles=np.diff(self.cycles[:, 0].searchsorted(edges)),
            stockouts=between_edges(self.cycles[:, 0], self.cycles[:, 1]),
        )

    def trace(self, demand: np.ndarray) -> Trace:
        """The run from time 0 on."""
        time, balance, on_order = self.time, self.balance, self.on_order
        # A point where the shelf empties keeps the corner in the plot of stock on hand.
        empties = np.flatnonzero((balance[:-1] > 0) & (balance[1:] < 0))
        share = balance[empties] / (balance[empties] - balance[empties + 1])
        time = np.insert(time, empties + 1, time[empties] + share * np.diff(time)[empties])
        balance = np.insert(balance, empties + 1, 0)
        on_order = np.insert(on_order, empties + 1, on_order[empties])
        shown = time >= 0
        net = (np.maximum(balance, 0) if self.lost_sales else balance)[shown]
        placed, sizes, due = self.orders[(self.orders[:, 0] >= 0) & (self.orders[:, 1] > 0)].T
        return Trace(time[shown], net, net + on_order[shown], placed, sizes, due, demand)


def run_by_event(
    path: DemandPath,
    policy: Policy,
    supplier: Supplier,
    *,
    lost_sales: bool,
    start: float,
    opens: float,
) -> EventLog:
    """Run from the moment that the shelf opens, holding ``start``, to the end of the path."""
    now, demanded, reviews = opens, path.at(opens), 0
    supplied, on_order = start + demanded, 0.0  # the balance is supplied − demanded
    pipeline: list[tuple[float, int, float, float]] = []
    states = [(now, demanded, supplied, on_order)]
    orders: list[tuple[float, float, float]] = []
    cycles = []
    end = path.time.item(-1)

    while True:
        balance = supplied - demanded
        if policy.review_period is not None:
            # Rounded so that the tenth review, at intervals of 0.1, falls on the whole period.
            review = max(now, round(opens + reviews * policy.review_period, 10))
            demanded_then = path.at(review) if review < end else inf
        elif lost_sales and on_order > policy.trigger:
            review, demanded_then = inf, inf  # an empty shelf lowers the position no further
        elif balance + on_order <= policy.trigger:
            review, demanded_then = now, demanded
        else:
            level = supplied + on_order - policy.reorder_point
            review, demanded_then = path.reaches(level, now)
        due = pipeline[0][0] if pipeline else inf
        if min(review, due) >= end:
            break

        if review <= due:
            now, demanded, reviews = review, demanded_then, reviews + 1
            balance = supplied - demanded
            size = policy.order_size((max(balance, 0) if lost_sales else balance) + on_order)
            if size > 0 or policy.reorder_point is None:
                arrives, on_order = now + float(supplier.lead_time_of(now)), on_order + size
                heapq.heappush(pipeline, (arrives, len(orders), size, supplier.good_part(size)))
                orders.append((now, size, arrives))
        else:
            now, demanded = due, path.at(due) if due > now else demanded
            _, _, size, good = heapq.heappop(pipeline)
            cycles.append((now, supplied - demanded < -policy.rounding))
            supplied = (max(supplied, demanded) if lost_sales else supplied) + good
            on_order = on_order - size if pipeline else 0.0
        states.append((now, demanded, supplied, on_order))

    return EventLog(
        *_weave(path, np.array(states)),
        orders=np.array(orders).reshape(-1, 3),
        cycles=np.array(cycles).reshape(-1, 2),
        lost_sales=lost_sales,
    )


def _weave(
    path: DemandPath, states: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    """Put two points into the path for each event: the state before it, and the state after."""
    moments, demanded, supplied, on_order = states.T
    places = np.repeat(path.time.searchsorted(moments[1:], "right"), 2)
    time = np.insert(path.time, places, np.repeat(moments[1:], 2))
    total = np.insert(path.total, places, np.repeat(demanded[1:], 2))
    state = np.insert(np.zeros(len(path.time), int), places, np.arange(len(places)) % 2).cumsum()
    return time, total, supplied[state] - total, on_order[state]
