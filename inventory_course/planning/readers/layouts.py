"""Which columns of a table hold the periods, the items and the quantities."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from inventory_course.planning.readers.dates import is_date, parse_period
from inventory_course.planning.readers.errors import Choice, NoTable, shown
from inventory_course.planning.readers.headings import PERIOD_ROLES, names_a_total
from inventory_course.planning.readers.numbers import parse_number
from inventory_course.planning.readers.table import Table

_QUARTER_OR_YEAR = re.compile(r"(.*\W|\d{4})?Q[1-4](\W.*)?|(19|20)\d\d", re.IGNORECASE)


@dataclass(frozen=True)
class Layout:
    """With ``periods_across``, the headings of ``quantities`` are the periods.

    Otherwise they are the items, unless there is an ``item`` column: then each row is one sale.
    """

    period: int | None
    item: int | None
    quantities: list[int]
    year: int | None = None
    periods_across: bool = False


def find_layout(
    table: Table, period: str | None, item: str | None, quantity: str | Sequence[str] | None
) -> Layout:
    """The layout that the caller's names, the headings and the cells agree on."""
    names = [quantity] if isinstance(quantity, str) else list(quantity or ())
    quantities = [table.find("quantity", name) for name in names]
    items = None if item is None else table.find("item", item)
    periods = None if period is None else table.find("period", period)
    if periods is None and not quantities and (across := _periods_across(table, items)):
        labels = [c for c in table.columns if c < across[0]] if items is None else [items]
        if not labels and len(table.cells) > 1:
            raise NoTable(f"{table.name}: the periods run across, but no column names the items.")
        items = choose_item(table, labels) if labels else None
        return Layout(None, items, across, periods_across=True)
    free = [c for c in table.columns if c not in (periods, items, *quantities)]
    if periods is None:
        periods = _period_column(table, free)
    years = [c for c in table.with_role("year") if c != periods and c in free]
    free = [c for c in free if c != periods and table.roles[c] not in PERIOD_ROLES]
    if items is None:
        items = _item_column(table, free, periods)
    figures = [c for c in free if c != items and table.is_numeric(c)]
    if periods is None and (items is not None or len(table.columns) > 1) and not quantities:
        _require_periods(table, items, figures)
    if items is not None and (periods is None or len(quantities) > 1):
        raise NoTable(f"{table.name}: rows of items need a period column and one quantity column.")
    quantities = quantities or _quantity_columns(table, figures, one=items is not None)
    return Layout(periods, items, quantities, years[0] if years else None)


def choose_item(table: Table, columns: list[int]) -> int:
    """The column among ``columns`` that names the items. A code is better than a description."""
    for wanted in ("item", "name"):
        if found := [c for c in columns if table.roles[c] == wanted]:
            columns = found
            break
    codes = [c for c in columns if table.title(c).casefold() != "id"] or columns
    if len(codes) == 1:
        return codes[0]
    raise table.ask("item", "it is not clear which column names the items.", columns)


def _periods_across(table: Table, item: int | None) -> list[int]:
    """The columns whose headings are periods, if the table has one row an item."""
    if item is None and (table.roles[0] in PERIOD_ROLES or _holds_dates(table, 0)):
        return []
    periods = [c for c in table.columns if parse_period(table.header[c])]
    across = [c for c in periods if c != item]
    if not across:
        return []
    first = periods[0]
    if not any(is_date(table.header[c]) for c in across):
        # 1, 2, 3 or 'W1', 'W2' could be item codes, unless something else names the items.
        named = item is not None or any(
            table.roles[c] in ("item", "name") or not table.is_numeric(c) for c in range(first)
        )
        if not named or any(name in PERIOD_ROLES for name in table.roles):
            return []
        if any(_holds_dates(table, c) for c in table.columns[:first]):
            return []
    for column in table.columns[first : across[-1] + 2]:
        heading = table.header[column]
        if column not in across and column != item and not names_a_total(heading):
            has_digits = any(character.isdigit() for character in str(heading))
            if table.is_numeric(column) and (column < across[-1] or has_digits):
                cause = "is not a period like the other headings. Correct it, or delete the column."
                raise table.fault(None, column, f"{shown(heading)} {cause}")
    finer = [c for c in across if not _QUARTER_OR_YEAR.fullmatch(table.title(c))]
    return finer if len(finer) > len(across) / 2 else across  # The rest are subtotals.


def _holds_dates(table: Table, column: int) -> bool:
    cells = table.sample(column)
    return sum(map(is_date, cells)) > len(cells) / 2


def _period_column(table: Table, columns: list[int]) -> int | None:
    dated = [c for c in columns if _holds_dates(table, c)]
    titled = [c for name in PERIOD_ROLES for c in columns if table.roles[c] == name]
    found = [c for c in dated if table.roles[c] == "date"] or dated
    found = [c for c in found if table.title(c).lower() == "date"] or found
    if len(found) > 1:
        raise table.ask("period", "more than one column holds dates.", found)
    if found or titled:
        return (found or titled)[0]
    if columns[:1] == [0] and len(table.columns) > 1 and table.roles[0] is None:
        # With no telling heading, the first column must count up or read 'Week 1', 'Week 2'.
        cells = list(dict.fromkeys(table.cells[:200, 0]))
        steps = [parse_period(cell).get("dmy") for cell in cells if not names_a_total(cell)]
        numbered = len(steps) > 1 and all(isinstance(step, int) for step in steps)
        if numbered and ((np.diff(np.array(steps)) == 1).all() or not parse_number(cells[0])):
            return 0
    return None


def _item_column(table: Table, columns: list[int], period: int | None) -> int | None:
    if any(table.roles[c] in ("item", "name") for c in columns):
        return choose_item(table, columns)
    if period is None or len(set(table.cells[:, period])) > 0.6 * len(table.cells):
        return None
    if len(columns) > 1 and not table.with_role("year"):  # Periods repeat: something must differ.
        words = [c for c in columns if not table.is_numeric(c)]
        others = [c for c in columns if table.roles[c] not in ("quantity", "sales", "money")]
        if words or (len(columns) == 2 and len(others) == 1):
            return choose_item(table, words or others)
    return None


def _require_periods(table: Table, item: int | None, figures: list[int]) -> None:
    """Columns of demand need no period column, if headings show that each is an item."""
    if not table.header_row and figures:
        raise NoTable(
            f"{table.name}, row {table.rows[0]}: the table starts with numbers, and no column "
            "holds periods. Add a header.",
            [Choice("that row holds the items' codes", "header_row", int(table.rows[0]))],
        )
    all_items = len(figures) == len(table.columns)
    if item is not None or not (all_items or (len(figures) == 1 and table.with_role("quantity"))):
        raise table.ask("period", "no column or row of periods was found.", table.columns)


def _quantity_columns(table: Table, figures: list[int], one: bool) -> list[int]:
    if not figures:
        raise NoTable(f"{table.name} has no column of numbers that could be demand.")
    named = [c for c in table.with_role("quantity", "sales") if c in figures]
    if named and (len(named) > 1 or len(table.with_role("quantity", "sales")) > len(named)):
        raise table.ask("quantity", "more than one column could hold the units sold.", named)
    if named:
        return named
    priced = any(table.roles[c] in ("money", "unit_cost") for c in figures)
    if priced or (one and len(figures) > 1):
        raise table.ask("quantity", "it is not clear which column holds the units sold.", figures)
    if table.header_row:  # A column with no heading is no item.
        return [c for c in figures if table.header[c] != ""] or figures[:1]
    return figures
