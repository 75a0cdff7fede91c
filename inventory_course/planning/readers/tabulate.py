"""From figures as the file lays them out to one row a period and one column an item."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from inventory_course.planning.readers import checks
from inventory_course.planning.readers.errors import Choice, ReadError, limit_cells, shown
from inventory_course.planning.readers.periods import calendar, coarsen
from inventory_course.planning.readers.table import Table


@dataclass(frozen=True)
class Labels:
    """The periods or the items of a block of figures: one for each row, or for each column."""

    names: pd.Index
    down: bool

    def at(self, row: int, column: int) -> object:
        return self.names[row if self.down else column]

    def codes(self, order: pd.Index, shape: tuple[int, ...]) -> np.ndarray:
        """For each figure, the position of its label in ``order``."""
        codes = order.get_indexer(self.names)
        return np.broadcast_to(codes[:, None] if self.down else codes, shape).ravel()


@dataclass(frozen=True)
class Figures:
    table: Table
    columns: list[int]
    values: np.ndarray
    periods: Labels
    items: Labels


def tabulate(
    figures: Figures, every: str | None, missing: str | None, repeated: str | None
) -> pd.DataFrame:
    table, shape, periods = figures.table, figures.values.shape, figures.periods
    values = figures.values.ravel()
    if every:
        if not isinstance(periods.names, pd.DatetimeIndex):
            raise ReadError(f"{table.name}: every={every!r} needs dates, and the periods are not.")
        _note_part_periods(table, periods.names, every)
        periods = Labels(coarsen(periods.names, every), periods.down)
    present, items = periods.names.unique(), figures.items.names.unique()
    if present.dtype.kind in "iM":  # Numbers or dates. Other labels keep the file's order.
        present = present.sort_values()
    index, note = calendar(present, every)
    if len(table.columns) == 1 and figures.periods.down:
        index = pd.Index(np.arange(1, index[-1] + 1))  # The first line may be the empty one.
    if note:
        table.notes.append(note)
    limit_cells(len(index) * len(items), f"{table.name}, as periods by items,")
    slots = periods.codes(index, shape) * len(items) + figures.items.codes(items, shape)
    counts = np.bincount(slots, minlength=len(index) * len(items))
    if counts.max() > 1 and repeated != "sum":
        exact = figures.periods.codes(figures.periods.names.unique(), shape)
        keys = pd.Index(exact * len(items) + slots % len(items))
        single_sales = every and periods.down and (figures.items.down or len(items) == shape[1])
        if repeated:
            kept = ~keys.duplicated(keep=repeated)
            slots, values = slots[kept], values[kept]
        elif keys.has_duplicates and not single_sales:
            raise _repeat_error(figures, keys)
    grid = np.bincount(slots, weights=values, minlength=counts.size).reshape(len(index), -1)
    absent = (counts == 0).reshape(grid.shape)
    if absent.any() and missing is None:
        raise _gap_error(table, absent, index, items)
    if missing != "zero":
        grid[absent] = np.nan
    checks.note_lookalikes(table, items)
    return pd.DataFrame(grid, index=index.rename("period"), columns=items.rename("item"))


def _note_part_periods(table: Table, days: pd.DatetimeIndex, every: str) -> None:
    first, last = days.min(), days.max()
    spans = pd.DatetimeIndex([first, last]).to_period(every[0].upper())
    if first > spans[0].start_time or last < spans[1].end_time.normalize():
        table.notes.append(
            f"The dates run from {first:%a %d %b %Y} to {last:%a %d %b %Y}, so the first or last "
            f"{every} may be incomplete."
        )


def _repeat_error(figures: Figures, keys: pd.Index) -> ReadError:
    table, width = figures.table, len(figures.columns)
    second = int(np.argmax(keys.duplicated()))
    first_row, first_column = divmod(int(np.argmax(keys == keys[second])), width)
    row, column = divmod(second, width)
    item, period = figures.items.at(row, column), figures.periods.at(row, column)
    choices = [Choice("add them up", "repeated", "sum"), *checks.REPEAT_CHOICES]
    if width > 1 and not figures.items.down and first_row != row:
        choices.append(Choice(f"the column '{item}' holds item codes", "item", item))
    return table.fault(
        row,
        figures.columns[column],
        f"item {shown(item)} is repeated for period {shown(period)}. It already has a figure in "
        f"row {table.rows[first_row]}, column {table.letter(figures.columns[first_column])}.",
        choices,
    )


def _gap_error(table: Table, absent: np.ndarray, periods: pd.Index, items: pd.Index) -> ReadError:
    row, column = np.argwhere(absent)[0]
    whole = absent.all(axis=1)
    if whole.any():
        row = np.argmax(whole)
        problem = f"period {shown(periods[row])} is missing, after {shown(periods[row - 1])}"
        problem += f" ({whole.sum():,} of {len(periods):,} periods are)."
    else:
        problem = f"item {shown(items[column])} is missing from period {shown(periods[row])}"
        problem += f" ({absent.sum():,} of {absent.size:,} figures are)."
    choices = checks.blank_choices("missing")
    if whole.mean() > 0.3 and isinstance(periods, pd.DatetimeIndex):
        choices += [
            Choice(f"add up the sales by {unit}", "every", unit) for unit in ("week", "month")
        ]
    return ReadError(f"{table.name}: {problem}", choices)
