"""``grades/term.csv``. It is worked out afresh on each run, and an edited one is kept."""

import csv
import io
from fractions import Fraction
from pathlib import Path

from inventory_course.files.atomic import write_file
from inventory_course.files.sheet import read_sheet, squash
from inventory_course.grading.gradebook import records
from inventory_course.grading.gradebook.grade_table import (
    Table,
    encoded,
    guarded,
    number,
    original_student,
    same_text,
    unguarded,
)
from inventory_course.grading.term.settings import ALL
from inventory_course.grading.term.totals import Term, Total, percent
from inventory_course.messages import CourseError, listed

OWN_COLUMNS = (
    *("student", "name", "id", "section"),
    *("points", "max_points", "so_far", "total", "status", "note"),
)


def table_of(term: Term, totals: list[Total]) -> Table:
    """The cells, by student and column."""
    groups = [g.name for g in term.groups if g.weight and g.name not in (*g.members, ALL)]

    def cells(total: Total) -> dict[str, str]:
        student = total.student
        return {
            "student": student.key,
            "name": student.name,
            "id": student.person.label if student.person else "",
            "section": student.section,
            **{name: _points(score.points) for name, score in total.scores.items()},
            **{f"{name} %": percent(total.groups.get(name)) for name in groups},
            "points": _points(total.points),
            "max_points": _points(total.max_points),
            "so_far": percent(total.so_far),
            "total": percent(total.total),
            "status": total.status,
            "note": " ".join([*total.doubts, *total.notes]),
        }

    return {total.student.key: cells(total) for total in totals}


def _points(points: Fraction | None) -> str:
    return number(None if points is None else float(points))


def write_table(root: Path, table: Table) -> list[str]:
    """Write the file, with any columns that the instructor added. Returns remarks."""
    path, memory_path = root / "grades" / "term.csv", root / ".grading" / "term.json"
    memory = records.load(memory_path)
    before = path.read_bytes() if path.is_file() else b""
    written: Table = memory.get("cells", {})
    # A column that was ever ours is not the instructor's, even in a copy that stayed open.
    ours = list(dict.fromkeys([*memory.get("columns", []), *next(iter(table.values()))]))
    saved = _read(path, {*written, *table}) if before and written else {}
    added = list({title: None for cells in saved.values() for title in cells if title not in ours})
    is_edited = before and records.digest_of([before]) != memory.get("digest")
    remarks = []
    # What was typed for a student whose key has changed since can be found only in the copy.
    if is_edited or (added and saved.keys() - table.keys()):
        copy = records.keep_edited(path, before)
        remarks.append(f"term.csv as you saved it is kept: {copy}")
        remarks += _about_changes(saved, written)
    rows = [cells | {t: saved.get(s, {}).get(t, "") for t in added} for s, cells in table.items()]
    text = io.StringIO()
    csv.writer(text).writerows(map(guarded, line) for line in (rows[0], *map(dict.values, rows)))
    content = encoded(text.getvalue())
    try:
        write_file(path, content)
    except PermissionError:
        raise CourseError(
            "grades/term.csv is OUT OF DATE: it is read-only, or open in another program such as "
            "Excel. No grade is lost. Close it, and run this command again."
        ) from None
    digest = records.digest_of([content])
    records.save(memory_path, {"digest": digest, "columns": ours, "cells": table})
    return remarks


def _read(path: Path, students: set[str]) -> Table:
    """As much as can be read. The whole file is kept in any case."""
    try:
        sheet = read_sheet(path, lambda titles: "student" in map(squash, titles))
        keys = [unguarded(sheet.get(row, sheet.column("student"))) for row in sheet.rows]
        absent = students - set(keys)
        return {
            key if key in students else original_student(path, key, absent): {
                unguarded(title): unguarded(sheet.get(row, column))
                for column, title in enumerate(sheet.header)
                if title
            }
            for key, row in zip(keys, sheet.rows, strict=True)
            if key
        }
    except CourseError:
        return {}


def _about_changes(saved: Table, written: Table) -> list[str]:
    changed = [
        f"{column} of {student}"
        for student, cells in saved.items()
        for column, text in written.get(student, {}).items()
        if column not in ("student", "id", "note")
        and not same_text(cells.get(column, text).replace(",", "."), text.replace(",", "."))
    ]
    changed += [f"the row {student}" for student in saved if student not in written]
    if not changed:
        return []
    return [
        f"What you typed there is NOT in the totals: {listed(changed, 5)}. Type a score in the "
        "assignment's own file in grades/, and a rule in term.toml."
    ]
