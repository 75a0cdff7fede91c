"""What grading keeps in ``.grading/`` beside the gradebook, which has no place for it.

The gradebook is the record of marks. These files say where each submission came from, what was
done to it, and what the student should be told; and so they let a rerun skip what is finished.
"""

import hashlib
import json
from collections.abc import Iterable
from contextlib import AbstractContextManager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout

from inventory_course.files.atomic import write_file
from inventory_course.messages import CourseError

FORMAT = 1


@dataclass
class Part:
    """One graded cell of one submission. Its text is fit to show the student."""

    notebook: str
    name: str
    problem: str
    """The heading that it stands under."""
    points: float | None
    """None while it waits for a mark by hand."""
    max_points: float
    by_hand: bool = False
    state: str = ""
    message: str = ""
    mistake: str = ""
    mistake_title: str = ""
    section: str = ""
    answer_cell: str = ""
    answer: str = ""
    error: str = ""
    """What the student's own cell raised."""
    value: str = ""
    """The figures or the label that the checker read the answer as."""

    @property
    def key(self) -> str:
        """``NOTEBOOK/CELL``, by which the records know a cell."""
        return f"{self.notebook}/{self.name}"

    @property
    def title(self) -> str:
        """Its name as the student knows it."""
        return self.name.removesuffix("-test")

    @property
    def lost(self) -> float:
        return 0 if self.points is None else max(self.max_points - self.points, 0)


@dataclass
class HandedIn:
    """A submission as it was collected."""

    name: str = ""
    lms_ids: dict[str, str] = field(default_factory=dict)
    student_id: str = ""
    submitted_at: str = ""
    attempt: int = 0
    late: bool = False
    """Whether the LMS itself says so."""
    notebooks: dict[str, str] = field(default_factory=dict)
    """For each notebook of the assignment, the digest under which the original is kept."""
    problem: str = ""
    notes: list[str] = field(default_factory=list)
    repairs: list[str] = field(default_factory=list)
    flags: list[str] = field(default_factory=list)
    downloaded: str = ""
    """A digest of what the last download held."""
    superseded: list[str] = field(default_factory=list)
    """The same for each download that a later one replaced."""
    filed: str = ""
    """A digest of the student's folder in ``submitted/``."""
    members: dict[str, str] = field(default_factory=dict)
    """For a team whose members the download named: each one's name, by id in the LMS."""
    folder: str = ""
    """What the LMS called the attempt, where feedback must go back under that name."""


@dataclass
class Basis:
    """What a mark rests on besides the work. An empty text stands for what is not known."""

    points: dict[str, float] = field(default_factory=dict)
    code: dict[str, str] = field(default_factory=dict)
    """A digest of each test, and of each other locked cell of code."""
    files: dict[str, str] = field(default_factory=dict)
    """A digest of each of the instructor's files beside the notebook."""
    secret: str = ""
    package: str = ""
    limits: str = ""


@dataclass
class Terms:
    """How a cell stood when it was marked by hand."""

    worth: float | None
    auto: float | None
    answer: str


@dataclass
class Result:
    """How one submission fared. The digests say what was run, against what, and what was left."""

    filed: str
    tests: str
    autograded: str = ""
    limits: str = ""
    """The limits in force, if they stopped a cell."""
    failure: str = ""
    repairs: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    parts: list[Part] = field(default_factory=list)
    basis: Basis | None = None
    asked: dict[str, list[Any]] = field(default_factory=dict)
    """For each notebook, the checker's problems as ``grading.asked`` states them."""


@dataclass
class Record:
    """All that is kept about one student's work on one assignment."""

    student: str
    handed_in: HandedIn = field(default_factory=HandedIn)
    result: Result | None = None
    written: dict[str, str] = field(default_factory=dict)
    """A digest of each answer that is marked by hand, as it last stood."""
    worth: dict[str, float] = field(default_factory=dict)
    """The points of each graded cell, as they last stood."""
    marked_on: dict[str, Terms] = field(default_factory=dict)

    def is_current(self, tests: str) -> bool:
        """Whether the result is for this submission and these tests."""
        result = self.result
        return result is not None and (result.filed, result.tests) == (self.handed_in.filed, tests)


def digest_of(items: Iterable[bytes]) -> str:
    """One digest for a series of byte strings."""
    return hashlib.sha256(b"".join(hashlib.sha256(item).digest() for item in items)).hexdigest()


def digest_of_files(files: dict[str, Path]) -> str:
    """One digest for the names and contents of files."""
    return digest_of(
        x for name, path in files.items() for x in (ascii(name).encode(), path.read_bytes())
    )


def save(path: Path, content: dict[str, Any]) -> None:
    """Write a state file in one step."""
    write_file(path, json.dumps({"format": FORMAT, **content}, default=vars).encode())


def load(path: Path) -> dict[str, Any]:
    """A state file's content. One that is absent or damaged is empty, and is made again."""
    try:
        content = dict(json.loads(path.read_bytes()))
    except (FileNotFoundError, ValueError, TypeError):
        return {}
    if content.pop("format", FORMAT) > FORMAT:
        raise CourseError(
            f"{path} was written by a newer release of the course, and is left as it is. "
            "Upgrade inventorylib to go on with this class."
        )
    return content


class Records:
    """One assignment's records, a file for each student, read as they are needed."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder / "students"
        self.originals = folder / "originals"

    def students(self) -> list[str]:
        return sorted(path.stem for path in self.folder.glob("*.json"))

    def get(self, student: str) -> Record:
        stored = load(self.folder / f"{student}.json")
        if result := stored.get("result"):
            parts = [Part(**part) for part in result["parts"]]
            basis = Basis(**result["basis"]) if result.get("basis") else None
            result = Result(**{**result, "parts": parts, "basis": basis})
        handed_in = HandedIn(**stored.get("handed_in", {}))
        written, worth = stored.get("written", {}), stored.get("worth", {})
        marked_on = {key: Terms(**terms) for key, terms in stored.get("marked_on", {}).items()}
        return Record(student, handed_in, result, written, worth, marked_on)

    def handed_in(self, student: str) -> HandedIn:
        """That part of a record alone, which is quicker to read."""
        return HandedIn(**load(self.folder / f"{student}.json").get("handed_in", {}))

    def put(self, record: Record) -> None:
        save(self.folder / f"{record.student}.json", vars(record))

    def original(self, digest: str) -> Path:
        """Where a notebook is kept as it was handed in. None is ever changed or removed."""
        return self.originals / f"{digest}.ipynb"


def exclusively(root: Path) -> AbstractContextManager[object]:
    """Take the course's lock for a ``with`` block. The system frees it if this process dies."""
    (root / ".grading").mkdir(exist_ok=True)
    try:
        # `mark` holds it for a moment at each save.
        return FileLock(root / ".grading" / "lock").acquire(timeout=0.5)
    except Timeout:
        raise CourseError(
            f"Another run is grading or exporting in {root}, so this one changed nothing. "
            "Wait for it to finish, or stop it, and try again."
        ) from None


def keep_edited(path: Path, content: bytes) -> str:
    """Keep a file of ``grades/`` as the instructor saved it. Returns what to call the copy."""
    copy = f"edited/{path.stem}-{digest_of([content])[:8]}{path.suffix}"
    write_file(path.parent / copy, content)
    return f"{path.parent.name}/{copy}"
