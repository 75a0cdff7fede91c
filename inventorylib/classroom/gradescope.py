"""A Gradescope autograder: the zip to upload, and the run that it makes there."""

import json
import shlex
import tempfile
from pathlib import Path
from typing import Any

from inventorylib.classroom.collection import Submission, identify
from inventorylib.classroom.collection.archives import Refused, list_folder
from inventorylib.classroom.collection.choosing import choose
from inventorylib.classroom.collection.layouts import Owner
from inventorylib.classroom.collection.recognising import Expected
from inventorylib.classroom.course import CONFIG, SECRET, assignment_seed
from inventorylib.classroom.files import write_file
from inventorylib.classroom.grading.single import mark_one
from inventorylib.classroom.handout import installer_files, write_zip
from inventorylib.classroom.materials import files_under, template
from inventorylib.classroom.release import generate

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
