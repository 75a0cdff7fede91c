"""A regrade says whose marks moved and why, and no mark by hand outlives its terms in silence.

No code is run here: a stand-in marks each answer by whether its text is the right one.
"""

import json
import shutil
import sqlite3
from contextlib import closing
from types import SimpleNamespace

import pytest
from bs4 import BeautifulSoup
from grading.quiz import AUTO, DOUBLE, ESSAY, RIGHT, A, B, cell_named, check_cell
from grading.test_pictures import AS_GIF, AS_PNG, GIF, PNG
from nbgrader.api import Gradebook

from inventory_course.grading import marking, pipeline
from inventory_course.grading.gradebook import basis
from inventory_course.grading.gradebook.database import open_gradebook
from inventory_course.grading.gradebook.records import Part
from inventory_course.grading.gradebook.standing import current_grades
from inventory_course.grading.repair import repair
from inventory_course.grading.safe_notebook import stored_cell, writing_in
from inventory_course.grading.summary import summary


@pytest.fixture
def quiz(quiz, monkeypatch):
    """Ann is right, and Bo has b wrong. ``quiz.fails`` names tests that everyone is to fail."""

    def start_engine(course, limits, *hidden, **_):
        sandbox, stop = SimpleNamespace(limits=limits), SimpleNamespace(set=list)
        return SimpleNamespace(sandbox=sandbox, stop=stop, check=list, close=list)

    def mark(engine, master, notebook, files):
        marked, is_right = marking.Marked(hit_limit=quiz.hit_limit), False
        for index, cell in enumerate(repair(master, notebook).cells):
            marked.cells.append(stored_cell(cell, index, []))
            if not (slot := cell.slot):
                continue
            if slot.is_test:
                earns = is_right and slot.name not in quiz.fails
                points, state = (slot.points, "right") if earns else (0, "wrong")
                marked.parts.append(Part("quiz", slot.name, "", points, slot.points, state=state))
            elif slot.points is not None:
                answer = writing_in(cell).text
                marked.parts.append(
                    Part("quiz", slot.name, "", None, slot.points, by_hand=True, answer=answer)
                )
            elif slot.is_answer:
                is_right = cell.source == RIGHT[slot.name]
        return marked

    monkeypatch.setattr(pipeline, "start_engine", start_engine)
    monkeypatch.setattr(pipeline, "mark", mark)
    quiz.fails, quiz.hit_limit = set(), False
    quiz.hand_in("ann")
    quiz.hand_in("bo", b="b = 0")
    assert quiz.grade().regrade is None
    return quiz


def said(quiz, **options):
    return summary(quiz.course(), quiz.grade(**options), 0)


def page(path):
    return BeautifulSoup(path.read_text(encoding="utf-8"), "html.parser")


def report(quiz):
    return " ".join(page(quiz.root / "grades/quiz-report.html").get_text(" ").split())


def set_points(quiz, **points):
    for name, value in points.items():
        cell = cell_named(quiz.solution, name if name == "essay" else f"{name}-test")
        cell.metadata.nbgrader.points = value
    quiz.publish()


def moves(outcome):
    return [
        (move.student, step.question, step.before, step.after, step.causes)
        for move in outcome.regrade.moves
        for step in move.steps
    ]


def statuses(quiz):
    return [row["status"] for row in quiz.rows().values()]


def as_the_first_release_stored_it(quiz):
    for path in quiz.root.glob(".grading/quiz/students/*.json"):
        record = json.loads(path.read_bytes())
        del record["worth"], record["marked_on"], record["result"]["basis"]
        record["written"] = {key: digest[:64] for key, digest in record["written"].items()}
        path.write_text(json.dumps(record), encoding="utf-8")
    path = quiz.root / ".grading/quiz/grade-file.json"
    memory = json.loads(path.read_bytes())
    del memory["out_of"]
    path.write_text(json.dumps(memory), encoding="utf-8")


def test_each_question_s_move_has_its_own_cause_and_is_kept_in_the_report(quiz):
    quiz.mark_by_hand("ann", 5)
    quiz.solution.cells.remove(cell_named(quiz.solution, "double-test"))
    quiz.solution.cells.insert(4, check_cell("more", 16, "assert a > 0"))
    cell_named(quiz.solution, "b-test").source = "assert b == 41"
    quiz.fails = {"b-test"}
    set_points(quiz, a=3)
    outcome = quiz.grade()
    assert [move[1:] for move in moves(outcome) if move[0] == "ann"] == [
        ("a", A, 3, ["the points of a-test went from 1 to 3"]),
        ("more", None, 16, ["more-test was added"]),
        ("b", B, 0, ["b-test was edited"]),
        ("double", DOUBLE, None, ["double-test was removed"]),
    ]
    terminal = summary(quiz.course(), outcome, 0)
    assert "marks moved in 2. The maximum went from 15 to 29." in terminal
    assert "Because b-test was edited:\n    ann: b from 2 to 0; total from 12 to 24." in terminal
    grades, written = quiz.csv.read_bytes(), report(quiz)
    assert "Because b-test was edited" in written and "b from 2 to 0 from 12 to 24" in written

    assert "Regraded" not in said(quiz)
    assert "\n\nRegraded 2 submissions: no mark moved.\n\n" in said(quiz, force=True)
    assert quiz.csv.read_bytes() == grades
    assert "b from 2 to 0 from 12 to 24" in report(quiz)


@pytest.mark.parametrize(
    ("file", "cause"),
    [
        ("solutions/quiz/rate.txt", "the file rate.txt was edited"),
        ("solutions/quiz/quiz_problems.py", "the file quiz_problems.py was added"),
        (".course-secret", "the secret changed, and with it the hidden inputs"),
    ],
)
def test_a_changed_file_is_named_by_export_and_by_the_regrade(quiz, file, cause):
    (quiz.root / file).write_text("4", encoding="utf-8")
    remarks = []
    rows = current_grades(quiz.root, "quiz", remarks.append)
    assert [(row.score, row.status) for row in rows] == [(AUTO, "review"), (AUTO - B, "review")]
    assert len(remarks) == 1 and cause in remarks[0] and "OUT OF DATE" in remarks[0]
    quiz.fails = {"b-test"}
    assert moves(quiz.grade()) == [("ann", "b", B, 0, [cause])]
    assert statuses(quiz) == ["graded", "graded"]


def test_work_limits_package_and_chance(quiz, monkeypatch):
    quiz.hand_in("bo")
    quiz.hand_in("new")
    quiz.hit_limit = True
    assert moves(quiz.grade()) == [("bo", "b", 0, B, ["the student's work changed"])]

    quiz.fails = {"a-test"}
    limit = "the limit on time or memory changed"
    assert moves(quiz.grade(timeout=2)) == [(s, "a", A, 0, [limit]) for s in ("bo", "new")]

    assert moves(quiz.grade(force=True)) == [("ann", "a", A, 0, [limit])]
    quiz.fails = set()
    monkeypatch.setattr(basis, "package_files", dict)
    assert moves(quiz.grade(force=True))[0] == ("ann", "a", 0, A, ["the course's package changed"])
    assert statuses(quiz) == ["graded"] * 3

    quiz.fails = {"a-test"}
    assert "Though nothing known changed:" in said(quiz, force=True)
    quiz.grade()
    assert statuses(quiz) == ["review"] * 3
    assert "a from 1 to 0, though nothing known changed" in quiz.rows()["ann"]["note"]
    assert "chance" not in quiz.feedback("ann")


def test_work_that_becomes_unreadable_and_readable_again(quiz):
    filed = quiz.root / "submitted/ann/quiz/quiz.ipynb"
    notebook = filed.read_bytes()
    for content, before, after in ((b"%PDF", AUTO, None), (notebook, None, AUTO)):
        filed.write_bytes(content)
        [move] = quiz.grade().regrade.moves
        assert (move.before, move.after) == (before, after)
        assert "the student's work changed" in move.steps[0].causes


@pytest.mark.parametrize(
    ("owner", "step"),
    [(pipeline.HandMarks, "remember"), (pipeline, "rmtree"), (pipeline.pages, "write_all")],
)
def test_the_run_after_an_interrupted_one_tells_of_both(quiz, monkeypatch, owner, step):
    def interrupt(*arguments):
        raise KeyboardInterrupt

    for student in ("ann", "bo"):
        quiz.mark_by_hand(student, 5)
    set_points(quiz, a=3, essay=10)
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(owner, step, interrupt)
        quiz.grade()
    assert [move[:4] for move in moves(quiz.grade())] == [("ann", "a", A, 3), ("bo", "a", A, 3)]
    assert statuses(quiz) == ["review", "review"]
    assert report(quiz).count("Because the points") == 1


def test_records_of_the_first_release(quiz):
    quiz.mark_by_hand("ann", 5)
    quiz.csv.write_text(quiz.csv.read_text("utf-8").replace("bo,5,", "bo,6,"), "utf-8")
    quiz.grade()
    as_the_first_release_stored_it(quiz)
    assert [row.status for row in current_grades(quiz.root, "quiz")] == ["graded", "graded"]
    cell_named(quiz.solution, "b-test").source = "assert b == 41"
    (quiz.source / "rate.txt").write_text("4", encoding="utf-8")
    quiz.fails = {"b-test"}
    set_points(quiz, b=3)
    [(*move, causes)] = moves(quiz.grade())
    assert move == ["ann", "b", B, 0]
    assert causes[1:3] == ["b-test was edited", "the file rate.txt was edited"]
    assert "package was upgraded" in causes[3]
    assert statuses(quiz) == ["graded", "review"]
    assert "typed when the maximum was 15" in quiz.rows()["bo"]["note"]


def test_marks_of_plain_nbgrader(quiz):
    quiz.mark_by_hand("ann", 5)
    shutil.rmtree(quiz.root / ".grading")
    quiz.csv.unlink()
    quiz.fails = {"b-test"}
    set_points(quiz, essay=10)
    cause = "the earlier mark was plain nbgrader's"
    assert moves(quiz.grade(source=None)) == [("ann", "b", B, 0, [cause])]
    assert "5 of 8, and is now worth 10" in quiz.rows()["ann"]["note"]


@pytest.mark.parametrize(
    ("cell", "given", "points"),
    [("essay", ESSAY, 16), ("essay", ESSAY, 4), ("essay", 1, 0), ("b-test", 1, 6)],
)
def test_a_hand_mark_out_of_other_points_waits_to_be_confirmed(quiz, cell, given, points):
    quiz.mark_by_hand("ann", 0, cell=cell)
    quiz.mark_by_hand("bo", given, cell=cell)
    was = ESSAY if cell == "essay" else B
    set_points(quiz, **{cell.removesuffix("-test"): points})
    for force in (False, True):
        quiz.grade(force=force)
        assert statuses(quiz) == ["graded", "review"]
        assert f"{given} of {was}, and is now worth {points}" in quiz.rows()["bo"]["note"]
    quiz.mark_by_hand("bo", min(given, points), cell=cell)
    quiz.grade(force=True)
    assert statuses(quiz) == ["graded", "graded"]


def test_putting_the_points_back_ends_the_doubt_unless_there_is_another(quiz):
    for student in ("ann", "bo"):
        quiz.mark_by_hand(student, 5)
    set_points(quiz, essay=80)
    quiz.hand_in("bo", essay="Order less.")
    quiz.grade()
    set_points(quiz, essay=ESSAY)
    quiz.grade()
    assert statuses(quiz) == ["graded", "review"]


def test_a_hand_mark_that_cannot_be(quiz):
    for given, status in ((ESSAY + 1, "review"), (-1, "review"), (ESSAY, "graded"), (0, "graded")):
        quiz.mark_by_hand("ann", given)
        row = current_grades(quiz.root, "quiz")[0]
        assert (row.score, row.status) == (AUTO + given, status)
        assert ("not between 0 and 8" in row.note) == (status == "review")


def test_old_marks_are_not_given_out_of_the_points_of_a_new_release(quiz):
    set_points(quiz, a=4)
    with open_gradebook(quiz.course()) as book:
        book.record_masters()
    rows = current_grades(quiz.root, "quiz")
    assert [(row.score, row.status) for row in rows] == [(None, "review")] * 2


def test_a_change_of_prose_alone_flags_nobody(quiz):
    quiz.solution.cells[0].source += " Take your time."
    quiz.publish()
    assert [row.status for row in current_grades(quiz.root, "quiz")] == ["graded", "graded"]


def test_questions_and_an_assignment_worth_nothing(quiz):
    set_points(quiz, b=0)
    quiz.grade()
    assert "b worth no points 1 0" in report(quiz)
    set_points(quiz, a=0, double=0, essay=0)
    assert "The maximum went from 13 to 0." in said(quiz)
    assert "0 of 0 points" in quiz.feedback("bo") and statuses(quiz) == ["graded", "graded"]
    cells = quiz.solution.cells
    cells[:] = [cell for cell in cells if "points" not in cell.metadata.get("nbgrader", {})]
    quiz.publish()
    quiz.grade()
    assert statuses(quiz) == ["graded", "graded"]


def test_the_feedback_shows_an_image_and_a_new_one_needs_a_new_look(quiz):
    for bundle, uri in (({"image/png": PNG}, AS_PNG), ({"image/gif": GIF}, AS_GIF)):
        notebook = quiz.notebook(essay="<script>x()</script>\n![](attachment:a) ![](b.png)")
        cell_named(notebook, "essay")["attachments"] = {"a": bundle}
        (quiz.inbox / "ann.ipynb").write_text(json.dumps(notebook), encoding="utf-8")
        quiz.mark_by_hand("ann", 5)
        quiz.grade()
        feedback = page(quiz.root / "feedback/ann/quiz/quiz.html")
        assert [image["src"] for image in feedback.select("img")] == [uri]
        assert "<script>x()</script>" in feedback.get_text()
        assert "Missing image: b.png" in feedback.get_text()
        assert statuses(quiz) == ["review", "graded"]


def test_a_new_gradebook_has_the_version_and_the_tables_that_nbgrader_gives_one(quiz, tmp_path):
    def layout(path):
        with closing(sqlite3.connect(path)) as book:
            tables = book.execute("select name from sqlite_master where type = 'table'").fetchall()
            return sorted(tables), book.execute("select * from alembic_version").fetchall()

    Gradebook(f"sqlite:///{tmp_path / 'plain.db'}").close()
    assert layout(quiz.root / "gradebook.db") == layout(tmp_path / "plain.db")
