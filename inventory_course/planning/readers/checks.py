"""The checks that both readers make on figures and item codes."""

import re
from collections import Counter
from datetime import datetime

import numpy as np
import pandas as pd

from inventory_course.planning.readers.errors import Choice, listed, shown
from inventory_course.planning.readers.sheet import cell_text, distinct
from inventory_course.planning.readers.table import Table

REPEAT_CHOICES = [
    Choice("use the first", "repeated", "first"),
    Choice("use the last", "repeated", "last"),
]
_NEGATIVE_CHOICES = [
    Choice("count each as zero", "negative", "zero"),
    Choice("keep them, to be set against sales", "negative", "keep"),
]


def blank_choices(argument: str) -> list[Choice]:
    return [
        Choice("count each as zero", argument, "zero"),
        Choice("treat each as not known", argument, "unknown"),
    ]


def read_figures(
    table: Table,
    columns: list[int],
    labels: list[int],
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
        cell = table.cells[row, columns[column]]
        cause = f"{shown(cell)} is negative{_others(below)}: perhaps a return or a correction."
        raise table.fault(row, columns[column], cause, _NEGATIVE_CHOICES)
    values[(blank & (empty == "zero")) | (below & (negative == "zero"))] = 0.0
    return values


def _others(cells: np.ndarray) -> str:
    return f" (one of {cells.sum():,} such cells)" if cells.sum() > 1 else ""


def read_codes(table: Table, column: int) -> pd.Index:
    """A column of item codes, as text."""
    codes, cells = distinct(table.cells[:, column])
    if "" in cells:
        row = int(np.argmax(table.cells[:, column] == ""))
        raise table.fault(row, column, "the item is empty. Name it.")
    spoilt = [
        cell
        for cell in cells
        if isinstance(cell, datetime) or re.fullmatch(r"\d[.,]\d+E\+\d\d", str(cell))
    ]
    if spoilt:
        table.notes.append(
            f"A spreadsheet seems to have made dates or numbers of item codes: {listed(spoilt)}."
        )
    return pd.Index([cell_text(cell) for cell in cells])[codes]


def note_lookalikes(table: Table, items: pd.Index) -> None:
    """Codes that differ only in case are kept apart, but may be one item typed twice."""
    counts = Counter(map(str.casefold, items))
    if twins := [item for item in items if counts[item.casefold()] > 1]:
        table.notes.append(
            f"Items that differ only in letter case were kept apart: {listed(twins)}."
        )
