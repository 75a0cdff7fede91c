"""A list of items, with their costs and whatever else the file says of them."""

import re
from collections.abc import Iterable
from typing import Literal

import numpy as np
import pandas as pd

from inventory_course.planning.readers import checks
from inventory_course.planning.readers.errors import Choice, NoTable, check_option, shown
from inventory_course.planning.readers.files import Source, read_file
from inventory_course.planning.readers.layouts import choose_item
from inventory_course.planning.readers.numbers import is_blank, parse_number
from inventory_course.planning.readers.sheet import Sheet, cell_text, distinct
from inventory_course.planning.readers.table import Table
from inventory_course.planning.readers.totals import drop_summary_rows

_MEANINGS = {"unit_cost": "the cost of one unit", "annual_demand": "the units sold in a year"}


def read_items(
    path: Source,
    *,
    item: str | None = None,
    unit_cost: str | None = None,
    annual_demand: str | Literal[False] | None = None,
    decimal: Literal[".", ","] | None = None,
    empty: Literal["zero", "unknown"] | None = None,
    negative: Literal["zero", "keep"] | None = None,
    repeated: Literal["first", "last"] | None = None,
    totals: Literal["drop", "keep"] | None = None,
    sheet: str | None = None,
    header_row: int | None = None,
    skip_rows: Iterable[int] = (),
    encoding: str | None = None,
    separator: str | None = None,
) -> pd.DataFrame:
    """Read a list of items from a CSV, TSV or Excel file, indexed by their codes as text.

    The columns are ``unit_cost``, ``annual_demand``, and then the file's others, with headings
    in lower case and underscores: 'Lead time' becomes ``lead_time``.

    ``item``, ``unit_cost`` and ``annual_demand`` name columns whose headings are not usual ones;
    ``annual_demand=False`` reads a list of costs alone. The other arguments settle an ambiguous
    file as they do for ``read_demand``, and a ``ReadError`` says when one is needed.
    """
    check_option("empty", empty, "zero", "unknown")
    check_option("negative", negative, "zero", "keep")
    check_option("repeated", repeated, "first", "last")
    check_option("decimal", decimal, ".", ",")
    check_option("totals", totals, "drop", "keep")
    skip_rows = list(skip_rows)
    names = {"unit_cost": unit_cost, "annual_demand": annual_demand}
    wanted = {key: name for key, name in names.items() if name is not False}

    def parse(source: Sheet) -> pd.DataFrame:
        table = Table(source, header_row, skip_rows)
        if not table.header_row:
            raise NoTable(f"{table.name} has no header. Add one: item, unit_cost, annual_demand.")
        main = {key: _find_column(table, key, name) for key, name in wanted.items()}
        rest = [c for c in table.columns if c not in main.values()]
        if not rest:
            raise NoTable(f"{table.name} has no column that names the items. Add one.")
        label = choose_item(table, rest) if item is None else table.find("item", item)
        drop_summary_rows(table, None, label, totals)
        further = [c for c in rest if c != label and table.header[c] != ""]
        table.note_unused([label, *main.values(), *further])
        index = checks.read_codes(table, label).rename("item")
        values = checks.read_figures(table, [*main.values()], [label], decimal, empty, negative)
        frame = pd.DataFrame(values, index=index, columns=list(main))
        for column in further:
            name = "_".join(re.findall(r"[^\W_]+", table.title(column).lower())) or "column"
            while name in frame:
                name += f"_{table.letter(column).lower()}"
            frame[name] = _other_column(table, column, decimal, [*main.values()])
        if index.has_duplicates and repeated is None:
            row = int(np.argmax(index.duplicated()))
            first = table.rows[np.argmax(index == index[row])]
            cause = f"item {shown(index[row])} is repeated. It is also in row {first}."
            raise table.fault(row, label, cause, checks.REPEAT_CHOICES)
        checks.note_lookalikes(table, index.unique())
        return frame[~index.duplicated(keep=repeated or "first")]

    return read_file(path, parse, sheet=sheet, encoding=encoding, separator=separator)


def _find_column(table: Table, key: str, name: str | None) -> int:
    if name is not None:
        return table.find(key, name)
    found = table.with_role(key)
    found = [c for c in found if re.sub("[^a-z]", "_", table.title(c).lower()) == key] or found
    if len(found) == 1:
        return found[0]
    taken = ("item", *_MEANINGS)
    figures = [c for c in table.columns if table.roles[c] not in taken and table.is_numeric(c)]
    problem = f"it is not clear which column holds {key}, {_MEANINGS[key]}."
    error = table.ask(key, problem, found or figures)
    if key == "annual_demand":
        raise NoTable(error.problem, [*error.choices, Choice("there is none", key, False)])
    raise error


def _other_column(
    table: Table, column: int, decimal: str | None, witnesses: list[int]
) -> np.ndarray:
    """Numbers if every cell is one and none looks like a code; otherwise text."""
    codes, cells = distinct(table.cells[:, column])
    filled = [cell for cell in cells if not is_blank(cell)]
    coded = table.roles[column] in ("item", "name") or any(
        re.fullmatch(r"0\d+|\d+E\d+|\d{12,}", cell_text(cell)) for cell in filled
    )
    if filled and not coded and all(map(parse_number, filled)):
        return table.numbers([column], decimal, witnesses)[:, 0]
    return np.array([cell_text(cell) for cell in cells], dtype=object)[codes]
