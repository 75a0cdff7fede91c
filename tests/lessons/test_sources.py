"""What can be checked of the notebooks without running them."""

import re
import tomllib
from urllib.parse import unquote

import nbformat
import pytest
from lessons import prose

from inventorylib import _moved
from inventory_course.outline import COURSE, LESSONS, SECTIONS
from tools import sync

NOTEBOOKS = sorted([*sync.ROOT.glob("course/*.ipynb"), *sync.ROOT.glob("solutions/*/*.ipynb")])


def markdown(path):
    cells = nbformat.read(path, as_version=4).cells
    return "\n".join(cell.source for cell in cells if cell.cell_type == "markdown")


def headings(path):
    return re.findall(r"^#+ (.+)$", markdown(path), flags=re.MULTILINE)


@pytest.mark.parametrize("source", sync.sources(), ids=lambda path: path.stem)
def test_notebook_is_in_step_with_its_source(source):
    stored = sync.notebook_path(source).read_text(encoding="utf-8")
    assert stored == sync.render(source), "run: python -m tools.sync"


def test_every_notebook_has_a_source():
    assert sorted(map(sync.notebook_path, sync.sources())) == NOTEBOOKS


@pytest.mark.parametrize("lesson", LESSONS)
def test_lesson_has_the_sections_that_feedback_links_to(lesson):
    wanted = {section.heading for section in SECTIONS.values() if section.lesson == lesson}
    found = headings(sync.ROOT / "course" / f"{lesson}.ipynb")
    assert found[0] == f"{lesson[:2]} {LESSONS[lesson]}"
    assert wanted - set(found) == set()


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_links_lead_somewhere(path):
    for link in re.findall(r"\]\((?!http)([^)\s]*(?:\.ipynb|\.md|#)[^)\s]*)\)", markdown(path)):
        file, _, anchor = unquote(link).partition("#")
        target = path.parent / file if file else path
        assert target.exists(), link
        assert not anchor or anchor in [h.replace(" ", "-") for h in headings(target)], link


def test_the_figure_finder():
    text = r"[Lesson 13](a_14.ipynb) has 3 parts: 1,636.20 TL, $Q=10{,}363.8$, $\approx7.07$, 95%."
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_markdown_cell(text)])
    assert prose.quoted_figures(notebook) == {"1,636.20", "10,363.8", "7.07", "95"}
    assert prose.rounds_to(221.536, "221.54") and prose.rounds_to(0.9557, "95.6")
    assert not prose.rounds_to(221.53, "221.54")


def test_the_outline_the_notebooks_and_the_folders_list_the_same_lessons():
    assert len(COURSE) >= 13
    assert sorted(path.stem for path in sync.ROOT.glob("course/[0-9]*.ipynb")) == list(LESSONS)
    folders = {path.parent for path in sync.ROOT.glob("inventory_course/lessons/*/checks.py")}
    assert folders == {lesson.folder for lesson in COURSE}


@pytest.mark.parametrize("lesson", COURSE, ids=lambda lesson: lesson.notebook)
def test_a_mistake_lies_with_the_lesson_that_corrects_it(lesson):
    for path in lesson.folder.glob("mistakes.toml"):
        mistakes = tomllib.loads(path.read_text(encoding="utf-8"))
        assert {mistake["section"] for mistake in mistakes.values()} <= set(lesson.headings)


def test_the_lessons_and_the_manual_use_no_name_that_has_moved():
    names = "|".join([*(name.replace(".", "[./]") for name in _moved.MODULES), *_moved.READERS])
    old = re.compile(rf"\b(?:inventorylib[./]|inv\.|inventorylib import )(?:{names})\b")
    assert old.search("from inventorylib.explore import eoq")
    pages = [*sync.ROOT.glob("course/src/*.md"), *sync.ROOT.glob("docs/*.md")]
    # That page lists the old names.
    assert [p.name for p in pages if old.search(p.read_text(encoding="utf-8"))] == ["library.md"]
