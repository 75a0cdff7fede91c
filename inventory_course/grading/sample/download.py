"""A generated class, packed as Canvas would pack it."""

import csv
import io
import json
import random
import zipfile
from collections.abc import Sequence
from pathlib import Path

from inventory_course.grading.sample.answers import Generator
from inventory_course.grading.sample.mishaps import Mishap

_NO_MISHAP = Mishap("", lambda notebook: None, "graded")
_SECTIONS = "ABC"


def write_class(
    generator: Generator, target: Path, ordinary: int, mishaps: Sequence[Mishap] = ()
) -> bytes:
    """Write the zip, and return a roster that also has one student who handed in nothing."""
    roster = io.StringIO()
    rows = csv.writer(roster)
    rows.writerow(["name", "canvas id", "student id", "section"])

    def enrol(number: int, remark: str) -> str:
        student_id = f"gen{number:03}"
        name = f"Generated {number:02} ({remark})" if remark else f"Generated {number:02}"
        rows.writerow([name, 1000 + number, student_id, _SECTIONS[(number - 1) % len(_SECTIONS)]])
        return student_id

    with zipfile.ZipFile(target, "x", zipfile.ZIP_DEFLATED) as archive:
        for number, mishap in enumerate([_NO_MISHAP] * ordinary + list(mishaps), start=1):
            student_id = enrol(number, mishap.title)
            skill = random.Random(number).triangular(0.1, 1, 0.85) if number <= ordinary else 1
            notebook = generator.notebook(student_id if mishap.types_id else "", skill)
            content = mishap.happen(notebook) or json.dumps(notebook, indent=1).encode()
            name = mishap.filename.format(generator.assignment)
            late = "_LATE" if number % 11 == 0 else ""
            archive.writestr(f"generated{number:02}{late}_{1000 + number}_{number}_{name}", content)
    enrol(ordinary + len(mishaps) + 1, "nothing handed in")
    return roster.getvalue().encode()
