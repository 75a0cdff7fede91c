"""What a demand history says: the length of its periods, and each item's forecast and its error."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from inventorylib.models import ratio

PERIOD_NAMES = {365: "day", 52: "week", 26: "fortnight", 12: "month", 4: "quarter", 1: "year"}


def count_per_year(periods: pd.Index) -> float | None:
    """How many such periods make a year, if they are dates. Closed weekdays do not count."""
    if not isinstance(periods, pd.DatetimeIndex) or len(periods) < 2:
        return None
    days = float(np.median((periods[1:] - periods[:-1]).days))
    if days <= 1:
        open_days = periods.day_of_week.nunique() if len(periods) > 7 else 7
        return 365 if open_days == 7 else 52 * open_days
    return next((n for n in PERIOD_NAMES if abs(n * days / 365 - 1) < 0.1), 365 / days)


def period_name(per_year: float) -> str:
    return "working day" if 200 < per_year < 365 else PERIOD_NAMES.get(round(per_year), "period")


def in_periods(time: Any, units_per_year: float, per_year: float) -> Any:
    """A time in days, weeks or months, counted in periods. Seven days are exactly one week."""
    by_weeks = units_per_year == 365 and per_year % 26 == 0
    return time * per_year / (364 if by_weeks else units_per_year)


def since_launch(demand: np.ndarray) -> np.ndarray:
    """The history with NaN for the zeros before an item was on sale.

    Zeros at the start are taken for that when they last much longer than the item's later gaps.
    """
    sold = demand > 0
    first = sold.argmax(axis=0)
    usual_gap = ratio(len(demand) - first, sold.sum(axis=0), np.inf)
    late = (first >= 4) & (first > 3 * usual_gap) & (sold.sum(axis=0) >= 3)
    return np.where(late & (np.arange(len(demand))[:, None] < first), np.nan, demand)


def one_offs(demand: np.ndarray) -> np.ndarray:
    """The figures that outweigh all the rest of an item's demand, in an item that sells often."""
    return (demand > np.nansum(demand, axis=0) / 2) & ((demand > 0).sum(axis=0) >= 6)


def cleaned(demand: np.ndarray) -> np.ndarray:
    """What is fitted: the history since each launch, with a one-off cut to the next largest."""
    spikes = one_offs(demand)
    next_largest = np.where(spikes, 0, np.nan_to_num(demand)).max(axis=0)
    return since_launch(np.where(spikes, next_largest, demand))


@dataclass(frozen=True)
class Forecast:
    """Demand in one period, with one entry an item."""

    mean: np.ndarray
    sd: np.ndarray  # The RMSE of the forecasts, each made before the period it was for.
    skew: np.ndarray


def forecast(demand: np.ndarray, per_year: float) -> Forecast:
    """Exponential smoothing that remembers about half a year, and a plain mean until then.

    The squared errors are smoothed in the same way, so that σ follows the demand up and down.
    """
    least_weight = 2 / (1 + max(per_year / 2, 12))
    level, seen, squares = np.zeros((3, demand.shape[1]))
    for row in demand:
        known = ~np.isnan(row)
        error = np.where(known, row - level, 0)
        squares += np.maximum(1 / np.maximum(seen, 1), least_weight) * np.where(
            known & (seen > 0), error**2 - squares, 0
        )
        seen += known
        level += np.maximum(1 / np.maximum(seen, 1), least_weight) * error
    # One period shows no error at all. Poisson's sd is then the least that is credible.
    sd = np.sqrt(np.where(seen > 1, squares, level))
    apart = np.nan_to_num(demand - ratio(np.nansum(demand, axis=0), seen, 0))
    second, third = (ratio((apart**power).sum(axis=0), seen, 0) for power in (2, 3))
    return Forecast(level, sd, np.asarray(ratio(third, second**1.5, 0)))
