"""Put scores into a file that an LMS imports."""

import csv
import io
import re
from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path

from inventory_course.files.delimited import spreadsheet_text
from inventory_course.files.sheet import ROUNDED_ID, Sheet, squash
from inventory_course.lms.base import LMS, Person, read_number, split_keys
from inventory_course.lms.roster import Roster, read_roster, unpadded
from inventory_course.lms.systems import SYSTEMS
from inventory_course.messages import CourseError, listed

_NO_GRADE = ("", "needsgrading", "inprogress")


@dataclass(frozen=True)
class Export:
    """A file for the LMS."""

    content: bytes
    count: int
    """How many scores it holds."""
    remarks: list[str]


def fill_sheet(
    path: Path,
    lms: str,
    assignment: str,
    scores: Mapping[str, float],
    max_score: float,
    *,
    column: str | None = None,
    scale: bool = False,
    overwrite: bool = False,
) -> Export:
    """The sheet that the instructor downloaded, with the scores in and no other byte changed."""
    roster = read_roster(path)
    sheet = roster.sheet
    if not sheet.text:
        raise CourseError(f"{path} is an Excel workbook. Use the CSV file that the LMS gives.")
    grade_column = _grade_column(sheet, SYSTEMS[lms], assignment, column)
    stated = SYSTEMS[lms].stated_maximum(sheet, grade_column)
    out_of = read_number(stated)
    remarks = [f"Filled in the column “{sheet.header[grade_column]}”."]
    if scale and not (out_of and max_score):
        raise CourseError(f"{path} does not say what that column is out of. Leave out --scale.")
    if out_of is not None and out_of != max_score and not scale:
        remarks.append(
            f"The LMS marks it out of {out_of:g}, and {assignment} is out of {max_score:g}. "
            "The points were written as they are; add --scale to convert them."
        )
    factor = out_of / max_score if scale and out_of else 1
    matches, unmatched = _match(scores, roster, lms)
    _refuse_changed_ids(roster, unmatched)
    if not matches:
        raise CourseError(
            f"None of the students ({listing(scores)}) is in {path}. "
            "Download the sheet from the same course and assignment as the submissions."
        )
    comma = _has_decimal_comma(stated, sheet)
    kept = []
    for student, person in matches.items():
        row, score = sheet.rows[person.row], _spell(scores[student] * factor)
        present = sheet.get(row, grade_column)
        if (held := read_number(present)) is not None and abs(held - float(score)) < 0.00501:
            continue  # An LMS keeps two decimals.
        if overwrite or squash(re.sub(r"\(.*\)", "", present)) in _NO_GRADE:
            sheet.set(row, grade_column, score.replace(".", ",") if comma else score)
        else:
            kept.append(f"{student} ({present}, not {score})")
    if kept:
        remarks.append(f"Kept the LMS's own grade of {listing(kept)}. --overwrite replaces it.")
    if unmatched:
        remarks.append(f"No single row of the sheet fits {listing(unmatched)}. Enter them by hand.")
    return Export(sheet.to_bytes(), len(matches) - len(kept), remarks)


def new_sheet(lms: str, assignment: str, scores: Mapping[str, float], max_score: float) -> Export:
    """A sheet made from the ids in the download alone."""
    sheet = SYSTEMS[lms].new_sheet(assignment, _spell(max_score), scores.keys())
    if not sheet.rows:
        raise CourseError(
            f"These submissions carry no {SYSTEMS[lms].name} ids. Download the gradebook or the "
            "grading worksheet from there, and give it with --sheet FILE."
        )
    buffer = io.StringIO()
    body = [[*map(spreadsheet_text, row), _spell(scores[s])] for s, row in sheet.rows.items()]
    csv.writer(buffer).writerows(sheet.headers + body)
    remarks = [sheet.remark]
    if left_out := [student for student in scores if student not in sheet.rows]:
        remarks.append(f"No id for {listing(left_out)}. Enter them by hand.")
    return Export(buffer.getvalue().encode(), len(sheet.rows), remarks)


def listing(names: Iterable[str]) -> str:
    """Up to 20 names, for a sentence."""
    return listed(names, most=20)


def _match(
    students: Collection[str], roster: Roster, lms: str
) -> tuple[dict[str, Person], list[str]]:
    """The person of each student who alone fits a row, and the other students."""
    keys = split_keys(students)
    people = {}
    for student in students:
        name, lms_id = keys.get(student, (student, ""))
        person = roster.by_id(student) or roster.by_id(lms_id, lms)
        if person is None and (namesake := roster.by_name(name)):
            # Where both have an id and the ids differ, the same name is somebody else.
            person = None if lms_id and lms in namesake.lms_ids else namesake
        if person is not None:
            people[student] = person
    claims = Counter(person.row for person in people.values())
    matches = {student: person for student, person in people.items() if claims[person.row] == 1}
    return matches, [student for student in students if student not in matches]


def _refuse_changed_ids(roster: Roster, unmatched: list[str]) -> None:
    cells = (cell.value for row in roster.sheet.rows for cell in row)
    ids = (text for person in roster.people for text in person.identifiers)
    shortened = {unpadded(student) for student in unmatched} - set(unmatched)
    if changed := [*filter(ROUNDED_ID.fullmatch, cells), *(i for i in ids if i in shortened)]:
        raise CourseError(
            f"A spreadsheet has changed IDs in {roster.sheet.path} to the likes of {changed[0]}, "
            "which the LMS would not know. Download the sheet again, and use it without saving it "
            "from Excel."
        )


def _grade_column(sheet: Sheet, lms: LMS, assignment: str, wanted: str | None) -> int:
    found = lms.grade_columns(sheet, assignment, wanted)
    if len(found) == 1:
        return found[0]
    titles = lms.grade_titles(sheet)
    if not titles:
        raise CourseError(
            f"{sheet.path} has no grade column as {lms.name} writes them. Make the "
            "assignment there first, and download the sheet again; or check --to."
        )
    raise CourseError(
        f"Which column of {sheet.path} is for {assignment}? Name it with --column. There are: "
        + listing(f"“{sheet.header[i]}”" for i in titles)
    )


def _has_decimal_comma(stated: str, sheet: Sheet) -> bool:
    """Going by the maximum, or where that is whole, by the sheet's other numbers."""
    texts = [stated, *(cell.value for row in sheet.rows for cell in row)]
    marks = (re.fullmatch(r"\d[\d.,'\s]*?([.,])(?:\d\d?|\d{4,5})", text) for text in texts)
    return next((m[1] == "," for m in marks if m and read_number(m[0]) is not None), False)


def _spell(score: float) -> str:
    return f"{score:.4f}".rstrip("0").rstrip(".")
