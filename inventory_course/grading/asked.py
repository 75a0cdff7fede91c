"""A problem in the words and numbers that one student was given, as data for the records."""

from contextlib import suppress
from typing import TypedDict

from inventory_course.checker import cards
from inventory_course.checker.mistakes import Mistake
from inventory_course.checker.numeric import Number
from inventory_course.checker.parts import Choice, Part, filled
from inventory_course.checker.variants import Numbers
from inventory_course.worksheet.deal import Deal


class AskedPart(TypedDict):
    """One question, in Markdown."""

    question: str
    mistakes: dict[str, str]
    """The title of each mistake that it could show with these numbers, by its key."""


class Asked(TypedDict):
    """One problem, with its parts by name and in order."""

    position: int
    title: str
    student_id: str
    story: str
    parts: dict[str, AskedPart]


def as_asked(deal: Deal, keys: list[str]) -> list[Asked]:
    """The problems with these keys. One that cannot be stated is left out, and costs no mark."""
    found = []
    for position, (key, problem) in enumerate(deal.problems.items(), start=1):
        if key not in keys:
            continue
        with suppress(Exception):
            p = deal.attempt(key).p
            asked = Asked(
                position=position,
                title=str(problem.title),
                student_id=deal.student_id,
                story=cards.unindented(filled(problem.story, p)),
                parts={part.name: _part(part, p) for part in problem.parts},
            )
            found.append(asked)
    return found


def _part(part: Part, p: Numbers) -> AskedPart:
    takes = part.instruction(p)
    question = cards.blocks(cards.question(part, p), f"*Answer with {takes}.*" if takes else "")
    mistakes = {one.key: one.title for one in part.known if _applies(one, part, p)}
    return AskedPart(question=question, mistakes=mistakes)


def _applies(mistake: Mistake, part: Part, p: Numbers) -> bool:
    with suppress(Exception):
        if isinstance(part, Choice):
            return bool(part.leading_to(mistake, p))
        if isinstance(part, Number):
            return bool(part.mistaken(mistake, p))
        return True
    return False
