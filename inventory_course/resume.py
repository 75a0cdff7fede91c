"""Carry on in a new kernel: before a cell runs, run the saved cells above it, out of sight.

This is an IPython extension, which the kernel of ``inventory-course start`` loads. It acts only in
the workspace's lessons and exercises, so never in a submission that an instructor has opened.
"""

import json
import os
from pathlib import Path
from typing import Any

from IPython.utils.capture import capture_output


def load_ipython_extension(shell: Any) -> None:
    """Called by IPython as the kernel starts."""
    folder, name = Path.cwd(), Path(os.environ.get("JPY_SESSION_NAME", "")).name
    if name and (folder.name == "course" or folder.parent.name == "exercises"):
        shell.events.register("pre_run_cell", _Resumer(shell, folder / name).before)


class _Resumer:
    def __init__(self, shell: Any, path: Path) -> None:
        self._shell, self._path = shell, path
        self._ran: set[str] = set()
        self._from_top = False

    def before(self, info: Any) -> None:
        if self._from_top or info.cell_id in self._ran:
            return
        cells = self._saved_code()
        ids = [cell["id"] for cell in cells]
        if info.cell_id not in ids:
            return
        above, cell = cells[: ids.index(info.cell_id)], cells[ids.index(info.cell_id)]
        self._ran.add(info.cell_id)
        in_lesson = self._path.parent.name == "course"
        if in_lesson and "hide-input" in cell["metadata"].get("tags", ()):
            return  # It needs no other cell.
        # After Run All, a saved cell that has not run is one that has been deleted since.
        self._from_top = not in_lesson and not above
        for earlier in above:
            if earlier["id"] not in self._ran and not _failed(earlier):
                self._ran.add(earlier["id"])
                with capture_output():
                    self._shell.run_cell("".join(earlier["source"]), silent=True)

    def _saved_code(self) -> list[dict[str, Any]]:
        try:
            cells = json.loads(self._path.read_bytes())["cells"]
            return [cell for cell in cells if cell["cell_type"] == "code" and "id" in cell]
        except (OSError, ValueError, LookupError, TypeError):
            return []


def _failed(cell: dict[str, Any]) -> bool:
    """Whether a cell ended in an error when it last ran, or had to be stopped."""
    return any(output["output_type"] == "error" for output in cell.get("outputs", ()))
