"""A Brightspace class from its download to the upload, and one that an earlier release filed."""

import json
import zipfile
from datetime import datetime

import pytest
from classroom.downloads import write_folder
from grading.quiz import AUTO, B

from inventory_course import cli
from inventory_course.lms.brightspace import Brightspace
from inventory_course.lms.systems import SYSTEMS

pytestmark = pytest.mark.slow

FIRST = "5501-880 - Ann Lee - Mar 1, 2026 904 AM"
LATER = "5501-880 - Ann Lee - Mar 2, 2026 1204 AM"
LONG = "5502-880 - Bartholomew Featherstonehaugh-Cholmondeley - Mar 1, 2026 1159 PM"
ROSTER = (
    "OrgDefinedId,Username,Last Name,First Name,End-of-Line Indicator\n"
    "#1,#al,Lee,Ann,#\n#2,#bf,Featherstonehaugh-Cholmondeley,Bartholomew,#\n"
)
DUE = datetime(2026, 3, 1, 23, 59)


def download(quiz, name, attempts, joint="/"):
    files = {
        f"{attempt}{joint}quiz.ipynb": json.dumps(quiz.notebook(**answers))
        for attempt, answers in attempts.items()
    }
    return write_folder(quiz.inbox / name, files)


def export(quiz, monkeypatch, *options):
    monkeypatch.chdir(quiz.root)
    write_folder(quiz.root, {"roster.csv": ROSTER})
    assert cli.main(["export", "quiz", "--to", "brightspace", *options]) == 0
    return (quiz.root / "grades/quiz-brightspace.csv").read_text("utf-8").splitlines()[1:]


def test_two_downloads_and_the_way_back(quiz, monkeypatch, capsys):
    first = download(quiz, "first", {FIRST: {"b": "b = 0"}, LONG: {}})
    for source in (first, download(quiz, "second", {LATER: {}}), first):
        quiz.grade(source=source, due=DUE)
    ann, other = quiz.rows().values()
    assert (ann["student"], ann["score"]) == ("Ann Lee_5501", str(AUTO))
    assert "Late: handed in at 2026-03-02 00:04." in ann["note"] and "Late" not in other["note"]
    assert export(quiz, monkeypatch, "--feedback") == [f"#1,#al,{AUTO},#", f"#2,#bf,{AUTO},#"]
    with zipfile.ZipFile(quiz.root / "grades/quiz-brightspace-feedback.zip") as archive:
        assert archive.namelist() == [f"{name}/quiz-feedback.html" for name in (LATER, LONG)]
        assert archive.read(f"{LATER}/quiz-feedback.html").decode() == quiz.feedback(ann["student"])

    quiz.mark_by_hand(ann["student"], 5)
    assert export(quiz, monkeypatch)[0] == f"#1,#al,{AUTO + 5},#"
    assert not list(quiz.root.glob("grades/edited/*"))
    (quiz.root / "grades/quiz-brightspace.csv").write_text("typed by hand", "utf-8")
    export(quiz, monkeypatch)
    [kept] = quiz.root.glob("grades/edited/*")
    assert kept.read_text("utf-8") == "typed by hand" and kept.name in capsys.readouterr().out


@pytest.mark.thorough
@pytest.mark.parametrize("joint", ["/", " - "])
def test_rows_that_were_graded_as_a_plain_folder_keep_their_marks(quiz, monkeypatch, joint):
    source = download(quiz, "all", {FIRST: {}, LATER: {"b": "b = 0"}, LONG: {}}, joint)
    with monkeypatch.context() as earlier_release:
        earlier_release.delitem(SYSTEMS, "brightspace")
        earlier_release.setattr(Brightspace, "owners", lambda self, items: {})
        quiz.grade(source=source)
    first, later, long = quiz.rows()
    for student, mark in ((first, 1), (later, 5), (long, 8)):
        quiz.mark_by_hand(student, mark)
    expected = [f"#1,#al,{AUTO - B + 5},#", f"#2,#bf,{AUTO + 8},#"]
    assert export(quiz, monkeypatch, "--feedback") == expected
    with zipfile.ZipFile(quiz.root / "grades/quiz-brightspace-feedback.zip") as archive:
        assert [name.split("/")[0] for name in archive.namelist()] == [LATER, LONG]

    quiz.grade(source=source, due=DUE)
    rows = quiz.rows()
    assert {student: int(row["score"]) for student, row in rows.items()} == {
        first: AUTO + 1,
        later: AUTO - B + 5,
        long: AUTO + 8,
    }
    assert [row["status"] for row in rows.values()] == ["review", "review", "graded"]
    assert "not exported" in rows[first]["note"] and "Late" in rows[later]["note"]
    assert export(quiz, monkeypatch) == expected
    assert quiz.grade(source=source).ran == 0
