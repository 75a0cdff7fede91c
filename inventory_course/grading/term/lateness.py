"""What the late policy takes off one piece of work."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from fractions import Fraction

from inventory_course.grading.gradebook.grade_table import number
from inventory_course.grading.term.scores import Score
from inventory_course.grading.term.settings import LatePolicy

NO_TIME = "the download gives no time, so no late penalty was taken. See [days_late]."
MARKED_LATE = "the LMS marks it late, and gives no time. Give the days, or 0, under [days_late]."
NO_DUE_DATE = "it has no due date, so no late penalty was taken. Give one under [due]."


@dataclass(frozen=True)
class Penalty:
    points: Fraction = Fraction(0)
    note: str = ""
    is_doubt: bool = False


def penalty(
    score: Score,
    policy: LatePolicy,
    due: datetime | None,
    extensions: Sequence[Fraction | datetime] = (),
    days_late: Fraction | None = None,
) -> Penalty:
    """Of several extensions, as a team's members may have, the longest holds."""
    if score.nbgrader_penalty is not None and not score.is_typed:
        return _left_to_nbgrader(score.nbgrader_penalty, bool(extensions) or days_late is not None)
    if not (score.points and score.out_of):
        return Penalty()
    if not policy.percent_per_day:
        unused = "it is under [days_late], but [late] has no percent_per_day to take off."
        return Penalty(note=unused, is_doubt=True) if days_late else Penalty()
    if days_late is not None:
        if due is None and any(isinstance(extension, datetime) for extension in extensions):
            return Penalty(note=NO_DUE_DATE, is_doubt=True)
        start = _on_clock(due, policy) if due else datetime(2000, 1, 1)
        over = days_late - _days(max(_deadlines(start, extensions, policy)) - start)
    elif score.handed_in and (deadlines := _deadlines(due, extensions, policy)):
        handed_in = _on_clock(score.handed_in, policy).replace(second=0, microsecond=0)
        over = _days(handed_in - max(deadlines)) - policy.grace_hours / 24
    else:
        return _not_known(score)
    if over <= 0:
        return Penalty()
    days = math.ceil(over)
    late = "1 day late" if days == 1 else f"{days} days late"
    if score.is_typed and days_late is None:
        return Penalty(note=f"{late}, but a typed score is final, so no penalty was taken.")
    percent = min(days * policy.percent_per_day, policy.max_percent)
    points = min(percent * score.out_of / 100, score.points)
    left = number(float(score.points - points))
    return Penalty(points, f"{late}, so less {number(float(points))}, which leaves {left}.")


def _left_to_nbgrader(taken: float, has_terms: bool) -> Penalty:
    note = f"nbgrader's late penalty of {number(taken)} is in the score." if taken else ""
    if has_terms:
        mend = "nbgrader sets this work's penalty, so give extensions there, or type the score."
        return Penalty(note=f"{note} {mend}".strip(), is_doubt=True)
    return Penalty(note=note)


def _not_known(score: Score) -> Penalty:
    if score.is_typed:
        late = "late, but a typed score is final, so no penalty was taken."
        return Penalty(note=late if score.marked_late else "")
    if score.marked_late:
        return Penalty(note=MARKED_LATE, is_doubt=True)
    if score.marked_late is None:
        return Penalty(note=NO_DUE_DATE if score.handed_in else NO_TIME)
    return Penalty()


def _deadlines(
    due: datetime | None, extensions: Sequence[Fraction | datetime], policy: LatePolicy
) -> list[datetime]:
    found = [_on_clock(moment, policy) for moment in extensions if isinstance(moment, datetime)]
    if due:
        days = [Fraction(0), *(days for days in extensions if isinstance(days, Fraction))]
        found.append(_on_clock(due, policy) + timedelta(days=float(max(days))))
    return found


def _on_clock(moment: datetime, policy: LatePolicy) -> datetime:
    """As the course's clock shows it, so that a day is still one when summer time begins."""
    return moment.astimezone(policy.time_zone).replace(tzinfo=None) if moment.tzinfo else moment


def _days(span: timedelta) -> Fraction:
    return Fraction(round(span.total_seconds()), 24 * 3600)
