"""The term's late policy, and its reading of graded notebooks."""

import csv
import json
from dataclasses import replace
from datetime import datetime, timedelta
from fractions import Fraction
from zoneinfo import ZoneInfo

import pytest
from classroom.downloads import write_folder
from grading.quiz import AUTO, ESSAY
from grading.test_teams import BY_MEMBER
from hypothesis import given, settings
from hypothesis import strategies as st

from inventory_course import cli
from inventory_course.grading.term.lateness import penalty
from inventory_course.grading.term.scores import Score
from inventory_course.grading.term.settings import LatePolicy
from inventory_course.lms.base import Author

DUE = datetime(2026, 3, 7, 23, 59)  # New York's clocks go forward in that night.
POLICY = LatePolicy(Fraction(10), Fraction(35), time_zone=ZoneInfo("America/New_York"))
WORK = Score(Author("ann"), Fraction(16), Fraction(20), "scored")
RULES = "[late]\npercent_per_day = 20\n"


def at(moment):
    return replace(WORK, handed_in=datetime.fromisoformat(moment))


@pytest.mark.parametrize(
    ("moment", "grace", "extension", "points"),
    [
        ("2026-03-07 23:59:59", 0, None, 0),
        ("2026-03-08 00:00", 0, None, 2),
        ("2026-03-08 23:59", 0, None, 2),
        ("2026-03-09 00:00", 0, None, 4),
        ("2026-04-01 00:00", 0, None, 7),
        ("2026-03-08 00:59", 1, None, 0),
        ("2026-03-08 01:00", 1, None, 2),
        ("2026-03-08 04:59Z", 0, None, 0),
        ("2026-03-08 05:00Z", 0, None, 2),
        ("2026-03-09 04:00Z", 0, None, 4),
        ("2026-03-09 23:59", 0, Fraction(2), 0),
        ("2026-03-10 00:00", 0, Fraction(2), 2),
        ("2026-03-10 13:00", 0, datetime(2026, 3, 10, 12), 2),
        ("2026-03-07 12:00", 0, datetime(2026, 3, 1), 0),
    ],
)
def test_each_day_begun_costs_its_share_of_the_maximum(moment, grace, extension, points):
    policy = replace(POLICY, grace_hours=Fraction(grace))
    assert penalty(at(moment), policy, DUE, [extension] if extension else []).points == points


@settings(max_examples=100, deadline=None, derandomize=True)
@given(st.integers(-2000, 9000), st.integers(0, 20), st.fractions(0, 5, max_denominator=4))
def test_an_extension_never_costs_and_no_score_goes_below_0(minutes, points, days):
    work = replace(WORK, points=Fraction(points), handed_in=DUE + timedelta(minutes=minutes))
    plain = penalty(work, POLICY, DUE).points
    assert plain == min(2 * len(range(0, minutes, 24 * 60)), 7, points)
    assert 0 <= penalty(work, POLICY, DUE, [days]).points <= plain


def test_nothing_is_taken_twice():
    late = at("2026-03-09 12:00")
    for work in (replace(late, is_typed=True), replace(late, nbgrader_penalty=3)):
        taken = penalty(work, POLICY, DUE)
        assert (taken.points, bool(taken.note), taken.is_doubt) == (0, True, False)
    zeroed = replace(late, points=Fraction(0), nbgrader_penalty=16)
    assert penalty(zeroed, POLICY, DUE, [Fraction(1)]).is_doubt


def test_without_a_time_the_settings_give_the_days():
    assert "no time" in penalty(WORK, POLICY, DUE).note
    assert "no due date" in penalty(at("2026-03-09 12:00"), POLICY, None).note
    assert penalty(replace(WORK, marked_late=True), POLICY, DUE).is_doubt
    assert not penalty(replace(WORK, marked_late=False), POLICY, DUE).note
    assert penalty(WORK, POLICY, None, [Fraction(1)], days_late=Fraction(3)).points == 4
    assert penalty(WORK, POLICY, DUE, [DUE + timedelta(2)], days_late=Fraction(3)).points == 2
    assert penalty(WORK, LatePolicy(), DUE, days_late=Fraction(3)).is_doubt


@pytest.fixture
def term(quiz, monkeypatch):
    """Grade a download of these files, if any, and run the command from a folder inside."""
    monkeypatch.chdir(quiz.source)

    def run(rules="", names=(), **options):
        if names:
            write_folder(quiz.inbox, dict.fromkeys(names, json.dumps(quiz.notebook())))
            quiz.grade(**options)
        (quiz.root / "term.toml").write_text(rules, encoding="utf-8")
        assert cli.main(["term"]) == 0
        with (quiz.root / "grades" / "term.csv").open(encoding="utf-8-sig", newline="") as file:
            return {row["student"]: row for row in csv.DictReader(file)}

    return run


def test_graded_notebooks(quiz, term):
    write_folder(quiz.root, {"roster.csv": "student\nann\nbo\ncy\ndi\n"})
    write_folder(quiz.inbox, {"Quiz_cy_attempt_2026-03-07-10-00-00_a.pdf": "%PDF"})
    names = [f"Quiz_{who}_attempt_2026-03-09-10-00-00_a.ipynb" for who in ("ann", "bo")]
    rows = term(RULES, names, due=DUE)
    assert {s: (row["quiz"], row["points"], row["status"]) for s, row in rows.items()} == {
        "ann": (str(AUTO), str(AUTO - 6), "review"),
        "bo": (str(AUTO), str(AUTO - 6), "review"),
        "cy": ("", "0", "incomplete"),
        "di": ("0", "0", "complete"),
    }
    assert "not yet marked" in rows["ann"]["note"]

    quiz.mark_by_hand("ann", ESSAY)
    typed = quiz.csv.read_text(encoding="utf-8-sig").replace(f"bo,{AUTO},", "bo,12,")
    quiz.csv.write_text(typed, encoding="utf-8")
    write_folder(quiz.root, {"grades/quiz-paper.csv": "student,score,max_score\nann,1,2\n"})
    rows = term(RULES + "[extensions]\nann.quiz = 1\n[weights]\nquiz = 100\nquiz-paper = 0")
    assert [(rows[s]["total"], rows[s]["status"]) for s in ("ann", "bo")] == [
        ("80", "complete")
    ] * 2
    assert (rows["ann"]["quiz"], rows["ann"]["quiz-paper"]) == ("15", "1")

    quiz.solution.cells[3].source += "\nassert a > 0"
    quiz.publish()
    assert "Grade again" in term()["ann"]["note"]


@pytest.mark.thorough
def test_nbgrader_s_penalty_is_the_only_one(quiz, term):
    with (quiz.root / "nbgrader_config.py").open("a", encoding="utf-8") as file:
        file.write("\nc.LateSubmissionPlugin.penalty_method = 'zero'\n")
    names = ["Quiz_ann_attempt_2026-03-12-10-00-00_a.ipynb"]
    assert term(RULES, names, due=DUE)["ann"]["quiz"] == str(AUTO)
    with quiz.gradebook() as book:
        book.update_or_create_assignment("quiz", duedate="2026-03-20 12:00:00 UTC")
    assert term(RULES)["ann"]["points"] == str(AUTO)


@pytest.mark.thorough
def test_a_team_s_score_and_extension_reach_each_member(term):
    rules = RULES + '[days_late]\n"Ann Lee".quiz = 3\n[extensions]\n"Bo Kim".quiz = 2'
    rows = term(rules, BY_MEMBER)
    assert {s: row["points"] for s, row in rows.items()} == dict.fromkeys(
        ("Ann Lee", "Bo Kim"), "4"
    )


@pytest.mark.thorough
def test_moodle_s_worksheet_gives_the_time(quiz, term):
    sheet = (
        "Identifier,Full name,Last modified (submission)\n"
        'Participant 71,Ann Lee,"Sunday, 8 March 2026, 1:05 PM"\n'
    )
    roster = write_folder(quiz.root, {"worksheet.csv": sheet}) / "worksheet.csv"
    rows = term(RULES, ["Ann Lee_71_assignsubmission_file/a.ipynb"], roster=roster, due=DUE)
    assert rows["Ann Lee_71"]["points"] == str(AUTO - 3)
