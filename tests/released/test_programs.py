"""Programs and notebooks that were written against a release still work."""

import importlib
import inspect
import shutil
import subprocess
import sys
from pathlib import Path

import kernels
import nbformat
import pytest
import sweeps

import inventorylib
from inventorylib import _moved
from inventory_course.outline import LESSONS

NOTEBOOKS = [*LESSONS, "planner", "practice", "reference"]


def python(*arguments, folder=None):
    done = subprocess.run([sys.executable, *arguments], cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def test_every_name_is_there_and_takes_its_arguments(facts):
    assert len(facts["names"]) > 20
    for module, names in facts["names"].items():
        for name, arguments in names.items():
            found = {}
            exec(f"from {module} import {name} as it", found)
            now = list(inspect.signature(found["it"]).parameters) if arguments else []
            assert [each for each in now if each in arguments] == arguments, f"{module}.{name}"


def test_a_star_import_gives_every_name(facts):
    found = {}
    exec("from inventorylib.problems import *", found)
    assert set(facts["names"]["inventorylib.problems"]) <= set(found)


@pytest.mark.parametrize("old", sorted(_moved.MODULES.keys() - _moved.SPLIT.keys()))
def test_an_old_name_gives_the_very_same_module(old):
    new = f"inventory_course.{_moved.MODULES[old]}"
    module = importlib.import_module(f"inventorylib.{old}")
    assert module is sys.modules[new] and module.__spec__.name == new


def test_a_name_that_never_was_is_refused_as_usual():
    assert not hasattr(inventorylib, "nothing")
    assert not hasattr(importlib.import_module("inventorylib.explore"), "nothing")
    with pytest.raises(ModuleNotFoundError, match="inventorylib.problems.nothing"):
        importlib.import_module("inventorylib.problems.nothing")


def test_the_library_alone_loads_none_of_the_course():
    assert "inventory_course" not in python("-c", "import inventorylib, sys; print(*sys.modules)")


def test_folders_that_an_upgrade_left_behind_hide_nothing(tmp_path):
    shutil.copytree(Path(inventorylib.__file__).parent, tmp_path / "inventorylib")
    (tmp_path / "inventorylib" / "problems" / "__pycache__").mkdir(parents=True)
    code = "from inventorylib.problems import Assignment; print(Assignment('ps2', 'Ada'))"
    assert python("-c", code, folder=tmp_path) == "ps2 for ID ada\n"


@pytest.mark.slow
def test_both_python_m_commands(instructor):
    assert "inventory-course" in python("-m", "inventorylib", "--help")
    audit = python("-m", "inventorylib.problems", "audit", "quiz1", "--ids", "5")
    assert audit == "kegs: fair on 5 IDs\n"
    python("-m", "inventorylib.problems", "draft", "quiz1")
    assert "keg_order" in Path("quiz1-draft.ipynb").read_text(encoding="utf-8")


@pytest.mark.parametrize("page", ["library", "simulation", "writing-explorers", "your-own-data"])
def test_the_manual_s_examples_run(facts, page, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    exec("\n".join(facts["examples"][f"{page}.md"]), {})
    assert capsys.readouterr().out


@pytest.mark.slow
@pytest.mark.parametrize("name", sweeps.cases(NOTEBOOKS, quick=["03_newsvendor", "planner"]))
def test_the_lessons_run(student, name, monkeypatch):
    path = student / "course" / f"{name}.ipynb"
    if not path.exists():
        pytest.skip("that release did not have it")
    monkeypatch.setenv("INVENTORY_EXPLORERS", "live")
    outputs = kernels.run(nbformat.read(path, as_version=4), path.parent)
    assert any("data" in output for output in outputs)
    assert [output.text for output in outputs if output.get("name") == "stderr"] == []
