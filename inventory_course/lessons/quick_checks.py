"""Asks the quick checks, which each lesson lists as ``CHECKS`` in its ``checks.py``."""

import importlib
from typing import Any

from inventory_course.checker import cards
from inventory_course.checker.numeric import Number
from inventory_course.checker.problem import Attempt, Problem
from inventory_course.checker.variants import Draw, Numbers
from inventory_course.checker.verdicts import Verdict
from inventory_course.outline import COURSE


def checks(number: str) -> dict[str, Problem]:
    """The quick checks of the lesson with this number, such as ``"03"``, by name."""
    lesson = next((lesson for lesson in COURSE if lesson.number == number), None)
    if lesson is None:
        return {}
    module = importlib.import_module(f"{__package__}.{lesson.folder.name}.checks")
    return {problem.key: problem for problem in module.CHECKS}


def quick_check(key: str, answer: Any = ...) -> cards.Card:
    """Ask a lesson's question and mark the answer, as in ``quick_check("03.ratio", 0.75)``."""
    lesson, _, name = str(key).partition(".")
    if (problem := checks(lesson).get(name)) is None:
        raise ValueError(
            f"There is no quick check {key!r}. Leave the name in quotation marks as the lesson "
            "had it, and put your answer after the comma."
        )
    (part,) = problem.parts
    p = Numbers(**problem.draw(Draw()) or {})
    verdict = Attempt(problem, p).mark(part, answer)
    if verdict.state == "blank":
        verdict = Verdict("blank", message="Put your answer in place of the ... and run the cell.")
    asked = cards.question(part, p, "**Quick check.**") if part.ask else ""
    if isinstance(part, Number) and part.forms[0].kind != "count" and part.forms[0].decimals:
        asked = cards.blocks(asked, f"*Give {part.instruction(p)}.*")
    markdown = cards.feedback(part, p, verdict, asked=asked, solution=True)
    return cards.Card(markdown, cards.plain(verdict))
