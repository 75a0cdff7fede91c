"""What ``inventory-course grade`` says when it has finished."""

import statistics
from collections import Counter
from pathlib import Path

from inventory_course.grading.gradebook.grade_file import grades_path
from inventory_course.grading.gradebook.grade_table import STATUSES, number
from inventory_course.grading.gradebook.regrades import UNEXPLAINED, Regrade, from_to
from inventory_course.grading.master import Course
from inventory_course.grading.pipeline import Outcome
from inventory_course.grading.reports.pages import feedback_paths, report_path
from inventory_course.messages import listed

_MOST_LISTED = 12
_MOST_CAUSES, _MOST_FOR_A_CAUSE = 6, 5


def summary(course: Course, outcome: Outcome, seconds: float) -> str:
    """The closing summary: the figures, what needs the instructor, and where the results are."""
    rows, name = outcome.standing.rows, course.assignment
    statuses = Counter(row.status for row in rows)
    ran = "1 submission" if outcome.ran == 1 else f"{outcome.ran} submissions"
    skipped = f", and skipped {outcome.skipped} unchanged" if outcome.skipped else ""
    lines = [
        f"{name}: ran {ran} in {seconds:.0f} s{skipped}.",
        "  " + ", ".join(f"{statuses[status]} {status}" for status in STATUSES),
    ]
    if scores := [row.score for row in rows if row.score is not None]:
        median, low, high = (number(round(f(scores), 2)) for f in (statistics.median, min, max))
        lines.append(f"  Median {median} of {number(rows[0].max_score)}, from {low} to {high}")
    if outcome.regrade:
        lines += ["", *_moves(outcome.regrade, {row.student for row in rows if row.overridden})]
    if review := [row for row in rows if row.status == "review"]:
        lines += ["", "To review:"]
        lines += [f"  {row.student}: {row.reason or row.note}" for row in review[:_MOST_LISTED]]
        if len(review) > _MOST_LISTED:
            lines.append(f"  and {len(review) - _MOST_LISTED} more, in the class report")
    if unmarked := sum(row.unmarked for row in rows):
        lines += [
            "",
            f"Written answers not marked yet, and so not in the scores: {unmarked}.",
            f"  To mark them: inventory-course mark {name}",
            f"  And afterwards: inventory-course grade {name}",
        ]
    places = {
        "Grades": grades_path(course),
        "Class report": report_path(course),
        "Feedback": feedback_paths(course, "STUDENT")[0],
    }
    lines += ["", *(f"{title + ':':14}{_short(path)}" for title, path in places.items())]
    if outcome.standing.remarks:
        lines += ["", *outcome.standing.remarks]
    return "\n".join(lines)


def _moves(regrade: Regrade, typed: set[str]) -> list[str]:
    """A few of the students for each cause. Those who lost most come first."""
    lines, groups = [regrade.headline], regrade.by_cause()
    for cause, moves in list(groups.items())[:_MOST_CAUSES]:
        lines.append(f"  {'Though' if cause == UNEXPLAINED else 'Because'} {cause}:")
        moves.sort(key=lambda move: (move.after or 0) - (move.before or 0))
        for move in moves[:_MOST_FOR_A_CAUSE]:
            steps, total = listed(map(str, move.steps)), from_to(move.before, move.after)
            stands = " The score that you typed stands." if move.student in typed else ""
            lines.append(f"    {move.student}: {steps}; total {total}.{stands}")
        if len(moves) > _MOST_FOR_A_CAUSE:
            lines.append(f"    and {len(moves) - _MOST_FOR_A_CAUSE} more, in the class report")
    if len(groups) > _MOST_CAUSES:
        lines.append(f"  and {len(groups) - _MOST_CAUSES} more causes, in the class report")
    return lines


def _short(path: Path) -> Path:
    """On Windows there may be no relative path, as between a mapped drive and its share."""
    here = Path.cwd().resolve()
    return path.relative_to(here) if path.is_relative_to(here) else path


def say(text: str) -> None:
    """Print text that may quote a student, who must not be able to send the terminal commands."""
    print("".join(c if c.isprintable() or c == "\n" else " " for c in text), flush=True)
