"""Telling the header from the titles above it and the data below it."""

import re

import numpy as np

from inventory_course.planning.readers.dates import is_date
from inventory_course.planning.readers.headings import role
from inventory_course.planning.readers.numbers import is_blank, parse_number
from inventory_course.planning.readers.sheet import cell_text


def find_header(rows: np.ndarray) -> int:
    """The first row that spans the table, unless a later one has more of the usual headings."""
    filled = (rows != "").sum(axis=1)
    remarks = [
        bool(re.match(r"#\s|.*\D:$", cell_text(next(filter(None, row), "")))) for row in rows
    ]
    width = np.median(filled[len(filled) // 2 :])
    spanning = [
        n
        for n, row in enumerate(rows)
        if not remarks[n]
        and (filled[n] >= width or (filled[n] == width - 1 and _has_open_corner(rows[n:])))
    ]
    known = [len({role(cell) for cell in row[:60]} - {None, "total"}) for row in rows]
    best = int(np.argmax(known))
    first = spanning[0] if spanning else 0
    if known[best] > 1 or (
        known[best] and best in spanning and not any(map(is_data, rows[first:best]))
    ):
        return best
    if width < 2:  # One column: every line of text before the last is a title.
        data = next((n for n, row in enumerate(rows) if is_data(row)), 1)
        return max(data - 1, 0)
    return first


def _has_open_corner(rows: np.ndarray) -> bool:
    """Whether the first row leaves only the labels' column unnamed, as a pivot table does."""
    return bool(rows[0, np.argmax((rows != "").any(axis=0))] == "")


def is_data(row: np.ndarray) -> bool:
    """A header begins with a word or is all dates. Data begins with a number or one date."""
    cells = [cell for cell in row if cell != ""]
    if any(role(cell) for cell in cells[:60]) or (len(cells) > 1 and all(map(is_date, cells[:3]))):
        return False
    corner = row[0] == "" and len(cells) > 1 and not is_date(cells[0])
    return not corner and (is_date(cells[0]) or is_blank(cells[0]) or bool(parse_number(cells[0])))


def is_units(row: np.ndarray) -> bool:
    """A row under the header with no label and no digit, such as ',,kg'."""
    return row[0] in ("", "-") and not any(re.search(r"\d", cell_text(cell)) for cell in row)
