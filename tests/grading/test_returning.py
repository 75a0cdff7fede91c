"""Each page reaches its own student, by the rules with which Canvas and Moodle read a zip."""

import zipfile

import nbformat
import pytest
from grading.quiz import AUTO

from inventory_course import cli

pytestmark = pytest.mark.slow


@pytest.fixture
def export(quiz, monkeypatch):
    def run(lms):
        monkeypatch.chdir(quiz.root)
        assert cli.main(["export", "quiz", "--to", lms, "--feedback"]) == 0
        with zipfile.ZipFile(quiz.root / "grades" / f"quiz-{lms}-feedback.zip") as archive:
            return {name: archive.read(name).decode() for name in archive.namelist()}

    return run


def test_canvas_gets_a_notebook_under_the_numbers_of_the_user_and_the_upload(quiz, export, capsys):
    quiz.hand_in("lee2_11_500_quiz", b="b = 0")
    quiz.hand_in("lee2_LATE_11_700_quiz")
    quiz.hand_in("王_12_600_quiz", a="a = '<script>'")
    quiz.hand_in("anon_Zq7_800_quiz")
    (quiz.inbox / "roe_13_900_quiz.pdf").write_bytes(b"%PDF-1.4")
    quiz.grade()
    quiz.mark_by_hand("lee2_11", 5, "Well argued")

    shown = {}
    for name, content in export("canvas").items():
        notebook = nbformat.reads(content, as_version=4)
        nbformat.validate(notebook)
        numbers = tuple(piece for piece in name.split("_") if piece.isdigit())
        shown[numbers] = notebook.cells[0].outputs[0].data["text/html"]
    assert set(shown) == {("11", "700"), ("12", "600")}
    assert f"{AUTO + 5} of 15" in shown["11", "700"] and "Well argued" in shown["11", "700"]
    assert "王" in shown["12", "600"] and "&lt;script&gt;" in shown["12", "600"]
    assert "yourself, from feedback/: anon_Zq7." in capsys.readouterr().out


def test_moodle_finds_the_participant_in_the_second_piece_of_the_name(quiz, export):
    quiz.hand_in("Zoë van_Dam_71_assignsubmission_file_quiz")
    quiz.hand_in("Al Roe_72_assignsubmission_file_quiz", a="a = 0")
    quiz.grade()
    pages = {tuple(name.split("_", 4)[1:]): page for name, page in export("moodle").items()}
    assert pages == {
        (number, "assignsubmission", "file", "quiz-feedback.html"): quiz.feedback(student)
        for number, student in [("71", "Zoë van_Dam_71"), ("72", "Al Roe_72")]
    }


@pytest.mark.parametrize("lms", ["canvas", "blackboard"])
def test_pages_that_cannot_be_addressed_are_not_packed(quiz, monkeypatch, capsys, lms):
    quiz.hand_in("ann")
    quiz.grade()
    monkeypatch.chdir(quiz.root)
    assert cli.main(["export", "quiz", "--to", lms, "--feedback"]) == 1
    assert "The pages are in feedback/" in capsys.readouterr().err
    assert list(quiz.root.glob(f"grades/*-{lms}*")) == []
