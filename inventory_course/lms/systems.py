"""The list of the systems that the course works with."""

from collections.abc import Iterable

from inventory_course.lms import blackboard, brightspace, canvas, moodle
from inventory_course.lms.base import LMS

# Where two claim a file of a download, the later has it.
_ALL = [canvas.Canvas(), moodle.Moodle(), brightspace.Brightspace(), blackboard.Blackboard()]
SYSTEMS = {lms.key: lms for lms in _ALL}


def names_of(systems: Iterable[LMS], conjunction: str) -> str:
    """For a sentence: "Canvas, Moodle or Blackboard"."""
    *others, last = (lms.name for lms in systems)
    return f"{', '.join(others)} {conjunction} {last}" if others else last
