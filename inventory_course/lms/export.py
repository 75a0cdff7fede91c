"""Put scores into a file that an LMS imports."""

import csv
import io
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path

from inventory_course.files.delimited import split_cells, spreadsheet_text
from inventory_course.files.sheet import ROUNDED_ID, Sheet, squash
from inventory_course.lms.base import LMS, Author, read_number
from inventory_course.lms.placing import find_rows, list_people, with_ids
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
    authors: Mapping[str, Author] | None = None,
    column: str | None = None,
    scale: bool = False,
    overwrite: bool = False,
) -> Export:
    """The sheet that the instructor downloaded, with the scores in and other assignments out."""
    roster, system = read_roster(path), SYSTEMS[lms]
    sheet = roster.sheet
    if not sheet.text:
        raise CourseError(f"{path} is an Excel workbook. Use the CSV file that the LMS gives.")
    grade_column = _grade_column(sheet, system, assignment, column)
    stated = system.stated_maximum(sheet, grade_column)
    out_of = read_number(stated)
    remarks = [f"Filled in the column “{sheet.header[grade_column]}”."]
    if scale and not (out_of and max_score):
        raise CourseError(f"{path} does not say what that column is out of. Leave out --scale.")
    factor = out_of / max_score if scale and out_of else 1
    places, unmatched = find_rows(with_ids(scores, authors, lms), roster, lms)
    _refuse_changed_ids(roster, unmatched)
    if not places:
        raise CourseError(
            f"None of the students ({listing(scores)}) is in {path}. "
            "Download the sheet from the same course and assignment as the submissions."
            + _about_anonymous(unmatched)
        )
    comma = _has_decimal_comma(stated, sheet)
    kept, skipped = [], defaultdict(list)
    for student, label, person in places:
        row, score = sheet.rows[person.row], _spell(scores[student] * factor)
        present = sheet.get(row, grade_column)
        if (held := read_number(present)) is not None and abs(held - float(score)) < 0.00501:
            continue  # An LMS keeps two decimals.
        if reason := system.why_skipped(sheet, person, grade_column, float(score)):
            skipped[reason].append(label)
        elif overwrite or squash(re.sub(r"\(.*\)", "", present)) in _NO_GRADE:
            sheet.set(row, grade_column, score.replace(".", ",") if comma else score)
        else:
            kept.append(f"{label} ({present}, not {score})")
    for reason, labels in skipped.items():
        remarks.append(f"Left out {listing(labels)}, whom {system.name} would skip: {reason}.")
    if out_of is not None and out_of != max_score and not scale:
        remarks.append(
            f"The LMS marks it out of {out_of:g}, and {assignment} is out of {max_score:g}. "
            "The points were not converted; add --scale to convert them."
        )
    if kept:
        remarks.append(f"Kept the LMS's own grade of {listing(kept)}. --overwrite replaces it.")
    if unmatched:
        remarks.append(
            f"No single row of the sheet fits {listing(unmatched)}. Enter them by hand."
            + _about_anonymous(unmatched)
        )
    content = _without_columns(sheet, system.columns_to_drop(sheet, grade_column))
    return Export(content, len(places) - len(kept) - sum(map(len, skipped.values())), remarks)


def new_sheet(
    lms: str,
    assignment: str,
    scores: Mapping[str, float],
    max_score: float,
    *,
    authors: Mapping[str, Author] | None = None,
) -> Export:
    """A sheet made from the ids in the download alone."""
    shares = list_people(with_ids(scores, authors, lms), lms)
    people = {label: person for label, (person, _) in shares.items()}
    score_of = {label: scores[student] for label, (_, student) in shares.items()}
    sheet = SYSTEMS[lms].new_sheet(assignment, _spell(max_score), people)
    left_out = [student for student in people if student not in sheet.rows]
    if not sheet.rows:
        raise CourseError(
            f"These submissions carry no {SYSTEMS[lms].name} ids."
            + (
                _about_anonymous(left_out)
                or " Download the gradebook or the grading worksheet from there, and give it with "
                "--sheet FILE."
            )
        )
    buffer = io.StringIO()
    body = [[*map(spreadsheet_text, row), _spell(score_of[s])] for s, row in sheet.rows.items()]
    csv.writer(buffer).writerows(sheet.headers + body)
    remarks = [sheet.remark]
    if guessed := [student for student in sheet.rows if people[student].id_is_guess]:
        remarks.append(
            f"The numbers that end these names were taken for {SYSTEMS[lms].name} ids: "
            f"{listing(guessed)}. If they are not, do not upload the file, and use --sheet."
        )
    ids = Counter(people[student].lms_ids.get(lms) for student in sheet.rows)
    if twice := [s for s in sheet.rows if (i := people[s].lms_ids.get(lms)) and ids[i] > 1]:
        remarks.append(f"One person has two rows, for {listing(twice)}. Delete the wrong one.")
    if left_out:
        remarks.append(
            f"No id for {listing(left_out)}. Enter them by hand.{_about_anonymous(left_out)}"
        )
    return Export(buffer.getvalue().encode(), len(sheet.rows), remarks)


def listing(names: Iterable[str]) -> str:
    """Up to 20 names, for a sentence."""
    return listed(names, most=20)


def _about_anonymous(students: list[str]) -> str:
    if not any(student.startswith("anon_") for student in students):
        return ""
    return (
        " An anonymous download does not say who the students are. Once the LMS shows the names, "
        "download the submissions again and give them to `grade`. Your marks are kept."
    )


def _without_columns(sheet: Sheet, dropped: set[int]) -> bytes:
    """The filled sheet, with every other cell and each line's end spelt as it was."""
    text = sheet.encoding.decode(sheet.to_bytes(), "surrogateescape")
    pieces, position = [], 0
    for row in filter(None, split_cells(text, sheet.delimiter)):
        cells = (text[cell.start : cell.end] for i, cell in enumerate(row) if i not in dropped)
        pieces += [text[position : row[0].start], sheet.delimiter.join(cells)]
        position = row[-1].end
    text = "".join(pieces) + text[position:]
    return sheet.encoding.mark + text.encode(sheet.encoding.name, "surrogateescape")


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
