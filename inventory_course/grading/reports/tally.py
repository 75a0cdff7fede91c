"""Running totals for a class or a section, so that no student's parts need be kept."""

import math
import re
from collections import Counter
from dataclasses import dataclass, field
from itertools import takewhile

from inventory_course.checker.mistakes import kind_of
from inventory_course.grading.gradebook.database import Key
from inventory_course.grading.gradebook.records import Part
from inventory_course.grading.reports.markup import prose_in
from inventory_course.grading.reports.questions import Question

Kind = tuple[str, str]
"""A kind of mistake, as ``kind_of`` gives it."""

_WORD = re.compile(r"(?:\$[^$]*\$|\S)+")
_MOST_WORDS, _WORDINGS_COMPARED = 30, 12
_ATTEMPTED = ("right", "follow-through", "partial", "wrong", "by-hand")


@dataclass
class Fared:
    """How the students fared on one question."""

    part: Part
    question: Question
    wordings: dict[str, None] = field(default_factory=dict)
    states: Counter[str] = field(default_factory=Counter)
    marked: int = 0
    points: float = 0
    full_marks: int = 0

    @property
    def share(self) -> float | None:
        """Of its points, those that were earned. None while it is still being marked."""
        possible = self.marked * self.part.max_points
        return self.points / possible if possible and not self.states["waiting"] else None

    @property
    def name(self) -> str:
        """Such as ``2(b)``, or else the cell's name."""
        return self.question.label or self.part.title

    @property
    def gist(self) -> str:
        """Its first words, with dots for those that differ from one student to another."""
        prose = (prose_in(re.sub(r"\n\n\*Answer with .*", "", text)) for text in self.wordings)
        versions = [_WORD.findall(words) for words in prose]
        columns = [set(column) for column in zip(*versions, strict=False)]
        if len(set(map(len, versions))) > 1:  # After the first difference they are out of step.
            columns = [*takewhile(lambda column: len(column) == 1, columns), set()]
        words = [column.pop() if len(column) == 1 else "…" for column in columns]
        cut = " …" if len(words) > _MOST_WORDS else ""
        gist = re.sub("…( …)+", "…", " ".join(words[:_MOST_WORDS]) + cut)
        return "" if gist == "…" else gist


@dataclass
class Slips:
    """One submission's mistakes."""

    made: dict[Kind, Part]
    chances: set[Kind]
    """Those that could have been seen in the questions that were attempted."""


@dataclass
class _Mistake:
    """One mistake, as the feedback names it."""

    part: Part
    by: set[str] = field(default_factory=set)
    where: set[Key] = field(default_factory=set)


def mistakes_in(parts: list[Part]) -> dict[Kind, Part]:
    """The first part that shows each kind of mistake."""
    return {kind_of(p.mistake, p.mistake_title): p for p in reversed(parts) if p.mistake}


class Tally:
    """The figures of the submissions that have been added."""

    def __init__(self) -> None:
        self.questions: dict[Key, Fared] = {}
        self.slips: dict[str, Slips] = {}
        self._named: dict[tuple[str, str], _Mistake] = {}

    def add(self, student: str, parts: list[Part], asked: dict[Key, Question]) -> None:
        made = mistakes_in(parts)
        slips = self.slips[student] = Slips(made, set(made))
        for part in parts:
            key = part.notebook, part.name
            question = asked.get(key, Question())
            fared = self.questions.setdefault(key, Fared(part, question))
            if question.label and not fared.question.label:
                fared.question, fared.wordings = question, {}
            if len(fared.wordings) < _WORDINGS_COMPARED and question.label == fared.question.label:
                fared.wordings[question.text if question.label else question.prompt] = None
            fared.states[part.state] += 1
            if part.points is not None:
                fared.marked += 1
                fared.points += part.points
                if not part.lost and (part.max_points or part.state == "right"):
                    fared.full_marks += 1
            if part.state in _ATTEMPTED:
                slips.chances.update(kind_of(*one) for one in question.mistakes.items())
            if part.mistake:
                mistake = self._named.setdefault((part.mistake, part.mistake_title), _Mistake(part))
                mistake.by.add(student)
                mistake.where.add(key)

    def hardest_first(self) -> list[Fared]:
        return sorted(
            self.questions.values(), key=lambda q: math.inf if q.share is None else q.share
        )

    def commonest(self) -> list[tuple[Part, int, list[str]]]:
        """For each mistake: a part that shows it, how many made it, and in which questions."""
        found = sorted(self._named.values(), key=lambda one: (-len(one.by), one.part.mistake))
        return [(one.part, len(one.by), self._names(one.where)) for one in found]

    def made_in(self, kind: Kind) -> list[str]:
        """The questions in which any mistake of this kind was made."""
        alike = (one for named, one in self._named.items() if kind_of(*named) == kind)
        return self._names({key for one in alike for key in one.where})

    def _names(self, keys: set[Key]) -> list[str]:
        return [fared.name for key, fared in self.questions.items() if key in keys]
