"""Practice deals by topic, keeps a record, and leans towards what was missed."""

import json
from collections import Counter

import pytest

from inventory_course.apps.practice import Practice
from inventory_course.apps.practice.panel import Panel, read_typed
from inventory_course.checker import COUNT, Number, audit


@pytest.fixture
def record(tmp_path):
    return tmp_path / "progress.json"


def markdown(card):
    return card._repr_mimebundle_()["text/markdown"]


def right_answers(practice):
    attempt = practice._attempt
    return [audit.right_answer(part, attempt.p) for part in attempt.problem.parts]


def stored(record):
    return json.loads(record.read_text(encoding="utf-8"))["tries"]


@pytest.mark.parametrize("topic", ["booking", "Two Fares"])
def test_it_deals_fresh_variants_of_a_topic(record, topic):
    practice = Practice(record, seed=1)
    statements = {markdown(practice.deal(topic)) for _ in range(5)}
    assert len(statements) == 5
    assert all("night train" in text for text in statements)
    assert not record.exists()


def test_an_unknown_topic_says_what_there_is(record):
    with pytest.raises(ValueError, match="lesson number .*3, 4"):
        Practice(record).deal("astrology")


@pytest.mark.parametrize("code", [False, True])
def test_whatever_is_dealt_can_be_answered_and_explained(record, code):
    practice = Practice(record, seed=1)
    for lesson in [3, "04", "lesson 3"] * 4:
        practice.deal(lesson, code=code)
        assert all(
            line.startswith("Right.")
            for line in repr(practice.check(*right_answers(practice))).splitlines()
        )
        assert len(markdown(practice.solution())) > 50
    assert {share for row in stored(record).values() for share in row} == {1}


def test_only_the_first_real_try_counts_and_it_opens_the_solution(record):
    practice = Practice(record, seed=1)
    practice.deal("booking")
    for not_a_try in (..., "seventy"):
        text = markdown(practice.check(not_a_try))
        assert "Hint 1" in text and "Worked solution" not in text
    assert "Worked solution" in markdown(practice.check(1))
    practice.check(right_answers(practice)[0])
    assert stored(record) == {"booking": [0]}
    practice.solution()
    assert stored(record) == {"booking": [0, 0]}


def test_it_leans_towards_weak_topics_and_stays_in_lessons_begun(record):
    def dealt(booking):
        tries = {"booking": [booking] * 6, "discrete-rule": [1] * 6, "back-test": [1] * 6}
        record.write_text(json.dumps({"format": 1, "tries": tries}), encoding="utf-8")
        return Counter(Practice(record, seed=n)._choose(None, False).key for n in range(200))

    when_weak, when_secure = dealt(0), dealt(1)
    assert when_weak["berths"] > 5 * when_secure["berths"] > 0
    assert "buns" not in when_weak


def test_two_open_notebooks_share_a_record(record):
    first, second = Practice(record, seed=1), Practice(record, seed=2)
    for practice in (first, second, first):
        practice.deal("booking")
        practice.check(1)
    assert stored(record) == {"booking": [0, 0, 0]}
    assert "read it again" in markdown(Practice(record).progress())


@pytest.mark.parametrize(
    ("content", "advice"),
    [('{"format": 2}', "newer release"), ('{"form', "cannot be read"), ("[]", "cannot be read")],
)
def test_a_record_that_cannot_be_used_is_left_alone(record, content, advice):
    record.write_text(content, encoding="utf-8")
    practice = Practice(record, seed=1)
    practice.deal("booking")
    assert advice in markdown(practice.check(1))
    assert advice in markdown(practice.progress())
    assert "two fares" in markdown(practice.progress())
    assert record.read_text(encoding="utf-8") == content


def test_a_record_that_cannot_be_written_says_so(tmp_path):
    practice = Practice(tmp_path / "missing" / "progress.json", seed=1)
    practice.deal("booking")
    assert "cannot be written" in markdown(practice.check(1))


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        (" 1,234.5", 1234.5),
        ("2/8", 0.25),
        ("−0.4", -0.4),
        ("€3", 3),
        ("0,750", "0,750"),
        ("1/0", "1/0"),
    ],
)
def test_typed_numbers(typed, meant):
    assert read_typed(typed, Number("x", ask="", section="eoq", answer=1, form=COUNT)) == meant


def test_the_panel_deals_checks_and_records(record):
    practice = Practice(record, seed=1)
    panel = Panel(practice)
    panel.lesson.value = "04"
    panel.topic.value = "booking"
    panel.new.click()
    for box, answer in zip(panel.answers.children, right_answers(practice), strict=True):
        box.value = f"{answer:.1f}"
    panel.check.click()
    assert panel.result.outputs[0]["data"]["text/plain"] == "Right.\nRight."
    assert stored(record) == {"booking": [1, 1]}
