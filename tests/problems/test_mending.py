"""A problem that is mended after its release deals the numbers that it dealt then."""

import json
import pickle
import shutil
import zipfile
from dataclasses import replace
from pathlib import Path

import pytest
from problems.manuals_quiz import MENDED, WRONG_SIGN, kegs
from problems.nbgrader_course import Course, read, with_answers
from scipy.stats import norm

from inventory_course.assignments import bank
from inventory_course.checker import COUNT, PROBABILITY, Number, Problem
from inventory_course.checker.problem import Attempt
from inventory_course.cli import main
from inventory_course.messages import CourseError
from inventory_course.workspace.keeping import check_mends, keep_numbers

IDS = [f"s{number}" for number in range(20)]
SECOND = """
MORE = Problem("more", title="", story="", draw=lambda r: {"x": r.between(1, 99)},
    parts=[Number("more_x", ask="", section="eoq", answer=lambda p: p.x)])
PROBLEMS.append(MORE)
"""


def numbers(problem, name="quiz1"):
    return [vars(problem.numbers(name, student)) for student in IDS]


def dealt(folder, key="kegs"):
    (problem,) = (p for p in bank.load(folder.name, folder) if p.key == key)
    return numbers(problem, folder.name)


def declare(root, source, top="solutions", name="quiz1"):
    (folder := root / top / name).mkdir(parents=True, exist_ok=True)
    (folder / f"{name}_problems.py").write_text(source, encoding="utf-8")
    return folder


def hand_out(root, source):
    """What any way of releasing does to the problems."""
    folder = declare(root, source)
    declare(root, source, "exercises")
    keep_numbers(root, "quiz1")
    return folder


@pytest.fixture
def root(tmp_path, monkeypatch):
    Course(tmp_path)
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def released(root):
    """The quiz with its wrong sign, released by the real command."""
    declare(root, WRONG_SIGN)
    assert main(["draft", "quiz1"]) == main(["release", "quiz1"]) == 0
    return root


def test_the_mend_alone_would_change_numbers():
    assert numbers(kegs(WRONG_SIGN)) != numbers(kegs(MENDED))


def test_a_second_release_keeps_the_numbers_until_asked_not_to(released, capsys):
    exercises, first = released / "exercises/quiz1", numbers(kegs(WRONG_SIGN))
    assert not list(released.rglob("*_dealt.json"))
    declare(released, MENDED)
    assert main(["release", "quiz1"]) == 0
    said = capsys.readouterr().out
    assert "keeps the numbers" in said and "--new-numbers" in said
    with zipfile.ZipFile(released / "handout/inventory-course-quiz1.zip") as archive:
        archive.extractall("student", [n for n in archive.namelist() if "/exercises/" in n])
    assert dealt(Path("student/inventory-course/exercises/quiz1")) == first

    assert main(["release", "quiz1", "--new-numbers"]) == 0
    assert dealt(exercises) == numbers(kegs(MENDED))
    assert not any(released.glob("*/quiz1/*_dealt.json")) and not Path("set-aside").exists()
    declare(released, WRONG_SIGN)
    (released / "submitted/ada/quiz1").mkdir(parents=True)
    assert main(["release", "quiz1", "--new-numbers"]) == main(["release", "--new-numbers"]) == 1
    assert "has been handed in" in capsys.readouterr().err
    keep_numbers(released, "quiz1")
    assert dealt(released / "solutions/quiz1") == numbers(kegs(MENDED))


def submit_right_answers(course):
    """For three IDs that the mend alone would give new numbers. No output is saved."""
    pairs = zip(IDS, numbers(kegs(WRONG_SIGN)), numbers(kegs(MENDED)), strict=True)
    moved = [(student, p) for student, p, other in pairs if p != other][:3]
    for student, p in moved:
        ratio = (p["price"] - p["cost"]) / (p["price"] - p["refund"])
        order = round(norm.ppf(ratio, p["mean"], p["sd"]))
        answers = {"keg_ratio": f"keg_ratio = {ratio:.2f}", "keg_order": f"keg_order = {order}"}
        blank = read(course.root / "exercises/quiz1/quiz1.ipynb")
        course.submit(student, "quiz1", with_answers(blank, student, **answers))
    return [student for student, _ in moved]


@pytest.mark.slow
def test_grading_with_no_second_release_marks_the_numbers_dealt(released):
    students = submit_right_answers(course := Course(released))
    declare(released, MENDED)
    assert main(["grade", "quiz1"]) == 0
    for student in students:
        assert course.scores(student, "quiz1") == {"keg_ratio": 1, "keg_order": 2}


@pytest.mark.slow
@pytest.mark.thorough
@pytest.mark.parametrize("again", [False, True])
def test_plain_nbgrader_alone_keeps_the_numbers(root, again):
    declare(root, WRONG_SIGN)
    main(["draft", "quiz1"])
    (course := Course(root)).release("quiz1")
    student, *_ = submit_right_answers(course)
    declare(root, MENDED)
    if again:
        course.nbgrader("generate_assignment", "quiz1", "--force")
        assert dealt(root / "exercises/quiz1") == numbers(kegs(WRONG_SIGN))
    course.nbgrader("autograde", "quiz1", "--student", student)
    assert course.scores(student, "quiz1") == {"keg_ratio": 1, "keg_order": 2}


@pytest.mark.slow
@pytest.mark.thorough
def test_gradescope_keeps_the_numbers(released):
    student, *_ = submit_right_answers(Course(released))
    declare(released, MENDED)
    assert main(["gradescope", "quiz1"]) == 0
    shutil.unpack_archive("gradescope/quiz1.zip", there := released / "there")
    shutil.copytree(f"submitted/{student}/quiz1", there / "submission")
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(there / "class")
        assert main(["gradescope", "quiz1", "--run", str(there)]) == 0
    results = json.loads((there / "results/results.json").read_bytes())
    assert [test["score"] for test in results["tests"]] == [1, 2]


def test_a_folder_with_no_record_is_dealt_by_its_exercises(root):
    declare(root, WRONG_SIGN, "exercises")
    folder = declare(root, MENDED)
    keep_numbers(root, "quiz1")
    assert dealt(folder) == numbers(kegs(WRONG_SIGN))


def test_each_problem_is_dealt_by_the_release_that_brought_it(root):
    hand_out(root, WRONG_SIGN)
    second = dealt(hand_out(root, MENDED + SECOND), "more")
    folder = hand_out(root, MENDED + SECOND.replace("1, 99", "100, 999"))
    assert (dealt(folder), dealt(folder, "more")) == (numbers(kegs(WRONG_SIGN)), second)


def test_rewording_needs_no_file_and_withdrawn_words_do_not_travel(root):
    hand_out(root, WRONG_SIGN.replace("Which $z$", "Giveaway") + "# the giveaway")
    folder = hand_out(root, WRONG_SIGN.replace("\n", "\r\n"))
    assert not (folder / "quiz1_dealt.json").exists()
    assert b"iveaway" not in (hand_out(root, MENDED) / "quiz1_dealt.json").read_bytes()


@pytest.mark.parametrize(("old", "new"), [("kegs", "cider"), ("keg_order", "barrels")])
def test_a_new_name_keeps_the_numbers_and_is_pointed_out(root, old, new):
    hand_out(root, WRONG_SIGN)
    folder = hand_out(root, MENDED.replace(f'"{old}"', f'"{new}"'))
    assert numbers(bank.load("quiz1", folder)[0]) == numbers(kegs(WRONG_SIGN))
    assert f"first given {old}, where there is now {new}" in check_mends(root, "quiz1")[-1]


@pytest.mark.parametrize("slip", ["p.refnd", "p.refund)"])
def test_a_release_that_dealt_nothing_gives_way_to_its_mend(root, slip):
    hand_out(root, MENDED.replace("- p.refund", f"- {slip}"))
    assert dealt(hand_out(root, MENDED)) == numbers(kegs(MENDED))


def test_released_code_that_no_longer_runs_is_pointed_out(root):
    (folder := declare(root, "")).joinpath("sales.csv").touch()
    hand_out(root, "from pathlib import Path\nPath('sales.csv').read_text()\n" + WRONG_SIGN)
    (folder / "sales.csv").unlink()
    declare(root, MENDED)
    assert "kegs no longer runs (FileNotFoundError" in check_mends(root, "quiz1")[0]


@pytest.mark.parametrize(("text", "cause"), [("{", "damaged"), ('{"format": 2}', "newer release")])
def test_a_record_that_cannot_be_read_is_refused_and_left(root, text, cause):
    hand_out(root, MENDED)
    (record := root / ".released/quiz1.json").write_text(text, encoding="utf-8")
    with pytest.raises(CourseError, match=cause):
        keep_numbers(root, "quiz1")
    assert record.read_text(encoding="utf-8") == text


def test_the_audit_says_when_kept_numbers_are_unfair(root, capsys):
    hand_out(root, MENDED)
    declare(root, MENDED.replace("lambda p, t: p.mean,", "lambda p, t: order(p, t, ratio(p)),"))
    assert main(["audit", "quiz1", "--ids", "3"]) == 1
    said = capsys.readouterr().out
    assert "kegs is now too near" in said and "4 IDs keep numbers that the mended" in said


def test_an_instructors_file_mends_a_stock_problem(root):
    source = """from inventory_course.assignments.ps2 import BUNS
from dataclasses import replace
part = replace(BUNS.parts[0], answer=lambda p: p.price)
PROBLEMS = [replace(BUNS, parts=[part, *BUNS.parts[1:]])]"""
    stock, mended = bank.load("ps2"), bank.load("ps2", declare(root, source, name="ps2"))
    assert [p.key for p in mended] == [p.key for p in stock]
    assert numbers(mended[0], "ps2") == numbers(stock[0], "ps2")
    p = mended[0].numbers("ps2", "ada")
    assert Attempt(mended[0], p).mark(mended[0].parts[0], p.price).state == "right"
    with pytest.raises(ValueError, match="buns.* repeats"):
        bank.load("ps2", declare(root, source + " * 2", name="ps2"))


def test_an_edit_of_the_package_keeps_the_numbers(root, monkeypatch):
    """The package is a copy in which the price of buns had another range when it was released."""
    (folder := root / "solutions/ps2").mkdir(parents=True)
    for package in ("ps2", "shared"):
        shutil.copytree(Path(bank.__file__).with_name(package), root / "then" / package)
    then = root / "then/ps2/normal.py"
    then.write_bytes(then.read_bytes().replace(b"between(3.6, 4.8", b"between(5.6, 6.8"))
    with monkeypatch.context() as patch:
        patch.setattr(bank, "__file__", str(root / "then/bank.py"))
        keep_numbers(root, "ps2")
    keep_numbers(root, "ps2")
    assert b"```python" not in (folder / "ps2_dealt.json").read_bytes()
    buns, *others = bank.load("ps2", folder)
    assert all(p["price"] >= 5.6 for p in numbers(buns, "ps2"))
    for kept, stock in zip(others, bank.load("ps2")[1:], strict=True):
        assert pickle.loads(pickle.dumps(kept.numbers("ps2", "a"))) == stock.numbers("ps2", "a")


@pytest.mark.thorough
@pytest.mark.parametrize("name", bank.names())
def test_the_kept_code_of_every_assignment_deals_as_the_package_does(root, monkeypatch, name):
    (folder := root / "solutions" / name).mkdir(parents=True)
    keep_numbers(root, name)
    (edited := root / "edited" / name).mkdir(parents=True)
    (edited / "__init__.py").touch()
    monkeypatch.setattr(bank, "__file__", str(root / "edited/bank.py"))
    keep_numbers(root, name)
    monkeypatch.undo()
    for kept, stock in zip(bank.load(name, folder), bank.load(name), strict=True):
        assert kept.dealt_by and numbers(kept, name) == numbers(stock, name)
        assert kept.follows_deal(name, "ada")


def test_a_part_is_mended_in_place():
    wide = kegs(WRONG_SIGN)
    narrow = wide.mended("keg_ratio", form=PROBABILITY.to(4), mistakes={})
    narrow = narrow.mended("keg_order", mistakes={})
    assert numbers(narrow) == numbers(wide) != numbers(replace(narrow, dealt_by=None))
    assert narrow.parts[0].forms == [PROBABILITY.to(4)]
    with pytest.raises(ValueError, match="It has keg_ratio, keg_order"):
        wide.mended("keg")


def drawing(top=50, extra=False, sign=1, rejects=False, more=None):
    def draw(r):
        a = r.between(1, top)
        added = {"c": r.between(70, 80)} if extra else {}
        b, step = r.bell(100, 10), r.choice([1, 2, 3])
        hidden = {"_total": a + sign * b, "_step": step, **(more or {})}
        return None if rejects and a % 2 else {"a": a, "b": b, **added, **hidden}

    part = Number("x", ask="", section="eoq", form=COUNT, answer=lambda p: p._total)
    return Problem("sums", title="", story="", draw=draw, parts=[part])


@pytest.mark.parametrize("change", [{}, {"top": 9}, {"extra": True}])
def test_a_mended_draw_works_its_hidden_figures_from_the_numbers_dealt(change):
    first = drawing(sign=-1)
    mended = replace(drawing(**change), dealt_by=first)
    for before, now in zip(numbers(first), numbers(mended), strict=True):
        assert now.pop("c", None) in (range(70, 81) if "extra" in change else [None])
        assert now == before | {"_total": before["a"] + before["b"]}


def test_a_draw_that_rejects_the_numbers_dealt_leaves_them_whole(root):
    first = drawing()
    mended = replace(drawing(rejects=True, extra=True), dealt_by=first)
    for student, before, now in zip(IDS, numbers(first), numbers(mended), strict=True):
        assert now == before | {"c": now["c"]}
        assert mended.follows_deal("quiz1", student) == (before["a"] % 2 == 0)
    with pytest.raises(ValueError, match="changed too much to give _new"):
        numbers(replace(drawing(rejects=True, more={"_new": 1}), dealt_by=first))


def test_a_hidden_figure_that_cannot_be_mended_is_pointed_out(root):
    hand_out(root, MENDED.replace('"sd": r', '"_z": 1, "sd": r'))
    declare(root, MENDED.replace('"sd": r', '"_z": 2, "sd": 1 + r'))
    assert "keep _z as released" in check_mends(root, "quiz1")[-1]
    declare(root, MENDED.replace('"sd": r', '"_y": 2, "sd": 1 + r'))
    with pytest.raises(CourseError, match="kegs fails on numbers .* give _y"):
        check_mends(root, "quiz1")
