"""A worksheet in a kernel: what it says of slips, and that its total is the grader's."""

import re
from pathlib import Path

import kernels
import pytest
from bs4 import BeautifulSoup
from nbformat.v4 import new_code_cell
from problems.nbgrader_course import read, with_answers

from inventory_course.assignments import Assignment, bank
from inventory_course.worksheet.deal import Deal
from inventory_course.worksheet.names import Names
from inventory_course.worksheet.printing import printable
from inventory_course.worksheet.sheet import Sheet

ROOT = Path(__file__).resolve().parents[2]

SLIPS = {
    "bun_underage = 95,4": "decimals with a point",
    "bun_underage = 1,050": "no comma or space",
    "bun_underage = 1 250": "no comma or space",
    "bun_underage = 11.5%": "Leave out the % sign",
    "bun_underage = €3": "currency sign",
    "bun_underage = 3 euros": "Leave out the unit",
    "bun_underage = 3 × 2": "Use * to multiply",
    "bun_underage = ...3": "Delete the three dots",
    "bun_underage = 3 ...": "Delete the three dots",
    "bun_underage =": "after the = sign",
    "bun_underage = (3 + 2": "closing bracket",
    "bun_underage = 6^0.5": "two stars",
    "bun_underage = 6^2": "^ is not a power",
    "bun_underage = sqrt(6)": "write np. before",
    "bun_underage = 2(3 + 1)": "write a * before it",
    "bun_underage = price - 1": "Write buns.price",
    "bun_underage = bnus.price": "Did you mean buns?",
    "bun_underage = buns.prize": "It has: price",
    "lambda = 3\nbun_underage = 3": "demand_rate",
    "bun_underage = ...\n46": "in place of the three dots",
    "programme_order = 7.088": "write 7088",
    "programme_z = NORM.INV(0.7, 0, 1)": "norm.ppf",
    "def newsvendor_order(mean, sd, price, cost, salvage):\n    474": "the word return",
    "def newsvendor_order(mean, sd, price, cost, salvage):\n    ...\nx = cost": "four spaces",
    "bun_underage = 1 / 0": "divides by 0",
    "bun_overage = bun_underage + 1": "Answer 1(a) first",
    "bun_ratio = tree_order / 2": "still three dots",
    "first_model = two-fare": 'first_model = "two-fare"',
    "STUDENT_ID = 0123": "between two straight quotation marks",
    "STUDENT_ID = ab123": "between two straight quotation marks",
}


def text_of(cell):
    return " ".join(output.data["text/plain"] for output in cell.outputs)


@pytest.mark.slow
def test_each_slip_is_explained_and_stops_nothing(tmp_path, monkeypatch):
    notebook = with_answers(read(ROOT / "exercises/ps2/ps2.ipynb"), "ada")
    slips = {source: new_code_cell(source) for source in SLIPS}
    said = {}
    notebook.cells += slips.values()

    def keep(cell, **_):  # before a later answer to the same part takes its place
        said[cell.source] = cell.cell_type == "code" and text_of(cell)

    monkeypatch.setenv("INVENTORY_EXPLORERS", "live")
    outputs = kernels.run(notebook, tmp_path, on_cell_executed=keep)
    assert {output.output_type for output in outputs} == {"display_data", "execute_result"}
    assert {s: said[s] for s, mend in SLIPS.items() if mend not in said[s]} == {}


@pytest.mark.slow
@pytest.mark.parametrize("checks", ["diagnose", "form"])
def test_the_total_follows_a_change_and_form_only_gives_nothing_away(checks, tmp_path, monkeypatch):
    notebook = with_answers(
        read(ROOT / "exercises/ps2/ps2.ipynb"),
        "ada",
        setup="from inventory_course.assignments import Assignment\n"
        f'ps2 = Assignment("ps2", STUDENT_ID, edition=2, checks="{checks}")\nps2',
        bun_underage="bun_underage = 7",
        bun_overage="bun_overage = 3",
        bun_ratio="bun_ratio = 0.7",  # which follows from those two, until the first is mended
    )
    notebook.cells = notebook.cells[:15] + [new_code_cell("bun_underage = buns.price - buns.cost")]
    monkeypatch.setenv("INVENTORY_EXPLORERS", "live")
    kernels.run(notebook, tmp_path)
    total = next(cell for cell in notebook.cells if "Assignment(" in cell.source)
    ratio = next(cell for cell in notebook.cells if cell.source.startswith("bun_ratio"))
    if checks == "form":
        assert "Answered so far: 3 of" in text_of(total) and "Answered." in text_of(ratio)
    else:
        assert "Total so far: 1 of 30" in text_of(total) and "Not yet" in text_of(ratio)


@pytest.mark.parametrize(
    "source, sets, uses",
    [
        ("a, b = c, 1\nd = a + e.f", "a b d", "c e"),
        ("def f(x):\n    y = x + z\n    return y", "f", "z"),
        ("a = b %", "a", "b"),
    ],
)
def test_the_names_of_a_cell(source, sets, uses):
    assert Names.of(source) == Names(frozenset(sets.split()), frozenset(uses.split()))


@pytest.mark.parametrize("name", bank.names())
def test_the_page_to_print_has_every_part_and_its_maths(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    problems = bank.load(name)
    page = printable(Sheet(Deal(name, "<b>ada", problems, form_only=False)))
    soup = BeautifulSoup(page, "html.parser")
    assert soup.h1.text == f"{name} for ID <b>ada"
    assert len(soup.select(".part")) == sum(len(problem.parts) for problem in problems)
    assert soup.select("math") or name == "capstone"
    assert not re.findall(r".{20}(?:\$|\\[a-z]{2}|\*\*[A-Za-z]).{20}", soup.get_text())


def test_an_edition_from_a_later_release_is_refused():
    with pytest.raises(ValueError, match="no edition 3 of ps2. Upgrade"):
        Assignment("ps2", "ada", edition=3)
