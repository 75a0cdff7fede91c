"""What the terminal says of the term: how it was worked out, and who needs a look."""

from collections import Counter

from inventory_course.grading.term.lateness import MARKED_LATE, NO_DUE_DATE, NO_TIME
from inventory_course.grading.term.settings import Group
from inventory_course.grading.term.totals import Term, Total
from inventory_course.messages import listed


def summary(term: Term, totals: list[Total]) -> list[str]:
    """The lines to print."""
    counts = Counter(total.status for total in totals)
    states = ", ".join(
        f"{counts[s]} {s}" for s in ("complete", "review", "incomplete") if counts[s]
    )
    lines = [f"Students: {states}.", *(f"  {_described(group)}" for group in term.groups)]
    for name, assignment in term.assignments.items():
        scores = {total.student.key: total.scores[name] for total in totals}
        waiting = [total.student.key for total in totals if name in total.waits_for]
        if not assignment.has_scores:
            lines += (
                [f"{name}: not graded yet, so there are no totals. See so_far."] if waiting else []
            )
            continue
        if not assignment.out_of:
            lines.append(f"{name}: give {assignment.file} a max_score column, with a number.")
        for what, students in {
            "no score, so no total, for": waiting,
            "counted as 0, for want of work:": [
                k for k, s in scores.items() if s.state == "missing"
            ],
            "under review:": [k for k, s in scores.items() if s.doubt and k not in waiting],
            "written answers are not yet marked for": [k for k, s in scores.items() if s.unmarked],
        }.items():
            if students:
                lines.append(f"{name}: {what} {listed(students)}.")
        for note in (f"{name}: {text}" for text in (NO_TIME, NO_DUE_DATE, MARKED_LATE)):
            if students := [t.student.key for t in totals if note in (*t.notes, *t.doubts)]:
                lines.append(f"{note} ({listed(students)})")
    if unsure := [total.student.key for total in totals if total.student.doubts]:
        lines.append(f"Check who is who: {listed(unsure, 6)}.")
    if counts["complete"] < len(totals):
        lines.append("A total is final only when its status is complete. The note says why not.")
    return lines


def _described(group: Group) -> str:
    weight = f"{float(group.weight):g}%"
    if list(group.members) == [group.name]:
        return f"{weight} {group.name}"
    if len(set(group.members.values())) == 1:
        members = f"{', '.join(group.members)}, counted equally"
    else:
        members = ", ".join(f"{name} x {float(share):g}" for name, share in group.members.items())
    drop = f"; the lowest {group.drop} dropped" if group.drop else ""
    return f"{weight} {group.name}: {members}{drop}"
