"""Which numbers a student worked with, going by the statement that is saved in their notebook."""

import html
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import reduce
from itertools import islice
from operator import and_

from inventory_course.checker import cards
from inventory_course.checker.parts import filled
from inventory_course.checker.problem import Problem
from inventory_course.checker.variants import Numbers

DRAWS_TRIED = 40
"""Enough to pass any likely run of unfair draws, and too few for one to fit by chance."""

_FIGURE = re.compile(r"\d{1,3}(?:,\d{3})+(?:\.\d+)?|\d+(?:\.\d+)?")
_POINTS = re.compile(r"^\*[\d.]+ points?(?:\. Answer as `|, marked by hand).*", re.M)
_FRAME = re.compile(r"<small>.*|</?(?:div|span|p)\b[^<>]*>", re.S)
_WHOSE = re.compile(r"Numbers for ID <span[^>]*>(.*?)</span>")


def as_shown(problem: Problem, *seed: str | int, shown: str) -> Numbers | None:
    """The draw from this seed that the Markdown ``shown`` states, or None if there is none.

    That is the one dealt, unless it does not fit and another plainly does. The story may have been
    reworded since. Text that is not a statement tells nothing, and gives the numbers dealt.
    """
    dealt = problem.numbers(*seed)
    if "<small>" not in shown:
        return dealt
    with_questions = bool(_POINTS.search(shown))  # as in the first edition
    own = _Variant.of(problem, dealt, with_questions)
    if own.is_quoted_in(shown):
        return dealt
    others = list(_variants(problem, seed, with_questions))
    if _is_for(seed, shown):
        quoted = next((other for other in others if other.is_quoted_in(shown)), None)
        if quoted:
            return quoted.p
    seen = _figures(_FRAME.sub(" ", _POINTS.sub(" ", shown)))
    constant = reduce(and_, (other.figures for other in others), own.figures)
    if own.fits(seen, constant):
        return dealt

    def agreeing(variant: _Variant) -> int:
        return ((variant.figures & seen) - constant).total()

    enough = max(2, agreeing(own) + 1)
    fitting = {v.texts: v.p for v in others if v.fits(seen, constant) and agreeing(v) >= enough}
    return fitting.popitem()[1] if len(fitting) == 1 and _is_for(seed, shown) else None


@dataclass(frozen=True)
class _Variant:
    """One draw, as the problem would state it today."""

    p: Numbers
    texts: tuple[str, ...]

    @classmethod
    def of(cls, problem: Problem, p: Numbers, with_questions: bool) -> "_Variant":
        questions = [cards.question(part, p) for part in problem.parts if with_questions]
        return cls(p, (cards.unindented(filled(problem.story, p)), *questions))

    @property
    def figures(self) -> Counter[float]:
        return _figures(" ".join(self.texts))

    def is_quoted_in(self, shown: str) -> bool:
        return all(f"{text}\n\n" in shown for text in self.texts)

    def fits(self, seen: Counter[float], constant: Counter[float]) -> bool:
        """Whether the figures agree, where a rewording has either added some or dropped some."""
        readable = _figures(" ".join(str(v) for name, v in vars(self.p).items() if name[0] != "_"))
        percentages = {round(100 * figure, 6) for figure in readable}
        unexplained = seen.keys() - self.figures.keys() - readable.keys() - percentages
        return not unexplained or not self.figures - constant - seen


def _variants(problem: Problem, seed: tuple[str | int, ...], questions: bool) -> Iterator[_Variant]:
    """The first draws as released, and those of a student who has only the mended problem."""
    for source in [problem, replace(problem, dealt_by=None)] if problem.dealt_by else [problem]:
        with suppress(Exception):  # a released draw may itself be what was mended
            for p in islice(source.draws(*seed), DRAWS_TRIED):
                with suppress(Exception):  # a draw that was never dealt may have no statement
                    yield _Variant.of(problem, p, questions)


def _figures(text: str) -> Counter[float]:
    figures = _FIGURE.findall(text.replace("{,}", ","))
    return Counter(float(figure.replace(",", "")) for figure in figures)


def _is_for(seed: tuple[str | int, ...], shown: str) -> bool:
    """Whether the statement was made for this ID. One made for another could fit only by chance."""
    whose = _WHOSE.search(shown)
    return (html.unescape(whose[1]) if whose else "") == str(seed[-1])
