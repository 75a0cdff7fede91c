"""Several downloads over a term, in any order: the latest work stays on file."""

import json
import tempfile
import unicodedata
from datetime import datetime
from pathlib import Path

import pytest
from classroom.downloads import text, write_folder
from grading.quiz import AUTO, cell_named

from inventory_course.grading.gradebook.intake import Intake, Roll, students_on_file
from inventory_course.grading.gradebook.records import HandedIn
from inventory_course.messages import CourseError


@pytest.fixture
def take(quiz, tmp_path):
    """File a download, in which a number stands for a notebook with that answer."""

    def run(files):
        files = {
            name: json.dumps(quiz.notebook(a=f"a = {it}")) if isinstance(it, int) else it
            for name, it in files.items()
        }
        intake = Intake(quiz.course())
        intake.take_download(write_folder(Path(tempfile.mkdtemp(dir=tmp_path)), files))
        intake.take_submitted()
        return intake

    return run


def on_file(quiz):
    return {
        path.parents[1].name: cell_named(json.loads(path.read_bytes()), "a")["source"]
        for path in quiz.root.glob("submitted/*/quiz/quiz.ipynb")
    }


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("lee_1_10_quiz.ipynb", "lee_LATE_1_20_quiz-1.ipynb"),
        ("Lee_1_assignsubmission_file/a.ipynb", "Lee_1_assignsubmission_file/a.ipynb"),
        ("Q_lee_attempt_2026-03-01-10-00-00_a.ipynb", "Q_lee_attempt_2026-03-02-10-00-00_a.ipynb"),
    ],
    ids=["canvas", "moodle", "blackboard"],
)
def test_the_first_download_again_does_not_undo_the_second(quiz, take, first, second):
    take({first: 1})
    assert "New work replaces" in take({second: 2}).remarks[0]
    assert "Kept the later work" in take({first: 1}).remarks[0]
    assert list(on_file(quiz).values()) == ["a = 2"]


def test_an_earlier_upload_in_a_later_download_is_flagged(quiz, take):
    take({"lee_1_20_quiz.ipynb": 1})
    assert not take({"lee_1_10_quiz.ipynb": 2}).records.get("lee_1").handed_in.flags
    intake = take({"lee_1_10_quiz.ipynb": 2, "roe_2_30_quiz.ipynb": 3})
    assert on_file(quiz)["lee_1"] == "a = 1"
    assert "went back to that upload" in intake.records.get("lee_1").handed_in.flags[0]


def test_a_later_pdf_does_not_displace_a_notebook(quiz, take):
    take({"lee_1_10_quiz.ipynb": 1})
    intake = take({"lee_1_20_quiz.pdf": b"%PDF-1.7"})
    assert on_file(quiz) == {"lee_1": "a = 1"}
    assert "is a PDF" in intake.records.get("lee_1").handed_in.flags[0]


def test_a_student_who_changes_name_stays_one_student(quiz, take):
    take({"lee_1_10_quiz.ipynb": 1})
    take({"roe_1_20_quiz.ipynb": 2})
    assert on_file(quiz) == {"lee_1": "a = 2"}


def test_the_download_of_another_assignment_is_refused(quiz, take):
    take({"lee_1_10_quiz.ipynb": 1})
    with pytest.raises(CourseError, match="mostly work on ps2"):
        take({"lee_1_20_a.ipynb": text(), "roe_2_21_a.ipynb": text()})
    assert students_on_file(quiz.course()) == ["lee_1"]


def test_a_folder_whose_accents_are_spelt_as_on_macos(quiz, take):
    name = unicodedata.normalize("NFD", "José")
    write_folder(quiz.root / "submitted", {f"{name}/quiz/quiz.ipynb": json.dumps(quiz.notebook())})
    assert take({"other.ipynb": 1}).records.get(name).handed_in.notebooks
    take({"JOSÉ.ipynb": 2})
    assert on_file(quiz) == {name: "a = 2", "other": "a = 1"}


@pytest.mark.parametrize(("due", "late"), [("2026-03-01T23:59", True), ("2026-03-03", False)])
def test_lateness_follows_the_due_date_as_it_now_stands(due, late):
    work = HandedIn(submitted_at=datetime(2026, 3, 2, 0, 10).astimezone().isoformat())
    assert Roll(due=due).lateness(work) == ["Late: handed in at 2026-03-02 00:10."] * late


@pytest.mark.slow
def test_limits_and_roster_are_remembered_when_the_folder_moves(quiz):
    quiz.hand_in("ann", essay=None, double="def double(x):\n    return 2 * x\nbytearray(10**11)")
    roster = write_folder(quiz.root, {"list.csv": "student,name\nann,Ann\n77,Bob\n"}) / "list.csv"
    quiz.grade(timeout=50, memory=900, roster=roster)
    quiz.root = quiz.root.rename(quiz.root.with_name("moved"))
    outcome = quiz.grade(source=None)
    assert outcome.ran == 0
    missing, ann = outcome.standing.rows
    assert (missing.note, ann.score) == ("Nothing handed in by Bob.", AUTO)
    assert "more than 900 MB" in ann.note
