import pytest


@pytest.fixture
def save(tmp_path):
    """Write text or bytes to a file, and give its path."""

    def write(content, name="sales.csv"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode("utf-8"))
        return path

    return write


@pytest.fixture
def workbook(tmp_path):
    """Write sheets of rows to an .xlsx file. A cell may be (value, number format)."""
    from openpyxl import Workbook

    def write(**sheets):
        book = Workbook()
        book.remove(book.active)
        for title, rows in sheets.items():
            sheet = book.create_sheet(title)
            for r, row in enumerate(rows, start=1):
                for c, cell in enumerate(row, start=1):
                    value, style = cell if isinstance(cell, tuple) else (cell, None)
                    written = sheet.cell(r, c, value)
                    written.number_format = style or written.number_format
        book.save(tmp_path / "sales.xlsx")
        return tmp_path / "sales.xlsx"

    return write
