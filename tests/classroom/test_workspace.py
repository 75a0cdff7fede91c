import json
import os

import pytest
from classroom.downloads import write_folder

from inventory_course.cli import main
from inventory_course.workspace.instructor import assignment_seed


def contents(folder):
    files = filter(os.path.isfile, folder.rglob("*"))
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


@pytest.fixture
def mine(edition, tmp_path):
    assert main(["init", str(tmp_path / "mine")]) == 0
    return tmp_path / "mine"


def test_a_student_gets_lessons_and_exercises_only(mine):
    assert set(contents(mine)) == {
        ".inventory-course.json",
        "course/00_start.ipynb",
        "course/01_eoq.ipynb",
        "exercises/ps2/ps2.ipynb",
    }


def test_a_second_init_changes_nothing(mine, capsys):
    write_folder(mine, {"course/00_start.ipynb": "my work"})
    before = contents(mine)
    main(["init", str(mine)])
    assert contents(mine) == before
    assert "is up to date" in capsys.readouterr().out


def test_an_upgrade_adds_updates_and_keeps(mine, edition, capsys):
    write_folder(mine, {"course/00_start.ipynb": "my work", "course/03_mine.ipynb": "my own"})
    names = ["00_start", "01_eoq", "02_new", "03_mine"]
    write_folder(edition, {f"course/{name}.ipynb": "second" for name in names})
    main(["init", str(mine)])
    now = contents(mine)
    assert [now[f"course/{n}.ipynb"] for n in names] == [
        b"my work",
        b"second",
        b"second",
        b"my own",
    ]
    assert now["updates/course/00_start.ipynb"] == b"second"
    assert "Kept your course/00_start.ipynb" in capsys.readouterr().out

    write_folder(mine, {"updates/course/00_start.ipynb": "more work"})
    write_folder(edition, {"course/00_start.ipynb": "third"})
    main(["init", str(mine)])
    assert contents(mine)["updates/course/00_start.ipynb"] == b"more work"
    assert contents(mine)["course/00_start.ipynb"] == b"my work"


def test_a_deleted_file_comes_back_fresh(mine, edition):
    (mine / "course/01_eoq.ipynb").unlink()
    main(["init", str(mine)])
    assert contents(mine)["course/01_eoq.ipynb"] == contents(edition)["course/01_eoq.ipynb"]


@pytest.mark.parametrize("record", ["", "[]", '{"format": 1, "files": 3}'])
def test_without_its_record_nothing_is_overwritten(mine, record):
    write_folder(mine, {".inventory-course.json": record, "course/01_eoq.ipynb": "my work"})
    assert main(["init", str(mine)]) == 0
    assert contents(mine)["course/01_eoq.ipynb"] == b"my work"


def test_a_newer_workspace_is_refused_unharmed(mine, capsys):
    write_folder(mine, {".inventory-course.json": json.dumps({"format": 2})})
    before = contents(mine)
    assert main(["init", str(mine)]) == 1
    assert "newer release" in capsys.readouterr().err
    assert contents(mine) == before


def test_the_originals_and_a_file_are_refused(edition, capsys):
    assert main(["init", str(edition)]) == 1
    assert main(["init", str(edition / "course/jupytext.toml")]) == 1
    assert main(["init", str(edition / "course/jupytext.toml/under")]) == 1
    originals, file, under = capsys.readouterr().err.splitlines()
    assert "Work in a copy" in originals and "is a file" in file and "Cannot use" in under


def test_an_instructor_has_a_secret_that_lasts(course, tmp_path):
    assert {"solutions/ps2/ps2.ipynb", "nbgrader_config.py", "gradebook.db"} < set(contents(course))
    assert not (course / "solutions/ps2/src").exists()
    assert os.name == "nt" or (course / ".course-secret").stat().st_mode & 0o077 == 0
    seed = assignment_seed(course, "ps2")
    main(["init", ".", "--instructor"])
    main(["init", str(tmp_path / "other"), "--instructor"])
    assert assignment_seed(course, "ps2") == seed
    assert seed not in (assignment_seed(course, "ps3"), assignment_seed(tmp_path / "other", "ps2"))


def test_a_secret_gives_the_same_seed_in_every_release(tmp_path):
    (tmp_path / ".course-secret").write_bytes(b"Jefe\r\n")  # RFC 4231, test case 2.
    assert assignment_seed(tmp_path, "what do ya want for nothing?").startswith("5bdcc146bf60754e")
