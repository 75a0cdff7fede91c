"""One notebook's marks while they are being questioned, and the other readings to try."""

import re
from collections.abc import Callable, Collection
from dataclasses import replace
from typing import Any

from inventory_course.grading.gradebook.records import Part
from inventory_course.grading.repair import Repaired, at_stake
from inventory_course.grading.sitting import Reading
from inventory_course.grading.statements import changed_by, names_in
from inventory_course.grading.write_up import WriteUp


class Inquiry:
    """``result`` is the run whose marks count. Cells and tests are given by their index."""

    def __init__(self, repaired: Repaired, attempt: Callable[[Reading], WriteUp]) -> None:
        self.repaired, self.cells, self.attempt = repaired, repaired.cells, attempt
        self.result = attempt(Reading())
        tests = self.result.tests.items()
        self.doubted = {index for index, part in tests if part.answer_cell in repaired.doubted}
        self.own = {index: cell for index, cell in enumerate(self.cells) if cell.is_own_code}
        self.own_code = re.sub("#.*", "", "\n".join(cell.source for cell in self.own.values()))

    def lost(self) -> dict[int, Part]:
        """The tests that lost points for which no cause has been given yet."""
        tests = self.result.tests.items()
        return {index: part for index, part in tests if part.lost and index not in self.doubted}

    def attempted(self) -> dict[int, Part]:
        """Those of them whose answer is not blank."""
        return {i: part for i, part in self.lost().items() if part.answer or not part.answer_cell}

    def other(self, without: Collection[int] = (), **changes: Any) -> WriteUp:
        """Another reading, which does not wait again for the cells that had to be stopped."""
        sitting = self.result.sitting
        left_out = frozenset({*without, *sitting.stopped})
        return self.attempt(replace(sitting.reading, without=left_out, **changes))

    def gains(self, other: WriteUp) -> dict[int, float]:
        """The lost points that another reading wins back."""
        more = {index: part.lost - other.tests[index].lost for index, part in self.lost().items()}
        return {index: points for index, points in more.items() if points > 0}

    def doubt(self, cause: str, stakes: dict[int, float]) -> None:
        """Put it to the instructor, if any points hang on it."""
        if stakes:
            self.doubted.update(stakes)
            named = {self.result.tests[index].title: points for index, points in stakes.items()}
            self.result.marked.doubts.append(f"{cause} {at_stake(named)}")

    def asked_for(self, index: int) -> set[str]:
        """The names that hold the answer to a test."""
        answer = self.repaired.answer_above(index)
        if answer is None or answer.slot is None:
            return set()
        return set(answer.slot.sets) or changed_by(answer.source) & names_in(
            self.cells[index].source
        )

    def resting_on(self, cells: frozenset[int]) -> set[int]:
        """The student's cells that use what these set, at first hand or through another."""
        stale: set[str] = set()
        found = set()
        for index, cell in self.own.items():
            if index in cells or names_in(cell.source) & stale:
                stale |= changed_by(cell.source)
                found.add(index)
        return found
