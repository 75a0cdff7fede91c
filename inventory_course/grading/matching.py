"""Telling which of a student's cells is which cell of the assignment.

The surest sign is tried first: nbgrader's label, then Jupyter's cell id, then the text, and for
an answer the name that it defines or the place where it stands.
"""

import ast
import hashlib
import re
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from difflib import SequenceMatcher
from typing import Any

from inventory_course.files.notebooks import nbgrader_metadata
from inventory_course.grading.master import Slot, defined_names
from inventory_course.grading.statements import as_python

_FENCE = re.compile(r"^ *```\w* *$\n?", re.M)


@dataclass(eq=False)
class Piece:
    """One cell of a submission."""

    position: int
    cell: dict[str, Any]
    source: str

    @property
    def is_code(self) -> bool:
        return bool(self.cell["cell_type"] == "code")

    @property
    def label(self) -> dict[str, Any]:
        return nbgrader_metadata(self.cell)

    @property
    def code(self) -> str:
        """Its text as code, should it have been turned into Markdown."""
        return self.source if self.is_code else _FENCE.sub("", self.source)

    def is_untouched(self, slot: Slot) -> bool:
        """Whether it is as it was handed out, in this release of the assignment or an earlier."""
        if self.source.split() == slot.given.split():
            return True
        # nbgrader's checksum, which its own function gives only for a well-formed cell.
        graded = self.label.get("grade")
        facts = [self.source, self.cell["cell_type"], graded, slot.is_answer]
        points = self.label.get("points")  # which may have been changed since
        facts += [
            slot.is_locked,
            slot.name,
            points * 1.0 if isinstance(points, int | float) and graded else "",
        ]
        text = "".join(map(str, facts)).encode(errors="replace")
        return hashlib.md5(text, usedforsecurity=False).hexdigest() == self.label.get("checksum")

    def is_blank(self, slot: Slot) -> bool:
        """Whether it holds no attempt at this answer."""
        return not self.source.strip() or self.is_untouched(slot)


def reads_as_python(text: str) -> bool:
    """Whether text is code that does something, rather than prose or comments."""
    try:
        statements = as_python(re.sub(r"(?m)^[%!].*", "", text))
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return False
    return any(not isinstance(s, ast.Expr) or isinstance(s.value, ast.Call) for s in statements)


@dataclass
class Matching:
    """For each slot, by its position, the cells that claim to be it."""

    slots: list[Slot]
    pieces: list[Piece]
    claims: dict[int, list[Piece]] = field(default_factory=lambda: defaultdict(list))
    added: list[Piece] = field(default_factory=list)
    """The cells that the student added."""

    def around(self, index: int) -> list[Piece]:
        """The added cells that stand between a slot's nearest recognised neighbours."""
        before = (self.claims[i][0].position for i in range(index - 1, -1, -1) if self.claims[i])
        start = next(before, -1)
        others = (p.position for i, claims in self.claims.items() if i != index for p in claims)
        end = min((position for position in others if position > start), default=len(self.pieces))
        return [piece for piece in self.added if start < piece.position < end]


def match(slots: list[Slot], cells: list[dict[str, Any]]) -> Matching:
    """Match a notebook's cells to the slots. Empty cells that the student added are dropped."""
    pieces = [Piece(i, cell, cell["source"].replace("\r\n", "\n")) for i, cell in enumerate(cells)]
    matching = Matching(slots, pieces)
    by_name = {slot.name: index for index, slot in enumerate(slots) if slot.name}
    # Tools that strip metadata may renumber the cells, so a short id proves nothing.
    by_id = {s.cell["id"]: i for i, s in enumerate(slots) if not s.cell.get("id", "0").isdigit()}
    repeats = Counter(slot.given.strip() for slot in slots)
    by_text = {s.given.strip(): i for i, s in enumerate(slots) if repeats[s.given.strip()] == 1}
    for piece in pieces:
        index = by_name.get(str(piece.label.get("grade_id")), by_id.get(str(piece.cell.get("id"))))
        if index is None and piece.source.strip():
            index = by_text.get(piece.source.strip())
        if index is not None:
            matching.claims[index].append(piece)
        elif piece.source.strip():
            matching.added.append(piece)
    for find in (_by_likeness, _by_name_defined, _by_place):
        for index, slot in enumerate(slots):
            if not matching.claims[index] and (found := find(matching, index, slot)):
                matching.claims[index].append(found)
                matching.added.remove(found)
    return matching


def _by_likeness(matching: Matching, index: int, slot: Slot) -> Piece | None:
    """An edited copy of a plain cell, or a cell whose text the assignment has more than once."""
    for piece in matching.around(index):
        if piece.source.strip() == slot.given.strip():
            return piece
        if not slot.name and piece.is_code == slot.is_code and not slot.only_shows:
            title = slot.given.partition("\n")[0]
            if not slot.is_code and title.startswith("# ") and piece.source.startswith(title):
                return piece  # The introduction, which differs from one edition to the next.
            words = slot.given.split()[:300], piece.source.split()[:300]
            if SequenceMatcher(None, *words, autojunk=False).ratio() > 0.6:
                return piece
    return None


def _by_name_defined(matching: Matching, index: int, slot: Slot) -> Piece | None:
    for pieces in (matching.around(index), matching.added):
        found = [piece for piece in pieces if slot.sets & defined_names(piece.code)]
        found = [piece for piece in found if piece.is_code or reads_as_python(piece.code)]
        # A cell that holds several answers stays where it is, since others depend on it.
        others = {name for other in matching.slots if other is not slot for name in other.sets}
        if found and not defined_names(found[-1].code) & (others - slot.sets):
            return found[-1]
    return None


def _by_place(matching: Matching, index: int, slot: Slot) -> Piece | None:
    if not slot.is_answer or slot.sets:
        return None
    near = matching.around(index)
    same_type = (piece for piece in near if piece.is_code == slot.is_code)
    retyped = (piece for piece in near if reads_as_python(piece.code) == slot.is_code)
    return next(same_type, None) or next(retyped, None)
