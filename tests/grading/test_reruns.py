"""Whole runs on the quiz: what is skipped, what is regraded, and that nothing is ever lost."""

import json
import signal
import subprocess
import sys
import time

import psutil
import pytest
import sweeps
from grading.quiz import AUTO, DOUBLE, ESSAY, A, B, Quiz, answer_cell, cell_named, check_cell

from inventory_course.grading import pipeline
from inventory_course.grading.gradebook.records import exclusively
from inventory_course.grading.gradebook.standing import current_grades
from inventory_course.messages import CourseError

pytestmark = pytest.mark.slow


def ends(process):
    """Whether it is gone within two minutes, which is long before the student's cell would be."""
    for _ in range(1200):
        try:
            if process.status() == psutil.STATUS_ZOMBIE:
                return True
        except psutil.NoSuchProcess:
            return True
        time.sleep(0.1)
    return False


def scores(quiz):
    return {student: (row["score"], row["status"]) for student, row in quiz.rows().items()}


def test_a_first_run_and_a_rerun_with_hand_marks(quiz):
    original = quiz.hand_in("right").read_bytes()
    quiz.hand_in("wrong", double="def double(x):\n    raise ValueError(x)", essay=None)
    (quiz.inbox / "unreadable.ipynb").write_bytes(b"%PDF-1.7")
    assert quiz.grade().ran == 3
    assert scores(quiz) == {
        "right": (str(AUTO), "graded"),
        "unreadable": ("", "review"),
        "wrong": (str(A + B), "graded"),
    }
    row = quiz.rows()["right"]
    assert ",".join(row) == "student,score,max_score,auto_score,auto_max,status,note"
    assert (row["max_score"], row["auto_max"]) == (str(AUTO + ESSAY), str(AUTO))
    assert "Not yet marked" in row["note"] and "not final" in quiz.feedback("right")
    assert "ValueError" in quiz.feedback("wrong")
    assert not any(text in quiz.feedback("wrong") for text in ("7919", "assert", "MODEL ANSWER"))
    for copy in (quiz.inbox / "right.ipynb", quiz.root / "submitted/right/quiz/quiz.ipynb"):
        assert copy.read_bytes() == original
    with quiz.gradebook() as book:
        assert book.find_submission("quiz", "right").score == AUTO
        assert book.find_comment("essay", "quiz", "quiz", "wrong").comment == "No response."

    quiz.mark_by_hand("right", 6.5, "Say <b>why</b>.")
    assert current_grades(quiz.root, "quiz")[0].score == AUTO + 6.5
    assert quiz.grade(source=None).ran == 0
    assert quiz.rows()["right"]["note"] == ""
    assert "13.5 of 15" in quiz.feedback("right")
    assert "Say &lt;b&gt;why&lt;/b&gt;." in quiz.feedback("right")
    assert "highest 13.5" in (quiz.root / "grades/quiz-report.html").read_text(encoding="utf-8")


def test_changed_tests_regrade_and_hand_marks_survive(quiz):
    quiz.hand_in("one")
    quiz.grade()
    quiz.mark_by_hand("one", 5, "Good.")
    cell_named(quiz.solution, "a-test").source = "assert a == 5"
    quiz.solution.cells.remove(cell_named(quiz.solution, "b-test"))
    quiz.solution.cells.append(check_cell("more", 16, "assert double(0) == 0"))
    quiz.publish()
    assert quiz.grade().ran == 1
    assert quiz.rows()["one"]["score"] == str(DOUBLE + 16 + 5)
    assert "Good." in quiz.feedback("one")

    quiz.solution.cells.remove(cell_named(quiz.solution, "essay"))
    quiz.publish()
    with pytest.raises(CourseError, match="essay .* given by hand"):
        quiz.grade()
    assert current_grades(quiz.root, "quiz")[0].score == DOUBLE + 16 + 5


def test_a_rewritten_answer_keeps_its_mark_and_is_flagged_until_confirmed(quiz):
    for student in ("rewrites", "recodes", "rests"):
        quiz.hand_in(student, b="b = 0")
    quiz.grade()
    for student in ("rewrites", "recodes"):
        quiz.mark_by_hand(student, 5)
    quiz.hand_in("rewrites", essay="On second thoughts, order less.")
    quiz.hand_in("recodes")
    (quiz.inbox / "rests.ipynb").unlink()
    assert quiz.grade().ran == 2
    assert scores(quiz) == {
        "recodes": (str(AUTO + 5), "graded"),
        "rests": (str(A + DOUBLE), "graded"),
        "rewrites": (str(AUTO + 5), "review"),
    }
    assert len(list(quiz.root.glob(".grading/quiz/replaced/*/*/quiz.ipynb"))) == 2
    assert quiz.grade(force=True).ran == 3
    assert quiz.rows()["rewrites"]["status"] == "review"
    quiz.mark_by_hand("rewrites", 5)
    assert current_grades(quiz.root, "quiz")[-1].status == "graded"


def test_a_failed_regrade_gives_no_score_and_stops_nobody_else(quiz, monkeypatch):
    quiz.hand_in("fails")
    quiz.grade()
    quiz.mark_by_hand("fails", 5)
    quiz.hand_in("fails", a="a = 4  # cursed")
    quiz.hand_in("fine")
    mark = pipeline.mark

    def cursed(engine, master, notebook, files):
        if "cursed" in str(notebook):
            raise OSError("disk trouble")
        return mark(engine, master, notebook, files)

    with monkeypatch.context() as patch:
        patch.setattr(pipeline, "mark", cursed)
        quiz.grade()
    assert scores(quiz) == {"fails": ("", "review"), "fine": (str(AUTO), "graded")}
    assert "could not be graded" in quiz.feedback("fails")
    with quiz.gradebook() as book:
        assert book.find_submission("quiz", "fails").code_score == 0
    assert quiz.grade().ran == 1
    assert scores(quiz)["fails"] == (str(AUTO + 5), "graded")


def test_a_copy_mended_by_the_instructor_is_regraded_and_kept(quiz):
    quiz.hand_in("one", a="a = 4)")
    quiz.grade()
    filed = quiz.root / "submitted/one/quiz/quiz.ipynb"
    filed.write_text(json.dumps(quiz.notebook()), encoding="utf-8")
    assert current_grades(quiz.root, "quiz")[0].score is None
    assert quiz.grade().ran == 1
    assert scores(quiz) == {"one": (str(AUTO), "graded")}


def test_files_beside_the_notebook_and_a_second_notebook(quiz):
    second = quiz.solution.copy()
    second.cells = [answer_cell("double", ""), check_cell("second", 32, "assert double(1) == 2")]
    second.cells[0].metadata.nbgrader.grade_id = "twice"
    (quiz.source / "sequel.ipynb").write_text(json.dumps(second), encoding="utf-8")
    sequel = quiz.course().masters[1].released
    sequel.cells[0].source = "from mine import double"
    for student in ("both", "half"):
        folder = quiz.inbox / student
        folder.mkdir()
        quiz.hand_in(student).rename(folder / "first.ipynb")
        (folder / "rate.txt").write_text("99", encoding="utf-8")
    (quiz.inbox / "both/mine.py").write_text("double = lambda x: x + x", encoding="utf-8")
    (quiz.inbox / "both/other.ipynb").write_text(json.dumps(sequel), encoding="utf-8")
    quiz.grade()
    assert scores(quiz) == {"both": (str(AUTO + 32), "graded"), "half": (str(AUTO), "review")}


@pytest.mark.skipif(sys.platform == "win32", reason="nbgrader's exchange refuses Windows")
@pytest.mark.thorough
def test_nbgrader_s_own_commands_work_before_and_after(quiz):
    def nbgrader(*arguments):
        command = [sys.executable, "-m", "nbgrader", *arguments, "quiz"]
        subprocess.run(command, cwd=quiz.root, check=True, capture_output=True)

    with (quiz.root / "nbgrader_config.py").open("a", encoding="utf-8") as config:
        config.write("\nc.LateSubmissionPlugin.penalty_method = 'zero'\n")
    for student, day in (("prompt", 1), ("tardy", 3)):
        folder = quiz.root / "submitted" / student / "quiz"
        folder.mkdir(parents=True)
        quiz.hand_in(student, b="b = 0").rename(folder / "quiz.ipynb")
        (folder / "timestamp.txt").write_text(f"2026-03-0{day} 12:00:00.0 UTC", encoding="utf-8")
        (folder / "submission_secret.txt").write_text(student, encoding="utf-8")
    nbgrader("generate_assignment")
    with quiz.gradebook() as book:
        book.update_or_create_assignment("quiz", duedate="2026-03-02 12:00:00 UTC")
    nbgrader("autograde")
    quiz.mark_by_hand("prompt", 3)
    plain = [row.score for row in current_grades(quiz.root, "quiz")]
    assert plain == [A + DOUBLE + 3, 0]
    assert [row.score for row in quiz.grade(source=None).standing.rows] == plain
    exchange = quiz.root.parent / "exchange"
    exchange.mkdir()
    nbgrader("release_feedback", f"--Exchange.root={exchange}", "--course=stock")
    returned = {page.read_text(encoding="utf-8") for page in exchange.glob("stock/feedback/*")}
    assert returned == {quiz.feedback("prompt"), quiz.feedback("tardy")}
    assert "late penalty of 5" in quiz.feedback("tardy")
    nbgrader("generate_feedback", "--force")


def test_a_second_run_at_once_is_refused(quiz):
    quiz.hand_in("one")
    with exclusively(quiz.root), pytest.raises(CourseError, match="Another run"):
        quiz.grade()
    assert not (quiz.root / "submitted").exists()


def test_a_record_from_a_newer_release_is_refused_and_left_alone(quiz):
    quiz.hand_in("one")
    record = quiz.root / ".grading/quiz/students/one.json"
    record.parent.mkdir(parents=True)
    record.write_text('{"format": 2}', encoding="utf-8")
    with pytest.raises(CourseError, match="newer release"):
        quiz.grade()
    assert record.read_text(encoding="utf-8") == '{"format": 2}'


@pytest.mark.skipif(sys.platform != "linux", reason="sends POSIX signals to the fast path")
@pytest.mark.parametrize("blow", sweeps.cases(["SIGINT", "SIGKILL"], quick=["SIGKILL"]))
def test_after_an_interrupt_or_a_kill_a_rerun_carries_on(tmp_path, blow):
    quiz = Quiz(tmp_path)
    quiz.hand_in("first")
    quiz.hand_in("second")
    quiz.grade()
    quiz.hand_in("first", b="b = 0")
    quiz.hand_in("second", b="import time\ntime.sleep(1000)")
    command = [sys.executable, "-m", "inventory_course", "grade", "quiz", str(quiz.inbox)]
    record = quiz.root / ".grading/quiz/students/first.json"
    with subprocess.Popen(
        [*command, "--timeout", "500"],
        cwd=quiz.root,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as run:
        while run.poll() is None and b'"answer": "b = 0"' not in record.read_bytes():
            time.sleep(0.1)
        family = psutil.Process(run.pid).children(recursive=True)
        run.send_signal(getattr(signal, blow))
    assert family and all(map(ends, family))
    assert scores(quiz)["second"] == ("", "review")
    assert not (quiz.root / "feedback/second/quiz/quiz.html").exists()
    outcome = quiz.grade(timeout=3)
    assert outcome.ran == 1
    assert [(move.student, move.before, move.after) for move in outcome.regrade.moves] == [
        ("first", AUTO, A + DOUBLE),
        ("second", AUTO, A + DOUBLE),
    ]
    assert scores(quiz) == {
        "first": (str(A + DOUBLE), "graded"),
        "second": (str(A + DOUBLE), "review"),  # It is slow, and may be right.
    }
