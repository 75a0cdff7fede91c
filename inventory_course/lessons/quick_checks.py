"""Asks the quick checks, which each lesson lists as ``CHECKS`` in its ``checks.py``."""

import importlib
from types import ModuleType
from typing import Any

from inventory_course import progress
from inventory_course.checker import cards
from inventory_course.checker.numeric import Number
from inventory_course.checker.parts import Choice, Part
from inventory_course.checker.problem import Attempt, Problem
from inventory_course.checker.typed import mark_typed
from inventory_course.checker.variants import Draw, Numbers
from inventory_course.checker.verdicts import Verdict, sentences
from inventory_course.outline import COURSE
from inventory_course.widgets import live
from inventory_course.widgets.answer import AnswerBox, asked, options
from inventory_course.widgets.answer_entry import Markdown, stand_in

_LABEL = "**Quick check.**"
_IN_A_BOX: Any = object()


def checks_module(number: str) -> ModuleType | None:
    """The ``checks.py`` of the lesson with this number, such as ``"03"``."""
    lesson = next((lesson for lesson in COURSE if lesson.number == number), None)
    return importlib.import_module(f"{__package__}.{lesson.folder.name}.checks") if lesson else None


def checks(number: str) -> dict[str, Problem]:
    """The quick checks of the lesson with this number, by name."""
    module = checks_module(number)
    return {problem.key: problem for problem in module.CHECKS} if module else {}


def quick_check(key: str, answer: Any = _IN_A_BOX) -> cards.Card | None:
    """Ask a lesson's question, with a box or buttons: ``quick_check("03.ratio")``.

    Given an answer, as in ``quick_check("03.ratio", 0.75)``, it returns the verdict on that.
    """
    lesson, _, name = str(key).partition(".")
    if (problem := checks(lesson).get(name)) is None:
        raise ValueError(
            f"There is no quick check {key!r}. Leave the name in quotation marks as the lesson "
            "had it."
        )
    (part,) = problem.parts
    attempt = Attempt(problem, Numbers(**problem.draw(Draw()) or {}))
    if answer is not _IN_A_BOX:
        return _marked(attempt, part, answer)
    if not isinstance(part, Number | Choice):
        return _marked(attempt, part, ...)
    listed = [f"- **{caption}**: {text}" for caption, text in options(part, attempt.p).items()]
    hints = cards.staged_help(part, attempt.p, solution=False)
    still = stand_in(asked(part, attempt.p, _LABEL), "\n".join(listed), hints)
    live.show(still, lambda: RememberedCheck(key, attempt, part).answer.box)
    return None


class RememberedCheck:
    """A check as it was last left, which keeps each try."""

    def __init__(self, key: str, attempt: Attempt, part: Part) -> None:
        self._key, self._trouble = key, Markdown()
        self.answer = AnswerBox(attempt, part, label=_LABEL, solution=True, on_try=self._keep)
        self.answer.box.children += (self._trouble,)
        self.answer.restore(str(self._kept().get("typed", "")))

    def _kept(self) -> dict[str, Any]:
        return progress.recall("check").get(self._key, {})

    def _keep(self, answer: AnswerBox) -> None:
        first = self._kept().get("first", answer.verdict.share)
        facts = {"typed": answer.typed, "state": answer.verdict.state, "first": first}
        progress.remember("check", self._key, facts | {"section": answer.part.section})
        self._trouble.warn(progress.trouble())


def _marked(attempt: Attempt, part: Part, answer: Any) -> cards.Card:
    p = attempt.p
    verdict, how_read = mark_typed(attempt, part, answer)
    if verdict.state == "blank":
        verdict = Verdict("blank", message="Put your answer in place of the ... and run the cell.")
    ask = asked if isinstance(part, Number) else cards.question
    question = ask(part, p, _LABEL) if part.ask else ""
    before = cards.blocks(question, cards.literal(how_read) if how_read else "")
    markdown = cards.feedback(part, p, verdict, asked=before, solution=True)
    return cards.Card(markdown, sentences(cards.plain(verdict), how_read))
