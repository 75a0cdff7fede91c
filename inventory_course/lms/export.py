"""Put scores into a file that Canvas, Moodle or Blackboard imports."""

import csv
import io
import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path

from inventory_course.files.delimited import spreadsheet_text
from inventory_course.files.sheet import ROUNDED_ID, Sheet, squash
from inventory_course.lms.roster import Person, Roster, is_moodle_worksheet, read_roster, unpadded
from inventory_course.messages import CourseError, listed

_KEY = re.compile(r"(?P<name>.*)_(?P<id>\d+)")
_GRADE_TITLE = {"canvas": re.compile(r"(.*) \(\d+\)"), "blackboard": re.compile(r"(.*?) *\|\d+")}
_MOODLE_GRADE = "Grade Bewertung Note Calificación Valutazione Cijfer Nota Ocena Оценка 成绩 評点"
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
    index = _grade_column(sheet, lms, assignment, column)
    stated = _stated_maximum(sheet, lms, index)
    out_of = _number(stated)
    remarks = [f"Filled in the column “{sheet.header[index]}”."]
    if scale and not (out_of and max_score):
        raise CourseError(f"{path} does not say what that column is out of. Leave out --scale.")
    if out_of is not None and out_of != max_score and not scale:
        remarks.append(
            f"The LMS marks it out of {out_of:g}, and {assignment} is out of {max_score:g}. "
            "The points were written as they are; add --scale to convert them."
        )
    factor = out_of / max_score if scale and out_of else 1
    matches, unmatched = _match(scores, roster, lms)
    ids = (text for person in roster.people for text in person.identifiers)
    shortened = {unpadded(student) for student in unmatched} - set(unmatched)
    cells = (cell.value for row in sheet.rows for cell in row)
    if damaged := [*filter(ROUNDED_ID.fullmatch, cells), *(i for i in ids if i in shortened)]:
        raise CourseError(
            f"A spreadsheet has changed IDs in {path} to the likes of {damaged[0]}, which the LMS "
            "would not know. Download the sheet again, and use it without saving it from Excel."
        )
    if not matches:
        raise CourseError(
            f"None of the students ({listing(scores)}) is in {path}. "
            "Download the sheet from the same course and assignment as the submissions."
        )
    comma = _has_decimal_comma(stated, sheet)
    kept = []
    for student, person in matches.items():
        row, score = sheet.rows[person.row], _spell(scores[student] * factor)
        present = sheet.get(row, index)
        if (held := _number(present)) is not None and abs(held - float(score)) < 0.00501:
            continue  # An LMS keeps two decimals.
        if overwrite or squash(re.sub(r"\(.*\)", "", present)) in _NO_GRADE:
            sheet.set(row, index, score.replace(".", ",") if comma else score)
        else:
            kept.append(f"{student} ({present}, not {score})")
    if kept:
        remarks.append(f"Kept the LMS's own grade of {listing(kept)}. --overwrite replaces it.")
    if unmatched:
        remarks.append(f"No single row of the sheet fits {listing(unmatched)}. Enter them by hand.")
    return Export(sheet.to_bytes(), len(matches) - len(kept), remarks)


def new_sheet(lms: str, assignment: str, scores: Mapping[str, float], max_score: float) -> Export:
    """A sheet made from the ids in the download alone."""
    keys, out_of = _split_keys(scores), _spell(max_score)
    remark = "The import makes a new column, unless one has this title. See --sheet."
    if lms == "canvas":
        top = [["Student", "ID", "SIS User ID", "SIS Login ID", "Section", assignment]]
        top.append(["Points Possible", "", "", "", "", out_of])
        rows = {s: [*keys[s], "", "", ""] if s in keys else [s, "", "", s, ""] for s in scores}
        rows = {s: row for s, row in rows.items() if not s.startswith("anon_")}
    elif lms == "moodle":
        top = [["Identifier", "Full name", "Last modified (grade)", "Grade"]]
        rows = {s: [f"Participant {number}", name, ""] for s, (name, number) in keys.items()}
        remark = "Its headers suit Moodle in English only. See --sheet."
    else:
        title = f"{assignment} [Total Pts: {out_of} Score]"
        top = [["Last Name", "First Name", "Username", "Student ID", title]]
        rows = {student: ["", "", student, ""] for student in scores}
    if not rows:
        raise CourseError(
            f"These submissions carry no {lms.capitalize()} ids. Download the gradebook or the "
            "grading worksheet from there, and give it with --sheet FILE."
        )
    buffer = io.StringIO()
    body = [[*map(spreadsheet_text, row), _spell(scores[s])] for s, row in rows.items()]
    csv.writer(buffer).writerows(top + body)
    left = [student for student in scores if student not in rows]
    remarks = [remark, *([f"No id for {listing(left)}. Enter them by hand."] if left else [])]
    return Export(buffer.getvalue().encode(), len(rows), remarks)


def listing(names: Iterable[str]) -> str:
    """Up to 20 names, for a sentence."""
    return listed(names, most=20)


def _split_keys(students: Iterable[str]) -> dict[str, tuple[str, str]]:
    """The name and the id in each key, if the class came from Canvas or Moodle."""
    students = list(students)
    keys = {s: (m["name"], m["id"]) for s in students if (m := _KEY.fullmatch(s))}
    return keys if 2 * len(keys) >= len(students) else {}


def _match(
    students: Iterable[str], roster: Roster, lms: str
) -> tuple[dict[str, Person], list[str]]:
    keys = _split_keys(students)
    claims: dict[int, list[tuple[str, Person]]] = defaultdict(list)
    for student in students:
        name, number = keys.get(student, (student, ""))
        person = roster.by_id(student) or roster.by_id(number, lms)
        if person is None and (namesake := roster.by_name(name)):
            # Where both have an id and the ids differ, the same name is somebody else.
            person = None if number and lms in namesake.lms_ids else namesake
        if person is not None:
            claims[person.row].append((student, person))
    matches = dict(claim[0] for claim in claims.values() if len(claim) == 1)
    return matches, [student for student in students if student not in matches]


def _grade_column(sheet: Sheet, lms: str, assignment: str, wanted: str | None) -> int:
    if lms == "moodle":
        if not is_moodle_worksheet(sheet):
            raise CourseError(
                f"{sheet.path} is not Moodle's grading worksheet. On the assignment's "
                "submissions page, choose “Download grading worksheet”."
            )
        titles = dict(enumerate(sheet.header))
        index = sheet.column(*([wanted] if wanted else _MOODLE_GRADE.split()))
        found = [] if index is None else [index]
    else:
        matches = enumerate(map(_GRADE_TITLE[lms].fullmatch, sheet.header))
        titles = {i: m[1].partition(" [")[0] for i, m in matches if m}
        if wanted:
            found = [
                i
                for i, whole in enumerate(sheet.header)
                if squash(wanted) in (squash(whole), squash(titles.get(i, whole)))
            ]
        else:
            found = _titles_of(assignment, titles)
    if len(found) == 1:
        return found[0]
    if not titles:
        raise CourseError(
            f"{sheet.path} has no grade column as {lms.capitalize()} writes them. Make the "
            "assignment there first, and download the sheet again; or check --to."
        )
    raise CourseError(
        f"Which column of {sheet.path} is for {assignment}? Name it with --column. There are: "
        + listing(f"“{sheet.header[i]}”" for i in titles)
    )


def _titles_of(assignment: str, titles: Mapping[int, str]) -> list[int]:
    """The columns named after the assignment, or the only one if it is not plainly another's."""
    words = re.findall(r"[^\W\d_]+|\d+", assignment)
    spelt = r"[\W_]*0?".join("(?:ps|problem set)" if w == "ps" else re.escape(w) for w in words)
    named = [i for i, title in titles.items() if re.search(rf"(?i)\b{spelt}(?![^\W_])", title)]
    if not named and len(titles) == 1:
        numbers = set(map(int, re.findall(r"\d+", " ".join(titles.values()))))
        if numbers <= {int(word) for word in words if word.isdecimal()}:
            return list(titles)
    return named


def _stated_maximum(sheet: Sheet, lms: str, index: int) -> str:
    """What the LMS says the column is out of, as it spells the number."""
    if lms == "blackboard":
        return "".join(re.findall(r"\[[^]\d]*(\d[\d.,]*)[^]]*\]", sheet.header[index])[-1:])
    if lms == "moodle":
        column = sheet.column("maximum grade") or index + 1
        return next(filter(_number, (sheet.get(row, column) for row in sheet.rows)), "")
    above = [row for row in sheet.rows[:3] if not sheet.get(row, sheet.column("id"))]
    return sheet.get(above[-1], index) if above else ""


def _number(text: str) -> float | None:
    """A number in any locale. A separator of thousands is plain only before a decimal mark."""
    text = "".join(unicodedata.normalize("NFKC", text).split())
    if m := re.fullmatch(r"(\d{1,3}(?:([.,'])\d{3})+)(?!\2)([.,]\d+)", text):
        text = m[1].replace(m[2], "") + m[3]
    return float(text.replace(",", ".")) if re.fullmatch(r"\d+([.,]\d+)?", text) else None


def _has_decimal_comma(stated: str, sheet: Sheet) -> bool:
    """Going by the maximum, or where that is whole, by the sheet's other numbers."""
    texts = [stated, *(cell.value for row in sheet.rows for cell in row)]
    marks = (re.fullmatch(r"\d[\d.,'\s]*?([.,])(?:\d\d?|\d{4,5})", text) for text in texts)
    return next((m[1] == "," for m in marks if m and _number(m[0]) is not None), False)


def _spell(score: float) -> str:
    return f"{score:.4f}".rstrip("0").rstrip(".")
