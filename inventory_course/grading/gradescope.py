"""A Gradescope autograder: the zip to upload, and the run that it makes there."""

import json
import shlex
import tempfile
from pathlib import Path
from typing import Any

from inventory_course.files.archives import Refused, list_folder
from inventory_course.files.atomic import write_file
from inventory_course.grading.collect import Submission, identify
from inventory_course.grading.collect.choosing import choose
from inventory_course.grading.collect.layouts import Owner
from inventory_course.grading.collect.recognising import Expected
from inventory_course.grading.marking import mark_one
from inventory_course.workspace.handout import installer_files, write_zip
from inventory_course.workspace.instructor import CONFIG, SECRET, assignment_seed
from inventory_course.workspace.materials import files_under, template
from inventory_course.workspace.release import generate

AFTERWARDS = "after_published"
"""Students see no score until then, so that resubmitting does not probe the hidden tests."""


def pack_autograder(root: Path, assignment: str, target: Path) -> None:
    """Write the zip. It has a secret of its own, so the course's never leaves this computer."""
    generate(root, assignment, record=False)  # Better to fail here than on Gradescope.
    files = {f"library/{name}": content for name, content in installer_files().items()}
    for name in [CONFIG, *files_under(root, f"solutions/{assignment}")]:
        files[f"class/{name}"] = (root / name).read_bytes()
    files[f"class/{SECRET}"] = assignment_seed(root, f"gradescope/{assignment}").encode()
    for script in ("setup.sh", "run_autograder"):
        files[script] = template(script).replace(b"ASSIGNMENT", shlex.quote(assignment).encode())
    write_zip(target, files)


def run_autograder(root: Path, assignment: str, autograder: Path) -> None:
    """Grade ``autograder/submission`` into ``autograder/results/results.json``."""
    blank = json.loads(generate(root, assignment, record=False)[f"{assignment}.ipynb"])
    with tempfile.TemporaryDirectory() as store:
        try:
            files = [(Owner(""), entry) for entry in list_folder(autograder / "submission")]
            found = choose("", files, Expected(assignment, blank), Path(store))
            [submission], _ = identify([found], ids="student-id" in json.dumps(blank))
        except Refused as error:
            submission = Submission("", problem=f"The submission {error}.")
        results = _results(root, assignment, submission)
    write_file(autograder / "results" / "results.json", json.dumps(results, indent=1).encode())


def _results(root: Path, assignment: str, submission: Submission) -> dict[str, Any]:
    common = {"output_format": "text", "stdout_visibility": "hidden"}
    if submission.original is None:
        # Gradescope demands a score. The student sees this at once, and can hand in again.
        advice = f"Hand in {assignment}.ipynb itself, and try again."
        return common | {"score": 0, "output": f"{submission.problem}\n{advice}"}
    marked = mark_one(root, assignment, submission.notebook())
    remarks = [*submission.flags, *submission.repairs, *marked.doubts, *marked.notes]
    tests = [
        {
            "name": part.title or part.name,
            "score": part.points,
            "max_score": part.max_points,
            "output": part.message,
            "visibility": AFTERWARDS,
        }
        for part in marked.parts
        if part.points is not None
    ]
    received = f"Received {submission.filename}. Scores show when your instructor publishes them."
    return common | {"output": "\n".join([received, *remarks]), "tests": tests}
