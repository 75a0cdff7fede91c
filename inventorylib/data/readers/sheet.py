"""A grid of cells that remembers where in the file each of them stood."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import datetime

import numpy as np
import pandas as pd

from inventorylib.data.readers.errors import limit_cells

Cell = str | float | datetime  # An empty cell is "".

_INVISIBLE = re.compile("[\x00\u200b\u200e\u200f\ufeff]")


@dataclass
class Sheet:
    """The rows of a file or worksheet that hold anything."""

    name: str
    cells: np.ndarray
    rows: np.ndarray  # The number that a spreadsheet shows beside each row.
    separator: str | None = None
    tab: str | None = None
    notes: list[str] = field(default_factory=list)


def make_sheet(name: str, rows: Iterable[list[Cell]]) -> Sheet:
    """Pad ``rows`` to one width, tidy their text, and drop the empty ones."""
    kept, numbers, width, seen = [], [], 0, 0
    for number, row in enumerate(rows, start=1):
        seen += len(row) or 1
        while row and row[-1] == "":
            row.pop()
        if row:
            kept.append(row)
            numbers.append(number)
            width = max(width, len(row))
        limit_cells(max(seen, width * len(kept)), name)
    cells = np.full((len(kept), width), "", dtype=object)
    for target, row in zip(cells, kept, strict=True):
        target[: len(row)] = row
    codes, values = distinct(cells)
    cells = np.array([_tidy(value) for value in values], dtype=object)[codes]
    filled = (cells != "").any(axis=1)
    return Sheet(name, cells[filled], np.array(numbers, dtype=int)[filled])


def distinct(cells: np.ndarray) -> tuple[np.ndarray, list[Cell]]:
    """The different values, and each cell's place among them: a value is then parsed once."""
    codes, values = pd.factorize(cells.ravel())
    return codes.reshape(cells.shape), list(values)


def as_text(cell: Cell) -> str:
    """A cell as a name or a code: the number 10002 in a workbook is the item '10002'."""
    if isinstance(cell, float):
        return str(int(cell)) if cell.is_integer() else repr(cell)
    return str(cell).removesuffix(" 00:00:00")


def _tidy(cell: Cell) -> Cell:
    if not isinstance(cell, str):
        return cell
    if not (cell.isascii() and cell.isprintable()):
        cell = " ".join(unicodedata.normalize("NFC", _INVISIBLE.sub("", cell)).split())
    cell = cell.strip()
    return cell[2:-1] if cell.startswith('="') and cell.endswith('"') else cell
