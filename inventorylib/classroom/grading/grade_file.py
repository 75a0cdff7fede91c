"""``grades/ASSIGNMENT.csv``, rewritten on every run without losing what was typed into it.

The rows as last written are remembered. Any score, status or note that differs from them was
edited by hand, and from then on overrides the computed one. Added columns and rows stay too.
"""

import csv
import io
import math
import unicodedata
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from inventorylib.classroom.errors import CourseError
from inventorylib.classroom.files import write_file
from inventorylib.classroom.grading import records
from inventorylib.classroom.grading.master import Course
from inventorylib.classroom.sheet import read_sheet, squash
from inventorylib.data.text import spreadsheet_text

COLUMNS = ("student", "score", "max_score", "auto_score", "auto_max", "status", "note")
STATUSES = ("graded", "repaired", "review", "missing")
_SUMMARIES = ("total", "totals", "sum", "average", "mean", "median")

Table = dict[str, dict[str, str]]
"""Cells as text, by student and column."""


@dataclass
class Row:
    """One student's grade. A score that could not be found is None."""

    student: str
    score: float | None
    max_score: float
    auto_score: float | None
    auto_max: float
    status: str
    note: str = ""
    unmarked: int = 0
    """How many answers wait for a mark by hand."""
    name: str = ""
    reason: str = ""
    """The part of the note that says why the status is ``review``."""
    version: str = ""
    """A digest of the work handed in."""
    overridden: bool = False
    """Whether the score was typed into the grades file."""


def number(value: float | None) -> str:
    """A score as it is written everywhere."""
    return "" if value is None else f"{value:.4f}".rstrip("0").rstrip(".")


def path_of(course: Course) -> Path:
    return course.root / "grades" / f"{course.assignment}.csv"


def update_file(course: Course, rows: list[Row]) -> list[str]:
    """Apply the edits to ``rows``, and write the file. Returns remarks for the instructor."""
    path, memory = path_of(course), course.state / "grade-file.json"
    state: dict[str, Any] = {"written": [], "digest": "", "edits": {}, "versions": {}}
    state |= records.load(memory)
    remarks = []
    if path.is_file() and (digest := records.digest_of([path.read_bytes()])) != state["digest"]:
        copy = f"edited/{path.stem}-{digest[:8]}.csv"
        if not state["written"]:
            remarks = [f"Moved a {path.name} that grading has no record of to grades/{copy}."]
        elif _learn_edits(path, state, rows):
            remarks = [f"Kept your edits to {path.name}. The file as you saved it: grades/{copy}"]
        write_file(path.parent / copy, path.read_bytes())
    edits: Table = state["edits"]
    table = {row.student: _apply(row, edits.get(row.student, {}), state) for row in rows}
    for student in sorted(edits.keys() - table.keys()):
        if edits[student]:  # a row that the instructor added
            rows.append(Row(student, None, rows[0].max_score, None, rows[0].auto_max, "missing"))
            table[student] = _apply(rows[-1], edits[student], state)
    content = _to_csv(table)
    # Until the write is known to have happened, the file may hold either table.
    records.save(memory, state | {"written": [*state["written"][:1], table], "digest": ""})
    write_file(path, content)
    records.save(memory, state | {"written": [table], "digest": records.digest_of([content])})
    return remarks


def _learn_edits(path: Path, state: dict[str, Any], rows: list[Row]) -> bool:
    """Add to ``state`` what was typed into the file, and say whether there was anything."""
    tables: list[Table] = state["written"]
    now = {row.student: [row.version, number(row.score)] for row in rows}
    found, edited = _read(path, [*tables[0]], [*tables[-1], *now]), False
    for student in state["edits"].keys() - found.keys() - now.keys():  # an added row, removed
        del state["edits"][student]
    for student, cells in found.items():
        earlier = state["edits"].get(student, {})
        edits = {c: text for c, text in earlier.items() if c in cells or c in COLUMNS}
        for column, text in cells.items():
            before = [table.get(student, {}).get(column, "") for table in tables]
            if _plain(text) in map(_plain, before):
                continue
            edited = True
            if column == "note":  # keep the instructor's words, and let ours move on
                ours = before[0].removeprefix(edits.get("note", "")).strip()
                text = text.replace(ours, "").strip()
            edits[column] = text
            if column in ("score", "status"):
                state["versions"][student] = now.get(student, ["", ""])
        state["edits"][student] = {column: text for column, text in edits.items() if text}
    return edited


def _plain(text: str) -> str:
    """Text without the differences that saving and reading a file may bring."""
    return "".join(c for c in unicodedata.normalize("NFKC", text) if c.isprintable()).strip()


def _read(path: Path, written: list[str], students: list[str]) -> Table:
    """The cells that may be edited, in the spelling that we write, whatever a spreadsheet did."""
    sheet = read_sheet(path, lambda titles: "student" in map(squash, titles))
    mend = "Mend that, or move the file away to have it written afresh. It has not been changed."
    key = sheet.column("student")
    if key is None or sheet.column("score") is None:
        raise CourseError(f"{path} has lost its student or its score column. {mend}")
    ours = {squash(column): column for column in COLUMNS}
    columns = {ours.get(squash(t), t or f"column {i + 1}"): i for i, t in enumerate(sheet.header)}
    # A spreadsheet drops the zeros that begin a number, and may drop or keep our apostrophe.
    known = {s.lstrip("0"): s for s in students if s.isdigit()}
    known |= {spelling: s for s in students for spelling in (spreadsheet_text(s), _plain(s), s)}
    table: Table = {}
    for row in sheet.rows:
        typed = sheet.get(row, key)
        student = known.get(typed, typed)
        if not student or (student not in students and squash(student) in _SUMMARIES):
            continue
        if student in table:
            raise CourseError(f"{path} has two rows for {student}. {mend}")
        cells = {title: sheet.get(row, index) for title, index in columns.items()}
        try:
            value = float(cells["score"].replace(",", ".")) if cells["score"] else None
        except ValueError:
            value = math.nan
        if value is not None and not 0 <= value < math.inf:
            raise CourseError(f"{path}: “{cells['score']}” is not a score, for {student}. {mend}")
        cells["score"] = number(value)
        if "status" in cells:
            cells["status"] = status = cells["status"].casefold()
            if status not in ("", *STATUSES):
                raise CourseError(
                    f"{path}: the status of {student} is “{status}”, and must be one of "
                    f"{', '.join(STATUSES)}. {mend}"
                )
        table[student] = {
            title: text[1:] if text == spreadsheet_text(text[1:]) and text[1:] else text
            for title, text in cells.items()
            if title not in ("student", "max_score", "auto_score", "auto_max")
        }
    unknown, lost = table.keys() - set(students), set(written) - table.keys()
    if unknown and lost:
        raise CourseError(
            f"{path} has a row for “{min(unknown)}”, who is not in the class, and none for "
            f"“{min(lost)}”. A spreadsheet may have changed the name or number. {mend}"
        )
    return table


def _apply(row: Row, edits: dict[str, str], state: dict[str, Any]) -> dict[str, str]:
    """Change a row as its edits say, and return its cells."""
    version, computed = state["versions"].get(row.student, ["", ""])
    changed = version != row.version
    if "score" in edits:
        changed |= computed != number(row.score)
        was = f"; the computed one is {number(row.score)}" * (row.score is not None)
        row.note = f"Score set by hand in this file{was}. {row.note}".strip()
        row.score, row.unmarked, row.overridden = float(edits["score"]), 0, True
        row.status = "graded" if row.status == "missing" else row.status
        if changed:
            row.reason = "The work or its marks have changed since the score was set by hand."
            row.status, row.note = "review", f"{row.reason} {row.note}"
    if not changed:
        row.status = edits.get("status", row.status)
    row.note = f"{edits.get('note', '')} {row.note}".strip()
    return edits | _cells(row)


def _cells(row: Row) -> dict[str, str]:
    values = {column: getattr(row, column) for column in COLUMNS}
    return {c: value if isinstance(value, str) else number(value) for c, value in values.items()}


def _to_csv(table: Table) -> bytes:
    columns = list(dict.fromkeys([*COLUMNS, *(title for row in table.values() for title in row)]))
    text = io.StringIO()
    lines = ([cells.get(column, "") for column in columns] for cells in table.values())
    csv.writer(text).writerows(map(spreadsheet_text, line) for line in (columns, *lines))
    content = text.getvalue()
    # Excel needs the byte-order mark to read other scripts; plain ASCII is better off without.
    return content.encode("ascii" if content.isascii() else "utf-8-sig", "replace")
