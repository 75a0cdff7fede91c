import json

import pytest
from classroom.downloads import cell, notebook, write_folder, zipped

from inventory_course.cli import main
from inventory_course.grading.collect import collect, identify
from inventory_course.lms.roster import read_roster
from inventory_course.workspace import copying


@pytest.fixture
def gather(tmp_path):
    """Collect ps2 from these files, zipped unless told otherwise, and key the result by student."""

    def run(files, *, as_folder=False, roster=None, **options):
        source = tmp_path / ("class" if as_folder else "class.zip")
        if as_folder:
            write_folder(source, files)
        else:
            source.write_bytes(files if isinstance(files, bytes) else zipped(files))
        if roster is not None:
            roster = write_folder(tmp_path, {"roster.csv": roster}) / "roster.csv"
            options["roster"] = read_roster(roster)
        run.result = collect(
            source, "ps2", store=tmp_path / "store", template=notebook(), **options
        )
        submissions, run.remarks = identify(run.result.submissions, roster)
        return {submission.student: submission for submission in submissions}

    return run


@pytest.fixture
def edition(tmp_path, monkeypatch):
    """A small stand-in for the installed course, which a test may upgrade."""
    solution = notebook(answer="...\n### BEGIN SOLUTION\norder = 42\n### END SOLUTION")
    solution["cells"][1] = cell(
        'Assignment = lambda *a, **k: None\nwork = Assignment("ps2", STUDENT_ID)',
        "setup",
        locked=True,
    )
    solution["cells"][0]["source"] = 'STUDENT_ID = ""\n### BEGIN SOLUTION\n### END SOLUTION'
    solution["cells"][3]["source"] = (
        "### BEGIN HIDDEN TESTS\nimport os\nprint(os.environ['INVENTORY_COURSE_SEED'])\n"
        "assert order == 42\n### END HIDDEN TESTS"
    )
    solution["metadata"]["kernelspec"] = {
        "name": "python3",
        "display_name": "Python 3",
        "language": "python",
    }
    files = {
        "course/00_start.ipynb": json.dumps({"cells": [cell("1")]}),
        "course/01_eoq.ipynb": json.dumps({"cells": [cell("2")]}),
        "course/src/00_start.md": "source",
        "course/jupytext.toml": "",
        "exercises/ps2/ps2.ipynb": json.dumps(notebook() | {"cells": []}),
        "solutions/ps2/ps2.ipynb": json.dumps(solution),
        "solutions/ps2/src/ps2.md": "### BEGIN SOLUTION",
    }
    root = write_folder(tmp_path / "edition", files)
    monkeypatch.setattr(copying, "materials_root", lambda: root)
    return root


@pytest.fixture
def course(edition, tmp_path, monkeypatch):
    """An instructor's folder of that course, as the working directory."""
    folder = tmp_path / "Mon cours é"
    assert main(["init", str(folder), "--instructor"]) == 0
    monkeypatch.chdir(folder)
    return folder
