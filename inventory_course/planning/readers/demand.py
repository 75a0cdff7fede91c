"""A demand history, from any of its usual layouts."""

from collections.abc import Iterable, Sequence
from typing import Literal

import numpy as np
import pandas as pd

from inventory_course.planning.readers import checks
from inventory_course.planning.readers.dates import ORDERS, parse_period
from inventory_course.planning.readers.errors import Choice, ReadError, check_option
from inventory_course.planning.readers.files import Source, read_file
from inventory_course.planning.readers.layouts import Layout, find_layout
from inventory_course.planning.readers.periods import continue_numbering, read_periods
from inventory_course.planning.readers.sheet import Sheet, cell_text
from inventory_course.planning.readers.table import Table
from inventory_course.planning.readers.tabulate import Figures, Labels, tabulate
from inventory_course.planning.readers.totals import drop_summary_rows, without_total_columns


def read_demand(
    path: Source,
    *,
    period: str | None = None,
    item: str | None = None,
    quantity: str | Sequence[str] | None = None,
    every: Literal["day", "week", "month"] | None = None,
    date_order: Literal["dmy", "mdy", "ymd"] | None = None,
    decimal: Literal[".", ","] | None = None,
    empty: Literal["zero", "unknown", "skip"] | None = None,
    missing: Literal["zero", "unknown"] | None = None,
    negative: Literal["zero", "keep"] | None = None,
    repeated: Literal["sum", "first", "last"] | None = None,
    totals: Literal["drop", "keep"] | None = None,
    sheet: str | None = None,
    header_row: int | None = None,
    skip_rows: Iterable[int] = (),
    encoding: str | None = None,
    separator: str | None = None,
) -> pd.DataFrame:
    """Read a demand history from a CSV, TSV or Excel file: one row a period, one column an item.

    The file may hold a single column, period and demand, long rows of date, item and quantity,
    or a wide table either way round. Start with ``read_demand(path)``. If the file is ambiguous,
    a ``ReadError`` names the place, the cause and the argument that settles it. Whatever was
    left out, such as a title or a totals row, is logged and kept in ``.attrs["notes"]``.

    period, item, quantity
        Column headings. ``quantity`` may list several columns, each of them an item.
    every
        Add up dated sales by day, by week (from Monday) or by month.
    date_order, decimal
        What ``03/04/2024`` and ``1,234`` mean.
    empty, missing
        Whether an empty cell, or a period with no row, is zero demand or unknown (NaN).
        ``empty="skip"`` passes over the blank lines of a single column.
    negative, repeated, totals
        What to do with a return, a second figure for the same item and period, and a row or
        column that may be a total.
    sheet, header_row, skip_rows, encoding, separator
        Where the table is and how it was saved. Rows count from 1; ``header_row=0`` is none.
    """
    check_option("every", every, "day", "week", "month")
    check_option("date_order", date_order, *ORDERS)
    check_option("empty", empty, "zero", "unknown", "skip")
    check_option("missing", missing, "zero", "unknown")
    check_option("negative", negative, "zero", "keep")
    check_option("repeated", repeated, "sum", "first", "last")
    check_option("decimal", decimal, ".", ",")
    check_option("totals", totals, "drop", "keep")
    skip_rows = list(skip_rows)

    def parse(source: Sheet) -> pd.DataFrame:
        table = Table(source, header_row, skip_rows)
        layout = find_layout(table, period, item, quantity)
        drop_summary_rows(table, layout.period, layout.item, totals)
        columns = without_total_columns(table, layout.quantities, totals)
        labels = [c for c in (layout.period, layout.item, layout.year) if c is not None]
        table.note_unused([*columns, *labels])
        values = checks.read_figures(table, columns, labels, decimal, empty, negative)
        periods = _periods(table, layout, columns, date_order, empty)
        figures = Figures(table, columns, values, periods, _items(table, layout, columns))
        unlabelled = layout.period is None and not layout.periods_across
        gaps = empty if unlabelled else missing  # With no periods, a gap is an empty line.
        return tabulate(figures, every, gaps, repeated)

    return read_file(path, parse, sheet=sheet, encoding=encoding, separator=separator)


def _items(table: Table, layout: Layout, columns: list[int]) -> Labels:
    if layout.item is not None:
        return Labels(checks.read_codes(table, layout.item), down=True)
    if layout.periods_across:
        return Labels(pd.Index(["demand"]), down=True)
    names = [table.title(column) for column in columns]
    nameless = table.roles[columns[0]] in ("quantity", "sales") or table.header[columns[0]] == ""
    if len(columns) == 1 and nameless:
        names = ["demand"]
    return Labels(pd.Index(names), down=False)


def _periods(
    table: Table, layout: Layout, columns: list[int], order: str | None, empty: str | None
) -> Labels:
    if layout.periods_across:
        headings = np.array([table.header[c] for c in columns], dtype=object)
        periods = read_periods(
            headings, None, order, lambda n, *rest: table.fault(None, columns[n], *rest)
        )
        return Labels(continue_numbering(periods), down=False)
    if (column := layout.period) is None:
        return Labels(_row_numbers(table, empty), down=True)
    cells = table.cells[:, column]
    if layout.year is not None and isinstance(parse_period(cells[0]).get("dmy"), int):
        cells = _with_years(table, column, layout.year)
    periods = read_periods(
        cells, table.roles[column], order, lambda row, *rest: table.fault(row, column, *rest)
    )
    if layout.item is None:
        return Labels(continue_numbering(periods), down=True)
    codes, in_order_met = pd.factorize(periods)
    return Labels(continue_numbering(in_order_met)[codes], down=True)


def _with_years(table: Table, column: int, year: int) -> np.ndarray:
    """Join a column of years to a column of weeks or months, or to those of months and days."""
    parts = [year, column]
    if table.roles[column] == "date" and table.with_role("month"):
        parts.insert(1, table.with_role("month")[0])
    pieces = []
    for part in parts:
        codes, cells = pd.factorize(table.cells[:, part])
        numbers = [str(parse_period(cell).get("dmy", cell_text(cell))) for cell in cells]
        pieces.append(np.array(numbers, dtype=object)[codes])
    return np.array(["-".join(row) for row in zip(*pieces, strict=True)], dtype=object)


def _row_numbers(table: Table, empty: str | None) -> pd.Index:
    """Count the rows. A spreadsheet saves an empty cell of a single column as a blank line."""
    lines = np.concatenate([[table.header_row or table.rows[0] - 1], table.rows])
    counts = lines - np.searchsorted(table.skipped, lines)
    steps = np.diff(counts)
    double_spaced = len(steps) > 2 and (steps == 2).all()
    if len(table.columns) > 1 or empty == "skip" or double_spaced or (steps == 1).all():
        return pd.Index(np.arange(1, len(lines)))
    if empty is None:
        raise ReadError(
            f"{table.name}, row {lines[np.argmax(steps > 1)] + 1}: an empty line in a single "
            "column may be a period with no figure, or mean nothing.",
            [*checks.blank_choices("empty"), Choice("it is not a period", "empty", "skip")],
        )
    return pd.Index(counts[1:] - counts[0])
