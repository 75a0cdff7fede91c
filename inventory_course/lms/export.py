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
from inventory_course.lms.base import LMS, Author, NewSheet, read_number
from inventory_course.lms.namesakes import Match, match_by_name
from inventory_course.lms.placing import find_rows, list_people, possible_teams, with_ids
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
    everyone = (authors or {}).values()
    by_name = match_by_name(everyone, roster)
    places, unmatched = find_rows(with_ids(scores, authors, lms), roster, lms, by_name, everyone)
    doubts = _about_names(by_name, scores)
    _refuse_changed_ids(roster, unmatched)
    if not places and by_name and not any(person.name for person in roster.people):
        raise CourseError(
            f"{path} has no names, and the submissions are known by name only. Export the sheet "
            "again with the columns First Name and Last Name."
        )
    if not places:
        advice = "Download the sheet from the same course and assignment as the submissions."
        raise CourseError(
            f"None of the students ({listing(scores)}) has a row of their own in {path}. "
            + (" ".join(doubts) or advice + _about_anonymous(unmatched))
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
    remarks += doubts
    content = _without_columns(sheet, system.columns_to_drop(sheet, grade_column))
    return Export(content, len(places) - len(kept) - sum(map(len, skipped.values())), remarks)


def new_sheet(
    lms: str,
    assignment: str,
    scores: Mapping[str, float],
    max_score: float,
    *,
    authors: Mapping[str, Author] | None = None,
    roster: Roster | None = None,
) -> Export:
    """A sheet made from the ids in the download, or in the roster if the LMS takes only those."""
    system = SYSTEMS[lms]
    if roster and system.sheet_lacks_id:
        export = _from_roster(lms, assignment, scores, max_score, authors, roster)
        if export is not None:
            return export
    shares = list_people(with_ids(scores, authors, lms), lms)
    people = {label: person for label, (person, _) in shares.items()}
    score_of = {label: scores[student] for label, (_, student) in shares.items()}
    if system.numbers_teams and (teams := possible_teams(people.values(), roster)):
        raise CourseError(
            f"“{teams[0]}” may be a team. {system.name} would take a team's number for a "
            "student's, and give the grade to someone else. Download the grading worksheet, "
            "which says who is who, and give it with --sheet FILE."
        )
    sheet = system.new_sheet(assignment, _spell(max_score), people)
    left_out = [student for student in people if student not in sheet.rows]
    if system.sheet_lacks_id and not sheet.rows:
        raise CourseError(
            f"{system.name} needs each student's username or ID, and neither the submissions "
            "nor a roster give them. Export the grades from there, with the students' names, and "
            "give that file with --sheet FILE."
        )
    if not sheet.rows:
        raise CourseError(
            f"These submissions carry no {system.name} ids."
            + (
                _about_anonymous(left_out)
                or " Download the gradebook or the grading worksheet from there, and give it with "
                "--sheet FILE."
            )
        )
    remarks = [sheet.remark]
    guessed = [student for student in sheet.rows if people[student].id_is_guess]
    if guessed and not system.sheet_lacks_id:
        remarks.append(
            f"The numbers that end these names were taken for {system.name} ids: "
            f"{listing(guessed)}. If they are not, do not upload the file, and use --sheet."
        )
    ids = Counter(people[student].lms_ids.get(lms) for student in sheet.rows)
    if twice := [s for s in sheet.rows if (i := people[s].lms_ids.get(lms)) and ids[i] > 1]:
        remarks.append(f"One person has two rows, for {listing(twice)}. Delete the wrong one.")
    if left_out:
        remarks.append(
            f"No id for {listing(left_out)}. Enter them by hand.{_about_anonymous(left_out)}"
        )
    return Export(_content(sheet, score_of), len(sheet.rows), remarks)


def _from_roster(
    lms: str,
    assignment: str,
    scores: Mapping[str, float],
    max_score: float,
    authors: Mapping[str, Author] | None,
    roster: Roster,
) -> Export | None:
    everyone = (authors or {}).values()
    by_name = match_by_name(everyone, roster)
    places, left_out = find_rows(with_ids(scores, authors, lms), roster, lms, by_name, everyone)
    people = {place.label: place.person for place in places}
    sheet = SYSTEMS[lms].sheet_from_roster(assignment, _spell(max_score), roster.sheet, people)
    if sheet is None or not sheet.rows:
        return None
    remarks = [sheet.remark]
    if left_out := left_out + [label for label in people if label not in sheet.rows]:
        remarks.append(f"The roster gives no id for {listing(left_out)}. Enter them by hand.")
    content = _content(sheet, {place.label: scores[place.student] for place in places})
    return Export(content, len(sheet.rows), remarks + _about_names(by_name, scores))


def _content(sheet: NewSheet, scores: Mapping[str, float]) -> bytes:
    buffer = io.StringIO()
    writer = csv.writer(buffer)
    writer.writerows(sheet.headers)
    for student, row in sheet.rows.items():
        writer.writerow([*map(spreadsheet_text, row), _spell(scores[student]), *sheet.after_score])
    return buffer.getvalue().encode()


def _about_names(by_name: Mapping[str, Match], scores: Mapping[str, float]) -> list[str]:
    return [f"{s}: {match.remark}" for s, match in by_name.items() if match.remark and s in scores]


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
