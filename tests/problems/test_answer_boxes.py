"""Quick checks and guesses: what counts as a try, what is kept, and what is stored."""

import asyncio

import pytest

from inventory_course import progress
from inventory_course.checker import Draw, Number, Numbers, audit, cards
from inventory_course.checker.parts import filled
from inventory_course.checker.problem import Attempt
from inventory_course.lessons import guess, guess_result, guesses, quick_check
from inventory_course.lessons.guesses import Guess, GuessBox
from inventory_course.lessons.quick_checks import RememberedCheck, checks, checks_module
from inventory_course.outline import COURSE
from inventory_course.widgets import answer_entry, live
from inventory_course.widgets.answer import AnswerBox

KEYS = [f"{lesson.number}.{name}" for lesson in COURSE for name in checks(lesson.number)]
GUESSED = [lesson.number for lesson in COURSE if hasattr(checks_module(lesson.number), "GUESS")]


@pytest.fixture(autouse=True)
def course(tmp_path, monkeypatch):
    (tmp_path / "course").mkdir()
    monkeypatch.chdir(tmp_path / "course")
    monkeypatch.setattr(guesses, "_ON_SHOW", {})


@pytest.fixture
def stills(monkeypatch):
    """The Markdown of each stand-in that is shown."""
    shown = []
    monkeypatch.setattr(live, "show", lambda still, _: shown.append(still.bundle()[0]))
    return shown


def attempt_at(key):
    problem = checks(key[:2])[key[3:]]
    return Attempt(problem, Numbers(**problem.draw(Draw()))), problem.parts[0]


def check(key):
    return RememberedCheck(key, *attempt_at(key)).answer


def submit(box, *texts):
    box.entry.fill(texts)
    box.entry.button.click()


@pytest.mark.parametrize("key", KEYS)
def test_every_quick_check_can_be_answered_and_stores_no_solution(key, stills):
    (attempt, part), answer = attempt_at(key), check(key)
    right = audit.right_answer(part, attempt.p)
    quick_check(key)
    if isinstance(part, Number):
        submit(answer, "; ".join(f"{x:.4f}".replace(".", ",") for x in part.exact(attempt.p)))
    else:
        next(b for name, b in answer.entry.buttons.items() if name.endswith(str(right))).click()
    assert progress.recall("check")[key]["state"] == "right"
    assert check(key).verdict.state == "right"
    quick_check(key)
    before, after = (still["text/markdown"] for still in stills)
    assert before == after and cards.unindented(filled(part.ask, attempt.p)) in before
    assert cards.unindented(filled(part.solution, attempt.p)) not in before


def test_only_text_that_was_read_is_a_try_and_the_first_is_kept():
    answer = check("03.overage")
    for text in ("", "<b>lots</b>", "75%"):
        submit(answer, text)
        assert answer.typed == text and "<b>" not in answer.note.text
    assert progress.recall("check") == {}
    submit(answer, "70")
    submit(check("03.overage"), "70 + 5 TL")
    kept = {"typed": "70 + 5 TL", "state": "right", "first": 0, "section": "mismatch"}
    assert progress.recall("check") == {"03.overage": kept}
    assert check("03.overage").typed == "70 + 5 TL"


def test_enter_submits_the_text_that_follows_it_and_leaving_the_box_submits_nothing(monkeypatch):
    monkeypatch.setattr(answer_entry, "_WAIT_FOR_TEXT", 0)
    tries = []
    answer = AnswerBox(*attempt_at("03.overage"), on_try=lambda answer: tries.append(answer.typed))
    (field,) = answer.entry.fields

    async def use():
        field.value = "1"
        field._handle_custom_msg({"event": "submit"}, [])
        field.value = "2"
        field.value = "3"
        assert tries == ["2"]
        field._handle_custom_msg({"event": "submit"}, [])
        while len(tries) < 2:
            await asyncio.sleep(0)

    asyncio.run(use())
    assert tries == ["2", "3"]


def test_a_verdict_says_when_the_box_has_changed():
    answer = check("03.overage")
    submit(answer, "75")
    answer.entry.fill(["76"])
    assert "Press Enter to check this" in answer.note.text
    assert progress.recall("check")["03.overage"]["typed"] == "75"


def test_a_deferred_box_gives_nothing_away_until_it_is_marked():
    answer = AnswerBox(*attempt_at("03.overage"), deferred=True)
    answer.entry.fill(["seventy"])
    assert answer.unreadable
    answer.entry.fill(["75,0"])
    assert "Read as 75." in answer.note.text and not answer.unreadable
    assert (answer.feedback.text, answer.verdict.state) == ("", "blank")
    assert answer.mark().state == "right" and "worked solution" in answer.feedback.text


@pytest.mark.parametrize(
    ("key", "answer", "told"),
    [
        ("03.overage", 75, "Right."),
        ("02.stock", "95,4", "Right. Read as 95.4."),
        ("03.ratio", "75%", "Right."),
        ("10.policy", "B", "Right."),
        ("03.overage", "B", "Check the form"),
        ("03.overage", ..., "Not attempted"),
    ],
)
def test_an_answer_may_still_be_given_in_the_call(key, answer, told):
    assert repr(quick_check(key, answer)).startswith(told)


def ask(monkeypatch, **details):
    asked = Guess(ask="How many?", reveal=lambda *values: f"Result {values}", **details)
    monkeypatch.setattr(guesses, "_guess_of", lambda _: asked)
    return GuessBox("03", reveals=False), GuessBox("03", reveals=True)


def test_the_result_waits_for_a_guess_that_can_be_tried(monkeypatch):
    first, later = ask(monkeypatch, low=0, high=2000)
    for text, told in [("", "empty box"), ("many", "not a number"), ("2001", "highest guess")]:
        submit(first, text)
        assert told in first.note.text and "Result" not in later.text.text
    submit(first, "1.250 pairs")
    assert later.text.text == "Result (1250.0,)"
    first, later = ask(monkeypatch, low=0, high=2000)
    assert (first.entry.texts, later.text.text) == (["1250"], "Result (1250.0,)")
    assert "Result" not in ask(monkeypatch, options=["More", "Less"])[1].text.text


def test_a_guess_of_a_share(monkeypatch):
    first, later = ask(monkeypatch, unit="%", low=0, high=1)
    submit(later, "0,95")
    assert "95% or 0.95%" in later.note.text
    for text, share in [("95", 0.95), ("0.5%", 0.005)]:
        submit(first, text)
        assert progress.recall("guess") == {"03": {"value": share}}
    assert ask(monkeypatch, unit="%", low=0, high=1)[0].entry.texts == ["0.5%"]


def test_guesses_of_two_numbers_and_of_an_option(monkeypatch):
    first, later = ask(monkeypatch, labels=["Q", "R"])
    submit(later, "200", "3*110")
    assert (first.entry.texts, later.text.text) == (["200", "3*110"], "Result (200.0, 330.0)")
    first, later = ask(monkeypatch, options=["More", "Less"])
    first.entry.buttons["Less"].click()
    assert later.text.text == "Result ('Less',)"


@pytest.mark.parametrize("lesson", GUESSED)
def test_every_guess_has_a_result_at_its_ends_and_stores_none(lesson, stills):
    asked = checks_module(lesson).GUESS
    guess(lesson), guess_result(lesson)
    for reply in asked.options or [end for end in (asked.low, asked.high) if end is not None]:
        later = GuessBox(lesson, reveals=True)
        later.entry.fill([asked.written(reply)] * len(later.entry.texts))
        later._submit()
        assert later.text.text and "Make your guess first" not in later.text.text
    guess(lesson), guess_result(lesson)
    assert stills[:2] == stills[2:]
