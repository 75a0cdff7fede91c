"""nbgrader's late penalty: applied where it can be, and said not to be where it cannot."""

from nbgrader import api
from nbgrader.plugins import LateSubmissionPlugin
from nbgrader.preprocessors import AssignLatePenalties

from inventory_course.grading.gradebook.intake import Roll
from inventory_course.grading.gradebook.records import HandedIn
from inventory_course.grading.master import QUIET, Course
from inventory_course.lms.systems import SYSTEMS

_NO_TIME = "the download does not say when the work was handed in"
_NO_DUE_DATE = "the assignment has no due date in Formgrader"
_BY_HAND = "Take it off in the grades file, unless the LMS takes off its own."


class LatePenalties:
    """The penalty that ``nbgrader_config.py`` sets, if it sets one."""

    def __init__(self, course: Course, gradebook: api.Gradebook, roll: Roll) -> None:
        step = AssignLatePenalties(config=course.config, log=QUIET)
        self._plugin = step.plugin_class(parent=step)
        is_nbgraders = type(self._plugin) is LateSubmissionPlugin
        self._is_set = not is_nbgraders or self._plugin.penalty_method != "none"
        self._db, self._roll = gradebook.db, roll
        self._assignment = self._db.query(api.Assignment).filter_by(name=course.assignment).first()
        self._reasons: dict[str, None] = {}

    @property
    def in_force(self) -> bool:
        return bool(self._is_set and self._assignment and self._assignment.duedate)

    def apply(self) -> None:
        """Work each penalty out anew, since marks by hand and due dates change after grading."""
        if not (self._is_set and self._assignment):
            return
        handed_in, due = api.SubmittedAssignment, self._assignment.duedate
        of_assignment = handed_in.assignment_id == self._assignment.id
        notebooks = self._db.query(api.SubmittedNotebook).join(handed_in).filter(of_assignment)
        concerned = api.SubmittedNotebook.late_submission_penalty.is_not(None)
        if due:
            concerned |= handed_in.timestamp > due
        for notebook in notebooks.filter(concerned).all():
            work, score, penalty = notebook.assignment, notebook.score, None
            if (late := work.total_seconds_late) > 0:
                asked = self._plugin.late_submission_penalty(work.student_id, score, late)
                penalty = None if asked is None else min(max(asked, 0), score)
            notebook.late_submission_penalty = penalty
        self._db.commit()

    def not_applied(self, work: HandedIn) -> tuple[list[str], list[str]]:
        """The doubt, if late work escaped the penalty; and the note, if it may have."""
        has_due_date = bool(self._assignment and self._assignment.duedate)
        if not (self._is_set and work.notebooks) or (work.submitted_at and has_due_date):
            return [], []
        is_late = bool(self._roll.lateness(work))
        lms_would_say = any(SYSTEMS[lms].marks_late for lms in work.lms_ids)
        if not is_late and (lms_would_say or (work.submitted_at and self._roll.due)):
            return [], []
        reason = _NO_DUE_DATE if work.submitted_at else _NO_TIME
        self._reasons[reason] = None
        if not is_late:
            return [], [f"No late penalty was applied, because {reason}."]
        mend = "Set one, and grade again." if work.submitted_at else _BY_HAND
        return [f"The late penalty was not applied, because {reason}. {mend}"], []

    def remarks(self) -> list[str]:
        """For the terminal, once every row has been asked about."""
        return [f"A late penalty is set, but was not applied where {r}." for r in self._reasons]
