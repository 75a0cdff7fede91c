"""Any table, saved any way, is read back exactly or refused with choices that lead to it."""

import csv
import io
from datetime import date, timedelta

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from openpyxl import Workbook

from inventory_course.planning import ReadError, read_demand, read_items

PATIENT = settings(suppress_health_check=[HealthCheck.too_slow])
CODES = ["007", "7", "4E12", "10002", "NA", "A-1", "Café", "1.50", 'Pipe 1/2"', "a,b", "x;y", "W1"]
NUMBERS = {
    ".": [lambda x: f"{x:.10g}", lambda x: f"{x:,.10g}", lambda x: f"${x:,.3f}"],
    ",": [
        lambda x: f"{x:.10g}".replace(".", ","),
        lambda x: f"{x:,.10g}".translate(str.maketrans(",.", ".,")),
        lambda x: f"{x:,.10g} €".translate(str.maketrans(",.", "\xa0,")),
    ],
}
DATES = {"%Y-%m-%d": "ymd", "%d/%m/%Y": "dmy", "%m/%d/%Y": "mdy", "%d.%m.%y": "dmy", "%d %b %Y": ""}
QUANTITIES = (
    st.integers(0, 3_000_000) | st.integers(0, 9) | st.integers(0, 9999).map(lambda n: n / 8)
)


@st.composite
def histories(draw):
    items = draw(st.lists(st.sampled_from(CODES), min_size=2, max_size=4, unique=True))
    start, step = draw(st.dates(date(2001, 1, 1), date(2030, 1, 1))), draw(st.sampled_from([1, 7]))
    days = [start + timedelta(step * n) for n in range(draw(st.integers(2, 15)))]
    return days, {item: [draw(QUANTITIES) for _ in days] for item in items}


def lay_out(layout, days, sales, day, number):
    if layout == "long":
        body = [[day(d), i, number(sales[i][n])] for n, d in enumerate(days) for i in sales]
        return [["Date", "SKU", "Qty"], *body]
    rows = [["", *sales]] + [
        [day(d), *(number(v[n]) for v in sales.values())] for n, d in enumerate(days)
    ]
    return rows if layout == "down" else [list(column) for column in zip(*rows, strict=True)]


def read_with(data, truth):
    """Read as a user would, answering each question truly."""
    answers = {}
    while True:
        try:
            return read_demand(io.BytesIO(data), **answers)
        except ReadError as error:
            true = [c for c in error.choices if truth.get(c.argument) == c.value]
            assert true and true[0].argument not in answers, error
            answers[true[0].argument] = true[0].value


@pytest.mark.parametrize("layout", ["long", "down", "across"])
@settings(PATIENT, max_examples=100)
@given(histories(), st.data())
def test_text_files(layout, history, data):
    def pick(options):
        return data.draw(st.sampled_from(list(options)))

    days, sales = history
    separator, spelling = pick(",;\t"), pick(DATES)
    mark = "." if separator == "," else pick(NUMBERS)
    rows = lay_out(layout, days, sales, lambda d: d.strftime(spelling), pick(NUMBERS[mark]))
    rows.insert(pick(range(len(rows))), [])
    text = io.StringIO()
    writer = csv.writer(text, delimiter=separator, lineterminator=pick(["\n", "\r\n", "\r"]))
    writer.writerows(pick([[], [["Sales report"], []]]) + rows)
    encoded = text.getvalue().encode(pick(["utf-8", "utf-8-sig", "utf-16", "cp1252"]))
    demand = read_with(encoded, {"decimal": mark, "date_order": DATES[spelling]})
    assert demand.to_dict("list") == sales
    assert list(demand.index.date) == days


@PATIENT
@given(histories(), st.sampled_from(["long", "down", "across"]))
def test_workbooks(history, layout):
    days, sales = history
    book, saved = Workbook(), io.BytesIO()
    for row in lay_out(layout, days, sales, lambda day: day, float):
        book.active.append(row)
    book.save(saved)
    demand = read_with(saved.getvalue(), {})
    assert demand.to_dict("list") == sales
    assert list(demand.index.date) == days


PIECES = [*',,,;;\n\n\n\t" -.', "1", "2", "30", "week", "item", "cost", "Total", "2024-01-01", "é"]


@settings(PATIENT, max_examples=500)
@given(st.lists(st.sampled_from(PIECES), max_size=40).map("".join).map(str.encode) | st.binary())
def test_nonsense_gives_a_table_or_a_read_error(data):
    for read in (read_demand, lambda file: read_items(file, annual_demand=False)):
        try:
            table = read(io.BytesIO(data))
        except ReadError as error:
            assert str(error).startswith("the file")
        else:
            assert len(table) > 0
