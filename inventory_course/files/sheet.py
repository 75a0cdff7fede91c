"""A CSV or tab-separated file whose cells can be changed while every other byte stays as it is."""

import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from inventory_course.files.encodings import Encoding, detect_encoding
from inventory_course.messages import CourseError

MAX_BYTES = 50 * 10**6
ROUNDED_ID = re.compile(r"\d(?:[.,]\d+)?E\+(?!0[0-4])\d\d")
"""What a spreadsheet leaves of an ID that it took for a large number."""
_TITLE_ROWS = 20
"""How far down the header is looked for."""


@dataclass(frozen=True)
class Cell:
    """A value, and the span of the file's text that spells it."""

    value: str
    start: int = 0
    end: int = 0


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
        """Change a cell, quoting it if it was quoted or now needs to be."""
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


def read_sheet(path: Path, is_header: Callable[[list[str]], bool]) -> Sheet:
    """Read the table that begins at the first row like a header, or else at the top."""
    if not path.is_file():
        raise CourseError(f"There is no file {path}. Check its name and folder.")
    if path.stat().st_size > MAX_BYTES:
        raise CourseError(f"{path} is over {MAX_BYTES // 10**6} MB, too large for a class list.")
    content = path.read_bytes()
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise CourseError(f"{path} is an old Excel workbook. Save it as CSV UTF-8, and use that.")
    if content.startswith(b"PK\x03\x04"):
        sheet = Sheet(path, [], _workbook_rows(path))
    else:
        encoding = detect_encoding(content)
        try:
            text = encoding.decode(content, "surrogateescape")
        except UnicodeError:
            raise CourseError(f"{path} is damaged or not text. Download it again.") from None
        delimiter = max(
            "\t,;|", key=lambda d: _fit(_split(text[:50_000], d)[:_TITLE_ROWS], is_header)
        )
        sheet = Sheet(path, [], _split(text, delimiter), text, delimiter, encoding)
    rows = [row for row in sheet.rows if any(cell.value for cell in row)]
    if not rows:
        raise CourseError(f"{path} is empty.")
    titles = [[cell.value for cell in row] for row in rows[:_TITLE_ROWS]]
    top = next((i for i, row in enumerate(titles) if is_header(row)), 0)
    sheet.header, sheet.rows = titles[top], rows[top + 1 :]
    return sheet


def _split(text: str, delimiter: str) -> list[list[Cell]]:
    d = re.escape(delimiter)
    pattern = re.compile(rf'( *"((?:[^"]++|"")*+)" *|[^{d}\r\n]*)({d}|\r\n|\r|\n|\Z)')
    rows: list[list[Cell]] = [[]]
    for m in pattern.finditer(text):
        value = m[1] if m[2] is None else m[2].replace('""', '"')
        value = unicodedata.normalize("NFC", value.encode("utf-8", "replace").decode())
        rows[-1].append(Cell(value.strip().strip("\ufeff\u200b\x1a"), *m.span(1)))
        if m[3] != delimiter:
            rows.append([])
    return rows


def _fit(rows: list[list[Cell]], is_header: Callable[[list[str]], bool]) -> tuple[int, int]:
    """The true delimiter gives a header soonest, and the widest."""
    top = next((i for i, row in enumerate(rows) if is_header([cell.value for cell in row])), None)
    return (-_TITLE_ROWS, len(rows[0])) if top is None else (-top, len(rows[top]))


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
