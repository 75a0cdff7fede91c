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
from inventory_course.grading.collect.recognising import Expected
from inventory_course.grading.marking import mark_one
from inventory_course.grading.master import Course, Master
from inventory_course.lms.base import Owner
from inventory_course.messages import listed
from inventory_course.workspace.handout import installer_files, write_zip
from inventory_course.workspace.instructor import CONFIG, SECRET, assignment_seed
from inventory_course.workspace.materials import files_under, template
from inventory_course.workspace.release import generate

AFTERWARDS = "after_published"
"""Students see no score until then, so that resubmitting does not probe the hidden tests."""
REVIEW = "Needs review by the instructor"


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
    course = Course(root, assignment)
    with tempfile.TemporaryDirectory() as store:
        found = [_find(course, m, autograder / "submission", Path(store)) for m in course.masters]
        results = _results(course, found)
    results |= {"output_format": "text", "stdout_visibility": "hidden"}
    write_file(autograder / "results" / "results.json", json.dumps(results, indent=1).encode())


def _find(course: Course, master: Master, folder: Path, store: Path) -> Submission:
    try:
        files = [(Owner(""), entry) for entry in list_folder(folder)]
    except Refused as error:
        return Submission("", problem=f"The submission {error}.")
    found = choose("", files, Expected(course.assignment, master.released), store)
    [submission], _ = identify([found], ids=any(s.name == "student-id" for s in master.slots))
    return submission


def _results(course: Course, found: list[Submission]) -> dict[str, Any]:
    if not any(one.original for one in found):
        # Gradescope demands a score. The student sees this at once, and can hand in again.
        wanted = listed(f"{master.name}.ipynb" for master in course.masters)
        return {
            "score": 0,
            "output": f"{found[0].problem}\nHand in {wanted} itself, and try again.",
        }
    received = listed(one.filename for one in found if one.original)
    output = [f"Received {received}. Scores show when your instructor publishes them."]
    tests: list[dict[str, Any]] = []
    doubts: list[str] = []
    notices: list[str] = []
    for position, (master, one) in enumerate(zip(course.masters, found, strict=True)):
        flags = one.flags if one.original else [f"{master.name}.ipynb was not found, and got 0."]
        notebook = one.notebook() if one.original else master.released
        marked = mark_one(
            course.root,
            course.assignment,
            notebook,
            position=position,
            files=one.files,
            say=notices.append,
        )
        output += [*flags, *one.repairs, *marked.notes]
        # The marker's doubts may tell of points, so the student does not see them at once.
        doubts += [*flags, *marked.doubts]
        tests += [
            _test(part.title or part.name, part.message, part.points, part.max_points)
            for part in marked.parts
            if part.points is not None
        ]
    if doubts:
        tests.insert(0, _test(REVIEW, "\n".join(doubts)) | {"status": "failed"})
    if notices:
        notice = _test("Notice for the instructor", "\n".join(dict.fromkeys(notices)))
        tests.append(notice | {"visibility": "hidden"})
    for line in dict.fromkeys([*notices, *(f"{REVIEW}: {doubt}" for doubt in doubts)]):
        print(line)  # Gradescope shows what is printed to the instructor alone.
    return {"output": "\n".join(output), "tests": tests}


def _test(name: str, output: str, score: float = 0, max_score: float = 0) -> dict[str, Any]:
    shown = {"name": name, "output": output, "visibility": AFTERWARDS}
    return shown | {"score": score, "max_score": max_score}
