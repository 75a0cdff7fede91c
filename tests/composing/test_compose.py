"""Composing from the course's own problems."""

import csv
import re
import shutil
import zipfile
from fractions import Fraction

import nbformat
import pytest
from composing.solved import full_marks, labelled, problems, read, text
from hypothesis import given
from hypothesis import strategies as st

from inventory_course.assignments import bank
from inventory_course.assignments.taking import shared_out
from inventory_course.checker import Written
from inventory_course.cli import main
from inventory_course.workspace import keeping
from inventory_course.workspace.composing.folder import files_of, write_folder
from inventory_course.workspace.composing.sources import choose, sources_in
from inventory_course.workspace.materials import materials_root

IDS = [f"s{number}" for number in range(30)]


def everything(root):
    return {path: path.read_bytes() for path in root.rglob("*") if path.is_file()}


def test_problems_of_several_sets_are_numbered_afresh_with_their_solutions(root, compose):
    said = compose("mid-1 ps4.chairs=18 ps3.memo ps2.memo ps4.paint ps3.paint=5")
    assert "5 problems, 28 points" in said
    notebook = read(root, "mid-1")
    nbformat.validate(notebook)
    assert re.findall("(?m)^## (.*)", text(notebook)) == [
        "1. Office chairs, from the sales figures up",
        "2. The consultant's slide",
        "3. The florist's memo",
        "4. What the white paint costs",
        "5. White emulsion",
    ]
    assert full_marks(root, "mid-1") == 22
    advice = labelled(notebook)["chair_advice"]
    assert advice.source == labelled(read(materials_root(), "ps4"))["chair_advice"].source
    assert advice.metadata.nbgrader.points == 6
    assert list(problems(root, "mid-1")[0].parts[-1].rubric.values()) == [2, 2, 2]
    assert "from problem 12 of ps4" in text(notebook)
    assert "In problems 1 and 4: A cost of shortage is paid once" in text(notebook)
    assert "Core." not in text(notebook)


@pytest.mark.parametrize("name", ["norm", "class", "2027", "buns", "prüfung"])
def test_a_name_that_python_could_not_use_is_served(root, compose, name):
    compose(f"{name} ps2.programmes ps2.buns")
    assert full_marks(root, name) == 5


@given(st.integers(1, 100_000), st.lists(st.integers(1, 10), min_size=1, max_size=8))
def test_shares_add_up_and_stay_near_their_proportion(cents, weights):
    shares = shared_out(total := cents / 100, weights)
    assert sum(shares) == pytest.approx(total, abs=1e-9) and min(shares) > 0
    assert shares == pytest.approx([total * w / sum(weights) for w in weights], abs=0.5)
    if cents % 25 == 0 and total >= sum(weights):
        assert sum(map(Fraction, shares)) == total


def test_nobody_gets_the_numbers_of_their_homework_or_of_an_exam_between(root, compose):
    compose("mid ps7.mends")  # It has only a few variants, so chance alone would repeat one.
    compose("resit mid.mends")
    homework = next(problem for problem in bank.load("ps7") if problem.key == "mends")
    [mid], [resit] = problems(root, "mid"), problems(root, "resit")
    for student in IDS:
        dealt = zip((homework, mid, resit), ("ps7", "mid", "resit"), strict=True)
        assert len({repr(problem.numbers(name, student)) for problem, name in dealt}) == 3


def test_a_problem_named_alone_changes_its_points_in_a_group(root):
    picks = choose(sources_in(root), ["ps2.core,", "ps2.oysters", "=", "2,5", "ps1.ice"])
    assert [pick.problem.key for pick in picks[:3]] == ["buns", "programmes", "oysters"]
    assert (len(picks), list(picks[2].points.values())) == (9, [1.25, 1.25])


@pytest.mark.parametrize(
    ("line", "told"),
    [
        ("quiz ps2.bunz", "Did you mean ps2.buns?"),
        ("quiz ps3.buns", "Did you mean ps2.buns?"),
        ("quiz PS2.Buns", "Did you mean ps2.buns?"),
        ("quiz ps2.3", "Did you mean ps2.oysters?"),
        ("quiz paint", "Did you mean ps3.paint or ps4.paint?"),
        ("quiz ps2.buns ps2.buns=4", "given twice"),
        *((f"quiz ps2.buns={p}", "above 0") for p in ("", "0", "-1", "nan", "1e3", "1.234")),
        ("quiz", "Name the problems"),
        ("ps2.buns ps4.filters", "a name first"),
        ("PS2 ps2.buns", "another use"),
        ("term ps2.buns", "another use"),
        ("../up ps2.buns", "as in: up"),
        ("quiz ps2.buns --lesson 3", "only shorten the list"),
    ],
)
def test_a_refusal_names_the_mend_and_writes_nothing(root, compose, line, told):
    before = set(root.rglob("*"))
    assert told in compose(line, code=1)
    assert set(root.rglob("*")) == before


def test_composing_again_loses_nothing(root, compose):
    compose("quiz ps2.buns")
    assert "up to date" in compose("quiz ps2.buns")
    path = root / "solutions/quiz/quiz.ipynb"
    path.write_bytes(edited := path.read_bytes().replace(b"# quiz", b"# Due on Friday"))
    before = everything(root)
    assert "--replace" in compose("quiz ps2.buns", code=1)
    assert "same name" in compose("Quiz ps2.buns", code=1)
    assert everything(root) == before
    compose("quiz ps2.oysters --replace")
    assert [kept.read_bytes() for kept in root.glob("set-aside/**/quiz.ipynb")] == [edited]
    (root / "submitted/ada/quiz").mkdir(parents=True)
    assert "handed in" in compose("quiz ps2.buns --replace", code=1)


def hand_out(root, name):
    shutil.copytree(root / "solutions" / name, root / "exercises" / name)
    keeping.keep_numbers(root, name)


def test_a_released_one_is_replaced_only_when_asked_and_then_deals_its_own_problems(root, compose):
    compose("quiz ps2.memo")
    hand_out(root, "quiz")
    assert keeping.check_mends(root, "quiz") == []
    shutil.rmtree(root / "solutions/quiz")
    assert "has been released" in compose("quiz ps3.memo", code=1)
    assert "deals afresh" in compose("quiz ps3.memo --replace")
    hand_out(root, "quiz")
    assert full_marks(root, "quiz") == 1


def test_an_upgrade_that_changes_a_stock_draw_changes_nobodys_numbers(root, compose, monkeypatch):
    today = keeping._stock_sources

    def earlier(*names):
        sources = today(*names)
        sources["ps2"] += "\nfrom dataclasses import replace\nPROBLEMS[0] = replace(BUNS, draw="
        sources["ps2"] += "lambda r: {**BUNS.draw(r), 'price': 9})"
        return sources

    compose("quiz ps2.buns")
    monkeypatch.setattr(keeping, "_stock_sources", earlier)
    hand_out(root, "quiz")
    monkeypatch.setattr(keeping, "_stock_sources", today)
    keeping.keep_numbers(root, "quiz")
    [buns] = problems(root, "quiz")
    assert {buns.numbers("quiz", student).price for student in IDS} == {9}


def test_the_list_is_filtered_and_needs_no_instructors_folder(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert main(["compose", "--lesson", "3-4", "--kind", "error", "--kind", "code"]) == 0
    rows = re.findall(r"(?m)^(\w+\.\w+) .* (\d+) +(\d+) ", capsys.readouterr().out)
    assert [row[:2] for row in rows] == [("ps2.formula", "2"), ("ps2.memo", "1"), ("ps2.rule", "2")]
    assert main(["compose", "--list", "ps2", "--minutes", "10"]) == 0
    assert re.findall(r"(?m)^\w+\.\w+", capsys.readouterr().out) == ["ps2.situations"]


@pytest.mark.thorough
def test_every_problem_alone_earns_full_marks(root):
    sources = sources_in(root)
    picks = choose(sources, list(sources))
    assert len(picks) == sum(len(bank.load(name)) for name in bank.names()) > 100
    for number, pick in enumerate(picks):
        write_folder(root, name := f"q{number}", files_of(name, [pick]), replace=False)
        automatic = [part for part in pick.problem.parts if not isinstance(part, Written)]
        assert full_marks(root, name) == sum(part.points for part in automatic), pick.address


@pytest.mark.thorough
def test_the_whole_bank_backwards_earns_full_marks(root, compose):
    addresses = [f"{name}.{p.key}" for name in bank.names() for p in bank.load(name)]
    compose(f"all {' '.join(reversed(addresses))}")
    parts = [part for name in bank.names() for p in bank.load(name) for part in p.parts]
    assert full_marks(root, "all") == sum(p.points for p in parts if not isinstance(p, Written))


@pytest.mark.slow
@pytest.mark.thorough
def test_it_is_released_without_solutions_and_graded(root, compose, monkeypatch):
    compose("mid-1 ps4.chairs=18 ps5.phones=5 ps3.memo ps2.memo")
    assert main(["release", "mid-1"]) == 0
    with zipfile.ZipFile(root / "handout/inventory-course-mid-1.zip") as handout:
        given_out = [handout.read(name) for name in handout.namelist() if "/exercises/" in name]
    assert len(given_out) == 2
    for secret in (b"def G(", b"best_policy", b"For the marker", b"SOLUTION"):
        assert secret in (root / "solutions/mid-1/mid-1.ipynb").read_bytes()
        assert secret not in b"".join(given_out)
    trial = ["sample", "../trial", "--assignment", "mid-1", "--students", "3", "--no-mishaps"]
    assert main(trial) == 0
    monkeypatch.chdir(root.parent / "trial")
    assert main(["grade", "mid-1", "submissions.zip"]) == 0
    with open("grades/mid-1.csv", encoding="utf-8-sig") as file:
        rows = [row for row in csv.DictReader(file) if row["status"] != "missing"]
    assert [(row["status"], row["max_score"]) for row in rows] == [("graded", "25")] * 3
    assert all(float(row["score"]) > 0 for row in rows)


def test_a_printed_exam_is_released_only_by_name(root, compose, monkeypatch, capsys):
    packed = []
    monkeypatch.setattr(
        "inventory_course.workspace.handout.pack_handout", lambda _, names, __: packed.append(names)
    )
    monkeypatch.setattr("inventory_course.workspace.release.release", lambda *_: [])
    compose("exam ps2.buns")
    compose("quiz ps2.buns")
    assert main(["paper", "exam", "--versions", "1"]) == main(["release"]) == 0
    assert "Left out exam" in capsys.readouterr().out
    assert main(["release", "exam"]) == 0
    assert packed == [["quiz"], ["exam"]]
