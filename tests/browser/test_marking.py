"""The real `mark` in Chromium, by keyboard alone, against nbgrader's own view of the gradebook."""

import contextlib
import re

import pytest
from grading.written import PATIENCE, answered, as_graded, running, stock_course, with_picture
from nbgrader.api import Gradebook

pytestmark = [pytest.mark.browser, pytest.mark.slow, pytest.mark.thorough]

CELL = "picnic_advice"
MARKUP = (
    "<script>window.ran = 1</script><img src=x onerror='window.ran = 1'> "
    "[a link](javascript:window.ran=1) ![](http://example.invalid/a.png) <b>bold</b>"
)
# Playwright's own waits look too seldom for 120 saves.
UNTIL_IDLE = """limit => new Promise((done, fail) => {
    const look = () => document.body.ariaBusy === "false" ? done() : setTimeout(look, 10);
    look();
    setTimeout(fail, limit);
})"""
# Keys, and the mark and the comment that they make. ps2's rubric has three criteria of 1 point.
WAYS = [
    ("t", 3, "✓✓✓"),
    ("1 3", 2, "✓✗✓"),
    ("2 s", 0.5, "✗◐✗"),
    ("1 2 1 a", 1, "✗✓✗ Give the figures."),
    ("0", 0, "✗✗✗"),
    ("m 2 , 5", 2.5, ""),
]


def a_class(root, size):
    course = stock_course(root, "ps2")
    notebooks = {
        f"pupil{n:03}": answered(course, f"gen{n:03}", **{CELL: f"Text {n}. {MARKUP} gen{n:03}"})
        for n in range(size)
    }
    with_picture(notebooks["pupil001"], CELL)
    notebooks["pupil999"] = answered(course, "gen999")
    as_graded(
        course, notebooks, {student: f"Generated, Name{student[5:]}" for student in notebooks}
    )


def in_gradebook(root, numbers):
    """For each student, the score, whether it needs a marker, and the comment in short."""
    found = {}
    with Gradebook(f"sqlite:///{root / 'gradebook.db'}") as book:
        for n in numbers:
            where = CELL, "ps2", "ps2", f"pupil{n:03}"
            grade, comment = book.find_grade(*where), book.find_comment(*where).manual_comment
            short = re.sub(r"([✓◐✗]) .*\n?", r"\1", comment or "")
            found[n] = (
                grade.score,
                grade.needs_manual_grade,
                re.sub(r"([✓◐✗])(\w)", r"\1 \2", short),
            )
    return found


class Marker:
    def __init__(self, page):
        self.page = page

    def press(self, keys):
        for key in keys.split():
            self.page.keyboard.press(key)
            if key in ("Enter", "ArrowLeft", "ArrowRight", *"nopv"):
                self.wait()

    def wait(self):
        self.page.evaluate(UNTIL_IDLE, PATIENCE * 1000)

    def write(self, words):
        self.press("w")
        self.page.keyboard.insert_text(words)

    def text(self, name):
        return self.page.text_content(f"#{name}")

    @property
    def number(self):
        return int(re.match(r"Text (\d+)", self.text("answer"))[1])


@contextlib.contextmanager
def marker_at(browser, address):
    with browser.new_context(viewport={"width": 1366, "height": 768}) as context:
        context.set_default_timeout(PATIENCE * 1000)
        marker = Marker(context.new_page())
        marker.faults, marker.responses = [], []
        marker.page.on("pageerror", lambda error: marker.faults.append(error))
        marker.page.on("console", lambda message: marker.faults.append(message.text))
        marker.page.on("response", lambda response: marker.responses.append(response))
        marker.page.goto(address)
        marker.wait()
        yield marker


def test_120_answers(browser, tmp_path):
    a_class(tmp_path, 120)
    expected = {999: (0, False, "")}
    with running(tmp_path, "ps2") as (_, address), marker_at(browser, address) as me:
        page, order = me.page, []
        me.press("Enter")
        assert "no mark to save" in me.text("reason")
        me.write("Give the figures.")
        me.press("Escape")
        for turn in range(120):
            keys, mark, comment = WAYS[turn % len(WAYS)]
            order.append(me.number)
            if order[-1] == 1:
                assert page.evaluate("document.querySelector('#answer img').naturalWidth") == 120
                assert "<script>" in me.text("answer") and "javascript:" in me.text("answer")
                assert page.locator("#answer :not(p)").count() == 1
            expected[order[-1]] = mark, False, comment + (" Give the figures." if turn == 0 else "")
            me.press(f"{keys} Enter")
        assert me.text("progress") == "120 of 120 marked, 1 blank"
        assert "Every answer is marked" in me.text("status")
        assert sorted(order) == list(range(120)) != order
        for response in me.responses:
            assert response.url.startswith(address.partition("?")[0])
            assert not re.search(r"pupil\d|gen\d\d\d|Generated|Name\d\d\d", response.text())

        me.press("ArrowLeft ArrowLeft ArrowRight p")
        assert me.number == order[-3] and page.input_value("#words") == "Give the figures."
        me.press("3 a ArrowLeft")
        assert me.number == order[-3] and "not saved" in me.text("reason")
        me.press("Enter v")
        expected[order[-3]] = 2, False, "✗✓✓"
        assert me.text("who") == f"Name{order[-3]:03} Generated"
        me.press("l Home Enter")
        assert me.number == 0

        overflowing = "e => e.scrollHeight > e.clientHeight || e.scrollWidth > e.clientWidth"
        panels = ("html", "#question", "#work", "#marking")
        assert not any(page.eval_on_selector(panel, overflowing) for panel in panels)
        assert page.evaluate("window.ran") is None and not me.faults
    assert in_gradebook(tmp_path, expected) == expected


def test_two_markers_in_two_processes_and_a_server_that_stops(browser, tmp_path):
    a_class(tmp_path, 4)
    with (
        running(tmp_path, "ps2") as (process, mine),
        running(tmp_path / "solutions", "ps2") as (_, yours),
        marker_at(browser, mine) as me,
        marker_at(browser, yours) as you,
    ):
        with marker_at(browser, mine) as third:
            assert len({me.number, you.number, third.number}) == 3
        shared = me.number
        you.press("ArrowLeft")
        assert you.number == shared and "Another marker" in you.text("notices")
        you.press("1")
        you.write("Thin.")
        you.press("Enter")
        me.press("t")
        me.write("Clear.")
        me.press("Enter Enter")
        assert re.search("NOT SAVED.* 1 of 3.*Thin", me.text("reason"))
        assert (me.page.input_value("#mark"), me.page.input_value("#words")) == ("3", "Clear.")
        assert in_gradebook(tmp_path, [shared]) == {shared: (1, False, "✓✗✗ Thin.")}
        me.press("o")
        assert in_gradebook(tmp_path, [shared]) == {shared: (3, False, "✓✓✓ Clear.")}

        process.kill()
        process.wait(PATIENCE)
        me.press("2")
        me.write("A long comment.")
        me.press("Enter")
        assert me.page.is_visible("#trouble") and "NOT SAVED" in me.text("reason")
        assert me.page.input_value("#words") == "A long comment."
