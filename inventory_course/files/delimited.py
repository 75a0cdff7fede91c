"""Delimited text, as spreadsheets write it and read it.

``split_rows`` is fast, for tables of millions of cells. ``split_cells`` is slower, forgives an
open quote, and says where each cell stands, so that a file can be edited in place.
"""

import csv
import io
import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass

XLSX, XLS = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
"""How a file starts if it is a workbook and not text, whatever its name says."""


class UnclosedQuote(ValueError):
    """A quotation mark opens on ``line``, and is not closed."""

    def __init__(self, line: int) -> None:
        self.line = line


@dataclass(frozen=True)
class Cell:
    """A value, and the span of the file's text that spells it."""

    value: str
    start: int = 0
    end: int = 0


def split_rows(text: str, delimiter: str) -> Iterator[list[str]]:
    """The values of each row."""
    lines = list(io.StringIO(text, newline=""))
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    done = 0
    try:
        for row in reader:
            if reader.line_num > done + 1:  # A cell with line breaks, or a quote left open.
                next(csv.reader(lines[done : reader.line_num], reader.dialect, strict=True))
            done = reader.line_num
            yield row
    except csv.Error:
        raise UnclosedQuote(done + 1) from None


def split_cells(text: str, delimiter: str) -> list[list[Cell]]:
    """The cells of each row, with their values tidied."""
    d = re.escape(delimiter)
    pattern = rf'(?P<cell> *"(?P<quoted>(?:[^"]++|"")*+)" *|[^{d}\r\n]*)(?P<end>{d}|\r\n|\r|\n|\Z)'
    rows: list[list[Cell]] = [[]]
    for match in re.finditer(pattern, text):
        value = match["cell"] if match["quoted"] is None else match["quoted"].replace('""', '"')
        value = unicodedata.normalize("NFC", value.encode("utf-8", "replace").decode())
        rows[-1].append(Cell(value.strip().strip("\ufeff\u200b\x1a"), *match.span("cell")))
        if match["end"] != delimiter:
            rows.append([])
    return rows


def spreadsheet_text(cell: str) -> str:
    """``cell`` as a CSV file must hold it, if a spreadsheet is not to run it as a formula."""
    return f"'{cell}" if cell.lstrip(" ").startswith(tuple("=+-@\t\r")) else cell
