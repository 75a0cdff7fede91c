"""A row or column of cells as periods, and the calendar on which they fall."""

import re
from collections.abc import Callable
from datetime import date, datetime

import numpy as np
import pandas as pd

from inventory_course.planning.readers.dates import ORDERS, parse_period
from inventory_course.planning.readers.errors import Choice, ReadError, limit_cells, shown
from inventory_course.planning.readers.headings import role
from inventory_course.planning.readers.sheet import Cell, cell_text, distinct

_WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")

# Makes the error for the cell at a position, from the cause and any choices.
Fault = Callable[[int, str, list[Choice]], ReadError]


def read_periods(cells: np.ndarray, unit: str | None, order: str | None, fault: Fault) -> pd.Index:
    """The period of each cell: all dates, all whole numbers, or all plain labels."""
    codes, values = distinct(cells)
    readings = [parse_period(value, unit) for value in values]

    def at(value: int, cause: str, choices: list[Choice]) -> ReadError:
        return fault(int(np.argmax(codes == value)), f"{shown(values[value])} {cause}", choices)

    if "" in values:
        raise fault(int(np.argmax(cells == "")), "the period is empty. Fill it in.", [])
    if not any(readings) or _has_no_years(values):
        return pd.Index([cell_text(value) for value in values])[codes]
    kinds = [type(next(iter(reading.values()), None)) for reading in readings]
    usual = max((date, int), key=kinds.count)
    for position, kind in enumerate(kinds):
        if kind is not usual:
            expected = "a date" if usual is date else "a period number"
            raise at(position, f"is not {expected} like the others. Correct it.", [])
    _refuse_half_converted(values, readings, at)
    order = _settle_order(readings, order, at)
    periods = [reading[order] for reading in readings]
    if usual is date:
        return pd.DatetimeIndex(periods).as_unit("ns")[codes]
    return pd.Index(periods, dtype="int64")[codes]


def _has_no_years(values: list[Cell]) -> bool:
    """'Jan 24, Feb 24' are months, but 'Jan 24, Jan 25' are days of a year that is not given."""
    matches = [re.fullmatch(r"([^\W\d]{3,})\W+(\d\d?)", str(value)) for value in values]
    pairs = [match.groups() for match in matches if match and not role(match[1])]
    return len({day for _, day in pairs}) > len({month for month, _ in pairs})


def _refuse_half_converted(values: list[Cell], readings: list[dict], at: Fault) -> None:
    """A spreadsheet in the wrong locale swaps day and month where it can, and leaves the rest."""
    real = [value for value in values if isinstance(value, datetime)]
    typed = [n for n, value in enumerate(values) if not isinstance(value, datetime)]
    swappable = any(day.day != day.month for day in real) and all(day.day <= 12 for day in real)
    if swappable and typed and all(not {"dmy", "mdy"} <= readings[n].keys() for n in typed):
        cause = (
            "is text, while dates with a day up to 12 are real dates. The spreadsheet has probably "
            "swapped their day and month. Read the original export, as it was before a spreadsheet "
            "opened it."
        )
        raise at(typed[0], cause, [])


def _settle_order(readings: list[dict], given: str | None, at: Fault) -> str:
    """The order of day, month and year, from the caller or from the dates themselves."""
    orders = [given] if given else list(ORDERS)
    for position, reading in enumerate(readings):
        if not any(order in reading for order in orders):
            reason = f"date_order={given!r} says" if given else "the dates before it are"
            cause = f"cannot be {ORDERS[orders[0]]}, as {reason}. Write every date the same way."
            raise at(position, cause, [])
        orders = [order for order in orders if order in reading]
    results = {order: [reading[order] for reading in readings] for order in orders}
    if all(result == results[orders[0]] for result in results.values()):
        return orders[0]
    spans = {order: (max(days) - min(days)).days for order, days in results.items()}
    if "ymd" in orders and spans["ymd"] > 2 * min(spans.values()):
        orders.remove("ymd")  # It would scatter a few weeks over decades.
    if len(readings) > 12:  # Too many to fall on an unbroken calendar by chance.
        orders = [order for order in orders if _is_unbroken(results[order])] or orders
    for position, reading in enumerate(readings):
        if len({reading[order] for order in orders}) > 1:
            either = " or ".join(ORDERS[order] for order in orders)
            dates = [Choice(f"{ORDERS[o]}: {reading[o]:%d %B %Y}", "date_order", o) for o in orders]
            raise at(position, f"could be {either}, and no other date settles it.", dates)
    return orders[0]


def _is_unbroken(days: list[date]) -> bool:
    index = pd.DatetimeIndex(sorted(set(days)))
    every_period, _ = calendar(index)
    return len(every_period) == len(index)


def continue_numbering(periods: pd.Index) -> pd.Index:
    """Number weeks 51, 52, 1, 2 as 51, 52, 53, 54, so that they stay in order."""
    if periods.dtype != "int64":
        return periods
    numbers = periods.to_numpy()
    new_year = (numbers[1:] == 1) & np.isin(numbers[:-1], (4, 12, 13, 52, 53))
    if not ((np.diff(numbers) == 1) | new_year).all():
        return periods
    return pd.Index(numbers[0] + np.arange(len(numbers)))


def coarsen(periods: pd.Index, every: str) -> pd.Index:
    """The first day of the week (Monday) or month in which each date falls."""
    return periods.to_period(every[0].upper()).start_time.as_unit("ns")


def calendar(periods: pd.Index, every: str | None = None) -> tuple[pd.Index, str | None]:
    """Every period from the first to the last of sorted ``periods``, and a note if one is due."""
    first, last = periods[0], periods[-1]
    if periods.dtype == "int64":
        limit_cells(last - first, "The run of periods")
        return pd.Index(np.arange(first, last + 1)), None
    if not isinstance(periods, pd.DatetimeIndex):
        return periods, "The periods are not dates or numbers, so gaps could not be looked for."
    if len(periods) == 1:
        return periods, None
    days = np.diff(periods.to_numpy()).astype("timedelta64[D]").astype(int)
    months = np.diff(periods.year * 12 + periods.month)
    looks_monthly = months.min() > 0 and days.min() > 20 and (days % 28).any()
    if every == "month" or (not every and looks_monthly):
        step = 1 if every else np.gcd.reduce(months)
        run = pd.period_range(first, last, freq="M")[:: step if step in (3, 6, 12) else 1]
        absent = run.difference(periods.to_period("M"))
        return periods.union(absent.start_time.as_unit(periods.unit)), None
    step = {"day": 1, "week": 7}.get(every or "") or np.gcd.reduce(days)
    if step % 7:
        step = 1
    elif (days != step).any():
        step = 7
    run = pd.DatetimeIndex(
        pd.date_range(first, last, freq=f"{step}D", unit=periods.unit), freq=None
    )
    closed = sorted(set(range(7)) - set(periods.day_of_week))
    if step == 1 and not every and 0 < len(closed) <= 3 and len(run) >= 10:
        names = " and ".join(f"{_WEEKDAYS[day]}s" for day in closed)
        note = f"No dates fall on {names}, which were taken to be closed days and left out."
        return run[~run.day_of_week.isin(closed)], note
    return run, None
