"""A system that the course has never heard of needs one class, and a place in the list."""

import re
import subprocess
import sys
import zipfile

import pytest
from classroom.downloads import notebook, text, write_folder
from grading.quiz import AUTO

from inventory_course import cli
from inventory_course.grading.collect import collect, identify
from inventory_course.grading.gradebook.intake import Roll
from inventory_course.grading.gradebook.records import HandedIn
from inventory_course.lms.base import LMS, NewSheet, Owner
from inventory_course.lms.export import fill_sheet, new_sheet
from inventory_course.lms.systems import SYSTEMS
from inventory_course.messages import CourseError

SHEET = "Slate No,Quiz {9},PS 2 {20}\nAverage,,\nS7,,\nS8,,\nS9,,\n"


class Slate(LMS):
    key = "slate"
    name = "SlateWorks"
    file_name = re.compile(r"(?P<id>S\d+)~(?P<attempt>\d+)(?:~(?P<own>.+)|\.receipt)")
    marks_late = True
    id_titles = ("slate no",)
    grade_title = re.compile(r"(?P<title>.*) \{(?P<maximum>\d+)\}")
    takes_feedback = True

    def owners(self, items):
        return {
            item.name: Owner(m["id"], "", self.key, m["id"], int(m["attempt"]))
            for item in items
            if (m := self.file_name.fullmatch(item.name))
        }

    def is_receipt(self, name):
        return name.endswith(".receipt")

    def wrote(self, sheet):
        return sheet.column("slate no") is not None

    def is_student(self, person):
        return person.label != "Average"

    def stated_maximum(self, sheet, column):
        return self.grade_title.fullmatch(sheet.header[column])["maximum"]

    def new_sheet(self, assignment, out_of, students):
        header = ["Slate No", f"{assignment} {{{out_of}}}"]
        return NewSheet([header], {student: [student] for student in students})

    def feedback_name(self, owner, assignment):
        return f"{owner.lms_id}~{owner.attempt}~{assignment}.html"


@pytest.fixture(autouse=True)
def slate(monkeypatch):
    monkeypatch.setitem(SYSTEMS, Slate.key, Slate())


@pytest.fixture
def sheet(tmp_path):
    return write_folder(tmp_path, {"sheet.csv": SHEET}) / "sheet.csv"


def test_its_download_is_collected_and_checked_against_its_sheet(tmp_path, sheet):
    files = {
        "week 2/S7~1~work.ipynb": text("S7", "1"),
        "week 2/S7~2~work.ipynb": text("S7", "2"),
        "week 2/S7~2~data.csv": "1,2",
        "week 2/S8~1.receipt": "Received",
    }
    source = write_folder(tmp_path / "download", files)
    collection = collect(source, "ps2", store=tmp_path / "store", template=notebook())
    (first, second, third), remarks = identify(collection.submissions, sheet)

    assert (collection.layout, remarks) == ("SlateWorks", [])
    assert (first.lms_ids, first.filename) == ({"slate": "S7"}, "S7~2~work.ipynb")
    assert (list(first.files), first.flags) == (["data.csv"], ())
    assert second.problem == "No notebook to grade: no file was handed in."
    assert (third.student, third.missing) == ("S9", True)


def test_its_sheet_is_filled_in_or_made(sheet):
    filled = fill_sheet(sheet, "slate", "ps2", {"S7": 4}, 10, scale=True)
    assert filled.content.decode() == "Slate No,PS 2 {20}\nAverage,\nS7,8\nS8,\nS9,\n"
    assert new_sheet("slate", "ps2", {"S7": 4}, 10).content == b"Slate No,ps2 {10}\r\nS7,4\r\n"


def test_the_messages_name_it(tmp_path, quiz, monkeypatch, capsys):
    with pytest.raises(CourseError, match=" or SlateWorks, or a folder"):
        collect(quiz.inbox, "quiz", store=tmp_path / "store")
    late = HandedIn(lms_ids={"slate": "S7"}, late=True)
    assert Roll().lateness(late) == ["Late, according to SlateWorks."]
    assert cli.build_parser().parse_args(["export", "quiz", "--to", "slate"]).to == "slate"
    monkeypatch.chdir(quiz.root)
    assert cli.main(["export", "quiz", "--to", "blackboard", "--feedback"]) == 1
    assert " and SlateWorks only" in capsys.readouterr().err


@pytest.mark.slow
def test_grades_and_feedback_go_back_to_it(quiz, monkeypatch):
    quiz.hand_in("S7~3~quiz")
    quiz.grade()
    monkeypatch.chdir(quiz.root)
    assert cli.main(["export", "quiz", "--to", "slate", "--feedback"]) == 0
    grades = quiz.root / "grades"
    assert (grades / "quiz-slate.csv").read_bytes().endswith(f"S7,{AUTO}\r\n".encode())
    with zipfile.ZipFile(grades / "quiz-slate-feedback.zip") as archive:
        assert archive.read("S7~3~quiz.html").decode() == quiz.feedback("S7")


def test_listing_the_systems_imports_nothing_slow():
    code = "import sys, inventory_course.cli.export; print(*sys.modules)"
    run = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert not {"nbformat", "bs4", "nbgrader", "numpy"} & set(run.stdout.split())
