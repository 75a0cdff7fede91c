"""The quick checks in the lessons: one module ``lessonNN.py`` a lesson, with a list ``CHECKS``."""

import importlib
import pkgutil
from typing import Any

from inventorylib.problems import cards
from inventorylib.problems.numeric import Number
from inventorylib.problems.problem import Attempt, Problem
from inventorylib.problems.variants import Draw, Numbers
from inventorylib.problems.verdicts import Verdict


def lessons() -> list[str]:
    """The numbers, such as ``"03"``, of the lessons that have quick checks."""
    return sorted(m.name.removeprefix("lesson") for m in pkgutil.iter_modules(__path__))


def checks(lesson: str) -> dict[str, Problem]:
    """A lesson's quick checks, by name."""
    if lesson not in lessons():
        return {}
    module = importlib.import_module(f"{__name__}.lesson{lesson}")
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
