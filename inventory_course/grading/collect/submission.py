"""What collection hands to grading."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path
from typing import Any

from inventory_course.files.notebooks import decode_notebook
from inventory_course.lms.base import Author


@dataclass(frozen=True)
class Submission:
    """One student's work. The notebook stays on disk until asked for, so a class fits in memory."""

    student: str
    """The key in the gradebook and the grades file: unique, and safe as a folder name."""
    name: str = ""
    """The name to show, where the download or the roster gives one."""
    lms_ids: Mapping[str, str] = field(default_factory=dict)
    """The student's id in the LMS, under that system's key."""
    original: Path | None = None
    """A byte-for-byte copy of the notebook, or None when there is none to grade."""
    files: Mapping[str, Path] = field(default_factory=dict)
    """Copies of the student's small code and data files that lay beside it, by name."""
    filename: str = ""
    """Where the notebook was in the download."""
    digest: str = ""
    """SHA-256 of the original bytes."""
    problem: str = ""
    """Why there is no notebook."""
    missing: bool = False
    """On the roster, and handed in nothing."""
    student_id: str = ""
    """``STUDENT_ID`` as typed in the notebook."""
    late: bool | None = None
    """None when the download does not show it."""
    submitted_at: datetime | None = None
    attempt: int = 0
    """Larger is later, within one LMS. It is 0 when the download does not show it."""
    notes: tuple[str, ...] = ()
    """Facts for the record, which do not change the status."""
    repairs: tuple[str, ...] = ()
    """What had to be done to read the notebook."""
    flags: tuple[str, ...] = ()
    """Reasons for a person to look."""
    members: tuple[Author, ...] = ()
    """Those who share the grade, if this is a team's work and they are known."""
    other_assignment: str = ""
    """Without a notebook: the assignment whose notebook was handed in instead."""
    folder: str = ""
    """What the LMS called the attempt, where feedback must go back under that name."""

    @property
    def author(self) -> Author:
        return Author(
            self.student, self.name, self.lms_ids, self.members, student_id=self.student_id
        )

    def notebook(self) -> dict[str, Any]:
        """A fresh copy of the notebook: version 4, with each cell's source as one string."""
        if self.original is None:
            raise ValueError(f"{self.student} has no notebook: {self.problem}")
        return decode_notebook(self.original.read_bytes()).notebook
