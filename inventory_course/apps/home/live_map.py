"""The map with the learner's progress, which follows their work in other notebooks."""

import asyncio
from contextlib import suppress
from pathlib import Path

import ipywidgets as widgets

from inventory_course.apps.home.page import progress_map, run_button
from inventory_course.apps.home.standing import Standing
from inventory_course.apps.practice.record import Record
from inventory_course.widgets.live import style_rules

SECONDS_BETWEEN_LOOKS = 2
_AGAIN = run_button("Bring it up to date", "<b>This page has stopped, and may be out of date.</b>")
_STOPPED = f'<div class="stopped" role="status">{_AGAIN}</div>'


class LiveMap:
    """The widgets of the map. They are drawn again only when something has changed."""

    def __init__(self, record: Record) -> None:
        self._record = record
        self.page = widgets.Output()  # The links of an HTML widget would not open in JupyterLab.
        css = Path(__file__).with_name("home.css").read_text(encoding="utf-8")
        self.box = widgets.VBox([widgets.HTML(_STOPPED), self.page, style_rules(css)])
        self.box.add_class("course-home")
        self.follow()

    def follow(self) -> None:
        """Read the records now, and again every few seconds until the box is closed."""
        if self.box.comm is None:
            return
        with suppress(RuntimeError):  # Only a kernel has an event loop.
            asyncio.get_running_loop().call_later(SECONDS_BETWEEN_LOOKS, self.follow)
        data = {"text/html": progress_map(Standing(self._record))}
        self.page.outputs = ({"output_type": "display_data", "data": data, "metadata": {}},)
