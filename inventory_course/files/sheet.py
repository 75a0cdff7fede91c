"""A CSV or tab-separated file whose cells can be changed while every other byte stays as it is."""

import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from inventory_course.files.delimited import XLS, XLSX, Cell, split_cells
from inventory_course.files.encodings import Encoding, detect_encoding
from inventory_course.messages import CourseError

MAX_BYTES = 50 * 10**6
ROUNDED_ID = re.compile(r"\d(?:[.,]\d+)?E\+(?!0[0-4])\d\d")
"""What a spreadsheet leaves of an ID that it took for a large number."""
_TITLE_ROWS = 20
"""How far down the header is looked for."""

HeaderTest = Callable[[list[str]], bool]


@dataclass
class Sheet:
    """The header of a table and the rows under it that are not empty."""

    path: Path
    header: list[str]
    rows: list[list[Cell]]
    text: str = ""
    delimiter: str = ","
    encoding: Encoding = Encoding("utf-8")
    _edits: dict[Cell, str] = field(default_factory=dict)

    def column(self, *names: str) -> int | None:
        """The first of these columns that the sheet has, whatever its case and spacing."""
        plain = [squash(title) for title in self.header]
        return next((plain.index(squash(name)) for name in names if squash(name) in plain), None)

    def get(self, row: list[Cell], column: int | None) -> str:
        """A cell's value, or nothing if the sheet or the row lacks that column."""
        return row[column].value if column is not None and column < len(row) else ""

    def set(self, row: list[Cell], column: int, value: str) -> None:
        """Change a cell, quoting it if it was quoted or needs to be."""
        cell = row[min(column, len(row) - 1)]
        if self.text.startswith('"', cell.start) or re.search(f'[{self.delimiter}"\r\n]', value):
            value = '"' + value.replace('"', '""') + '"'
        if column >= len(row):
            value = self.delimiter * (column - len(row) + 1) + value
            cell = Cell("", cell.end, cell.end)
        self._edits[cell] = value

    def to_bytes(self) -> bytes:
        """The file, with the changes."""
        pieces, position = [], 0
        for cell in sorted(self._edits, key=lambda cell: cell.start):
            pieces += [self.text[position : cell.start], self._edits[cell]]
            position = cell.end
        text = "".join(pieces) + self.text[position:]
        return self.encoding.mark + text.encode(self.encoding.name, "surrogateescape")


def squash(text: str) -> str:
    """Only the letters and digits, in lower case: ``Student_ID`` is ``student id``."""
    return "".join(c for c in unicodedata.normalize("NFKC", text).casefold() if c.isalnum())


def read_sheet(path: Path, is_header: HeaderTest) -> Sheet:
    """Read the table that begins at the first row like a header, or else at the top."""
    if not path.is_file():
        raise CourseError(f"There is no file {path}. Check its name and folder.")
    if path.stat().st_size > MAX_BYTES:
        raise CourseError(f"{path} is over {MAX_BYTES // 10**6} MB, too large for a class list.")
    content = path.read_bytes()
    if content.startswith(XLS):
        raise CourseError(f"{path} is an old Excel workbook. Save it as CSV UTF-8, and use that.")
    if content.startswith(XLSX):
        sheet = Sheet(path, [], _workbook_rows(path))
    else:
        encoding = detect_encoding(content)
        try:
            text = encoding.decode(content, "surrogateescape")
        except UnicodeError:
            raise CourseError(f"{path} is damaged or not text. Download it again.") from None
        delimiter = _find_delimiter(text, is_header)
        sheet = Sheet(path, [], split_cells(text, delimiter), text, delimiter, encoding)
    rows = [row for row in sheet.rows if any(cell.value for cell in row)]
    if not rows:
        raise CourseError(f"{path} is empty.")
    top = _header_position(rows, is_header) or 0
    sheet.header, sheet.rows = [cell.value for cell in rows[top]], rows[top + 1 :]
    return sheet


def _header_position(rows: list[list[Cell]], is_header: HeaderTest) -> int | None:
    values = ([cell.value for cell in row] for row in rows[:_TITLE_ROWS])
    return next((position for position, row in enumerate(values) if is_header(row)), None)


def _find_delimiter(text: str, is_header: HeaderTest) -> str:
    """The true delimiter gives a header soonest, and the widest."""

    def fit(delimiter: str) -> tuple[int, int]:
        rows = split_cells(text[:50_000], delimiter)
        top = _header_position(rows, is_header)
        return (-_TITLE_ROWS, len(rows[0])) if top is None else (-top, len(rows[top]))

    return max("\t,;|", key=fit)


def _workbook_rows(path: Path) -> list[list[Cell]]:
    import openpyxl

    try:
        with path.open("rb") as file:
            page = openpyxl.load_workbook(file, read_only=True, data_only=True).worksheets[0]
            return [
                [Cell("" if value is None else str(value).strip()) for value in row]
                for row in page.iter_rows(values_only=True)
            ]
    except Exception as error:
        raise CourseError(f"{path} cannot be read. Save it as CSV UTF-8, and use that.") from error
