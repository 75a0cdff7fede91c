"""start.py with real venv and pip, on a stand-in project that needs nothing from the network."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from classroom.downloads import write_folder

import start

PROJECT = {
    "pyproject.toml": '[build-system]\nrequires=[]\nbuild-backend="backend"\nbackend-path=["."]\n',
    "inventory_course/__init__.py": "",
    "inventory_course/__main__.py": "import sys\nprint(ascii([sys.prefix,*sys.argv[1:]]))\nexit(3)",
    "backend.py": """
import os, zipfile

def build_editable(directory, *_, **__):
    assert not os.path.exists("offline")
    name, info = "inventorylib-1-py3-none-any.whl", "inventorylib-1.dist-info/"
    with zipfile.ZipFile(os.path.join(directory, name), "w") as wheel:
        wheel.writestr("_inventorylib.pth", os.getcwd())
        wheel.writestr(info + "METADATA", "Metadata-Version: 2.1\\nName: inventorylib\\nVersion: 1")
        wheel.writestr(info + "WHEEL", "Wheel-Version: 1.0\\nRoot-Is-Purelib: true")
        wheel.writestr(info + "RECORD", "")
    return name
""",
}


@pytest.fixture
def project(tmp_path):
    folder = write_folder(tmp_path / "Mes cours é", PROJECT)
    shutil.copy(start.__file__, folder)
    return folder


def run(project, *arguments):
    return subprocess.run(
        [sys.executable, project / "start.py", *arguments],
        cwd=project.parent,
        env=os.environ | {"PYTHONIOENCODING": "utf-8", "PIP_NO_INDEX": "1"},
        capture_output=True,
        encoding="utf-8",
    )


def started(result, project, *arguments):
    expected = ascii([str(project.resolve() / ".venv"), *arguments])
    return result.returncode == 3 and result.stdout.splitlines()[-1] == expected


@pytest.mark.slow
def test_set_up_once_and_again_only_when_needed(project):
    (project / "offline").touch()
    failed = run(project)
    assert failed.returncode == 1 and "The set-up failed" in failed.stderr

    (project / "offline").unlink()
    (project / ".venv" / "half-unpacked").mkdir()
    first = run(project, "--no-browser")
    assert started(first, project, "start", "--no-browser"), first.stderr
    assert "did not finish" in first.stdout
    assert not (project / ".venv" / "half-unpacked").exists()

    second = run(project, "grade", "ps2", "a b.zip")
    assert started(second, project, "grade", "ps2", "a b.zip")
    assert len(second.stdout.splitlines()) == 1
    assert all(link.read_bytes().isascii() for link in project.rglob("_inventorylib.pth"))

    write_folder(project, {"offline": "", "tests/test_it.py": ""})
    assert run(project, "test").returncode == 1
    assert started(run(project), project, "start"), "a failed extra must not cost the environment"
    (project / "offline").unlink()

    write_folder(project, {"pyproject.toml": PROJECT["pyproject.toml"] + "# Upgraded.\n"})
    upgraded = run(project)
    assert "Installing" in upgraded.stdout and "Making" not in upgraded.stdout

    moved = project.rename(project.with_name("moved"))
    assert started(run(moved), moved, "start")
    state = json.loads((moved / ".venv/inventory-course.json").read_bytes())
    assert state["folder"] == str(moved.resolve())


def test_a_folder_that_is_no_environment_is_left_alone(project):
    write_folder(project, {".venv/thesis.txt": "mine"})
    assert "not a Python environment" in run(project).stderr
    assert (project / ".venv/thesis.txt").exists()


def test_run_from_inside_the_zip(project):
    (project / "pyproject.toml").unlink()
    assert "Extract the whole zip" in run(project).stderr


def test_an_old_python_finds_a_newer_one_or_says_what_to_install(monkeypatch):
    monkeypatch.setattr(sys, "version_info", (3, 9, 6))
    monkeypatch.setattr(start, "is_recent", lambda python: python == ["python3.12"])
    assert start.find_python() == ["python3.12"]
    monkeypatch.setattr(start, "is_recent", lambda python: False)
    with pytest.raises(SystemExit, match="needs Python 3.11 or newer, and this is 3.9"):
        start.find_python()


def test_what_the_arguments_mean(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    extras, command, folder = start.plan(["test", "tests/models"])
    assert (extras, folder) == (["test"], start.ROOT)
    assert command[:3] == ["pytest", "-n", "auto"] and command[-1] == "tests/models"
    assert start.plan([]) == ([], ["inventory_course", "start"], start.ROOT)
    assert start.plan(["book", "x"]) == ([], ["inventory_course", "book", "x"], Path.cwd())
    assert start.plan(["nbgrader", "list"]) == ([], ["nbgrader", "list"], Path.cwd())
