"""Demand from moment to moment, given the total of each period.

The totals are drawn first and the detail is filled in afterwards, so every policy meets the
same demand, however closely it looks.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from math import inf

import numpy as np

from inventorylib.models.demand import Gamma, Normal
from inventorylib.models.discrete import Poisson

Streams = Callable[[int], np.random.Generator]


@dataclass(frozen=True)
class DemandPath:
    """Demand so far, joined by straight lines. A jump is two points at one time."""

    time: np.ndarray
    total: np.ndarray
    peaks: np.ndarray  # the highest total from each point to the next

    @cached_property
    def _records(self) -> np.ndarray:
        return np.maximum.accumulate(self.peaks)

    def at(self, moment: float) -> float:
        """Total demand up to and including this moment."""
        i = min(int(self.time.searchsorted(moment, "right")), len(self.time) - 1)
        (begin, end), (before, after) = self._ends(i - 1)
        return before + (after - before) * (moment - begin) / (end - begin)

    def reaches(self, level: float, now: float) -> tuple[float, float]:
        """The next moment at which demand reaches a level, and the total by then."""
        i = max(self._records.searchsorted(level), self.time.searchsorted(now, "right") - 1)
        while i < len(self.peaks) and self.peaks[i] < level:
            i += 1
        if i >= len(self.peaks):
            return inf, level
        (begin, end), (before, after) = self._ends(int(i))
        if begin == end:
            return begin, after
        up_and_down = 2 * self.peaks.item(i) - before - after
        share = (level - before) / up_and_down if level > before else 0.0
        return max(now, begin + share * (end - begin)), level

    def _ends(self, i: int) -> tuple[list[float], list[float]]:
        return self.time[i : i + 2].tolist(), self.total[i : i + 2].tolist()


def points_a_period(demand: object, halvings: int) -> float:
    """How many points the path of this demand has in one period."""
    if isinstance(demand, Poisson):
        return 1 + 2 * float(demand.mean)
    return 2**halvings if isinstance(demand, Normal | Gamma) and demand.sd > 0 else 1


def demand_path(
    demand: object, totals: np.ndarray, warm_up: int, halvings: int, streams: Streams
) -> DemandPath:
    """Fill in the periods, of which the last ``warm_up`` are placed before time 0.

    Normal and gamma demand are halved again and again, each half having half the mean and half
    the variance. Poisson demand comes one unit at a time. Anything else flows evenly.
    """
    if isinstance(demand, Poisson):
        return _unit_by_unit(totals, warm_up, streams(0))
    steps = totals[:, np.newaxis]
    if not isinstance(demand, Normal | Gamma) or demand.sd == 0:
        return _flow(steps, np.maximum(steps, 0), warm_up)
    for halving in range(1, halvings + 1):
        mean, variance, rng = demand.mean / 2**halving, demand.sd**2 / 2**halving, streams(halving)
        if isinstance(demand, Normal):
            first = steps / 2 + np.sqrt(variance / 2) * rng.standard_normal(steps.shape)
        else:
            first = steps * rng.beta(mean**2 / variance, mean**2 / variance, steps.shape)
        steps = np.stack([first, steps - first], axis=-1).reshape(len(totals), -1)
    if isinstance(demand, Gamma):
        return _flow(steps, steps, warm_up)
    # Normal demand wavers inside even the shortest step. Drawing the highest point of each (the
    # maximum of a Brownian bridge) means that no touch of the reorder point goes unseen.
    waver = 2 * demand.sd**2 / 2**halvings * streams(0).standard_exponential(steps.shape)
    return _flow(steps, (steps + np.sqrt(steps**2 + waver)) / 2, warm_up)


def _flow(steps: np.ndarray, rises: np.ndarray, warm_up: int) -> DemandPath:
    total = np.concatenate([[0], np.roll(steps, warm_up, axis=0).cumsum()])
    time = np.arange(len(total)) / steps.shape[1] - warm_up
    return DemandPath(time, total, total[:-1] + np.roll(rises, warm_up, axis=0).ravel())


def _unit_by_unit(totals: np.ndarray, warm_up: int, rng: np.random.Generator) -> DemandPath:
    ticks = np.arange(len(totals) + 1.0) - warm_up
    period = np.repeat(np.roll(ticks[:-1], -warm_up), totals.astype(int))
    sales = np.sort(period + rng.random(len(period)))
    sold = sales.searchsorted(ticks)
    time = np.insert(np.repeat(sales, 2), 2 * sold, ticks)
    total = np.insert(np.arange(1, 2 * len(sales) + 1) // 2, 2 * sold, sold).astype(float)
    return DemandPath(time, total, total[1:])
