"""What a learner has done is kept in one file, and nothing is lost or written over."""

import json
import shutil
import subprocess
import sys

import numpy as np
import pytest

from inventory_course import progress
from inventory_course.files import json_record

FILE = "course-progress.json"
FORMAT_1 = """{"format": 1, "kept": {"guess": {"03": {"value": 900}}},
"recent": [["guess", "03"]]}"""


def files_called(name, root):
    return [path.relative_to(root).as_posix() for path in root.rglob(name)]


@pytest.mark.parametrize("folder", [".", "course", "exercises/ps2", "exercises/ps2/old", "notes"])
def test_every_notebook_of_a_workspace_uses_the_file_at_its_top(workspace, monkeypatch, folder):
    (workspace / folder).mkdir(exist_ok=True)
    monkeypatch.chdir(workspace / folder)
    progress.remember("guess", "03", {"value": 900})
    assert files_called(FILE, workspace.parent) == [f"{workspace.name}/{FILE}"]
    assert json.loads((workspace / FILE).read_bytes()) == json.loads(FORMAT_1)


@pytest.mark.parametrize(
    ("folder", "files"), [("course", [FILE]), ("exercises/ps2", [FILE]), ("ps2", []), (".", [])]
)
def test_a_plain_copy_is_known_by_its_folders(tmp_path, monkeypatch, folder, files):
    (tmp_path / folder).mkdir(parents=True, exist_ok=True)
    monkeypatch.chdir(tmp_path / folder)
    progress.remember("anywhere", folder, {"value": 1})
    assert progress.recall("anywhere")[folder] == {"value": 1}
    assert files_called(FILE, tmp_path) == files
    assert ("outside the course's folder" in progress.trouble()) == (not files)


def test_grading_neither_reads_nor_writes_it(workspace, monkeypatch):
    progress.remember("graded", "mine", {})
    before = (workspace / FILE).read_bytes()
    monkeypatch.setenv("NBGRADER_EXECUTION", "autograde")
    progress.remember("graded", "theirs", {})
    assert "mine" not in progress.recall("graded")
    assert (workspace / FILE).read_bytes() == before


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_stored_file_is_added_to_even_after_a_text_editor_saved_it(workspace, encoding):
    (workspace / FILE).write_text(FORMAT_1, encoding=encoding, newline="\r\n")
    progress.remember("game", "shelf", {"games": np.int64(2), "regret": np.float32(1.5)})
    assert progress.recall("guess") == {"03": {"value": 900}}
    assert progress.recall("game") == {"shelf": {"games": 2, "regret": 1.5}}
    assert progress.trouble() == ""


def test_only_a_change_counts_as_recent(workspace):
    for kind, key in [("check", "a"), ("game", "b"), ("check", "c"), ("game", "b")]:
        progress.remember(kind, key, {})
    assert progress.recent() == [("check", "c"), ("game", "b")]


@pytest.mark.parametrize(
    ("content", "advice"),
    [
        ('{"format": 2}', "newer release"),
        ("", "cannot be read"),
        (FORMAT_1[:40], "cannot be read"),
        ("[]", "cannot be read"),
        ('{"format": 1, "kept": {"guess": {"03": 5}}, "recent": []}', "cannot be read"),
        ('{"format": 1, "kept": {}, "recent": [1]}', "cannot be read"),
    ],
)
def test_a_file_that_cannot_be_used_is_left_alone(workspace, content, advice):
    file = workspace / FILE
    file.write_text(content, encoding="utf-8")
    progress.remember("guess", "01", {"value": 5})
    assert file.read_text(encoding="utf-8") == content
    assert advice in progress.trouble() and FILE in progress.trouble()
    file.unlink()
    progress.remember("guess", "02", {"value": 6})
    assert set(json.loads(file.read_bytes())["kept"]["guess"]) == {"01", "02"}
    assert progress.trouble() == ""


def test_a_full_disk_raises_nothing(workspace, monkeypatch):
    def full(*_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(json_record, "write_file", full)
    progress.remember("guess", "01", {"value": 5})
    assert progress.recall("guess") == {"01": {"value": 5}}
    assert "cannot be written" in progress.trouble()


@pytest.mark.skipif(sys.platform == "win32", reason="Windows keeps a folder that is in use")
def test_a_deleted_folder_raises_nothing_and_is_not_made_again(workspace):
    shutil.rmtree(workspace)
    progress.remember("deleted", "01", {"value": 5})
    assert not workspace.exists()


def test_notebooks_that_write_at_once_lose_nothing(workspace):
    script = """
import sys
from inventory_course import progress
from inventory_course.files import json_record
json_record.LOCK_SECONDS = 600
print(flush=True)
sys.stdin.read()
for number in range(40):
    progress.remember("check", f"{sys.argv[1]}.{number}", {})
"""
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    writers = [subprocess.Popen([sys.executable, "-c", script, name], **pipes) for name in "abc"]
    for writer in writers:
        writer.stdout.readline()
    for writer in writers:
        writer.stdin.close()
    for writer in writers:
        with writer:
            assert writer.wait() == 0
    assert len(progress.recall("check")) == 120
