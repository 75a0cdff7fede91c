"""A cell's outputs, in the notebook format and cut to size as they arrive."""

import json
from typing import Any

from inventory_course.checker.verdicts import VERDICT_TYPE

Output = dict[str, Any]

CUT_SHORT = "[output cut short]"
_TEXT_PER_CELL = 20_000
_RESERVE = 200_000


def error(name: str, message: str, traceback: list[str] | None = None) -> Output:
    """An error output, short whatever the exception held."""
    message = message[:2000]
    lines = [line[:2000] for line in (traceback or [f"{name}: {message}"])[-30:]]
    return {"output_type": "error", "ename": name[:200], "evalue": message, "traceback": lines}


def failure_in(outputs: list[Output]) -> Output | None:
    """The first error among a cell's outputs."""
    return next((output for output in outputs if output["output_type"] == "error"), None)


def _decides_the_mark(output: Output) -> bool:
    return output["output_type"] in ("error", "execute_result") or VERDICT_TYPE in output["data"]


class Outputs:
    """Collects outputs until ``room`` bytes are used.

    Errors, results and verdicts draw on a reserve, so that no flood of printing changes a mark.
    """

    def __init__(self, room: int) -> None:
        self.items: list[Output] = []
        self.cut = False
        self._room = room
        self._text = {"stdout": min(room, _TEXT_PER_CELL), "stderr": _TEXT_PER_CELL // 4}
        self._reserve = _RESERVE

    def write(self, name: str, text: str) -> None:
        """Add text that was printed to ``stdout`` or ``stderr``."""
        kept = text[: self._text[name]]
        self.cut |= len(kept) < len(text)
        if not kept:
            return
        self._text[name] -= len(kept)
        if self.items and self.items[-1].get("name") == name:
            self.items[-1]["text"] += kept
        else:
            self.items.append({"output_type": "stream", "name": name, "text": kept})

    def add(self, output: Output) -> None:
        """Add a picture, a result or an error."""
        size = len(json.dumps(output))
        if size <= self._room:
            self._room -= size
        elif _decides_the_mark(output) and size <= self._reserve:
            self._reserve -= size
        else:
            self.cut = True
            return
        self.items.append(output)

    def finish(self) -> list[Output]:
        """The outputs, with a last line if some were left out."""
        notice = {"output_type": "stream", "name": "stdout", "text": f"\n{CUT_SHORT}\n"}
        return [*self.items, notice] if self.cut else self.items

    def clear(self) -> None:
        """Forget what was shown so far, as ``clear_output`` asks. An error stays on record."""
        self.items = [item for item in self.items if item["output_type"] == "error"]
