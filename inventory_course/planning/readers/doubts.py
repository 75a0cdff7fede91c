"""The checks that both readers make on figures and item codes."""

import re
from collections import Counter
from collections.abc import Collection
from datetime import datetime

import numpy as np
import pandas as pd

from inventory_course.planning.readers.errors import Choice, check_option, listed, shown
from inventory_course.planning.readers.sheet import as_text, distinct
from inventory_course.planning.readers.table import Table

REPEAT_CHOICES = [
    Choice("use the first", "repeated", "first"),
    Choice("use the last", "repeated", "last"),
]


def check_shared_options(decimal: str | None, totals: str | None) -> None:
    check_option("decimal", decimal, ".", ",")
    check_option("totals", totals, "drop", "keep")


def blank_choices(argument: str) -> list[Choice]:
    return [
        Choice("count each as zero", argument, "zero"),
        Choice("treat each as not known", argument, "unknown"),
    ]


def read_figures(
    table: Table,
    columns: list[int],
    labels: Collection[int | None],
    decimal: str | None,
    empty: str | None,
    negative: str | None,
) -> np.ndarray:
    """The numbers in ``columns``, once the caller has said what blanks and negatives mean."""
    others = set(table.columns) - {*columns, *labels}
    values = table.numbers(columns, decimal, [c for c in others if table.is_numeric(c)])
    blank, below = np.isnan(values), values < 0
    if blank.any() and empty is None:
        row, column = np.argwhere(blank)[0]
        cell = table.cells[row, columns[column]]
        state = "is empty" if cell == "" else f"holds {shown(cell)}, which counts as empty"
        cause = f"the cell {state}{_others(blank)}."
        raise table.fault(row, columns[column], cause, blank_choices("empty"))
    if below.any() and negative is None:
        row, column = np.argwhere(below)[0]
        raise table.fault(
            row,
            columns[column],
            f"{shown(table.cells[row, columns[column]])} is negative{_others(below)}: "
            "perhaps a return or a correction.",
            [
                Choice("count each as zero", "negative", "zero"),
                Choice("keep them, to be set against sales", "negative", "keep"),
            ],
        )
    values[(blank & (empty == "zero")) | (below & (negative == "zero"))] = 0.0
    return values


def _others(cells: np.ndarray) -> str:
    return f" (one of {cells.sum():,} such cells)" if cells.sum() > 1 else ""


def read_codes(table: Table, column: int) -> pd.Index:
    """A column of item codes, as text."""
    codes, cells = distinct(table.cells[:, column])
    for value, cell in enumerate(cells):
        if cell == "":
            raise table.fault(int(np.argmax(codes == value)), column, "the item is empty. Name it.")
    spoilt = [
        shown(cell)
        for cell in cells
        if isinstance(cell, datetime) or re.fullmatch(r"\d[.,]\d+E\+\d\d", str(cell))
    ]
    if spoilt:
        table.notes.append(
            f"A spreadsheet seems to have made dates or numbers of item codes: {listed(spoilt)}."
        )
    return pd.Index([as_text(cell) for cell in cells])[codes]


def note_lookalikes(table: Table, items: pd.Index) -> None:
    """Codes that differ only in case are kept apart, but may be one item typed twice."""
    counts = Counter(map(str.casefold, items))
    if twins := [shown(item) for item in items if counts[item.casefold()] > 1]:
        table.notes.append(
            f"Items that differ only in letter case were kept apart: {listed(twins)}."
        )
