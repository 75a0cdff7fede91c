"""Stretches of the bakery's real sales, and the ordering rules that are tried on them."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from statistics import NormalDist

import numpy as np

from inventory_course import datasets
from inventory_course.checker import Draw
from inventory_course.planning import weekdays

TRAINING, TRIAL = 52, 26  # weeks
SHOWN = TRAINING + TRIAL
SPAN = SHOWN + TRIAL
NEAR_RATIO = 0.05

# A rule gives the orders for each week of a calendar, and for the next, from the weeks before.
Rule = Callable[[np.ndarray, float], np.ndarray]


def safety_factor(underage: float, overage: float) -> float:
    return NormalDist().inv_cdf(underage / (underage + overage))


def benchmark(calendar: np.ndarray, z: float, weeks: int | None = weekdays.MEMORY) -> np.ndarray:
    forecast = weekdays.weekday_forecast(calendar, weeks)
    return forecast + z * weekdays.running_rmse(calendar, forecast)


def flat(calendar: np.ndarray, z: float) -> np.ndarray:
    mean, sd = weekdays.running_normal(calendar)
    return mean + z * sd + np.zeros(7)


def padded_by_demand_sd(calendar: np.ndarray, z: float) -> np.ndarray:
    return weekdays.weekday_forecast(calendar) + z * weekdays.running_normal(calendar)[1]


def last_week(calendar: np.ndarray, z: float) -> np.ndarray:
    """The benchmark with a memory of one week, unless the shop was closed on that day."""
    forecast = weekdays.weekday_forecast(calendar, 1)
    forecast = np.where(np.isnan(forecast), weekdays.weekday_forecast(calendar), forecast)
    return forecast + z * weekdays.running_rmse(calendar, forecast)


NAIVE: dict[str, Rule] = {
    "weekday-ignored": flat,
    "ordered-the-mean": lambda calendar, z: benchmark(calendar, 0),
    "ratio-upside-down": lambda calendar, z: benchmark(calendar, -z),
}
# These may do no harm in a student's own shop. The other shops are chosen so that they do.
RISKY: dict[str, Rule] = {
    "demand-sd-for-forecast-error": padded_by_demand_sd,
    "stale-forecast": lambda calendar, z: benchmark(calendar, z, None),
    "forecast-chases-noise": last_week,
}


@cache
def _chain() -> np.ndarray:
    """Whole units sold, by series, week and weekday."""
    days = datasets.bakery().loc["2016-01-04":"2019-04-28"]
    return np.round(days.to_numpy(dtype=float)).T.reshape(days.shape[1], -1, 7)


def sales_of(series: int, start: int, weeks: int) -> np.ndarray:
    return _chain()[series, start : start + weeks]


@dataclass(frozen=True, eq=False)
class Trial:
    """A policy orders for each of the last 26 weeks of ``sales``, from the weeks before it."""

    sales: np.ndarray
    underage: float
    overage: float

    @property
    def ratio(self) -> float:
        return self.underage / (self.underage + self.overage)

    @cached_property
    def calendar(self) -> np.ndarray:
        return np.where(self.sales > 0, self.sales, np.nan)

    @cached_property
    def demand(self) -> np.ndarray:
        """The days that count: open days, on weekdays on which the shop is usually open."""
        usual = weekdays.weekday_forecast(1.0 * (self.sales > 0))[:-1] > 0.5
        return np.where(usual, self.calendar, np.nan)[-TRIAL:]

    def orders(self, rule: Rule) -> np.ndarray:
        return rule(self.calendar, safety_factor(self.underage, self.overage))[-TRIAL - 1 : -1]

    def score(self, orders: np.ndarray) -> tuple[float, float]:
        """The cost of an average day, and the share of days with enough."""
        return weekdays.score(self.demand, np.maximum(orders, 0), self.underage, self.overage)

    def cost(self, rule: Rule) -> float:
        return self.score(self.orders(rule))[0]

    @cached_property
    def benchmark_score(self) -> tuple[float, float]:
        return self.score(self.orders(benchmark))

    def is_telling(self) -> bool:
        """Whether sound rules do alike here, and naive ones clearly worse: luck must not decide."""
        cost, service = self.benchmark_score
        others = [lambda c, z, weeks=weeks: benchmark(c, z, weeks) for weeks in (4, 13)]
        return (
            abs(service - self.ratio) < NEAR_RATIO
            and self.cost(flat) > 1.4 * cost
            and all(self.cost(rule) > 1.2 * cost for rule in NAIVE.values())
            and all(0.94 * cost < self.cost(rule) < 1.07 * cost for rule in others)
        )


def draw_shop(r: Draw, lengths: tuple[int, ...]) -> tuple[int, int, int, int]:
    """A series, a first week, and the two costs in cents, that make telling trials."""
    while True:
        series, start = r.between(0, len(_chain()) - 1), r.between(0, _chain().shape[1] - SPAN)
        overage = r.between(8, 20)
        underage = r.between(3 * overage, 7 * overage)
        if _is_fit(series, start, underage, overage, lengths):
            return series, start, underage, overage


def draw_other_shop(r: Draw, percents: tuple[int, int]) -> tuple[int, int, int]:
    """A series, a first week and a critical ratio in this range, where risky rules lose too."""
    while True:
        series, start = r.between(0, len(_chain()) - 1), r.between(0, _chain().shape[1] - SPAN)
        if _is_searching(series, start, percent := r.between(*percents)):
            return series, start, percent


@lru_cache(maxsize=10_000)  # Every student of a class meets the same hidden shops.
def _is_searching(series: int, start: int, percent: int) -> bool:
    trial = Trial(sales_of(series, start, SPAN), percent, 100 - percent)
    if not _is_trading(trial.sales):
        return False
    cost, service = trial.benchmark_score
    if abs(service - trial.ratio) >= NEAR_RATIO:  # The quickest part of is_telling, taken first.
        return False
    return all(trial.cost(rule) > 1.2 * cost for rule in RISKY.values()) and trial.is_telling()


def _is_trading(sales: np.ndarray) -> bool:
    return bool((sales > 0).sum(axis=1).min() >= 3 and sales.mean() >= 30)


def _is_fit(series: int, start: int, underage: int, overage: int, lengths: tuple[int, ...]) -> bool:
    sales = sales_of(series, start, SPAN)
    return _is_trading(sales) and all(
        Trial(sales[:n], underage, overage).is_telling() for n in lengths
    )
