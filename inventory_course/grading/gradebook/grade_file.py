"""``grades/ASSIGNMENT.csv``, rewritten on every run without losing what was typed into it.

The last few versions of the file are remembered. Any score, status or note that differs from the
version that the instructor opened was edited by hand, and from then on overrides the computed one.
Added columns and rows stay too.
"""

from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypedDict

from inventory_course.files.atomic import write_file
from inventory_course.grading.gradebook import records
from inventory_course.grading.gradebook.grade_table import (
    COLUMNS,
    MEND,
    Table,
    number,
    read_table,
    same_text,
    to_csv,
    without,
)
from inventory_course.grading.master import Course
from inventory_course.messages import CourseError, listed

_REMEMBERED = 8
_UNSEEN = ["", "", ""]


class _Version(TypedDict):
    """The file as it was once written."""

    cells: Table
    notes: dict[str, str]
    """Each note, less the instructor's own words."""
    facts: dict[str, list[str]]
    """What each row rested on: the digest of the work, the computed score and the doubts."""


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


def path_of(course: Course) -> Path:
    return course.root / "grades" / f"{course.assignment}.csv"


def update_file(course: Course, rows: list[Row]) -> list[str]:
    """Apply the edits to ``rows``, and write the file. Returns remarks for the instructor."""
    path, memory = path_of(course), course.state / "grade-file.json"
    blank: dict[str, Any] = {"on_disk": [], "earlier": [], "digest": "", "edits": {}, "seen": {}}
    state = blank | records.load(memory)
    remarks = []
    if path.is_file() and (digest := records.digest_of([path.read_bytes()])) != state["digest"]:
        copy = f"edited/{path.stem}-{digest[:8]}.csv"
        if not state["on_disk"]:
            remarks = [f"Moved a {path.name} that grading has no record of to grades/{copy}."]
        elif remarks := _learn_edits(path, state, [row.student for row in rows]):
            remarks.append(f"The file as you saved it: grades/{copy}")
        write_file(path.parent / copy, path.read_bytes())
    version = _apply_all(rows, state)
    content, before = to_csv(version["cells"]), memory.read_bytes() if memory.is_file() else b""
    # Until the write is known to have happened, the file may hold either version.
    records.save(memory, state | {"on_disk": [*state["on_disk"][:1], version], "digest": ""})
    try:
        write_file(path, content)
    except PermissionError:
        write_file(memory, before)
        return [
            *remarks,
            f"grades/{path.name} is OUT OF DATE: it is read-only, or open in another program such "
            "as Excel. No grade is lost. Close it, and run this command again.",
        ]
    earlier = [old for old in state["on_disk"] + state["earlier"] if old != version][:_REMEMBERED]
    written = {"on_disk": [version], "earlier": earlier, "digest": records.digest_of([content])}
    records.save(memory, state | written)
    return remarks


def _learn_edits(path: Path, state: dict[str, Any], students: list[str]) -> list[str]:
    """Add to ``state`` what was typed into the file, and say what that was."""
    versions: list[_Version] = state["on_disk"] + state["earlier"]
    known = {*students, *(student for version in versions for student in version["cells"])}
    found = read_table(path, known)
    base = _opened(found, state)
    stale = base not in state["on_disk"]
    unknown, lost = found.keys() - known, base["cells"].keys() - found.keys()
    if unknown and lost:
        raise CourseError(
            f"{path} has a row for “{min(unknown)}”, who is not in the class, and none for "
            f"“{min(lost)}”. A spreadsheet may have changed the name or number. {MEND}"
        )
    for student in lost.difference(students):  # a row of the instructor's own, removed
        state["edits"].pop(student, None)
    typed: dict[str, list[str]] = {}
    for student, cells in found.items():
        was, earlier = base["cells"].get(student, {}), state["edits"].get(student, {})
        edits = {c: t for c, t in earlier.items() if c in cells or c in COLUMNS or c not in was}
        for column in _changed(cells, was):
            text = cells[column]
            if column == "note":  # keep the instructor's words, and let ours move on
                ours = {version["notes"].get(student, "") for version in versions}
                for note in sorted(ours, key=len, reverse=True):
                    text = without(text, note)
            if column == "auto_score" or (stale and text == edits.get(column, "")):
                continue
            if column == "score" and text.startswith("-"):
                raise CourseError(f"{path}: “{text}” is not a score, for {student}. {MEND}")
            edits[column] = text
            if text:
                typed.setdefault(column, []).append(student)
            if column == "score" and float(text or 0) > float(was.get("max_score", "inf")):
                edits.pop("status", None)  # so that it has to be confirmed
            if column in ("score", "status"):
                state["seen"][student] = base["facts"].get(student, _UNSEEN)
        state["edits"][student] = {column: text for column, text in edits.items() if text}
    remarks = [f"Kept the {c} that you typed for {listed(who, 10)}." for c, who in typed.items()]
    if stale:
        remarks.append(
            f"{path.name} was saved from a copy that was opened before a later run. The scores "
            "that were out of date in it were not taken for your edits."
        )
    return remarks


def _opened(found: Table, state: dict[str, Any]) -> _Version:
    """The version that the file was edited from: a spreadsheet may stay open through many runs."""

    def distance(version: _Version) -> int:
        rows = version["cells"]
        return sum(len(_changed(cells, rows.get(student, {}))) for student, cells in found.items())

    latest: _Version = min(state["on_disk"], key=distance)
    earlier: _Version = min(state["earlier"], key=distance, default=latest)
    # One cell is no evidence: a score may have been typed back to what it once was.
    return earlier if distance(earlier) < distance(latest) - 1 else latest


def _changed(cells: dict[str, str], was: dict[str, str]) -> list[str]:
    return [column for column, text in cells.items() if not same_text(text, was.get(column, ""))]


def _apply_all(rows: list[Row], state: dict[str, Any]) -> _Version:
    """Change the rows as the edits say, and add those that are the instructor's own."""
    edits: Table = state["edits"]
    version = _Version(cells={}, notes={}, facts={})
    for row in rows:
        version["facts"][row.student] = [row.version, number(row.score), row.reason]
        if not row.version and row.score is None:
            version["facts"][row.student][2] = row.status
    for student in sorted(s for s in edits.keys() - version["facts"].keys() if edits[s]):
        rows.append(Row(student, None, rows[0].max_score, None, rows[0].auto_max, "missing"))
    for row in rows:
        own, seen = edits.get(row.student, {}), state["seen"].get(row.student, _UNSEEN)
        _apply(row, own, seen, version["facts"].get(row.student, _UNSEEN))
        version["notes"][row.student] = row.note
        row.note = f"{own.get('note', '')} {row.note}".strip()
        version["cells"][row.student] = own | _cells(row)
    return version


def _apply(row: Row, edits: dict[str, str], seen: list[str], facts: list[str]) -> None:
    """An edit answers the facts that were ``seen`` with it, and not those that came later."""
    accepted = seen[0] == facts[0] and facts[2] in ("", seen[2])
    if "score" in edits:
        was = f"; the computed one is {number(row.score)}" * (row.score is not None)
        row.note = f"Score set by hand in this file{was}. {row.note}".strip()
        row.score, row.unmarked, row.overridden = float(edits["score"]), 0, True
        row.status = "graded" if row.status == "missing" else row.status
        doubt = ""
        if facts == _UNSEEN != seen:
            doubt = (
                "This row is no longer in the class. If the student has since handed in under "
                "another row, delete this one."
            )
            accepted = False
        elif seen[:2] != facts[:2]:
            doubt = "The work or its marks have changed since the score was set by hand."
            accepted = False
        elif row.score > row.max_score and "status" not in edits:
            doubt = f"The score typed is above the maximum of {number(row.max_score)}."
        if doubt:
            row.status, row.reason, row.note = "review", doubt, f"{doubt} {row.note}"
    if accepted:
        row.status = edits.get("status", row.status)


def _cells(row: Row) -> dict[str, str]:
    values = {column: getattr(row, column) for column in COLUMNS}
    return {c: value if isinstance(value, str) else number(value) for c, value in values.items()}
