"""Grading depends on the library and on the course's own package, and must see to both."""

import contextlib
import shutil
import sys

import pytest

from inventory_course.grading.marking import start_engine
from inventory_course.grading.sandbox.limits import Limits
from inventory_course.messages import CourseError
from inventory_course.workspace import materials


@pytest.fixture
def installed(tmp_path, monkeypatch):
    """A copy of the packages, which stands in for those that are installed."""
    copies = [tmp_path / "site" / package.name for package in materials.PACKAGES]
    for package, copy in zip(materials.PACKAGES, copies, strict=True):
        shutil.copytree(package, copy, ignore=shutil.ignore_patterns("__pycache__"))
    monkeypatch.setattr(materials, "PACKAGES", copies)
    return tmp_path / "site"


@pytest.mark.parametrize(
    "name",
    [
        "inventorylib/models/single_period.py",
        "inventory_course/assignments/ps2/normal.py",
        "inventory_course/checker/forms.py",
        "inventory_course/datasets/ddop/bakery.csv.gz",
        "inventory_course/lessons/newsvendor/mistakes.toml",
        "inventory_course/grading/scoring.py",
        "inventory_course/grading/repair.py",
    ],
)
def test_a_change_to_what_decides_marks_makes_every_mark_stale(quiz, installed, name):
    before = quiz.course().tests
    (installed / name).with_name("__pycache__").mkdir()
    (installed / name).with_name("__pycache__").joinpath("cached.pyc").touch()
    assert quiz.course().tests == before
    (installed / name).write_bytes((installed / name).read_bytes() + b"\n")
    assert quiz.course().tests != before


@pytest.mark.slow
def test_a_student_can_import_from_both_by_new_names_and_old(either):
    source = (
        "from inventorylib.data.cases import MAC\n"
        "from inventory_course.datasets import restaurant\n"
        "from inventorylib.problems import Assignment\n"
        "print(len(MAC.demand), len(restaurant()), Assignment('ps2', 'ada'))"
    )
    assert "52 765 ps2 for ID ada" in either.run(source)


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="the fast path is for Linux")
def test_the_fork_server_has_the_checker_loaded(bench):
    assert "True" in bench.run("import sys\n'inventory_course.checker' in sys.modules")


@pytest.mark.slow
@pytest.mark.parametrize("kernels", [False, True])
def test_where_students_cannot_load_the_course_nobody_is_graded(quiz, monkeypatch, kernels):
    (broken := quiz.root.parent / "broken").mkdir()
    (broken / "scipy.py").write_text("raise ImportError('no DLL')", encoding="utf-8")
    monkeypatch.setenv("PYTHONPATH", str(broken))
    monkeypatch.setattr(sys, "path", [*sys.path, str(broken)])
    engine = start_engine(quiz.course(), Limits(), kernels=kernels)
    with contextlib.closing(engine), pytest.raises(CourseError, match="no DLL"):
        engine.check()
