"""The feedback pages as one zip, named so that the LMS gives each to its student."""

import io
import re
import zipfile
from dataclasses import dataclass
from pathlib import Path

import nbformat
from bs4 import BeautifulSoup
from nbformat.v4 import new_code_cell, new_notebook, new_output

from inventory_course.grading.gradebook.database import open_book
from inventory_course.grading.gradebook.records import HandedIn, Records, exclusively
from inventory_course.grading.gradebook.standing import take_standing
from inventory_course.grading.master import Course
from inventory_course.grading.reports import pages
from inventory_course.messages import CourseError


@dataclass(frozen=True)
class Parcel:
    """The zip, how many students it serves, and who has a page that the LMS could not place."""

    content: bytes
    count: int
    left_out: list[str]


def pack_feedback(root: Path, assignment: str, lms: str) -> Parcel:
    """Bring the pages up to date with the marks, and pack those of students who have a score."""
    course, buffer, count, left_out = Course(root, assignment), io.BytesIO(), 0, []
    with exclusively(root), open_book(course) as book:
        standing, records = take_standing(course, book), Records(course.state)
        pages.write_all(course, standing)
        with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
            for row in standing.rows:
                if row.score is None or not row.version:
                    continue
                name = _file_name(records.get(row.student).handed_in, assignment, lms)
                if name is None:
                    left_out.append(row.student)
                    continue
                page = pages.feedback_paths(course, row.student)[0].read_bytes()
                archive.writestr(name, _as_notebook(page) if lms == "canvas" else page)
                count += 1
    if not count:
        raise CourseError(
            f"No graded submission came from a {lms.capitalize()} download with names, so it "
            "could not tell whose each page is. The pages are in feedback/, a folder a student."
        )
    return Parcel(buffer.getvalue(), count, left_out)


def _file_name(work: HandedIn, assignment: str, lms: str) -> str | None:
    """Both systems split a name at its underscores, so the student's own name must have none."""
    number = work.lms_ids.get(lms, "")
    who = "-".join(re.findall(r"[^\W\d_]+", work.name))[:40] or "student"
    if not number.isdecimal():
        return None
    if lms == "moodle":
        return f"{who}_{number}_assignsubmission_file_{assignment}-feedback.html"
    return f"{who}_{number}_{work.attempt}_feedback.ipynb" if work.attempt else None


def _as_notebook(page: bytes) -> bytes:
    """Canvas renames a returned file after the student's own upload, which is a notebook."""
    body = BeautifulSoup(page, "html.parser", from_encoding="utf-8").find_all("body")[0]
    shown = new_output("display_data", {"text/html": body.decode_contents()})
    cell = new_code_cell("# Your feedback is below. There is nothing to run.", outputs=[shown])
    kernel = {"name": "python3", "display_name": "Python 3"}  # or JupyterLab asks for one
    return nbformat.writes(new_notebook(cells=[cell], metadata={"kernelspec": kernel})).encode()
