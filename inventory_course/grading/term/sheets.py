"""Scores typed into a sheet in ``grades/``: a paper exam's, or one of the instructor's own."""

import re
from collections import Counter
from collections.abc import Collection
from fractions import Fraction
from pathlib import Path

from inventory_course.files.sheet import ROUNDED_ID, Cell, Sheet, read_sheet, squash
from inventory_course.grading.gradebook.grade_table import SUMMARIES, number, unguarded
from inventory_course.grading.term.scores import Assignment, Score, exact
from inventory_course.lms.base import Author, read_number
from inventory_course.lms.systems import SYSTEMS
from inventory_course.messages import CourseError

_WORDS = "a number, absent or excused"


def score_sheets(folder: Path, graded: Collection[str], remarks: list[str]) -> list[Assignment]:
    """Every sheet of scores but those of the ``graded`` notebooks. Says what it passes over."""
    sheets: dict[str, Sheet] = {}
    for path in sorted(folder.glob("*")):
        name, kind = path.stem, path.suffix.casefold()
        is_export = any(name.endswith(f"-{lms}") for lms in SYSTEMS)
        if is_export or name.startswith((".", "~$")) or not path.is_file():
            continue
        if kind in (".xlsx", ".xls", ".ods", ".numbers"):
            remarks.append(f"grades/{path.name} was not read. If it has scores, save it as CSV.")
        if kind != ".csv" or name in graded or name.casefold() == "term":
            continue
        if not path.read_bytes().strip():
            remarks.append(f"Not counted: grades/{path.name} is empty.")
            continue
        sheet = read_sheet(path, lambda titles: {"student", "score"} <= set(map(squash, titles)))
        if None in (sheet.column("student"), sheet.column("score")):
            lacks = f"grades/{path.name} needs columns called student and score"
            if name.endswith("-paper"):
                raise CourseError(f"{lacks}. Put those titles back in its first row.")
            remarks.append(f"Not counted: {lacks}.")
        elif original := _copied_from(name, sheet, {*graded, *sheets}, folder):
            remarks.append(f"Not counted: grades/{path.name} looks like a copy of {original}.csv.")
        else:
            sheets[name] = sheet
    taken = {*graded, *sheets}
    return [
        _read(name if (exam := name.removesuffix("-paper")) in taken else exam, sheet)
        for name, sheet in sheets.items()
    ]


def _copied_from(name: str, sheet: Sheet, graded: Collection[str], folder: Path) -> str:
    """The file of which this is a backup, going by how Windows, macOS and people name them."""
    stem = re.sub(r"(?i)^copy of |(?: \(\d+\)|[ _-]+(?:copy|backup|old)(?: \(?\d+\)?)?)$", "", name)
    if stem != name and (folder / f"{stem}.csv").is_file():
        return stem
    is_ours = sheet.column("auto_score") is not None
    return next((g for g in graded if is_ours and re.match(rf"{re.escape(g)}[\W_]", name)), "")


def _read(name: str, sheet: Sheet) -> Assignment:
    assignment = Assignment(name, f"grades/{sheet.path.name}")
    if [squash(title) for title in sheet.header].count("score") > 1:
        raise CourseError(f"{assignment.file} has two columns called score. Rename one.")
    rows = [(row, author) for row in sheet.rows if (author := _author(sheet, row))]
    maxima = Counter(filter(None, (_maximum(sheet, row) for row in sheet.rows)))
    usual = max(maxima, key=maxima.__getitem__, default=None)
    for row, author in rows:
        out_of = _maximum(sheet, row) or (usual if len(maxima) == 1 else None)
        score = _score(sheet, row, author, out_of, usual)
        earlier = assignment.scores.setdefault(author.student, score)
        if earlier.state == "unknown":
            assignment.scores[author.student] = score
        elif earlier is not score and score.state != "unknown":
            raise CourseError(
                f"{assignment.file} has two scores for {author.student}. Keep one. If they are "
                "two students, put each one's ID in the student column."
            )
    return assignment


def _cell(sheet: Sheet, row: list[Cell], *titles: str) -> str:
    return unguarded(sheet.get(row, sheet.column(*titles)))


def _author(sheet: Sheet, row: list[Cell]) -> Author | None:
    """Whose the row is, if it is a student's."""
    student, name, file = _cell(sheet, row, "student"), _cell(sheet, row, "name"), sheet.path.name
    if ROUNDED_ID.fullmatch(student) and not name:
        raise CourseError(
            f"A spreadsheet has rounded an ID in grades/{file} to {student}. Type the IDs again, "
            "each after an apostrophe, or add a column called name."
        )
    if not student or ROUNDED_ID.fullmatch(student):
        student = name
    if not squash(student) and (score := _cell(sheet, row, "score")):
        raise CourseError(
            f"grades/{file} has a score of {score} with no student. Type whose it is, or delete it."
        )
    if any(cell.value for cell in row[len(sheet.header) :]):
        raise CourseError(
            f"In grades/{file}, the row of {student} has more cells than there are titles. Write "
            'a score as 17.5, not 17,5, and put a name with a comma in "quotes".'
        )
    return None if squash(student) in ("", *SUMMARIES) else Author(student, name)


def _maximum(sheet: Sheet, row: list[Cell]) -> Fraction | None:
    text = _cell(sheet, row, "max_score", "max", "maximum", "out of", "max points")
    if text and not read_number(text) and _author(sheet, row):
        raise CourseError(
            f"In grades/{sheet.path.name}, the max_score of {_cell(sheet, row, 'student')} is "
            f"“{text}”. Type a number above 0."
        )
    return exact(value) if (value := read_number(text)) else None


def _score(
    sheet: Sheet, row: list[Cell], author: Author, out_of: Fraction | None, usual: Fraction | None
) -> Score:
    text, status = _cell(sheet, row, "score"), squash(_cell(sheet, row, "status"))
    word, file = squash(text) if text else status, f"grades/{sheet.path.name}"
    if word in ("absent", "missing"):
        return Score(author, Fraction(0), out_of, "missing")
    if word in ("excused", "ex"):
        return Score(author, None, out_of, "excused")
    if not text:
        return Score(
            author, None, out_of, "unknown", f"the score is blank in {file}. Type {_WORDS}."
        )
    if (value := read_number(re.sub(r"^(?=[.,]\d)", "0", text))) is None:
        raise CourseError(f"In {file}, the score of {author.student} is “{text}”. Type {_WORDS}.")
    score = Score(author, exact(value), out_of, "scored", is_typed=True)
    if out_of is None:
        score.doubt = f"{file} does not say what the score is out of. Give it a max_score column."
    elif status == "review" or "Not yet marked" in _cell(sheet, row, "note"):
        score.doubt = f"{file} has it as under review, or as not yet marked."
    elif exact(value) > out_of and status != "graded":
        score.doubt = (
            f"{number(value)} is above the maximum of {number(float(out_of))}. If that is meant, "
            f"type graded in a status column of {file}."
        )
    elif usual and out_of != usual and status != "graded":
        score.doubt = (
            f"it is out of {number(float(out_of))}, and others are out of {number(float(usual))}. "
            f"If that is meant, type graded in a status column of {file}."
        )
    return score
