"""An assignment's scores as the term takes them, from notebooks or from a sheet."""

from dataclasses import dataclass, field
from datetime import datetime
from fractions import Fraction
from typing import Literal

from inventory_course.lms.base import Author


@dataclass
class Score:
    """One row of one assignment."""

    author: Author
    points: Fraction | None
    out_of: Fraction | None
    state: Literal["scored", "unknown", "missing", "excused"]
    doubt: str = ""
    """Why it is unknown, or why it may yet change."""
    unmarked: int = 0
    is_typed: bool = False
    handed_in: datetime | None = None
    """Without a zone if it is a reading of the LMS's clock."""
    marked_late: bool | None = None
    """None where the LMS does not say."""
    nbgrader_penalty: float | None = None
    """What nbgrader's plug-in took off, if it was in force for this work."""


@dataclass
class Assignment:
    """One column of the term."""

    name: str
    file: str = ""
    """Where its scores are typed."""
    scores: dict[str, Score] = field(default_factory=dict)
    from_notebooks: bool = False
    due: datetime | None = None

    @property
    def has_scores(self) -> bool:
        return self.from_notebooks or any(s.state == "scored" for s in self.scores.values())

    @property
    def out_of(self) -> Fraction | None:
        return max((score.out_of for score in self.scores.values() if score.out_of), default=None)


def exact(value: float) -> Fraction:
    """The number as it is written, so that 0.1 is a tenth."""
    return Fraction(str(value))
