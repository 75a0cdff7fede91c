"""The list of the systems that the course works with."""

from collections.abc import Iterable
from pkgutil import resolve_name

from inventory_course.lms.base import LMS

# Each is FILE:CLASS in this folder. Where two claim a file of a download, the later has it.
_CLASSES = [
    "canvas:Canvas",
    "moodle:Moodle",
    "blackboard:Blackboard",
]

SYSTEMS: dict[str, LMS] = {
    lms.key: lms for lms in (resolve_name(f"{__package__}.{path}")() for path in _CLASSES)
}


def names_of(systems: Iterable[LMS], conjunction: str) -> str:
    """For a sentence: "Canvas, Moodle or Blackboard"."""
    *others, last = (lms.name for lms in systems)
    return f"{', '.join(others)} {conjunction} {last}" if others else last
