"""Stored outputs are replaced when what they show has changed, and at no other time."""

import base64
import io
import json

import matplotlib
import nbformat
import numpy as np
import pytest
from bs4 import BeautifulSoup
from nbformat.v4 import new_code_cell, new_output
from PIL import Image

from inventory_course.widgets.style import subplots
from tools import drawing, outputs, sync

DRAWN = {
    "title": "Cost", "unit": "Jars", "note": "best", "legend": "total", "tick": "none",
    "colour": "blue", "dashes": "-", "curve": 1.0, "reverse": False, "rule": 1.13, "bar": 3.0,
    "area": 0.008, "dot": 2.0, "top": 20_000.0, "height": 3.0,
}  # fmt: skip


def figure(**changes):
    p = DRAWN | changes
    made, ax = subplots(height=p["height"])
    x = np.linspace(0, 4, 400)
    y = p["curve"] * 1000 * x**2
    ax.plot(x, y[::-1] if p["reverse"] else y, p["dashes"], color=p["colour"], label=p["legend"])
    ax.axvline(p["rule"])
    ax.bar([1, 2], [p["bar"], 5])
    ax.fill_between(x, p["area"] * np.exp(-x))
    ax.scatter([1, 2], [p["dot"], np.nan])
    ax.annotate(p["note"], (1, 1))
    ax.set(title=p["title"], xlabel=p["unit"], ylim=(0, p["top"]))
    ax.set_xticks([0, 4], [p["tick"], "all"])
    ax.legend()
    return made


CHANGES = {
    "title": "Costs", "unit": "Pairs", "note": "worst", "legend": "sum", "tick": "0",
    "colour": "red", "dashes": "--", "curve": 1.001, "reverse": True, "rule": 1.14, "bar": 3.01,
    "area": 0.009, "dot": 2.01, "top": 20_100.0, "height": 3.1,
}  # fmt: skip


@pytest.mark.parametrize("name", DRAWN)
def test_a_small_change_to_a_figure_is_noticed(name):
    changed = figure(**{name: CHANGES[name]})
    assert not drawing.alike(drawing.summary(figure()), drawing.summary(changed))


def test_other_fonts_and_last_digits_are_not_a_change():
    here = figure()
    with matplotlib.rc_context({"font.family": "DejaVu Serif"}):
        there = figure(curve=1 + 1e-9, rule=1.13 - 1e-8)
    for each in (here, there):
        each.canvas.draw()
    assert bytes(here.canvas.buffer_rgba()) != bytes(there.canvas.buffer_rgba())
    assert drawing.alike(drawing.summary(here), drawing.summary(there))


@pytest.mark.parametrize(
    ("stored", "fresh", "stale"),
    [
        (["order 221.53636496477287"], ["order 221.53636496477293"], False),
        (["order 221.53636496477287"], ["order 221.53936496477287"], True),
        (["order 221.5"], ["order 221.6"], True),
        (["order 221.5"], ["stock 221.5"], True),
        ([], ["order 221.5"], True),
        (["order 221.5"], [], True),
    ],
)
def test_printed_text_may_differ_only_in_its_far_digits(stored, fresh, stale):
    old, new = (
        [new_code_cell("code", outputs=[new_output("stream", text=text) for text in texts])]
        for texts in (stored, fresh)
    )
    assert outputs.stale_cells(old, new) == (["code"] if stale else [])


LESSON = """---
kernelspec: {name: python3, display_name: Python 3}
---

A paragraph.

```{code-cell} ipython3
:tags: [hide-input]

# Two pictures, drawn by code that is not in the notebook
import json, os
from inventory_course.widgets import plot

machine = json.loads(os.environ["MACHINE"])
for slope in machine["slopes"]:
    with plot("A line that rises") as ax:
        ax.plot([0, 1], [0, slope])
        ax.set_title("Cost", family=machine["font"])
```

```{code-cell} ipython3
from inventory_course.lessons.newsvendor import figures

figures.next_pair_explorer()
```
"""


@pytest.fixture
def source(tmp_path):
    path = tmp_path / "course" / "src" / "lesson.md"
    path.parent.mkdir(parents=True)
    path.write_text(LESSON, encoding="utf-8")
    return path


@pytest.mark.slow
def test_sync_replaces_only_the_picture_whose_figure_changed(source, monkeypatch):
    def synced(slopes, font, **options):
        monkeypatch.setenv("MACHINE", json.dumps({"slopes": slopes, "font": font}))
        assert sync.write(source, **options)
        return nbformat.read(sync.notebook_path(source), as_version=4).cells

    first = synced([1, 2], "DejaVu Sans")
    picture = BeautifulSoup(first[1].outputs[0].data["text/html"], "html.parser").img
    pixels = Image.open(io.BytesIO(base64.b64decode(picture["src"].partition(",")[2])))
    assert picture["alt"] == "A line that rises"
    assert pixels.convert("RGBA").getpixel((0, 0)) == (255, 255, 255, 255)
    assert [list(output.data) for output in first[2].outputs] == [["text/plain"], ["text/html"]]

    source.write_text(LESSON.replace("A paragraph.", "Other words."), encoding="utf-8")
    reworded = synced([], "", run=False)
    assert reworded[0].source == "Other words." and reworded[1:] == first[1:]

    second = synced([1, 3], "DejaVu Serif")
    assert second[1].outputs[0] == first[1].outputs[0] and second[2] == first[2]
    assert second[1].outputs[1].data != first[1].outputs[1].data
    assert outputs.stale_cells(first, second) == [first[1].source]


@pytest.mark.slow
def test_a_notebook_that_fails_is_named_and_left_as_it_was(source, capsys):
    source.write_text(LESSON.replace("import json, os", "1 / 0"), encoding="utf-8")
    sync.notebook_path(source).write_text("as it was", encoding="utf-8")
    assert not sync.write(source)
    assert sync.notebook_path(source).read_text(encoding="utf-8") == "as it was"
    said = capsys.readouterr().err
    assert "lesson.ipynb did not run" in said and "ZeroDivisionError" in said


def test_a_solution_is_not_run(tmp_path):
    source = tmp_path / "ps9" / "src" / "ps9.md"
    source.parent.mkdir(parents=True)
    source.write_text(LESSON, encoding="utf-8")
    assert sync.write(source)
    _, folded, in_view = nbformat.read(tmp_path / "ps9" / "ps9.ipynb", as_version=4).cells
    assert folded.metadata.jupyter == {"source_hidden": True} and "jupyter" not in in_view.metadata
    assert folded.outputs == in_view.outputs == []
