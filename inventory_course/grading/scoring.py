"""From a test cell's outputs to its points, by nbgrader's rule once the outputs are made plain."""

import math
import re
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from nbformat import from_dict
from nbgrader.utils import determine_grade

from inventory_course.checker.verdicts import VERDICT_TYPE
from inventory_course.grading.master import Slot
from inventory_course.grading.sandbox.outputs import Output

_NUMPY_SCALAR = re.compile(r"(?:np\.\w+|array)\(\[*([^,\]]*)\]*\)|np\.(True|False)_")


@dataclass
class Score:
    """A test's points, and its outputs as nbgrader must see them to agree."""

    points: float = 0
    outputs: list[Output] = field(default_factory=list)
    verdict: dict[str, Any] = field(default_factory=dict)
    warned: bool = False
    odd_value: str = ""
    """The test's last value, if it was no number of points that the test can give."""


def score_test(slot: Slot, outputs: list[Output], *, python: bool) -> Score:
    """Mark one test cell."""
    assert slot.points is not None
    score = Score()
    # Other kernels report failure on stderr, and so may a test that names it.
    forgiving = python and "stderr" not in slot.cell.source
    failed, value = False, None
    for output in outputs:
        if output.get("name") == "stderr" and forgiving:
            output, score.warned = {**output, "name": "stdout"}, True
        failed |= output["output_type"] == "error" or output.get("name") == "stderr"
        if isinstance(verdict := output.get("data", {}).get(VERDICT_TYPE), dict):
            score.verdict = verdict
        if output["output_type"] == "execute_result":
            value = _as_points(str(output["data"].get("text/plain")), slot.points)
            if value is not None:
                continue
            output = {"output_type": "display_data", "data": output["data"], "metadata": {}}
        score.outputs.append(output)
    if value is None and score.verdict:
        with suppress(ArithmeticError, LookupError, TypeError):
            value = slot.points * score.verdict["points"] / score.verdict["max_points"]
    if failed:
        score.verdict = {}
    elif value is not None:
        if not 0 <= value <= slot.points:
            score.odd_value = f"{value:g}" if slot.points else ""
            value = slot.points if slot.points < value < math.inf else 0.0
        result = {"data": {"text/plain": repr(value)}, "metadata": {}, "execution_count": 1}
        score.outputs.append({"output_type": "execute_result", **result})
    cell = {"cell_type": "code", "metadata": slot.cell.metadata, "outputs": score.outputs}
    score.points = float(determine_grade(from_dict(cell))[0])
    return score


def _as_points(text: str, full: float) -> float | None:
    """The points that a test's last value stands for, or None if it is not about points."""
    if wrapped := _NUMPY_SCALAR.fullmatch(text.strip()):
        text = (wrapped[1] or wrapped[2] or "").strip()
    if text in ("True", "False"):
        return full if text == "True" else 0.0
    try:
        return float(text)
    except ValueError:
        return None
