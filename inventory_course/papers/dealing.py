"""Each paper's numbers: drawn from the instructor's secret, and the same on every reprint."""

import hmac
import json
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from typing import Any

import numpy as np

from inventory_course.checker.forms import Band
from inventory_course.checker.numeric import Number
from inventory_course.checker.parts import Choice, filled
from inventory_course.checker.problem import Problem
from inventory_course.checker.variants import Numbers
from inventory_course.papers.exam import Exam

CANDIDATES = 12
"""Of so many fair draws, a lettered version takes the one that is least like those before it."""

Printed = dict[str, dict[str, Any]]
"""For each problem of one paper, which draw it had, and a digest of each of its figures."""


class NumbersChanged(Exception):
    """The problem with this key no longer draws what was printed."""


@dataclass(frozen=True)
class Copy:
    """Whom a paper is for: a student, or anyone who is handed that letter."""

    student: str = ""
    """Their key in the score sheet."""
    name: str = ""
    student_id: str = ""
    """The ID that they know, where the key may be a number from the LMS."""
    letter: str = ""

    @property
    def identity(self) -> str:
        """All that its numbers depend on, apart from the seed."""
        return f"version {self.letter}" if self.letter else f"student {self.student.casefold()}"


@dataclass(frozen=True)
class Paper:
    """A copy, with its numbers by problem."""

    copy: Copy
    numbers: dict[str, Numbers]
    code: str
    """Printed on the paper and on its key. It changes with the numbers."""

    @property
    def version(self) -> str:
        return self.copy.letter or self.code


def deal(
    exam: Exam, seed: str, copy: Copy, printed: Printed, unlike: Sequence[Paper] = ()
) -> Paper:
    """A paper. A problem in ``printed`` keeps its draw, and any other is added there.

    Which draws are fair depends on the answers, so without that record a mend could change them.
    """
    numbers = {}
    for problem in (exercise.problem for exercise in exam.exercises):
        key, draws = problem.key, problem.draws("paper", seed, copy.identity)
        if key in printed:
            p = next(islice(draws, printed[key]["draw"], None), None)
            if p is None or not _agree(printed[key]["figures"], _digests(seed, p)):
                raise NumbersChanged(key)
        else:
            index, p = _least_alike(problem, draws, [paper.numbers[key] for paper in unlike])
            printed[key] = {"draw": index, "figures": _digests(seed, p)}
        numbers[key] = p
    digits = int(digest(seed, [copy.identity, [[key, printed[key]] for key in numbers]]), 16)
    # Letters alone, which no spreadsheet takes for a number or a date.
    code = "".join("BCDFGHJLMNPQRTWX"[digits >> 4 * place & 15] for place in range(5))
    return Paper(copy, numbers, code)


def digest(seed: str, value: Any) -> str:
    """A short mark of ``value``, from which nobody without the seed can learn anything."""

    def plain(other: Any) -> Any:
        if hasattr(other, "__array__"):
            return np.asarray(other).tolist()
        return type(other).__name__

    text = json.dumps(value, default=plain, skipkeys=True)
    rounded = json.loads(text, parse_float=lambda figure: f"{float(figure):.9g}")
    return hmac.digest(seed.encode(), json.dumps(rounded).encode(), "sha256").hex()[:8]


def _digests(seed: str, p: Numbers) -> dict[str, str]:
    """A hidden figure may be mended, so those count only where there are no others."""
    shown = {name: value for name, value in vars(p).items() if not name.startswith("_")}
    return {name: digest(seed, value) for name, value in (shown or vars(p)).items()}


def _agree(then: dict[str, str], now: dict[str, str]) -> bool:
    """A mend may add a figure."""
    return then.items() <= now.items()


def _least_alike(
    problem: Problem, draws: Iterator[Numbers], others: list[Numbers]
) -> tuple[int, Numbers]:
    fair = ((index, p) for index, p in enumerate(draws) if _is_fair(problem, p))
    tried = []
    for index, p in islice(fair, CANDIDATES):
        if not (shared := sum(_shared_answers(problem, p, other) for other in others)):
            return index, p
        tried.append((shared, index, p))
    if not tried:
        raise ValueError(f"No draw of {problem.key} tells the answers from the mistakes")
    return min(tried)[1:]


def _is_fair(problem: Problem, p: Numbers) -> bool:
    with suppress(ValueError):  # the model has no solution for these numbers
        return all(part.is_fair(p) for part in problem.parts)
    return False


def _shared_answers(problem: Problem, one: Numbers, two: Numbers) -> int:
    """On how many parts an answer copied from one paper could be right on the other."""
    shared = 0
    for part in problem.parts:
        if isinstance(part, Number):
            shared += all(map(Band.meets, part.accepted(one), part.accepted(two)))
        elif isinstance(part, Choice):
            shared += filled(part.answer, one) == filled(part.answer, two)
    return shared
