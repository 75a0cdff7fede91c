"""Writes each student's feedback page, and the class report. All are single files, read offline."""

from inventory_course.files.atomic import write_file
from inventory_course.grading.gradebook.database import Entry
from inventory_course.grading.gradebook.records import Records
from inventory_course.grading.gradebook.regrades import Regrade, Regrades
from inventory_course.grading.gradebook.standing import Standing
from inventory_course.grading.master import Course
from inventory_course.grading.reports.class_report import ClassReport
from inventory_course.grading.reports.feedback import as_marked, feedback_page
from inventory_course.grading.reports.paths import feedback_paths, report_path, section_reports
from inventory_course.grading.reports.questions import Questions

__all__ = ["feedback_paths", "report_path", "withdraw", "write_all"]


def withdraw(course: Course, students: list[str]) -> None:
    """Remove the pages that show scores which are about to be replaced."""
    feedback = (page for student in students for page in feedback_paths(course, student))
    for page in (report_path(course), *section_reports(course), *feedback):
        page.unlink(missing_ok=True)


def write_all(course: Course, standing: Standing, regrade: Regrade | None = None) -> None:
    """Write every page from the marks as they stand. ``regrade`` is one that is not on file yet."""
    records, questions = Records(course.state), Questions(course)
    regrades = [*Regrades.of(course).past, *([regrade] if regrade else [])]
    report = ClassReport(course, standing.rows, regrades)
    for row in standing.rows:
        if not row.version:  # nothing was handed in, or only plain nbgrader has seen it
            continue
        record = records.get(row.student)
        entry = standing.entries.get(row.student, Entry())
        parts, notes, asked = [], [], {}
        if record.result and row.auto_score is not None:
            parts, asked = as_marked(record.result.parts, entry), questions.of(record)
            notes = record.handed_in.repairs + record.result.repairs
            report.add(row.student, parts, asked)
        page = feedback_page(course, row, parts, asked, notes, entry)
        for path in feedback_paths(course, row.student):
            write_file(path, page)
        for name in ("timestamp.txt", "submission_secret.txt"):  # for `nbgrader release_feedback`
            if (label := course.folder("submitted", row.student) / name).is_file():
                write_file(course.folder("feedback", row.student) / name, label.read_bytes())
    report.write()
