"""Answers that depend on chance. Grading fixes the seed, so it must say when that mattered."""

import re

from inventory_course.grading.second_look.inquiry import Inquiry
from inventory_course.grading.write_up import WriteUp
from inventory_course.messages import listed

_DRAWS = re.compile(r"\brandom\b|\.rvs\(|\.sample\(|seed *= *None")
_SEEDS = re.compile(r"(seed|default_rng|RandomState|Random)\( *\w|(seed|rng|random_state) *= *\d")
_UNFIXABLE = re.compile(r"\b(time|time_ns|now|today|urandom|uuid4|SystemRandom)\(|\bsecrets\.")


def try_other_chances(case: Inquiry) -> None:
    """Note an answer that moves with the seed, and doubt one that lost points by it."""
    tests, code = case.result.tests, case.own_code
    if _UNFIXABLE.search(code):
        stakes = {index: tests[index].max_points for index in _varying(case, case.other())}
        case.doubt("An answer changes from run to run, with the clock or the like.", stakes)
    if not _DRAWS.search(code):
        return
    others = [case.other(seed=1)]
    varying = [tests[index].title for index in _varying(case, others[0])]
    # An ordinary test shows no value to compare, so there the code's own text has to tell.
    has_ordinary = tests.keys() - case.result.sitting.hearing.findings.keys()
    if varying or (has_ordinary and not _SEEDS.search(code)):
        names = f" ({listed(varying)})" if varying else ""
        note = f"Random numbers were drawn with no seed{names}, so grading used a fixed one."
        case.result.marked.notes.append(note)
        if case.attempted():
            others += [case.other(seed=seed) for seed in (2, 3)]
    for other in others:
        case.doubt("With other random numbers, the same code earns more.", case.gains(other))


def _varying(case: Inquiry, other: WriteUp) -> list[int]:
    """The tests not yet in doubt whose answer or mark is different in another run."""

    def outcome(result: WriteUp, index: int) -> tuple[object, ...]:
        finding = result.sitting.hearing.findings.get(index)
        return result.tests[index].points, finding and finding.said

    compared = sorted(case.result.tests.keys() - other.sitting.reading.without - case.doubted)
    return [index for index in compared if outcome(case.result, index) != outcome(other, index)]
