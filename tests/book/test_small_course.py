"""Cases that the real course does not have, on a course of one notebook."""

import subprocess
import sys

import nbformat
import pytest
from bs4 import BeautifulSoup
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

pytestmark = pytest.mark.slow

README = """# Front

![Tests pass](https://example.invalid/badge.svg)

[a section](course/00_start_here.ipynb#The-(Q,-R)-policy), [the script](start.py),
[a solution](solutions/ps1/ps1.ipynb), [the licence](LICENSE), [a guide](<docs/a guide.md#2-later>),
[a lost heading](course/00_start_here.ipynb#Gone), [elsewhere](https://example.invalid/a.md)
"""
COMMAND = """
import pathlib, sys
from inventory_course import cli
from inventory_course.workspace import materials
materials.materials_root = lambda: pathlib.Path("materials").resolve()
sys.exit(cli.main(["book", "site"]))
"""
FOLDED = [
    "# Set-up\nimport fractions",
    'from inventory_course.lessons import guess\nguess("03")',
    'from inventory_course.lessons import quick_check\nquick_check("03.overage")',
    'from inventory_course.lessons import guess_result\nguess_result("03")',
]


def build(folder, code, folded=()):
    cells = [new_markdown_cell("# Start\n\n## The (Q, R) policy"), new_code_cell(code)]
    stored = [new_output("stream", text="stored earlier")]
    cells += [new_code_cell(c, metadata={"tags": ["hide-input"]}, outputs=stored) for c in folded]
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    for name, text in {
        "README.md": README,
        "LICENSE": "MIT",
        "docs/a guide.md": "# Guide\n\n## 2. Later\n\n[home](../README.md)",
        "course/00_start_here.ipynb": nbformat.writes(
            new_notebook(cells=cells, metadata={"kernelspec": kernel})
        ),
    }.items():
        (folder / "materials" / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / "materials" / name).write_text(text, encoding="utf-8")
    command = [sys.executable, "-X", "utf8", "-c", COMMAND]
    return subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8", check=False)


def test_links_are_resolved_or_become_text_and_folded_cells_are_made_for_reading(tmp_path):
    done = build(tmp_path, "open('scratch.txt', 'w').close()", FOLDED)
    assert done.returncode == 0, done.stderr
    front = BeautifulSoup((tmp_path / "site/index.html").read_text("utf-8"), "html.parser").article
    assert {a.text: a["href"] for a in front.select("p a")} == {
        "a section": "course/00_start_here.html#the-q-r-policy",
        "the licence": "LICENSE.html",
        "a guide": "docs/a%20guide.html#later",
        "a lost heading": "course/00_start_here.html",
        "elsewhere": "https://example.invalid/a.md",
    }
    assert all(words in front.text for words in ["the script", "a solution", "Tests pass"])
    assert not front.select("img")
    assert "no such heading: course/00_start_here.ipynb#Gone" in done.stdout
    assert not list(tmp_path.rglob("scratch.txt"))

    page = (tmp_path / "site/course/00_start_here.html").read_text("utf-8")
    lesson = BeautifulSoup(page, "html.parser").article
    in_view, set_up = lesson.select(".cell_input")
    assert not in_view.find_parent("details") and set_up.find_parent("details")
    guess, check = lesson.select(".cell_output")
    assert (guess.strong.text, check.strong.text) == ("Your guess.", "Quick check.")
    assert check.select("summary")[-1].text == "Worked solution"
    assert "Shift+Enter" not in lesson.text and "stored earlier" not in lesson.text


def test_a_notebook_that_fails_is_named_and_no_book_is_written(tmp_path):
    done = build(tmp_path, "1 / 0")
    assert done.returncode == 1
    assert "00_start_here.ipynb did not run to its end" in done.stderr
    assert "ZeroDivisionError" in done.stderr and "Traceback" not in done.stderr
    assert list((tmp_path / "site").iterdir()) == []
