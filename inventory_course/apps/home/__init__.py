"""The home page: the course as a map, the learner's progress, and revision."""

from functools import cache
from pathlib import Path

import ipywidgets as widgets

from inventory_course.apps.home.live_map import LiveMap
from inventory_course.apps.home.page import plain_map, run_button
from inventory_course.apps.home.revision_panel import RevisionPanel
from inventory_course.apps.practice.record import FILE, Record
from inventory_course.checker.cards import Card
from inventory_course.widgets.live import show

__all__ = ["course_map", "revision"]

_MAPS: list[LiveMap] = []


@cache
def _record(folder: Path) -> Record:
    return Record(folder / FILE)


def course_map() -> None:
    """Show the lessons and assignments, with what you have done and where to carry on."""

    def build() -> widgets.Box:
        while _MAPS:
            _MAPS.pop().box.close()
        _MAPS.append(LiveMap(_record(Path.cwd())))
        return _MAPS[0].box

    show(plain_map(), build)


def revision() -> None:
    """Offer a mixed set of questions on the lessons that you choose, marked at the end."""
    button = run_button("Open revision", "A set that you have not finished will still be there.")
    show(Card(button, "Revision"), lambda: RevisionPanel(_record(Path.cwd())).box)
