"""What every explorer and picture of the course must do. New ones are found by themselves."""

import io
import itertools
import random
import re
from pathlib import Path

import ipywidgets
import matplotlib
import numpy as np
import pytest
import sweeps
from matplotlib import pyplot
from matplotlib.text import Text
from PIL import Image

from inventory_course.outline import COURSE
from inventory_course.widgets import Explorer, Picture
from inventory_course.widgets.explorers import MOST_IN_HALF_A_ROW
from inventory_course.widgets.style import DENSITY
from tools.catalogue import catalogue

EXPLORERS, PICTURES = catalogue(Explorer), catalogue(Picture)
every_explorer = pytest.mark.parametrize("make", EXPLORERS, indirect=True)
one_explorer_then_all = pytest.mark.parametrize(
    "make", sweeps.cases(EXPLORERS, quick=["eoq.sawtooth_explorer"]), indirect=True
)
SOURCES = Path(__file__).parents[2] / "course" / "src"
LAPTOP_ROOM = 520  # pixels of notebook that JupyterLab shows on a 1366 × 768 screen


@pytest.fixture
def make(request):
    return EXPLORERS[request.param]


def ends(control):
    return control.settings[0], control.settings[-1]


def corners(explorer):
    for values in itertools.product(*map(ends, explorer.controls.values())):
        yield dict(zip(explorer.controls, values, strict=True))


def some_settings(explorer, count):
    choose = random.Random(0).choice
    for _ in range(count):
        yield {name: choose(control.settings) for name, control in explorer.controls.items()}


def frame(explorer):
    return [(*ax.axis(), *ax.get_position().bounds) for ax in explorer.scene.figure.axes]


def decode(png):
    return np.asarray(Image.open(io.BytesIO(png)).convert("RGB"))


def text_off_the_picture(figure, texts):
    room = figure.bbox.padded(2)
    boxes = {t.get_text(): t.get_window_extent() for t in texts if t.get_visible() and t.get_text()}
    return [
        text for text, box in boxes.items() if not all(room.contains(*p) for p in box.corners())
    ]


def test_every_explorer_that_a_lesson_shows_is_found():
    for lesson in COURSE:
        source = (SOURCES / f"{lesson.notebook}.md").read_text(encoding="utf-8")
        called = re.findall(r"figures\.(\w+_explorer)\(", source)
        assert called, lesson.notebook
        assert {f"{lesson.folder.name}.{name}" for name in called} <= set(EXPLORERS)
    assert len(PICTURES) >= 18


@every_explorer
def test_each_widget_goes_to_both_ends_and_reset_brings_it_back(make):
    explorer = make()
    reset = explorer.widget().children[-1].children[-1]
    screen = explorer.screen
    assert explorer.solved, explorer.sentence
    start = screen.image.value, screen.readout.value
    for name, control in explorer.controls.items():
        seen = {start}
        for value in ends(control):
            explorer.inputs[name].value = value
            assert explorer.values[name] == value
            seen.add((screen.image.value, screen.readout.value))
        assert len(seen) > 1, f"{name} changes neither the picture nor the read-out"
        reset.click()
        assert explorer.inputs[name].value == control.start
        assert (screen.image.value, screen.readout.value) == start


@every_explorer
def test_every_setting_of_every_slider_can_be_stepped_to_and_typed(make):
    for control in make().controls.values():
        slider, *others = control.build(pytest.fail)
        if not isinstance(slider, ipywidgets.SelectionSlider):
            continue
        down, box, up = others
        settings, captions = list(control.settings), []
        slider.index = 0
        for value in settings:
            assert slider.value == value
            captions.append(box.value)
            up.click()
        for value in reversed(settings):
            assert slider.value == value
            down.click()
        for value, caption in zip(settings, captions, strict=True):
            box.value = caption.replace(",", "").replace("−", "-").removesuffix("%") + " "
            assert (slider.value, box.value) == (value, caption)


@one_explorer_then_all
def test_any_setting_gives_a_sentence_and_the_axes_hold_still(make):
    explorer = make()
    explorer.pixels()
    start, figure = frame(explorer), explorer.scene.figure
    texts = [part for part in explorer.scene.moving_parts if isinstance(part, Text)]
    for values in [*corners(explorer), *some_settings(explorer, 12)]:
        explorer.set(**values).pixels()
        assert re.search(r"\w \w.*[.?!]\)?$", explorer.sentence, re.S), (values, explorer.sentence)
        assert not re.search(r"\b(nan|inf)\b", explorer.sentence), (values, explorer.sentence)
        assert frame(explorer) == start, values
        if explorer.solved:
            assert not text_off_the_picture(figure, texts), values


@one_explorer_then_all
def test_a_blitted_picture_equals_one_drawn_whole(make):
    """Fails if an update changes a part that is not moving, remembers, or draws at random."""
    used, fresh = make(), make()
    *wandering, last = [*some_settings(used, 6)]
    for values in wandering:
        used.set(**values).pixels()
    used.set(**last)
    fresh.set(**last)
    assert used.sentence == fresh.sentence
    for part in fresh.scene.moving_parts:
        part.set_animated(not fresh.solved)
    assert np.array_equal(used.pixels(), fresh.scene.draw([]))


@one_explorer_then_all
def test_two_copies_share_nothing(make):
    first, second = make(), make()
    first.widget(), second.widget()
    before = second.still()
    first.set(**next(corners(first)))
    assert second.reset().still() == before
    assert all(second.inputs[name].value == c.start for name, c in second.controls.items())


@every_explorer
def test_it_has_a_still_picture_and_fits_a_laptop(make):
    explorer = make()
    still = explorer.still()
    pixels = decode(still.png)
    assert len(still.alt) > 30 and still.caption == explorer.sentence
    assert not np.array_equal(pixels, explorer.scene.draw([])[..., :3]), "nothing moves"
    assert len(pixels) / DENSITY + 32 * control_rows(explorer) + 54 <= LAPTOP_ROOM
    check_titles(explorer.scene.figure)


def control_rows(explorer):
    halves = 0
    for control in explorer.controls.values():
        halves += 2 + halves % 2 if len(control.settings) > MOST_IN_HALF_A_ROW else 1
    return (halves + 1) // 2


def check_titles(figure):
    titles = [text for ax in figure.axes for text in ax.findobj(Text) if is_title(ax, text)]
    assert titles or figure.get_suptitle(), "give the plot a title that states its point"
    assert not text_off_the_picture(figure, titles)
    for one, other in itertools.combinations(titles, 2):
        assert not one.get_window_extent().overlaps(other.get_window_extent()), (one, other)


def is_title(ax, text):
    return (
        text.get_text() and text.get_text() == ax.get_title("left") and text.get_weight() == "bold"
    )


@pytest.mark.parametrize("make", PICTURES.values(), ids=list(PICTURES))
def test_a_picture_has_alt_text_and_leaves_matplotlib_as_it_was(make, monkeypatch):
    figures, draw = [], Picture.of
    monkeypatch.setattr(Picture, "of", lambda f, alt: figures.append(f) or draw(f, alt))
    settings = dict(matplotlib.rcParams.copy())
    open_before = pyplot.get_fignums()
    picture = make()
    assert len(picture.alt) > 30
    assert decode(picture.png).shape[1] == DENSITY * picture.width
    check_titles(*figures)
    assert dict(matplotlib.rcParams.copy()) == settings
    assert pyplot.get_fignums() == open_before
