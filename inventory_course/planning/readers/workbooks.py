"""Excel workbooks, new (.xlsx, .xlsm) and old (.xls), as sheets of cells."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing
from datetime import date, datetime
from typing import Any

from inventory_course.files.delimited import XLSX
from inventory_course.planning.readers.errors import MAX_BYTES, ReadError, limit_cells
from inventory_course.planning.readers.sheet import Cell, Sheet, make_sheet

UNCALCULATED = "#UNCALCULATED"
_MAX_UNPACKED = 5 * MAX_BYTES


def read_workbook(data: bytes, name: str) -> list[Sheet]:
    """Every worksheet that is not hidden."""
    read_tabs = _xlsx_tabs if data.startswith(XLSX) else _xls_tabs
    sheets = []
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")  # About styles, never values.
            for tab, rows in read_tabs(data, name):
                sheets.append(make_sheet(f"{name}, sheet '{tab}'", rows))
                sheets[-1].tab = tab
    except ReadError:
        raise
    except Exception as error:  # The two libraries fail in a dozen ways on a damaged file.
        raise ReadError(
            f"{name} cannot be opened: it is damaged, has a password, or is not an Excel workbook. "
            "Open it in a spreadsheet and save it again as .xlsx or as CSV."
        ) from error
    return sheets


def _cell(value: Any, number_format: str | None) -> Cell:
    if value is None:
        return ""
    if isinstance(value, int | float) and not isinstance(value, bool):
        if number_format and re.fullmatch("00+", number_format) and value == int(value):
            return str(int(value)).zfill(len(number_format))  # A code that is shown as 007.
        return float(value)
    if isinstance(value, date):
        return datetime(value.year, value.month, value.day)
    return str(value)


def _xlsx_tabs(data: bytes, name: str) -> Iterator[tuple[str, Iterator[list[Cell]]]]:
    from openpyxl import load_workbook

    uncalculated = _check_size_and_formulas(data, name)
    with (
        closing(load_workbook(io.BytesIO(data), read_only=True, data_only=True)) as book,
        closing(load_workbook(io.BytesIO(data), read_only=True) if uncalculated else book) as raw,
    ):
        for sheet in book.worksheets:
            if sheet.sheet_state == "visible":
                yield sheet.title, _xlsx_rows(sheet, raw[sheet.title] if uncalculated else None)


def _xlsx_rows(values: Any, formulas: Any) -> Iterator[list[Cell]]:
    values.reset_dimensions()  # Many exporters state a wrong size, which would cut rows off.
    if formulas:
        formulas.reset_dimensions()
        formula_rows = formulas.iter_rows()
    for row in values.iter_rows():
        cells = [_cell(cell.value, cell.number_format) for cell in row]
        for column, formula in enumerate(next(formula_rows) if formulas else ()):
            if formula.data_type == "f" and row[column].data_type == "n" and cells[column] == "":
                cells[column] = UNCALCULATED
        yield cells


def _check_size_and_formulas(data: bytes, name: str) -> bool:
    """Refuse an oversized workbook before parsing it. Has it formulas with no stored result?"""
    cells, uncalculated = 0, False
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(part.file_size for part in archive.infolist()) > _MAX_UNPACKED:
            raise ReadError(
                f"{name} unpacks to more than {_MAX_UNPACKED / 1e6:,.0f} MB, which is the limit. "
                "Save the one sheet that you need as CSV."
            )
        for part in archive.namelist():
            if part.startswith("xl/worksheets/"):
                with archive.open(part) as stream:
                    while chunk := stream.read(1 << 22):
                        cells += chunk.count(b"</c>")
                        limit_cells(cells, name)
                        uncalculated |= bool(re.search(rb"</f>(?!<v>[^<])", chunk))
    return uncalculated


def _xls_tabs(data: bytes, name: str) -> Iterator[tuple[str, Iterator[list[Cell]]]]:
    import xlrd

    book = xlrd.open_workbook(file_contents=data, formatting_info=True, logfile=io.StringIO())

    def convert(cell: Any) -> Cell:
        if cell.ctype == xlrd.XL_CELL_DATE:
            return _cell(xlrd.xldate_as_datetime(cell.value, book.datemode), None)
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return str(xlrd.error_text_from_code[cell.value])
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return str(bool(cell.value))
        style = book.format_map.get(book.xf_list[cell.xf_index].format_key)
        return _cell(cell.value, style.format_str if style else None)

    for sheet in book.sheets():
        if sheet.visibility == 0:
            yield sheet.name, ([convert(cell) for cell in row] for row in sheet.get_rows())
