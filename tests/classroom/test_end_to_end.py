"""The real ps2, from an LMS's download to its import file, and through Gradescope's contract."""

import json
import os
import shutil
import subprocess
import sys
import zipfile

import pytest
from classroom.downloads import write_folder, zipped

from inventory_course.cli import main
from inventory_course.workspace import copying
from inventory_course.workspace.materials import materials_root

pytestmark = pytest.mark.slow


def filled_in(folder, student_id):
    text = (materials_root() / folder / "ps2/ps2.ipynb").read_text(encoding="utf-8")
    return text.replace(r"STUDENT_ID = \"\"", rf"STUDENT_ID = \"{student_id}\"")


def automatic_points():
    marks = [
        c["metadata"].get("nbgrader", {}) for c in json.loads(filled_in("solutions", ""))["cells"]
    ]
    return sum(mark["points"] for mark in marks if mark.get("grade") and not mark["solution"])


@pytest.fixture(scope="module")
def teaching(tmp_path_factory):
    edition, folder = tmp_path_factory.mktemp("edition"), tmp_path_factory.mktemp("my class é")
    shutil.copytree(materials_root() / "solutions/ps2", edition / "solutions/ps2")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(copying, "materials_root", lambda: edition)
        assert main(["init", str(folder), "--instructor"]) == 0
    return folder


def test_from_canvas_and_back(teaching, monkeypatch, capsys):
    sheet = 'Student,ID,Section,ps2 (7)\n"Lee, Ann",1,A,{}\n"李, 明",2,A,{}\nPoe,3,A,\nRoe,4,A,\n'
    download = {
        "leeann_1_11_ps2.ipynb": filled_in("solutions", "a1").encode("utf-16"),
        "李明_LATE_2_12_work.zip": zipped({"ps2 (1).ipynb": filled_in("exercises", "b2")}),
        "poe_3_13_ps2.pdf": b"%PDF-1.4",
    }
    write_folder(teaching, {"in.zip": zipped(download), "sheet.csv": sheet.format("", "")})
    monkeypatch.chdir(teaching)
    assert main(["grade", "ps2", "in.zip"]) == 0
    assert main(["export", "ps2", "--to", "canvas", "--sheet", "sheet.csv"]) == 0
    filled = (teaching / "grades/ps2-canvas.csv").read_text(encoding="utf-8")
    assert filled == sheet.format(f"{automatic_points():g}", 0)
    printed = capsys.readouterr().out
    assert "want of a score: poe_3" in printed
    assert "not yet marked: leeann_1" in printed


@pytest.mark.skipif(os.name == "nt", reason="Gradescope's scripts are for Linux")
def test_gradescopes_contract(teaching, tmp_path, monkeypatch):
    monkeypatch.chdir(teaching)
    assert main(["gradescope", "ps2"]) == 0
    source, secret = tmp_path / "source", (teaching / ".course-secret").read_bytes().strip()
    with zipfile.ZipFile(teaching / "gradescope/ps2.zip") as archive:
        for script in ("setup.sh", "run_autograder"):
            assert archive.getinfo(script).external_attr >> 16 & 0o111
        assert not any(secret in archive.read(name) for name in archive.namelist())
        archive.extractall(source)
    subprocess.run(["bash", "-n", source / "setup.sh"], check=True)
    (source / "library/.venv").symlink_to(sys.prefix)  # In place of setup.sh's download.
    shutil.copy(source / "run_autograder", tmp_path)

    def results(content):
        write_folder(tmp_path, {"submission/my work.ipynb": content})
        subprocess.run(["bash", "run_autograder"], cwd=tmp_path, check=True)
        return json.loads((tmp_path / "results/results.json").read_bytes())

    right = results(filled_in("solutions", "a1"))
    assert "score" not in right
    assert sum(test["score"] for test in right["tests"]) == automatic_points()
    assert sum(test["max_score"] for test in right["tests"]) == automatic_points()
    assert {test["visibility"] for test in right["tests"]} == {"after_published"}
    blank = results(filled_in("exercises", ""))
    assert sum(test["score"] for test in blank["tests"]) == 0
    assert "STUDENT_ID is blank" in blank["output"]
    unreadable = results("")
    assert unreadable["score"] == 0 and "my work.ipynb is empty" in unreadable["output"]
