"""Each mishap: the sign of it, and the reading that forgives it."""

import builtins
import re
from collections.abc import Callable

from inventory_course.grading.repair import Repaired
from inventory_course.grading.second_look import signs
from inventory_course.grading.second_look.chance import try_other_chances
from inventory_course.grading.second_look.differences import compare_with_saved
from inventory_course.grading.second_look.inquiry import Inquiry
from inventory_course.grading.sitting import Reading
from inventory_course.grading.statements import changed_by, names_in
from inventory_course.grading.wants import missing_name, wanted_by
from inventory_course.grading.write_up import WriteUp
from inventory_course.messages import listed

_UPSETS_ALL = re.compile(r"%(reset|xdel|cd)\b|chdir\(|globals\(\)")


def mark_with_care(repaired: Repaired, attempt: Callable[[Reading], WriteUp]) -> WriteUp:
    """The marks that need no guess, with a doubt for each thing that a person should decide."""
    case = Inquiry(repaired, attempt)
    if case.result.sitting.finished:
        _pass_over_wants(case)
        _try_own_order(case)
        signs.doubt_wants(case)
        signs.doubt_slow_answers(case)
        signs.doubt_guarded_answers(case)
        _try_past_errors(case)
        _try_tests_last(case)
        _try_without_added(case)
        try_other_chances(case)
    compare_with_saved(case)
    signs.doubt_meddling(case)
    return case.result


def _pass_over_wants(case: Inquiry) -> None:
    first = case.result
    failures = [(i, failure) for i, failure in first.sitting.failures() if i not in first.tests]
    if not any(wanted_by(failure, case.cells[i].source) for i, failure in failures):
        return
    second = case.attempt(Reading(past_wants=True))
    if not second.sitting.finished:
        return
    if [p.points for p in second.marked.parts] == [p.points for p in first.marked.parts]:
        # The outputs stay as they were, and what was learnt is kept for the other readings.
        first.sitting.skipper = second.sitting.skipper
        first.sitting.reading = second.sitting.reading
    else:
        case.result = second
        skips = list(dict.fromkeys(map(str, second.sitting.skipper.skips.values())))
        second.marked.notes.append(f"Passed over what cannot run here: {'; '.join(skips[:3])}.")


def _try_own_order(case: Inquiry) -> None:
    """The cells may have been moved so that one answer could use a later one."""
    first = case.result
    if case.repaired.own_order and any(missing_name(f) for _, f in first.sitting.failures()):
        past_wants = first.sitting.reading.past_wants
        other = case.attempt(Reading(past_wants=past_wants, own_order_first=True))
        if other.marked.points > first.marked.points:
            other.marked.notes += [n for n in first.marked.notes if n not in other.marked.notes]
            case.result = other


def _try_past_errors(case: Inquiry) -> None:
    stops = {
        index: failure["ename"]
        for index, failure in case.result.sitting.failures()
        if index in case.own and "\n" in case.own[index].source.replace(";", "\n").strip()
    }
    if case.lost() and stops and (gains := case.gains(case.other(past_errors=True))):
        index = _nearest(list(stops), gains)
        cause = (
            f"{case.own[index].title} stops with {stops[index]} before it reaches a right answer."
        )
        case.doubt(cause, gains)


def _try_tests_last(case: Inquiry) -> None:
    """A student may run cells in any order, and may have got round the lock on a cell."""
    if not case.lost():
        return
    changes = {index: changed_by(cell.source) for index, cell in case.own.items()}
    needs = [(i, {name}) for i, f in case.result.sitting.failures() if (name := missing_name(f))]
    wrong = {part.answer_cell for part in case.attempted().values()}
    needs += [
        (index, names_in(cell.source) - changes[index])
        for index, cell in case.own.items()
        if cell.slot and cell.slot.name in wrong
    ]
    again = frozenset(i for i, names in needs if any(j > i and changes[j] & names for j in changes))
    needs += [(index, case.asked_for(index)) for index in case.lost()]
    causes = [
        f"{cell.title} is locked, and what was typed into it would earn more."
        for cell in case.cells
        if cell.lost_edit and any(changed_by(cell.lost_edit) & names for _, names in needs)
    ] + [
        f"{case.own[later].title} sets {listed(sorted(late))} too late, below where it is needed."
        for later in changes
        if (late := {n for index, names in needs if index < later for n in changes[later] & names})
    ]
    if causes:
        other = case.other(past_errors=True, tests_last=True, again=again | case.resting_on(again))
        case.doubt(" ".join(causes[:3]), case.gains(other))


def _try_without_added(case: Inquiry) -> None:
    lost = case.attempted()
    if not lost or all(cell.slot for cell in case.own.values()):
        return
    taken, upsetting = {*vars(builtins), "*"}, []
    for index, cell in enumerate(case.cells[: max(lost)]):
        if cell.is_code and cell.slot:
            taken |= changed_by(cell.source)
        elif cell.is_code and (changed_by(cell.source) & taken or _UPSETS_ALL.search(cell.source)):
            upsetting.append(index)
    if upsetting and (gains := case.gains(case.other(upsetting, past_errors=True))):
        cell = case.cells[_nearest(upsetting, gains)]
        case.doubt(f"{cell.title} changes something that a right answer needs.", gains)


def _nearest(suspects: list[int], gains: dict[int, float]) -> int:
    """Of some cells, the last above the first test that gains."""
    return max((index for index in suspects if index < min(gains)), default=suspects[0])
