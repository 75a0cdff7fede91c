"""``grades/ASSIGNMENT.csv``, rewritten on every run without losing what was typed into it.

The last few versions of the file are remembered. Any score, status or note that differs from the
version that the instructor opened was edited by hand, and from then on overrides the computed one.
Added columns and rows stay too.
"""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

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


class _Facts(NamedTuple):
    """What a row rests on. It is stored as a list, so the order of the fields is fixed."""

    work: str
    score: str
    doubts: str


_NO_FACTS = _Facts("", "", "")


@dataclass
class _Version:
    """The file as it was once written."""

    cells: Table
    notes: dict[str, str]
    """Each note, less the instructor's own words."""
    facts: dict[str, _Facts]

    @property
    def maximum(self) -> str:
        return next((row["max_score"] for row in self.cells.values()), "")


@dataclass
class _Memory:
    """The content of ``grade-file.json``."""

    on_disk: list[_Version]
    """The version last written, or the two that the file may hold if a write was cut short."""
    earlier: list[_Version]
    digest: str
    edits: Table
    seen: dict[str, _Facts]
    """The facts that the instructor saw when typing a student's score or status."""
    out_of: dict[str, str]
    """The maximum that the file showed then."""


def _load_memory(path: Path) -> _Memory:
    def facts(stored: dict[str, list[str]]) -> dict[str, _Facts]:
        return {student: _Facts(*values) for student, values in stored.items()}

    def versions(key: str) -> list[_Version]:
        return [_Version(v["cells"], v["notes"], facts(v["facts"])) for v in stored.get(key, [])]

    stored = records.load(path)
    digest, edits, seen = stored.get("digest", ""), stored.get("edits", {}), stored.get("seen", {})
    on_disk = versions("on_disk")
    # The first release did not keep it, and the last maximum that it wrote is the best guess.
    out_of = stored.get("out_of") or {s: v.maximum for v in on_disk[:1] for s in seen}
    return _Memory(on_disk, versions("earlier"), digest, edits, facts(seen), out_of)


def grades_path(course: Course) -> Path:
    return course.root / "grades" / f"{course.assignment}.csv"


def update_file(course: Course, rows: list[Row]) -> list[str]:
    """Apply the edits to ``rows``, and write the file. Returns remarks for the instructor."""
    path, memory_path = grades_path(course), course.state / "grade-file.json"
    memory = _load_memory(memory_path)
    remarks = []
    if path.is_file() and (digest := records.digest_of([path.read_bytes()])) != memory.digest:
        copy = f"edited/{path.stem}-{digest[:8]}.csv"
        if not memory.on_disk:
            remarks = [f"Moved a {path.name} that grading has no record of to grades/{copy}."]
        elif remarks := _learn_edits(path, memory, [row.student for row in rows]):
            remarks.append(f"The file as you saved it: grades/{copy}")
        write_file(path.parent / copy, path.read_bytes())
    version = _apply_edits(rows, memory)
    content = to_csv(version.cells)
    before = memory_path.read_bytes() if memory_path.is_file() else b""
    # Until the write is known to have happened, the file may hold either version.
    undecided = replace(memory, on_disk=[*memory.on_disk[:1], version], digest="")
    records.save(memory_path, vars(undecided))
    try:
        write_file(path, content)
    except PermissionError:
        write_file(memory_path, before)
        return [
            *remarks,
            f"grades/{path.name} is OUT OF DATE: it is read-only, or open in another program such "
            "as Excel. No grade is lost. Close it, and run this command again.",
        ]
    memory.earlier = [v for v in memory.on_disk + memory.earlier if v != version][:_REMEMBERED]
    memory.on_disk, memory.digest = [version], records.digest_of([content])
    records.save(memory_path, vars(memory))
    return remarks


def _learn_edits(path: Path, memory: _Memory, students: list[str]) -> list[str]:
    """Add to ``memory`` what was typed into the file, and say what that was."""
    versions = memory.on_disk + memory.earlier
    known = {*students, *(student for version in versions for student in version.cells)}
    found = read_table(path, known)
    base = _version_opened(found, memory)
    stale = base not in memory.on_disk
    unknown, lost = found.keys() - known, base.cells.keys() - found.keys()
    if unknown and lost:
        raise CourseError(
            f"{path} has a row for “{min(unknown)}”, who is not in the class, and none for "
            f"“{min(lost)}”. A spreadsheet may have changed the name or number. {MEND}"
        )
    for student in lost.difference(students):  # a row of the instructor's own, removed
        memory.edits.pop(student, None)
    typed: dict[str, list[str]] = {}
    for student, cells in found.items():
        was, earlier = base.cells.get(student, {}), memory.edits.get(student, {})
        # A column of the instructor's own loses its edits when it is deleted.
        edits = {c: t for c, t in earlier.items() if c in cells or c in COLUMNS or c not in was}
        for column in _changed(cells, was):
            text = cells[column]
            if column == "note":  # keep the instructor's words, and let ours move on
                ours = {version.notes.get(student, "") for version in versions}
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
                memory.seen[student] = base.facts.get(student, _NO_FACTS)
                memory.out_of[student] = base.maximum
        memory.edits[student] = {column: text for column, text in edits.items() if text}
    remarks = [f"Kept the {c} that you typed for {listed(who, 10)}." for c, who in typed.items()]
    if stale:
        remarks.append(
            f"{path.name} was saved from a copy that was opened before a later run. The scores "
            "that were out of date in it were not taken for your edits."
        )
    return remarks


def _version_opened(found: Table, memory: _Memory) -> _Version:
    """The version that the file was edited from: a spreadsheet may stay open through many runs."""

    def distance(version: _Version) -> int:
        rows = version.cells
        return sum(len(_changed(cells, rows.get(student, {}))) for student, cells in found.items())

    latest = min(memory.on_disk, key=distance)
    earlier = min(memory.earlier, key=distance, default=latest)
    # One cell is no evidence: a score may have been typed back to what it once was.
    return earlier if distance(earlier) < distance(latest) - 1 else latest


def _changed(cells: dict[str, str], was: dict[str, str]) -> list[str]:
    return [column for column, text in cells.items() if not same_text(text, was.get(column, ""))]


def _apply_edits(rows: list[Row], memory: _Memory) -> _Version:
    """Change the rows as the edits say, and add those that are the instructor's own."""
    version = _Version(cells={}, notes={}, facts={row.student: _facts_of(row) for row in rows})
    for student, edits in sorted(memory.edits.items()):
        if edits and student not in version.facts:
            rows.append(Row(student, None, rows[0].max_score, None, rows[0].auto_max, "missing"))
    for row in rows:
        edits, seen = memory.edits.get(row.student, {}), memory.seen.get(row.student, _NO_FACTS)
        facts, out_of = version.facts.get(row.student, _NO_FACTS), memory.out_of.get(row.student)
        _override(row, edits, seen, facts, out_of or number(row.max_score))
        version.notes[row.student] = row.note
        row.note = f"{edits.get('note', '')} {row.note}".strip()
        version.cells[row.student] = edits | _cells(row)
    return version


def _facts_of(row: Row) -> _Facts:
    has_work = row.version or row.score is not None
    return _Facts(row.version, number(row.score), row.reason if has_work else row.status)


def _override(row: Row, edits: dict[str, str], seen: _Facts, facts: _Facts, out_of: str) -> None:
    """An edit answers the facts that were ``seen`` with it, and not those that came later."""
    if "score" in edits:
        computed = "" if row.score is None else f"; the computed one is {number(row.score)}"
        row.note = f"Score set by hand in this file{computed}. {row.note}".strip()
        row.score, row.unmarked, row.overridden = float(edits["score"]), 0, True
        if row.status == "missing":
            row.status = "graded"
        if doubt := _doubt_about_score(row, seen, facts, out_of, confirmed="status" in edits):
            row.status, row.reason, row.note = "review", doubt, f"{doubt} {row.note}"
            return
    if facts.work == seen.work and facts.doubts in ("", seen.doubts):
        row.status = edits.get("status", row.status)


def _doubt_about_score(
    row: Row, seen: _Facts, facts: _Facts, out_of: str, *, confirmed: bool
) -> str:
    """Why a score that was typed needs another look, if it does."""
    if facts == _NO_FACTS and seen != _NO_FACTS:
        return (
            "This row is no longer in the class. If the student has since handed in under "
            "another row, delete this one."
        )
    if row.score and out_of != number(row.max_score):
        return (
            f"The score was typed when the maximum was {out_of}, and the maximum is now "
            f"{number(row.max_score)}."
        )
    if facts.work != seen.work or facts.score != seen.score:
        return "The work or its marks have changed since the score was set by hand."
    if row.score is not None and row.score > row.max_score and not confirmed:
        return f"The score typed is above the maximum of {number(row.max_score)}."
    return ""


def _cells(row: Row) -> dict[str, str]:
    values = {column: getattr(row, column) for column in COLUMNS}
    return {c: value if isinstance(value, str) else number(value) for c, value in values.items()}
