import io
import re
from pathlib import Path

import kernels
import matplotlib
import nbformat
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra import numpy as arrays
from nbconvert import HTMLExporter
from PIL import Image

from inventory_course.widgets import (
    Choice,
    Explorer,
    Levels,
    Picture,
    Slider,
    Step,
    explorer,
    pictures,
)
from inventory_course.widgets.live import WIDGET_VIEW
from inventory_course.widgets.screen import quick_png
from tools.catalogue import catalogue

GUIDE = Path(__file__).parents[2] / "docs" / "writing-explorers.md"


@pytest.fixture
def guide(monkeypatch):
    """The names that the guide's examples define, and under "shown" what they displayed."""
    names = {"shown": []}
    monkeypatch.setattr(pictures, "display", names["shown"].append)
    for example in re.findall(r"```python\n(.*?)```", GUIDE.read_text(encoding="utf-8"), re.S):
        exec(example, names)
    return names


def test_the_guides_examples_run(guide):
    assert guide["shelf_explorer"]().set(demand=40).sentence == "The 200 jars last 5.0 days."
    assert isinstance(guide["ordering_cost"](), Picture)
    assert [picture.alt[:11] for picture in guide["shown"]] == ["Three weeks"]


def test_no_solution_is_a_sentence_over_an_empty_plot(guide):
    shelf = guide["shelf_explorer"]()
    shelf.widget()
    start = shelf.screen.image.value
    shelf.inputs["demand"].value = 0
    assert "the shelf never empties" in shelf.screen.readout.value
    assert shelf.screen.image.value == quick_png(shelf.scene.draw([]))
    shelf.inputs["demand"].value = 20
    assert shelf.screen.image.value == start


def test_a_users_own_style_changes_nothing(guide):
    plain = guide["shelf_explorer"]().still()
    with matplotlib.rc_context({"axes.facecolor": "black", "font.size": 20, "lines.linewidth": 9}):
        assert guide["shelf_explorer"]().still() == plain
        assert matplotlib.rcParams["font.size"] == 20


def test_a_wrong_name_or_value_is_explained(guide):
    shelf = guide["shelf_explorer"]()
    with pytest.raises(TypeError, match="no control called 'sales'. Its controls are demand"):
        shelf.set(sales=5)
    with pytest.raises(ValueError, match="run from 0 to 50"):
        shelf.set(demand=51)
    with pytest.raises(ValueError, match="cannot reach start=3"):
        Slider("Demand", 0, 10, start=3, step=2)


@pytest.mark.parametrize(
    ("slider", "captions"),
    [
        (Slider("Q", 1000, 2000, start=1000, step=500), ["1,000", "1,500", "2,000"]),
        (Slider("z", -0.1, 0.3, start=0.3, step=0.2), ["−0.1", "0.1", "0.3"]),
        (Slider("α", 0.99, 0.995, start=0.99, step=0.005, unit="%"), ["99.0%", "99.5%"]),
    ],
)
def test_a_slider_writes_its_values_plainly(slider, captions):
    assert [caption for caption, _ in slider.build()[0].options] == captions


def test_the_step_buttons_stop_at_the_ends():
    slider, back, _, forward = Step("Round", 2).build()
    values = [button.click() or slider.value for button in (back, forward, forward, forward, back)]
    assert values == [0, 1, 2, 2, 1]


YARDS = Slider("Q", 400, 6000, start=1000, step=100)
Z = Slider("z", -2.49, 2.49, start=0, step=0.01)
SERVICE = Slider("α", 0.5, 0.995, start=0.5, step=0.005, unit="%")


@pytest.mark.parametrize(
    ("control", "text", "value", "caption", "complaint"),
    [
        (YARDS, "2000", 2000, "2,000", ""),
        (YARDS, "2 000", 2000, "2,000", ""),
        (YARDS, " 2,000 yards", 2000, "2,000", ""),
        (YARDS, "2,040", 2000, "2,000", "The nearest setting to 2,040 is 2,000."),
        (YARDS, "99999", 6000, "6,000", "Q goes from 400 to 6,000."),
        (YARDS, "", 1000, "1,000", "could not be read"),
        (YARDS, "__import__('os')", 1000, "1,000", "could not be read"),
        (Z, "1,13", 1.13, "1.13", ""),
        (Z, "-.42", -0.42, "−0.42", ""),
        (SERVICE, "95", 0.95, "95.0%", ""),
        (SERVICE, "0.95", 0.95, "95.0%", ""),
        (SERVICE, "97,5 %", 0.975, "97.5%", ""),
        (Levels("Size", ["S", "L"], start="S", format=""), "L", "L", "L", ""),
        (Levels("Size", ["S", "L"], start="S", format=""), "3", "S", "S", "could not be read"),
    ],
)
def test_a_typed_value_is_taken_or_explained(control, text, value, caption, complaint):
    said = []
    slider, _, box, _ = control.build(said.append)
    box.value = text
    assert (slider.value, box.value) == (value, caption)
    assert [complaint in words for words in said] == ([True] if complaint else [])


def test_a_complaint_stands_above_the_read_out_as_text_until_the_next_move(guide):
    shelf = guide["shelf_explorer"]()
    controls = shelf.widget().children[0]
    _, _, box, up = controls.children[0].children
    box.value = "<b>"
    assert re.search("“&lt;b&gt;” could not be read.*last 10.0 days", shelf.screen.readout.value)
    up.click()
    assert shelf.screen.readout.value == '<div role="status">The 200 jars last 8.0 days.</div>'


def test_text_stays_text():
    @explorer('A "plot" of <b>', item=Choice("Item", ["<img src=x> costs $5 or $6."]))
    def make(scene):
        scene.axes()
        return lambda item: item

    shown = make()
    shown.widget()
    for page in (shown.screen.readout.value, shown.still().bundle()[0]["text/html"]):
        assert "&lt;img src=x&gt; costs <span>$</span>5" in page and "<b>" not in page


@given(arrays.arrays(np.uint8, st.tuples(st.integers(1, 9), st.integers(1, 9), st.just(4))))
def test_pillow_reads_back_the_quick_png(pixels):
    assert np.array_equal(Image.open(io.BytesIO(quick_png(pixels))), pixels)


def test_the_catalogue_tells_explorers_from_pictures():
    assert "eoq.sawtooth_explorer" in catalogue(Explorer).keys() - catalogue(Picture).keys()
    assert "eoq.two_plans" in catalogue(Picture).keys() - catalogue(Explorer).keys()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("environment", "has_widgets"),
    [
        ({}, False),
        ({"NBGRADER_EXECUTION": "autograde", "INVENTORY_EXPLORERS": "live"}, False),
        ({"INVENTORY_EXPLORERS": "live"}, True),
    ],
)
def test_an_unattended_run_and_its_export_show_each_picture_once(
    environment, has_widgets, monkeypatch
):
    monkeypatch.delenv("INVENTORY_EXPLORERS", raising=False)
    for name, value in environment.items():
        monkeypatch.setenv(name, value)
    calls = ["figures.sawtooth_explorer()", "figures.two_plans()", "games.newsstand()"]
    cells = [
        "from inventory_course.lessons import games",
        "from inventory_course.lessons.eoq import figures",
        *calls,
    ]
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(cell) for cell in cells])
    outputs = [output.data for output in kernels.run(notebook, store_widget_state=False)]
    assert sum("image/png" in data for data in outputs) == len(calls)
    assert any(WIDGET_VIEW in data for data in outputs) == has_widgets
    page, _ = HTMLExporter().from_notebook_node(notebook)
    assert len(re.findall(r'<img [^>]*alt="[^"]{60,}"', page)) == len(calls)
