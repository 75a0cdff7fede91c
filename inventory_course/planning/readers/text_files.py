"""CSV and TSV files: their encoding and their separator, and what to ask if those are unclear."""

import csv
import re
from collections import Counter
from itertools import islice

from inventory_course.files.delimited import UnclosedQuote, split_rows
from inventory_course.files.encodings import UnclearEncoding, decode
from inventory_course.planning.readers.errors import Choice, ReadError, limit_cells
from inventory_course.planning.readers.headings import PERIOD_ROLES, role
from inventory_course.planning.readers.sheet import Sheet, make_sheet

_NO_SEPARATOR = "\x1f"  # Splits nothing, for a file of one column.
_NUMBER_WITH_COMMAS = re.compile(r"[^\w,]*\d[\d. ]*(,\d+)*(\.\d+)?[^\w,]*")


def read_text_file(data: bytes, name: str, encoding: str | None, separator: str | None) -> Sheet:
    """The one sheet of a text file."""
    text, notes = _text(data, name, encoding)
    if declared := re.match(r'"?sep=(.)"?(?=[\r\n])', text):
        separator, text = separator or declared[1], text[declared.end() :]
    if separator is None:
        separator = _find_separator(text[:200_000], name)
    if len(separator) > 1:
        raise ValueError(f"separator must be one character, or '' for none, not {separator!r}.")
    delimiter = separator or _NO_SEPARATOR
    limit_cells(text.count(delimiter) + text.count("\n"), name)
    try:
        sheet = make_sheet(name, split_rows(text, delimiter))
    except UnclosedQuote as error:
        raise ReadError(
            f'{name}, line {error.line}: a quotation mark (") opens here and is not closed, so the '
            "rows after it cannot be told apart. Close it or remove it."
        ) from None
    sheet.separator, sheet.notes = separator, notes
    return sheet


def _text(data: bytes, name: str, encoding: str | None) -> tuple[str, list[str]]:
    try:
        text, used = decode(data, encoding)
    except LookupError:
        raise ValueError(f"encoding={encoding!r} is not known. Try 'cp1252' or 'utf-8'.") from None
    except UnclearEncoding as error:
        raise ReadError(
            f"{name}, line {error.line}: the text {error.cause}. "
            "Save the file again as 'CSV UTF-8', or name its encoding with encoding=.",
            [Choice(f"it reads: {line}", "encoding", key) for key, line in error.readings.items()],
        ) from None
    if re.match(r'\s*(<(!|\?|html|head|meta|style|table)|[\[{]\s*[\[{"])', text[:500], re.I):
        raise ReadError(
            f"{name} holds HTML, XML or JSON, whatever its name says. Open it in a spreadsheet "
            "and save it as .xlsx or as CSV."
        )
    notes = []
    if encoding is None and not used.startswith("utf"):
        found = re.search(r"\w{0,20}[^\x00-\x7f]\w{0,20}", text)
        example = found[0] if found else None
        notes.append(
            f"The text was read in the code page {used}. "
            f"If {example!r} is misspelt, name another with encoding=."
        )
    return text.rstrip("\x1a"), notes


def _find_separator(text: str, name: str) -> str:
    """The character that splits most lines alike. Commas go last: numbers hold them too."""
    lines = list(islice(filter(str.strip, text.splitlines()), 200))
    words = lines[0].split(" ") if lines else []
    spaced = all(len(line.split()) > 1 for line in lines) and not re.search("[\t;|,]", text)
    if words and spaced and role(words[0]) in PERIOD_ROLES:
        return " "
    if _is_one_column(lines, name):
        return ""
    agreement = {}
    for separator in "\t;|,":
        rows = [next(csv.reader([line[:100_000]], delimiter=separator)) for line in lines]
        widths = Counter(len(row) for row in rows if len(row) > 1)
        agreement[separator] = max(widths.values(), default=0)
        if widths.total() > 0.8 * len(lines):
            return separator
    best = max(agreement, key=agreement.__getitem__)
    return best if agreement[best] else ""


def _is_one_column(lines: list[str], name: str) -> bool:
    """Whether the commas of ``12,5`` lie inside numbers, under a heading that has none."""
    numbers = [line for line in lines if _NUMBER_WITH_COMMAS.fullmatch(line)]
    if not numbers or any(mark in line for line in numbers for mark in "\t;|"):
        return False
    top = lines.index(numbers[0])
    if "," in "".join(lines[top - 1 : top]) or len(numbers) < (len(lines) - top) * 0.6:
        return False
    fields = [line.split(",") for line in numbers]
    if any(len(field) > 1 and len(part) != 3 for field in fields for part in field[1:-1]):
        return False
    if any(len(field) == 1 for field in fields):
        return True
    counts_up = len(fields) > 2 and all(f[0] == str(n) for n, f in enumerate(fields, start=1))
    has_heading = top > 0
    if counts_up != has_heading:
        return has_heading
    raise ReadError(
        f"{name}, row {top + 1}: {numbers[0]!r} could be one number or two columns.",
        [Choice("two columns", "separator", ","), Choice("one number", "separator", "")],
    )
