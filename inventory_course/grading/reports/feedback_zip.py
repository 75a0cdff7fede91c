"""The feedback pages as one zip, named so that the LMS gives each to its student."""

import io
import zipfile
from dataclasses import dataclass, replace
from pathlib import Path

from inventory_course.grading.gradebook.database import open_gradebook
from inventory_course.grading.gradebook.intake import work_on_record
from inventory_course.grading.gradebook.plain_rows import spare_rows
from inventory_course.grading.gradebook.records import HandedIn, exclusively
from inventory_course.grading.gradebook.standing import take_standing
from inventory_course.grading.master import Course
from inventory_course.grading.reports import pages
from inventory_course.lms.base import LMS, Owner
from inventory_course.messages import CourseError


@dataclass(frozen=True)
class Parcel:
    """The zip, how many students it serves, and who has a page that the LMS could not place."""

    content: bytes
    count: int
    left_out: list[str]


def pack_feedback(root: Path, assignment: str, lms: LMS) -> Parcel:
    """Bring the pages up to date with the marks, and pack those of students who have a score."""
    course, buffer, count, left_out = Course(root, assignment), io.BytesIO(), 0, []
    with exclusively(root), open_gradebook(course) as book:
        standing, works = take_standing(course, book), work_on_record(course)
        spare = spare_rows(works)
        pages.write_all(course, standing)
        with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
            for row in standing.rows:
                if row.score is None or not row.version or row.student in spare:
                    continue
                work = works.get(row.student, HandedIn())
                ids = work.members if lms.key in work.lms_ids else {}
                ids = ids or {work.lms_ids.get(lms.key, ""): work.name}
                whose = Owner(row.student, lms=lms.key, attempt=work.attempt, folder=work.folder)
                owners = (replace(whose, name=name, lms_id=i) for i, name in ids.items())
                names = list(filter(None, (lms.feedback_name(o, assignment) for o in owners)))
                if not names:
                    left_out.append(row.student)
                for name in names:
                    page = pages.feedback_paths(course, row.student)[0].read_bytes()
                    archive.writestr(name, lms.feedback_file(page))
                    count += 1
    if not count:
        raise CourseError(
            f"No graded submission came from a {lms.name} download with names, so it "
            "could not tell whose each page is. The pages are in feedback/, a folder a student."
        )
    return Parcel(buffer.getvalue(), count, left_out)
