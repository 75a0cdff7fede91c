"""A late penalty that is set is applied, or is said not to be."""

import pytest
from grading.quiz import AUTO

from inventory_course.grading.gradebook.intake import Roll
from inventory_course.grading.gradebook.late_penalties import LatePenalties
from inventory_course.grading.gradebook.records import HandedIn
from inventory_course.grading.gradebook.standing import current_grades

CANVAS, TIME = {"canvas": "1"}, "2026-03-03T12:00:00+00:00"


def set_penalty(quiz):
    with (quiz.root / "nbgrader_config.py").open("a", encoding="utf-8") as config:
        config.write("\nc.LateSubmissionPlugin.penalty_method = 'zero'\n")


def set_due_date(quiz, day):
    with quiz.gradebook() as book:
        book.update_or_create_assignment("quiz", duedate=f"2026-03-0{day} 00:00:00 UTC")


def test_what_is_said_of_each_kind_of_work(quiz):
    def said(due="", **work):
        with quiz.gradebook() as book:
            penalties = LatePenalties(quiz.course(), book, Roll(due=due))
            doubts, notes = penalties.not_applied(HandedIn(notebooks={"quiz": "x"}, **work))
        assert len(penalties.remarks()) == len(doubts + notes)
        return "review" if doubts else "note" if notes else ""

    assert said(lms_ids=CANVAS, late=True) == ""
    set_penalty(quiz)
    assert said(lms_ids=CANVAS, late=True) == "review"
    assert said(lms_ids=CANVAS) == ""
    assert said(lms_ids={"moodle": "1"}) == "note"
    assert said(submitted_at=TIME) == "note"
    assert said("2026-03-01", submitted_at=TIME) == "review"
    assert said("2026-03-05", submitted_at=TIME) == ""
    set_due_date(quiz, 1)
    assert said("2026-03-01", submitted_at=TIME) == ""
    assert said(lms_ids=CANVAS, late=True) == "review"


@pytest.mark.slow
def test_the_penalty_follows_the_due_date_and_the_marks_without_a_rerun(quiz):
    def scores():
        return [row.score for row in current_grades(quiz.root, "quiz")]

    set_penalty(quiz)
    quiz.hand_in("Q_ann_attempt_2026-03-03-12-00-00_quiz")
    quiz.hand_in("bo_LATE_1_10_quiz")
    standing = quiz.grade().standing
    ann, bo = standing.rows
    assert (ann.status, bo.status, len(standing.remarks)) == ("graded", "review", 2)
    assert "no due date" in ann.note and "penalty was not applied" in bo.reason
    set_due_date(quiz, 1)
    assert scores() == [0, AUTO]
    quiz.mark_by_hand("ann", 5)
    assert scores() == [0, AUTO]
    set_due_date(quiz, 6)
    assert scores() == [AUTO + 5, AUTO]
