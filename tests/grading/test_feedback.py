"""A feedback page shows each question as the student saw it, and nothing that they did not."""

import base64
import copy
import csv
import re

import pytest
from bs4 import BeautifulSoup
from grading.problem_set import ID
from grading.quiz import Quiz, cell_named, check_cell, role
from hypothesis import given, settings
from hypothesis import strategies as st
from nbformat.v4 import new_markdown_cell

from inventory_course.assignments import Assignment
from inventory_course.cli import main
from inventory_course.grading.gradebook.database import Entry
from inventory_course.grading.gradebook.grade_file import Row
from inventory_course.grading.gradebook.records import Part, Record, Result
from inventory_course.grading.master import Course
from inventory_course.grading.reports.feedback import as_marked, feedback_page
from inventory_course.grading.reports.markup import at_last_heading, line_to_html, to_html
from inventory_course.grading.reports.questions import Questions

PNG = base64.b64encode(b"\x89PNG\r\n\x1a\n").decode()


def soup(markup):
    return BeautifulSoup(markup, "html.parser")


def words(element):
    return " ".join(element.get_text().split())


def page_of(course, parts, asked, comments=None):
    record = Record("ann", result=Result("", "", parts=parts, asked=asked))
    row, entry = Row("ann", 1, 2, 1, 2, "graded"), Entry(comments=comments or {})
    questions = Questions(course).of(record)
    return soup(feedback_page(course, row, as_marked(parts, entry), questions, [], entry))


@pytest.mark.slow
def test_a_problem_has_its_number_story_and_parts_with_the_student_s_figures(ps2):
    answers = {"bun_underage": "bun_underage = buns.price - buns.cost", "bun_overage": ""}
    marked = ps2.mark(ps2.notebook(**answers))
    written = marked.parts[-1]
    comments = {("ps2", written.name): "Good.\n<i>Say why.</i>"}
    page = page_of(Course(ps2.root, "ps2"), marked.parts, {"ps2": marked.asked}, comments)
    buns = Assignment("ps2", ID).problem("buns")
    story = page.find("h2", string=re.compile("^1. Cardamom buns")).find_next(
        string=re.compile("Ingrid")
    )
    assert all(
        f"{figure:g}" in words(story.find_parent("section")) for figure in (buns.price, buns.cost)
    )
    first, blank, *_, last = page.select(".part")
    assert words(first).startswith("1(a) ") and words(first).endswith("Right 1 of 1 point")
    assert f"It comes to {buns.price - buns.cost:g}" in words(first)
    assert words(blank).startswith("1(b) ") and "Not attempted 0 of 1 point" in words(blank)
    assert "bun_overage" not in words(blank)
    assert words(last).startswith("12(d) ") and "Marked for" in words(last.table)
    assert last.select_one(".comment.words").get_text().endswith("Good.\n<i>Say why.</i>")
    assert page.find("math") and "$" not in page.get_text()
    assert [words(link) for link in page.select("a[href^='#']")][0] == "1(b)"


def test_a_plain_cell_has_the_prompt_above_it_and_no_test_solution_or_mark_scheme(tmp_path):
    quiz = Quiz(tmp_path)
    cells = quiz.solution.cells
    prompt = (
        "## Rates\n\nAdd $\\sqrt{1}$.<!-- SECRET -->\n\n| r |\n|--|\n| 3 |\n\n![](attachment:p)"
    )
    cells.insert(2, new_markdown_cell(prompt, attachments={"p": {"image/png": PNG}}))
    cells.insert(cells.index(cell_named(quiz.solution, "b")), check_cell("again", 1, "SECRET = 1"))
    scheme = "Draw it.\n=== BEGIN MARK SCHEME ===\nSECRET\n=== END MARK SCHEME ==="
    task = copy.deepcopy(role("drawing", points=2))
    task["nbgrader"] |= {"grade": False, "task": True}
    cells.append(new_markdown_cell(scheme, metadata=task))
    quiz.publish()
    names = ["a-test", "again-test", "b-test", "double-test", "essay", "drawing"]
    parts = [Part("quiz", name, "", 0, 1, state="wrong", answer="<u>x</u>") for name in names]
    page = page_of(quiz.course(), parts, {})
    a, again, _, double, essay, drawing = page.select(".part")
    assert words(a.find_previous("h2")) == "Rates" and "RATE = int(" in page.get_text()
    assert a.find("msqrt") and words(a.td) == "3" and a.img["src"].endswith(PNG)
    assert words(again).startswith("Another test of the same answer Not right")
    assert "# write double here" in words(double)
    assert words(essay).startswith("Say what you would do. Your answer <u>x</u>")
    assert words(drawing).startswith("Draw it.")
    assert not re.search("SECRET|MODEL ANSWER|7919|assert", str(page))


PIECES = [
    *("<script>", "</script>", "<img src=x onerror=y>", "<a href=javascript:x>", "<div>", "<!--"),
    *("$", "$$", r"\text{", r"\href{javascript:x}{", "}", "&lt;", "&#x3C;", "script>", "<", ">"),
    *("[a](javascript:x)", "<style>", "</section>", "<b onclick=x>", "\n\n", "`", "a", " "),
]


@settings(max_examples=60, derandomize=True, deadline=None)
@given(st.lists(st.sampled_from(PIECES), max_size=9).map("".join))
def test_no_text_makes_a_script_a_handler_or_a_link_to_one(text):
    for markup in (to_html(text), to_html(f"$\\text{{{text}}}$"), line_to_html(text)):
        tags = soup(markup).find_all()
        assert not {tag.name for tag in tags} & {"script", "style", "img"}
        assert not {name for tag in tags for name in tag.attrs} & {"href", "onclick", "onerror"}
        assert "</section>" not in markup


def test_a_comment_in_code_is_no_heading():
    text = "Data\n\n## 2. *Kegs*\n\n```\n# no heading\n```\n### Part a"
    assert at_last_heading(text) == ("Data", "2. Kegs", "```\n# no heading\n```\n### Part a")


@pytest.mark.slow
@pytest.mark.thorough
def test_a_generated_term_shows_sections_and_what_persists(tmp_path, monkeypatch):
    chosen = ["--assignment", "ps3", "--assignment", "ps4"]
    assert main(["sample", str(tmp_path), *chosen, "--students", "9", "--no-mishaps"]) == 0
    monkeypatch.chdir(tmp_path)
    for name in ("ps3", "ps4"):
        assert main(["grade", name, f"{name}-submissions.zip"]) == 0
    with (tmp_path / "roster.csv").open(encoding="utf-8") as file:
        sections = {row["name"]: row["section"] for row in csv.DictReader(file)}
    for section in "ABC":
        page = (tmp_path / f"grades/ps4-sections/{section}-report.html").read_text("utf-8")
        assert {sections[name] for name in sections if name in page} == {section}

    def told(name):
        """The mistakes that each student's own feedback names."""
        found = (soup(p.read_text("utf-8")) for p in tmp_path.glob(f"feedback/*/{name}/*.html"))
        return {
            (words(page.bdi), words(title).removesuffix("."))
            for page in found
            for title in page.select(".verdict + p > strong")
        }

    report = soup((tmp_path / "grades/ps4-report.html").read_text("utf-8"))
    rows = report.find(id="persisting").find_next("table").select("tr")[1:]
    listed = {(words(name), words(row.strong)) for row in rows for name in row.select("bdi")}
    twice = told("ps3") & told("ps4")
    assert twice and twice <= listed <= told("ps4")
