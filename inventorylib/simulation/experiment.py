"""From one question to many runs: how long, how many, on which clock, with which random draws."""

import math
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

import numpy as np

from inventorylib.models._checks import require
from inventorylib.models.demand import Demand, Normal
from inventorylib.simulation.by_event import run_by_event
from inventorylib.simulation.by_period import Shelves, trace_of
from inventorylib.simulation.paths import demand_path, points_a_period
from inventorylib.simulation.policy import Policy
from inventorylib.simulation.records import Totals, Trace
from inventorylib.simulation.supplier import RandomLeadTimes, Supplier

RUNS = 20  # unless the caller asks for a number of periods
CYCLES_A_RUN = 500
SHORTEST_RUN = 500  # periods
BLOCK = 2**15  # periods × runs that are simulated at once: few enough to stay in the cache
MOST_PERIODS = 1_000_000  # in a run whose length the caller has not chosen
MOST_POINTS = 10_000_000  # in the demand path of one run

# Each source of chance has its own stream, so that no policy disturbs the demand.
FIRST_RUN, OTHER_RUNS, WARM_UP, DETAIL, LEAD_TIME, YIELD, OPENING = range(7)


@dataclass(frozen=True)
class Experiment:
    """One item under one policy."""

    demand: Any  # a distribution, or a history
    policy: Policy
    lead_time: Demand
    supply_yield: Demand = Normal(1, 0)
    lost_sales: bool = False
    orders_cross: bool = False
    lumpy: bool = False
    periods: int | None = None
    warm_up: int | None = None
    start: float | None = None
    seed: int = 0
    lead_time_unit: float = 1.0  # what a lead time of 1 amounts to, in periods

    def run(self) -> tuple[list[Totals], Trace]:
        """The totals of every stretch, and the trace of the first run."""
        if self.replays:
            wanted = self._warm_up + (self.periods or 1)
            message = f"The history has {len(self.demand)} periods. Lower warm_up or periods."
            require(wanted <= len(self.demand), message)
        else:
            require(self.demand.mean > 0, "demand has a mean of 0, so no order is ever placed.")
        return self._by_period() if self.lumpy or self._in_whole_periods else self._by_event()

    @property
    def replays(self) -> bool:
        """Whether demand is a history."""
        return isinstance(self.demand, np.ndarray)

    @cached_property
    def _in_whole_periods(self) -> bool:
        review, lead = self.policy.review_period, self.lead_time
        return review is not None and review % 1 == 0 and lead.sd == 0 and lead.mean % 1 == 0

    @cached_property
    def _cycle(self) -> float:
        """Roughly how long it is from one order to the next."""
        policy = self.policy
        if self.replays:
            return 1.0
        lot = 0
        if policy.reorder_point is not None:
            lot = policy.quantity or policy.order_up_to - policy.reorder_point
            lot = max(lot, 1) if self.demand.whole_units else lot
        return max(lot / self.demand.mean, policy.review_period or float(self.lumpy))

    @cached_property
    def _warm_up(self) -> int:
        if self.warm_up is not None or self.replays:
            return self.warm_up or 0
        slow_delivery = (self.lead_time.mean + 3 * self.lead_time.sd) * self.lead_time_unit
        return math.ceil(5 * (self._cycle + slow_delivery))

    def _size(self, longest: float) -> tuple[int, int]:
        """The length of a run, and the number of runs."""
        if self.replays:
            return self.periods or len(self.demand) - self._warm_up, 1
        if self.periods is None:
            return math.ceil(max(5 * self._cycle, min(CYCLES_A_RUN * self._cycle, longest))), RUNS
        runs = max(1, self.periods // max(SHORTEST_RUN, math.isqrt(self.periods)))
        return math.ceil(self.periods / runs), runs

    def _rng(self, *stream: int) -> np.random.Generator:
        return np.random.default_rng(np.random.SeedSequence(self.seed, spawn_key=stream))

    def _demand_source(self, runs: int) -> Any:
        """A function that gives the next so many periods after the warm-up, for every run."""
        first, others, given = self._rng(FIRST_RUN), self._rng(OTHER_RUNS), self._warm_up

        def more(periods: int) -> np.ndarray:
            nonlocal given
            given += periods
            if self.replays:
                return self.demand[given - periods : given, np.newaxis]
            demand = np.asarray(self.demand.sample((periods, runs), others), float)
            demand[:, 0] = self.demand.sample(periods, first)
            return demand

        return more

    def _warm_up_demand(self, runs: int) -> np.ndarray:
        if self.replays:
            return self.demand[: self._warm_up, np.newaxis]
        return np.asarray(self.demand.sample((self._warm_up, runs), self._rng(WARM_UP)), float)

    def _supplier(self, run: int = 0) -> Supplier:
        lead_time: Any = self.lead_time.mean * self.lead_time_unit
        if self.lead_time.sd:
            rng = self._rng(LEAD_TIME, run)
            lead_time = RandomLeadTimes(self.lead_time, self.lead_time_unit, self.orders_cross, rng)
        good = self.supply_yield
        drawn = partial(good.sample, rng=self._rng(YIELD, run)) if good.sd else good.mean
        return Supplier(lead_time, drawn)

    def _openings(self, runs: int) -> np.ndarray:
        """How far into its warm-up each run opens.

        Runs that all opened together would stay in step, and share one error. So they open at
        random points of a cycle, except that the first is timed to review at time 0.
        """
        review = self.policy.review_period or (1 if self.lumpy else None)
        cycle = math.ceil(self._cycle / review) * review if review else self._cycle
        openings = self._rng(OPENING).random(runs) * min(cycle, self._warm_up)
        openings[0] = self._warm_up % review if review and not self.replays else 0
        return openings

    @property
    def _start(self) -> float:
        return self.policy.top if self.start is None else self.start

    def _by_event(self) -> tuple[list[Totals], Trace]:
        at_risk = self.lead_time.mean * self.lead_time_unit + (self.policy.review_period or 0)
        halvings = max(0, math.ceil(math.log2(32 / (at_risk or self._cycle))))
        points = points_a_period(self.demand, halvings)
        length, runs = self._size(longest=100_000 / points)
        require(
            (length + self._warm_up) * max(points, 0 if self.replays else 1 / self._cycle)
            <= MOST_POINTS,
            "This is too fine to follow moment by moment: the lead time or the order is tiny, or "
            "demand is huge. Use a shorter unit of time, fewer periods, or lumpy=True.",
        )
        totals = np.vstack([self._demand_source(runs)(length), self._warm_up_demand(runs)])
        edges, stretches, traces = _edges(length, runs), [], []
        for run, opens in enumerate(self._openings(runs) - self._warm_up):
            streams = partial(self._rng, DETAIL, run)
            log = run_by_event(
                demand_path(self.demand, totals[:, run], self._warm_up, halvings, streams),
                self.policy,
                self._supplier(run),
                lost_sales=self.lost_sales,
                start=self._start,
                opens=float(opens),
            )
            stretches.append(log.totals(edges))
            if run == 0:
                traces.append(log.trace(totals[:length, 0].copy()))
        return stretches, traces[0]

    def _by_period(self) -> tuple[list[Totals], Trace]:
        for name, time in [
            ("review_period", self.policy.review_period or 1),
            ("lead_time", 0 if self.lead_time.sd else self.lead_time.mean),
        ]:
            message = f"{name} is {time:g}, but lumpy demand needs whole periods. Use shorter ones."
            require(time % 1 == 0, message)
        length, runs = self._size(longest=10_000)
        require(
            self.replays or self._warm_up + (0 if self.periods else length) <= MOST_PERIODS,
            "A cycle and a lead time last so many periods that this would take minutes. Check the "
            "units, use a longer unit of time, or give periods and warm_up yourself.",
        )
        opens, warm_up = self._openings(runs).astype(int), self._warm_up_demand(runs)
        start = np.full(runs, self._start)
        shelves = Shelves(
            self.policy, self._supplier(), lost_sales=self.lost_sales, start=start, opens=opens
        )
        if self._warm_up:
            shelves.run(warm_up * (np.arange(self._warm_up)[:, np.newaxis] >= opens))
        more, rows = self._demand_source(runs), max(BLOCK // runs, 16)
        stretches, first_run = [], []
        for span in np.diff(_edges(length, runs)):
            totals = np.zeros((len(Totals._fields), runs))
            for done in range(0, span, rows):
                ledger = shelves.run(more(min(rows, span - done)))
                totals += ledger.totals(lumpy=self.lumpy)
                first_run.append(ledger.first_shelf())
            stretches.append(Totals(*totals))
        return stretches, trace_of(np.hstack(first_run), self.lost_sales)


def _edges(length: int, runs: int) -> np.ndarray:
    """Where to cut each run, so that a few long ones still give enough stretches to compare."""
    pieces = 1 if runs >= 10 else min(math.ceil(RUNS / runs), length)
    return np.linspace(0, length, pieces + 1).round().astype(int)
