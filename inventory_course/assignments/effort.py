"""How long a problem takes by hand, by a rule of thumb that no class has been timed against."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from inventory_course.checker.functions import Function
from inventory_course.checker.numeric import Number
from inventory_course.checker.parts import Choice, FindError, Part, Written, filled
from inventory_course.checker.problem import Problem
from inventory_course.checker.variants import Numbers
from inventory_course.checker.working import Working

KINDS = ("number", "choice", "error", "code", "written")
WORDS_A_MINUTE = 60
FIGURES_A_MINUTE = 5
MOST_FOR_DATA = 10
MOST_LOOK_UPS = 6


class _Counting(Working):
    """A hand calculation that counts its look-ups in tables."""

    look_ups = 0

    def _read(self, *args: Any, **kwargs: Any) -> float:
        self.look_ups += 1
        return super()._read(*args, **kwargs)

    def _find(self, *args: Any, **kwargs: Any) -> float:
        self.look_ups += 1
        return super()._find(*args, **kwargs)


def kind(part: Part) -> str:
    """What a part asks for, as one of ``KINDS``."""
    kinds = {Number: "number", FindError: "error", Choice: "choice", Written: "written"}
    return next((name for base, name in kinds.items() if isinstance(part, base)), "code")


def minutes(problem: Problem) -> int:
    """The time for a student who has done the lesson. docs/composing.md states the rule."""
    while problem.dealt_by:  # as first declared, since other points do not make it longer
        problem = problem.dealt_by
    p = replace(problem, unlike=()).numbers("effort", "")
    texts = [filled(problem.story, p), *(q for part in problem.parts for q in part.question(p))]
    words = sum(any(map(str.isalnum, word)) for word in " ".join(texts).split())
    shown = [value for name, value in vars(p).items() if name[0] != "_"]
    figures = sum(len(value) for value in shown if isinstance(value, list | tuple))
    reading = words / WORDS_A_MINUTE + min(figures / FIGURES_A_MINUTE, MOST_FOR_DATA)
    return max(1, round(reading + sum(_answering(part, p) for part in problem.parts)))


def _answering(part: Part, p: Numbers) -> float:
    if isinstance(part, Number):
        working = _Counting()
        for method in part.methods[:1]:
            method(p, working)
        return 1 + 4 * part.points + min(working.look_ups, MOST_LOOK_UPS)
    if isinstance(part, Function):
        return 10 * part.points
    return {"choice": 3, "error": 8}.get(kind(part), 5 * part.points)


def duration(times: Iterable[int]) -> str:
    """The sum of some minutes, no more precisely than an estimate can bear."""
    total = sum(times)
    if total <= 100:
        return f"{max(5, 5 * round(total / 5))} minutes"
    hours, quarters = divmod(round(total / 15), 4)
    return f"{hours}{['', '¼', '½', '¾'][quarters]} hours"
