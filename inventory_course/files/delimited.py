"""Delimited text, as spreadsheets write it and read it."""


def spreadsheet_text(cell: str) -> str:
    """``cell`` as a CSV file must hold it, if a spreadsheet is not to run it as a formula."""
    return f"'{cell}" if cell.lstrip(" ").startswith(tuple("=+-@\t\r")) else cell
