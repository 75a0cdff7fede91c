"""Where a student saw more than the rerun gives, what differs between the laptop and the grader."""

from inventory_course.grading import evidence
from inventory_course.grading.gradebook.records import Part
from inventory_course.grading.judging.hearing import Finding
from inventory_course.grading.second_look.inquiry import Inquiry


def compare_with_saved(case: Inquiry) -> None:
    """Doubt the lost points that the saved notebook does not agree on, and say what differs."""
    told, stakes = [], {}
    for index, part in case.lost().items():
        if found := _difference(case, index, part):
            told.append(found[0])
            stakes[index] = found[1]
    first = list(dict.fromkeys(told))[:3]
    case.doubt(" ".join(["The notebook as saved does not agree with the rerun.", *first]), stakes)


def _difference(case: Inquiry, index: int, part: Part) -> tuple[str, float] | None:
    """For a test that lost points, a sentence and the points at stake, or None if they agree."""
    sitting, answer = case.result.sitting, case.repaired.answer_above(index)
    saw = evidence.seen(case.cells[index], answer)
    finding = sitting.hearing.findings.get(index)
    if finding is None:  # an ordinary test
        share = 1 - part.lost / part.max_points
        has_broken = bool(part.error) and evidence.ran_cleanly(answer)
    elif finding.doubt:
        return None  # It has been flagged already.
    elif finding.verdict.get("part") in sitting.hearing.unknown and part.state != "blank":
        return "Its problems show other numbers than its STUDENT_ID draws.", part.lost
    else:
        # A function may pass the check that a student sees, and rightly fail the hidden one.
        share = finding.visible_share
        is_unset = bool(part.error) or not finding.verdict or part.state == "blank"
        is_other = bool(saw.answer) and _spelt(finding.value) not in ("", saw.answer)
        has_broken = saw.is_recorded and (is_unset or is_other)
    if saw.share > share + 1e-4:
        stake = part.lost - (1 - saw.share) * part.max_points
    else:
        stake = part.lost * has_broken
    if stake <= 0:
        return None
    if stop := sitting.stopped.get(index):
        return f"The test of {part.title} {stop}.", stake
    return _told(part, saw, finding or Finding()), stake


def _spelt(value: object) -> str:
    """An answer as the check under it shows it."""
    if isinstance(value, int | float):
        return f"{value:.7g}"
    return " ".join(value[:60].split()) if isinstance(value, str) else ""


def _told(part: Part, saw: evidence.Seen, finding: Finding) -> str:
    if not part.answer and part.answer_cell:
        return "A blank answer has a saved check that shows it as done."
    if part.error:
        return f"The cell {part.answer_cell} now ends with {part.error.rstrip('.')}."
    if not (value := _spelt(finding.value)):
        state = "has no value" if part.state == "blank" else "does not pass"
        return f"{part.title} {state} now. {part.message}".strip()
    if saw.answer == value:
        return f"{part.title} is {value} in both, so the problem or an earlier answer has changed."
    if saw.answer:
        return f"{part.title} was {saw.answer}, and is now {value}."
    return f"{part.title} is {value}, which is not right: it or the problem has changed since."
