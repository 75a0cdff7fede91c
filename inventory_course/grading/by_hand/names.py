"""Who wrote each answer, and keeping that from the marker."""

import re
from collections.abc import Iterable

from inventory_course.grading.gradebook.intake import Roll
from inventory_course.grading.gradebook.records import Records
from inventory_course.grading.master import Course

HIDDEN = "[hidden]"

# The letters of scripts that put spaces between words. In others a name can start anywhere.
_LETTER = "[0-9A-Za-z\u00c0-\u052f]"
_WORD = re.compile(r"[^\W_]+")


class Names:
    """The names and IDs of a class, as of the last ``grade``."""

    def __init__(self, course: Course, in_gradebook: dict[str, str]) -> None:
        roll, records = Roll.of(course), Records(course.state)
        self.labels: dict[str, str] = {}
        self._own: dict[str, list[str]] = {}
        self._typed: dict[str, re.Pattern[str]] = {}
        known: set[str] = set()
        for student in {*in_gradebook, *records.students(), *roll.missing}:
            work, team = records.get(student).handed_in, roll.teams.get(student, [])
            name = roll.names.get(student) or work.name or in_gradebook.get(student) or student
            members = [one["name"] for one in team if one["name"]] or [*work.members.values()]
            self.labels[student] = f"{name} ({', '.join(members)})" if members else name
            names = [re.sub(r"\(.*\)", "", one) for one in (name, work.name, *members)]
            self._own[student] = names
            known |= {student, work.student_id, *work.lms_ids.values(), *work.members, *names}
            known |= {one["student"] for one in team}
        whole = {spelling for text in known for spelling in _spellings(text)}
        self._anyone = _any_of(whole, re.I)

    def note_id(self, student: str, typed: str) -> None:
        """Add the ID in a student's notebook, of which plain nbgrader keeps no record."""
        self._typed[student] = _any_of(_spellings(typed), re.I)

    def hide(self, text: str, student: str) -> str:
        """The text without anyone's full name or ID, or any word of its author's name.

        A single word needs its capital, so that Will can still write "will".
        """
        if typed := self._typed.get(student):
            text = typed.sub(HIDDEN, text)
        words = {word for name in self._own.get(student, []) for word in _WORD.findall(name)}
        forms = {form for word in words for form in (word.title(), word.upper(), word)}
        own = (f for f in forms if len(f) > 1 and not f.islower() and not f.isdigit())
        return _any_of(map(re.escape, own)).sub(HIDDEN, self._anyone.sub(HIDDEN, text))


def _spellings(text: str) -> list[str]:
    """Patterns for a name or an ID. A very short one is more likely a word, or a figure."""
    words = [re.escape(word) for word in _WORD.findall(text)]
    joined = "".join(words)
    if joined.isdigit():
        return [r"[ _-]?".join(words)] if len(joined) > 3 else []
    if len(joined) < (3 if joined.isascii() else 2):
        return []
    orders = (words[turn:] + words[:turn] for turn in range(len(words)))
    return [r"[\W_]{0,3}".join(order) for order in orders]


def _any_of(patterns: Iterable[str], flags: int = 0) -> re.Pattern[str]:
    either = "|".join(sorted(patterns, key=len, reverse=True)) or "(?!)"
    edge = f"(?:(?<!{_LETTER})|(?!{_LETTER}))"
    return re.compile(f"{edge}(?:{either}){edge}", flags)
