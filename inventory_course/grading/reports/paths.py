"""Where the pages go."""

from pathlib import Path

from inventory_course.grading.master import Course


def report_path(course: Course) -> Path:
    return course.root / "grades" / f"{course.assignment}-report.html"


def sections_folder(course: Course) -> Path:
    return course.root / "grades" / f"{course.assignment}-sections"


def section_reports(course: Course) -> list[Path]:
    """The reports on single sections that are there now."""
    return sorted(sections_folder(course).glob("*-report.html"))


def feedback_paths(course: Course, student: str) -> list[Path]:
    """A student's page goes under each notebook's name, by which nbgrader's exchange returns it."""
    return [course.folder("feedback", student) / f"{master.name}.html" for master in course.masters]
