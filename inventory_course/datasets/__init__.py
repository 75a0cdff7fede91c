"""Real daily demand of a restaurant and a bakery chain, from the package ``ddop`` 0.7.6.

The data are by Philippi, Buttler and Stein; their licence is in the folder ``ddop``. They come with
no costs or lead times, and do not say whether a sell-out cut a day's figure short.
"""

from functools import cache
from pathlib import Path

import pandas as pd

__all__ = ["bakery", "by_week", "restaurant"]

WEEKDAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]


def restaurant() -> pd.DataFrame:
    """Portions of 7 ingredients, one row for each of 765 days. A closed day is a row of zeros."""
    return _read("restaurant.csv").copy()


def bakery() -> pd.DataFrame:
    """1,215 days of 3 products in 35 stores. The column '02-101' is product 101 in store 2."""
    return _read("bakery.csv.gz").copy()


def by_week(daily: pd.Series) -> pd.DataFrame:
    """One item's whole weeks as a calendar: a row a week from 1, and a column a weekday."""
    days = daily.to_numpy(dtype=float)[-daily.index[0].day_of_week % 7 :]
    weeks = pd.RangeIndex(1, len(days) // 7 + 1, name="week")
    if len(pd.date_range(daily.index[0], daily.index[-1])) != len(daily):
        raise ValueError(
            "by_week needs a row for every day. Mark a closed day as NaN, and keep it."
        )
    return pd.DataFrame(days[: 7 * len(weeks)].reshape(-1, 7), index=weeks, columns=WEEKDAYS)


@cache
def _read(name: str) -> pd.DataFrame:
    path = Path(__file__).with_name("ddop") / name
    table = pd.read_csv(path, index_col="date", parse_dates=True, encoding="utf-8")
    return table.rename_axis(columns="item")
