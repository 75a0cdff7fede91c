"""Mishaps that no other reading can undo, so that only their signs can be told."""

import ast
import re
from collections import defaultdict

from inventory_course.checker.time_limit import NeverFinishes
from inventory_course.grading import evidence
from inventory_course.grading.sandbox.session import CRASHED
from inventory_course.grading.second_look.inquiry import Inquiry
from inventory_course.grading.statements import changed_by, names_in, parse

_MEDDLING = re.compile(
    r"""inventory_course\.(checker|grading|(assignments|worksheet)\.\w+)|inventorylib\.problems\.\w+
    |import\ bank\b|\._deal\b|\bAssignment\.\w+\ *=(?!=)|\.(grade|check)\ *=(?!=)|set_custom_exc
    |showtraceback|displayhook|display_pub|(ast|input)_transformers|\.run_(code|cell)\ *=""",
    re.X,
)


def doubt_wants(case: Inquiry) -> None:
    """An answer that rests on what the grader lacks cannot be known."""
    skipper, failures = case.result.sitting.skipper, dict(case.result.sitting.failures())
    causes: dict[str, dict[int, float]] = defaultdict(dict)
    for index, part in case.attempted().items():
        skip = skipper.cause_of(failures[index]) if index in failures else None
        if skipper.skips:
            above = (cell.source for cell in case.cells[:index] if cell.is_code)
            spoilt = skipper.spoilt_after(above)
            used = names_in(case.cells[index].source) & spoilt.keys()
            skip = spoilt[min(used)] if used else skip
        saw = evidence.seen(case.cells[index], case.repaired.answer_above(index))
        if skip and not saw.has_failed:  # A misspelt package is missing on the laptop too.
            causes[f"The grader cannot run {skip}."][index] = part.lost
    for cause, stakes in causes.items():
        case.doubt(cause, stakes)


def doubt_slow_answers(case: Inquiry) -> None:
    """Code with no ``while`` would have finished, given a faster or a larger computer."""
    sitting = case.result.sitting
    stops = {index: reason for index, reason in sitting.stopped.items() if reason != CRASHED}
    for index, failure in sitting.failures():
        if failure["ename"] == NeverFinishes.__name__:
            stops[index] = "had to stop a slow function"
    for index, reason in sorted(stops.items()):
        cell = case.cells[index]
        code = (case.repaired.answer_above(index) if cell.is_test else None) or cell
        if "while" not in re.sub("#.*", "", code.source):
            slots = (case.cells[i].slot for i in case.resting_on(frozenset([index])))
            answers = {slot.name for slot in slots if slot}
            lost = case.attempted().items()
            stakes = {i: p.lost for i, p in lost if i == index or p.answer_cell in answers}
            case.doubt(f"{cell.title} {reason}, and may be right all the same.", stakes)


def doubt_guarded_answers(case: Inquiry) -> None:
    """An ``if`` or a ``try`` may hide what the grader lacks."""
    stakes = {}
    for index, part in case.attempted().items():
        guards = [node for node in parse(part.answer) if isinstance(node, ast.If | ast.Try)]
        guarded = {name for node in guards for name in changed_by(ast.unparse(node))}
        if part.state == "blank" and guarded & case.asked_for(index):
            stakes[index] = part.lost
    case.doubt("An answer is set inside an if or a try, on a line that was not reached.", stakes)


def doubt_meddling(case: Inquiry) -> None:
    """The bank's answers are public, and an ordinary test can be switched off."""
    if found := _MEDDLING.search(case.own_code):
        earned = {i: part.points for i, part in case.result.tests.items() if part.points}
        case.doubt(f"The notebook reaches into the checker or its tests (“{found[0]}”).", earned)
