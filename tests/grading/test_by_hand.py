"""`mark` without a browser: what a page is sent, and what a save does to the gradebook."""

import asyncio
import json
import re
import shutil
import socket

import nbformat
import numpy as np
import pytest
from classroom.downloads import write_folder
from grading.quiz import AUTO, Quiz, cell_named, code, insert_after, prose, role
from grading.written import answer_of, answered, as_graded, save, stock_course, with_picture
from hypothesis import given
from hypothesis import strategies as st
from nbformat.v4 import new_code_cell, new_markdown_cell
from sweeps import cases
from tornado.httpclient import AsyncHTTPClient

from inventory_course import cli
from inventory_course.assignments import Assignment, bank
from inventory_course.checker.parts import Written
from inventory_course.grading.by_hand import claims
from inventory_course.grading.by_hand.desk import Desk, Overtaken, Place, read_mark
from inventory_course.grading.by_hand.questions import questions_of
from inventory_course.grading.by_hand.rubrics import comment_of, listed_in, scaled, ticks_and_words
from inventory_course.grading.by_hand.server import serve
from inventory_course.grading.gradebook.database import open_gradebook
from inventory_course.grading.gradebook.records import exclusively
from inventory_course.grading.master import Course
from inventory_course.messages import CourseError

NAMES = {"alee": "Lee, Ann", "wkim": "Will Kim", "s20417": "王小明", "dro": "Di Roe"}
SIGNED = "I will order 20. Ann Lee (ALEE), with kim, will and 我是王小明, s20417. Thanks, Ann"
TASK = """Draw the cost curve.

=== BEGIN MARK SCHEME ===
- Axes have units (0,5 points)
- 1.5 pts for the minimum
=== END MARK SCHEME ==="""


def add_task(quiz):
    label = role("curve", points=2)
    label["nbgrader"] |= {"grade": False, "task": True}
    quiz.solution.cells.append(new_markdown_cell(TASK, metadata=label))
    quiz.publish()
    quiz.blank = json.loads(json.dumps(quiz.course().masters[0].released))


@pytest.fixture(scope="module")
def filed(tmp_path_factory):
    quiz = Quiz(tmp_path_factory.mktemp("written"))
    add_task(quiz)
    notebooks = {student: quiz.notebook(essay=f"Order {n}.") for n, student in enumerate(NAMES)}
    notebooks["alee"] = with_picture(quiz.notebook(essay=SIGNED), "essay")
    insert_after(notebooks["alee"], "curve", prose("Here is my curve."))
    notebooks["dro"] = quiz.notebook(essay=None)
    as_graded(quiz.course(), notebooks, NAMES)
    return quiz.root


@pytest.fixture
def desk(filed, quiz):
    shutil.copytree(filed, quiz.root, dirs_exist_ok=True)
    quiz.solution = nbformat.read(quiz.source / "quiz.ipynb", 4)
    return Desk(quiz.root, "quiz")


def in_gradebook(quiz, student, cell="essay"):
    with quiz.gradebook() as book:
        grade = book.find_grade(cell, "quiz", "quiz", student)
        comment = book.find_comment(cell, "quiz", "quiz", student).manual_comment
        return grade.manual_score, grade.needs_manual_grade, comment


@pytest.mark.parametrize("name", cases(bank.names(), quick=["ps2"]))
def test_a_stock_question_has_its_rubric_model_answer_and_figures(tmp_path, name):
    course = stock_course(tmp_path, name)
    parts = [p for problem in bank.load(name) for p in problem.parts if isinstance(p, Written)]
    as_graded(course, {"x": answered(course, "gen7", **{part.name: "Buy." for part in parts})})
    [part], view = parts, Desk(tmp_path, name).show(Place("me"))
    assert dict(view["rubric"]) == part.rubric and sum(part.rubric.values()) == view["points"]
    assert "For the marker" in view["model"] and "SOLUTION" not in view["model"]
    assert view["story"] and any(other["right"] for other in view["parts"])
    assert not view["notices"] and "gen7" not in json.dumps(view)
    if name == "ps2":
        p = Assignment("ps2", "gen7").problem("picnics")
        assert " ".join(map(str, p.history[:10])) in " ".join(re.findall(r">(\d+)<", view["story"]))
        best = np.quantile(p.history, (p.price - p.cost) / p.price, method="inverted_cdf")
        assert float(view["parts"][1]["right"]) == best


def test_a_rubric_follows_its_cell_s_points(tmp_path):
    path = stock_course(tmp_path, "ps1").folder("source", ".") / "ps1.ipynb"
    solution = nbformat.read(path, 4)
    cell_named(solution, "route_advice").metadata.nbgrader.points = 10
    nbformat.write(solution, path)
    [question] = questions_of(Course(tmp_path, "ps1"))
    assert list(question.rubric.values()) == [3.33, 3.34, 3.33]


@given(st.lists(st.integers(1, 9), min_size=1, max_size=9), st.integers(0, 400))
def test_scaled_points_add_up(weights, eighths):
    points = scaled(dict(zip("abcdefghi", weights, strict=False)), eighths / 8).values()
    assert sum(points) == pytest.approx(eighths / 8)
    assert list(points) == pytest.approx(
        [eighths / 8 * w / sum(weights) for w in weights], abs=0.011
    )


@pytest.mark.parametrize(
    ("scheme", "rubric"),
    [
        ("1. Names Q: 1 mark\n2. Says\n   why [2 marks].", {"Names Q": 1, "Says why": 2}),
        ("* **2 points**: the order\n* (1 pt) its cost", {"the order": 2, "its cost": 1}),
        ("- The order (2 points)\n- Its cost (2 points)", {}),
        ("Anything sensible earns 3 points.", {}),
    ],
)
def test_a_mark_scheme_is_a_rubric_if_it_adds_up(scheme, rubric):
    assert listed_in(scheme, 3) == rubric


@given(st.lists(st.sampled_from([0, 0.5, 1]), min_size=2, max_size=2), st.text("ab ✓:\n"))
def test_ticks_come_back_out_of_the_comment(ticks, words):
    rubric = {"A choice": 1, "A reason": 2}
    assert ticks_and_words(rubric, comment_of(rubric, ticks, words)) == (ticks, words.strip())
    assert ticks_and_words({"A choice": 1, "Why": 2}, comment_of(rubric, ticks, words))[0] == []


def test_typed_marks():
    typed = ["2,5", " 2.5 ", ",5", "３", "0", "3.", ""]
    assert [read_mark(text, 3) for text in typed] == [2.5, 2.5, 0.5, 3, 0, 3, None]
    for text in ("3.01", "-1", "nan", "inf", "1e0", "2/3", "1,000.5", "two", ".", "1_0", "9" * 400):
        with pytest.raises(CourseError, match="a number from 0 to 3"):
            read_mark(text, 3)


def test_marking_a_class(desk, quiz):
    view = desk.show(Place("me"))
    assert [one["state"] for one in view["pile"]] == ["unmarked"] * 3 + ["blank"]
    assert (view["rubric"], view["points"]) == ([], 8)
    assert "Say what you would do." in view["asked"] and "MODEL ANSWER" in view["model"]
    for words in ("Good.", "Say why.\nGood.", ""):
        assert view["state"] == "unmarked"
        view = save(desk, view, "6,5", words=words)
    assert view["comments"] == ["Good.", "Say why."]
    assert [one["left"] for one in view["questions"]] == [0, 4]
    assert {in_gradebook(quiz, s) for s in ("alee", "wkim", "s20417")} == {
        (6.5, False, words) for words in ("Good.", "Say why.\nGood.", None)
    }
    assert in_gradebook(quiz, "dro") == (None, False, None)
    save(desk, answer_of(desk, "Ann Lee", "quiz/essay"), "")
    assert in_gradebook(quiz, "alee") == (None, True, None)


def test_a_task_shows_the_work_below_it_and_has_its_scheme_to_tick(desk, quiz):
    view = answer_of(desk, "Ann Lee", "quiz/curve")
    assert view["pieces"] == [{"kind": "words", "content": "Here is my curve."}]
    assert "Draw the cost curve" in view["asked"] and "Axes" not in view["asked"]
    assert view["rubric"] == [("Axes have units", 0.5), ("the minimum", 1.5)]
    save(desk, view, "0.75", [0, 0.5], "Nearly.")
    comment = "✗ Not met: Axes have units\n◐ Half met: the minimum\nNearly."
    assert in_gradebook(quiz, "alee", "curve") == (0.75, False, comment)
    again = answer_of(desk, "Ann Lee", "quiz/curve")
    assert (again["ticks"], again["words"], again["comments"]) == ([0, 0.5], "Nearly.", ["Nearly."])
    assert len(answer_of(desk, "Will Kim", "quiz/curve")["pieces"]) == 4  # all of his answers


def test_hidden_names_are_not_sent_and_not_lost(desk, quiz):
    quiz.mark_by_hand("alee", 5, "Well done, Ann.")
    assert answer_of(desk, "Ann Lee")["pieces"][0]["content"] == SIGNED
    view = answer_of(desk, "Ann Lee", named=False)
    words, picture = view.pop("pieces")
    assert words["content"] == (
        "I will order 20. [hidden] ([hidden]), with [hidden] and 我是[hidden], [hidden]. "
        "Thanks, [hidden]"
    )
    assert picture["content"].startswith("data:image/png;base64,")
    assert not re.search("Ann|Lee|Kim|Roe|王|" + "|".join(NAMES), repr(view))
    save(desk, view, "6", words=view["words"] + "\nSay why.")
    assert in_gradebook(quiz, "alee") == (6, False, "Well done, Ann.\nSay why.")


def test_two_markers_are_given_different_answers(desk, quiz, monkeypatch):
    other = Desk(quiz.root, "quiz")
    mine, theirs = desk.show(Place("me")), other.show(Place("you"))
    third = save(desk, mine, "1")
    assert len({mine["answer"], theirs["answer"], third["answer"]}) == 3
    assert save(desk, third, "2")["answer"] == third["answer"]  # The last one is with the other.
    here = Place("me", third["question"], third["answer"])
    with monkeypatch.context() as later:
        later.setattr(claims, "LAPSE_SECONDS", 0)
        assert desk.show(here, onward=True)["answer"] == theirs["answer"]
    again = other.show(Place("you", theirs["question"], theirs["answer"]))
    assert again["notices"] == ["Another marker has this answer open."]
    desk.leave()
    assert not other.show(Place("you", theirs["question"], theirs["answer"]))["notices"]


@pytest.mark.parametrize("by", ["another marker", "Formgrader", "a new answer"])
def test_a_save_over_a_change_is_refused(desk, quiz, by):
    view = answer_of(desk, "Will Kim")
    if by == "another marker":
        save(Desk(quiz.root, "quiz"), view, "3", words="Thin.", marker="you")
    elif by == "Formgrader":
        quiz.mark_by_hand("wkim", 3, "Thin.")
    else:
        as_graded(quiz.course(), {"wkim": quiz.notebook(essay="Order none.")})
    before = in_gradebook(quiz, "wkim")
    with pytest.raises(Overtaken, match="replaced" if by == "a new answer" else "Someone") as error:
        save(desk, view, "8", words="Fine.")
    now = error.value.view
    assert in_gradebook(quiz, "wkim") == before
    if by == "a new answer":
        assert now["pieces"][0]["content"] == "Order none."
    else:
        assert (now["mark"], now["words"]) == ("3", "Thin.")
    save(desk, now, "8", words="Fine.")
    assert in_gradebook(quiz, "wkim") == (8, False, "Fine.")


def test_the_write_itself_checks_what_it_replaces(desk, quiz):
    with open_gradebook(desk.course) as book:
        old = book.given(("quiz", "essay"))["wkim"]
        quiz.mark_by_hand("wkim", None, "Only a comment.")
        assert not book.give("wkim", ("quiz", "essay"), old, 8, "")
    assert in_gradebook(quiz, "wkim") == (None, False, "Only a comment.")


def test_nothing_is_saved_during_a_run_or_against_other_points(desk, quiz):
    view = answer_of(desk, "Will Kim")
    with exclusively(quiz.root), pytest.raises(CourseError, match="Save again when it has"):
        save(desk, view, "4")
    cell_named(quiz.solution, "essay").metadata.nbgrader.points = 4
    quiz.publish()
    with pytest.raises(CourseError, match="inventory-course grade quiz"):
        save(desk, view, "4")
    assert in_gradebook(quiz, "wkim") == (None, True, None)


def test_the_server_answers_only_its_own_page(desk):
    async def visit():
        address = asyncio.get_running_loop().create_future()
        serving = asyncio.create_task(serve(desk, 0, address.set_result))
        home, token = (await address).split("/?")
        client = AsyncHTTPClient(force_instance=True)

        async def ask(path, body=None, **headers):
            options = {"method": "POST" if body else "GET", "body": body, "headers": headers}
            return await client.fetch(home + path, raise_error=False, **options)

        try:
            page, show = await ask(f"/?{token}"), '{"place": {"marker": "me"}}'
            assert home.startswith("http://127.0.0.1:") and b"Marking quiz" in page.body
            assert "default-src 'none'" in page.headers["Content-Security-Policy"]
            assert b"Say what you would do" in (await ask(f"/show?{token}", show, Origin=home)).body
            assert (await ask(f"/save?{token}", show)).code == 400
            refused = [
                await ask("/"),
                await ask("/mark.js"),
                await ask("/show?token=%C3%A9", show),
                await ask(f"/show?{token}", show, Origin="http://example.org"),
                await ask(f"/?{token}", Host="example.org"),
            ]
            assert [response.code for response in refused] == [403] * 5
        finally:
            client.close()
            serving.cancel()
            await asyncio.wait([serving])

    asyncio.run(asyncio.wait_for(visit(), 120))


def test_the_command_says_why_it_cannot_start(quiz, filed, monkeypatch, capsys):
    def refusal(*more):
        assert cli.main(["mark", "quiz", "--no-browser", *more]) == 1
        return capsys.readouterr().err

    monkeypatch.chdir(quiz.source)
    assert "First: inventory-course grade quiz" in refusal()
    assert not (quiz.root / "gradebook.db").exists()
    del quiz.solution.cells[-1]
    quiz.publish()
    assert "has no written answers" in refusal()
    monkeypatch.chdir(filed)
    with socket.create_server(("127.0.0.1", 0)) as busy:
        assert "leave --port out" in refusal("--port", str(busy.getsockname()[1]))


@pytest.mark.thorough
@pytest.mark.slow
def test_marks_go_through_grade_and_doubts_are_settled(quiz):
    proof = "### BEGIN SOLUTION\nprint(4)\n### END SOLUTION"
    quiz.solution.cells.append(new_code_cell(proof, metadata=role("proof", True, 1)))
    add_task(quiz)
    team = "Owls (Ann Lee, Bo Kim)"

    def hand_in(essay, curve):
        notebook = insert_after(quiz.notebook(essay=essay, proof="print(a)"), "curve", code(curve))
        names = [f"Owls-{who}_assignsubmission_file/a.ipynb" for who in ("Ann Lee_71", "Bo Kim_72")]
        write_folder(quiz.inbox, dict.fromkeys(names, json.dumps(notebook)))

    def row():
        quiz.grade()
        [row] = quiz.rows().values()
        return row

    hand_in("Ann and Bo say: more.", "x = 1")
    student, desk = row()["student"], Desk(quiz.root, "quiz")
    hidden = desk.show(Place("me"))
    assert len(hidden["pile"]) == 1
    assert hidden["pieces"][0]["content"] == "[hidden] and [hidden] say: more."
    save(desk, hidden, "6")
    save(desk, answer_of(desk, team, "quiz/curve"), "0.5", [1, 0], "Mark the minimum.")
    coded = answer_of(desk, team, "quiz/proof")
    assert [piece["content"] for piece in coded["pieces"]] == ["print(a)", "4\n"]
    save(desk, coded, "1")
    assert float(row()["score"]) == AUTO + 7.5
    for line in ("Met: Axes have units", "Not met: the minimum", "Mark the minimum."):
        assert line in quiz.feedback(student)

    hand_in("Less.", "x = 2")
    cell_named(quiz.solution, "proof").metadata.nbgrader.points = 3
    quiz.publish()
    doubted = row()
    assert doubted["status"] == "review" and "inventory-course mark quiz" in doubted["note"]
    for cell, notice in (("essay", "has changed"), ("curve", "has changed"), ("proof", "worth 3")):
        view = answer_of(desk, team, f"quiz/{cell}")
        assert view["state"] == "in doubt" and notice in view["notices"][0]
        save(desk, view, view["mark"], view["ticks"], view["words"])
    settled = row()
    assert (float(settled["score"]), settled["status"]) == (AUTO + 7.5, "graded")
