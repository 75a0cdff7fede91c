"""``term.toml``: the weights, the drops, the late policy, and what holds for single students."""

import difflib
import math
import zoneinfo
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from datetime import date, datetime, time
from fractions import Fraction
from pathlib import Path
from typing import Any

from inventory_course.files.typed_toml import read_toml
from inventory_course.grading.classlist import SETTINGS
from inventory_course.messages import CourseError, listed

FORMAT = 1
ALL = "all"
"""The one group that there is without weights."""

_HEADINGS = (
    *("weights", "groups", "drop_lowest", "late", "due"),
    *("extensions", "days_late", "excused", "people"),
)
_LATE = ("percent_per_day", "max_percent", "grace_hours", "time_zone")


@dataclass(frozen=True)
class Group:
    """Assignments that share a weight. An assignment with a weight of its own is a group of one."""

    name: str
    weight: Fraction
    members: dict[str, Fraction]
    """How much each counts beside the others."""
    drop: int = 0


@dataclass(frozen=True)
class LatePolicy:
    percent_per_day: Fraction = Fraction(0)
    max_percent: Fraction = Fraction(100)
    grace_hours: Fraction = Fraction(0)
    time_zone: zoneinfo.ZoneInfo | None = None
    """None for this computer's."""


@dataclass
class Settings:
    """The file's content, checked. Students are as the instructor spelt them."""

    groups: list[Group] = field(default_factory=list)
    drop_of_all: int = 0
    late: LatePolicy = LatePolicy()
    due: dict[str, datetime] = field(default_factory=dict)
    extensions: dict[tuple[str, str], Fraction | datetime] = field(default_factory=dict)
    """By student and assignment: so many days, or a new due date."""
    days_late: dict[tuple[str, str], Fraction] = field(default_factory=dict)
    excused: dict[tuple[str, str], bool] = field(default_factory=dict)

    def groups_of(self, scored: Collection[str]) -> list[Group]:
        """The groups, given the assignments that have scores. None may be left out by oversight."""
        if not self.groups:
            _check_drop(ALL, self.drop_of_all, len(scored))
            return [Group(ALL, Fraction(100), dict.fromkeys(scored, Fraction(1)), self.drop_of_all)]
        for name in scored:
            if not any(name in group.members for group in self.groups):
                raise _fault(
                    "weights",
                    f"{name} has scores and no weight. Give it one, or add it to a group. To "
                    f'leave it out of the total, write "{name}" = 0.',
                )
        return self.groups


def read_settings(path: Path, assignments: Collection[str]) -> Settings:
    """Read the file, if there is one. It may name only these assignments."""
    content = read_toml(path) if path.is_file() else {}
    if str(content.pop("format", FORMAT)) != str(FORMAT):
        raise CourseError(
            f"{path} is for a newer release of the course: this one reads format = {FORMAT}. "
            "Upgrade inventorylib to go on with this class."
        )
    for heading, table in content.items():
        if heading not in _HEADINGS:
            mend = "Put it under [late]." if heading in _LATE else _choices(heading, _HEADINGS)
            raise CourseError(f"{SETTINGS}: “{heading}” is not one of its headings. {mend}")
        if not isinstance(table, dict):
            raise CourseError(f"{SETTINGS}: write [{heading}] on a line, with its settings below.")
    return _Reader({heading: {} for heading in _HEADINGS} | content, assignments).settings()


class _Reader:
    def __init__(self, tables: dict[str, dict[str, Any]], assignments: Collection[str]) -> None:
        self.tables, self.assignments = tables, assignments

    def settings(self) -> Settings:
        settings = Settings(self._groups(), late=self._late())
        if not settings.groups:
            settings.drop_of_all = self._drops([ALL]).get(ALL, 0)
        for name, value in self.tables["due"].items():
            settings.due[self._assignment("due", name)] = _moment("due", name, value)
        for who, name, value in self._by_student("extensions"):
            read = _number if isinstance(value, int | float) else _moment
            settings.extensions[who, name] = read("extensions", f"{name} of {who}", value)
        for who, name, value in self._by_student("days_late"):
            settings.days_late[who, name] = _number("days_late", f"{name} of {who}", value)
        for who, value in self.tables["excused"].items():
            for name in self._names("excused", who, value):
                settings.excused[who, name] = True
        return settings

    def _groups(self) -> list[Group]:
        members = {name: self._members(name, v) for name, v in self.tables["groups"].items()}
        weights = {name: _number("weights", name, v) for name, v in self.tables["weights"].items()}
        for name in weights:
            if name not in members:
                self._assignment("weights", name, members)
        for name in members:
            if name not in weights:
                raise _fault("weights", f'the group {name} has no weight. Add "{name}" = NUMBER.')
        if not weights:
            return []
        if abs((total := sum(weights.values(), Fraction(0))) - 100) > Fraction(1, 10):
            raise _fault(
                "weights", f"they add up to {float(total):g}. Change them to add up to 100."
            )
        drops, groups = self._drops(members), []
        homes: dict[str, str] = {}
        for name, weight in weights.items():
            group = Group(name, weight, members.get(name, {name: Fraction(1)}), drops.get(name, 0))
            _check_drop(name, group.drop, len(group.members))
            for member in group.members:
                if homes.setdefault(member, name) != name:
                    both = f"as {homes[member]} and as {name}"
                    raise _fault("weights", f"{member} counts twice, {both}. Keep one.")
            groups.append(group)
        return groups

    def _members(self, group: str, value: Any) -> dict[str, Fraction]:
        if not isinstance(value, dict):
            value = dict.fromkeys(self._names("groups", group, value), 1)
        members = {self._assignment("groups", n): _number("groups", n, v) for n, v in value.items()}
        if not members or not all(members.values()):
            raise _fault("groups", f"{group} needs assignments, and none of them may count 0.")
        return members

    def _drops(self, groups: Collection[str]) -> dict[str, int]:
        for name, value in self.tables["drop_lowest"].items():
            if name not in groups:
                mend = _choices(name, groups) if groups else "Make one under [groups]."
                raise _fault("drop_lowest", f"there is no group “{name}”. {mend}")
            if _number("drop_lowest", name, value).denominator != 1:
                raise _fault("drop_lowest", f"{name} must be a whole number, such as 1.")
        return {name: int(value) for name, value in self.tables["drop_lowest"].items()}

    def _late(self) -> LatePolicy:
        table = dict(self.tables["late"])
        for key in table:
            if key not in _LATE:
                raise _fault("late", f"there is no setting “{key}”. {_choices(key, _LATE)}")
        zone = _zone(table.pop("time_zone")) if "time_zone" in table else None
        numbers = {key: _number("late", key, value) for key, value in table.items()}
        for key, value in numbers.items():
            if "percent" in key and (value > 100 or 0 < value < 1):
                raise _fault("late", f"{key} must be 0, or from 1 to 100. For 10%, write 10.")
        if numbers and "percent_per_day" not in numbers:
            raise _fault("late", "nothing says what a day costs. Add percent_per_day = NUMBER.")
        return LatePolicy(**numbers, time_zone=zone)

    def _by_student(self, heading: str) -> Iterator[tuple[str, str, Any]]:
        for who, table in self.tables[heading].items():
            if not isinstance(table, dict) or any(isinstance(v, dict) for v in table.values()):
                example = '"STUDENT" = { ps2 = 2 }'
                raise _fault(heading, f"write the line of {who} as {example}, with the quotes.")
            for name, value in table.items():
                yield who, self._assignment(heading, name), value

    def _names(self, heading: str, key: str, value: Any) -> list[str]:
        names = [value] if isinstance(value, str) else value
        if not (isinstance(names, list) and all(isinstance(name, str) for name in names)):
            raise _fault(heading, f'{key} needs a list of assignments, such as ["ps1", "ps2"].')
        for name in names:
            if names.count(name) > 1:
                raise _fault(heading, f"{key} has {name} twice. Keep one.")
        return [self._assignment(heading, name) for name in names]

    def _assignment(self, heading: str, name: str, groups: Collection[str] = ()) -> str:
        if name not in self.assignments:
            mend = _choices(name, [*self.assignments, *groups])
            if heading in ("weights", "groups"):
                mend += (
                    " A group is listed under [groups]. For an exam that is still to come, make "
                    f"grades/{name}.csv with the line: student,score,max_score"
                )
            raise _fault(heading, f"there is no assignment “{name}”. {mend}")
        return name


def _fault(heading: str, what: str) -> CourseError:
    return CourseError(f"{SETTINGS}, [{heading}]: {what}")


def _choices(typed: str, known: Collection[str]) -> str:
    near = difflib.get_close_matches(typed.casefold(), sorted(known), n=1, cutoff=0.7)
    return f"Did you mean “{near[0]}”?" if near else f"There are: {listed(known, 15)}."


def _check_drop(group: str, drop: int, size: int) -> None:
    if drop >= size:
        raise _fault("drop_lowest", f"{group} has {size} to choose from, so drop fewer than that.")


def _number(heading: str, key: str, value: Any) -> Fraction:
    if isinstance(value, bool) or not isinstance(value, int | float) or not 0 <= value < math.inf:
        raise _fault(heading, f"{key} is “{value}”. Write a number of 0 or more, without quotes.")
    if value > 10_000:
        raise _fault(heading, f"{key} is {value}, which is too large. Write a smaller number.")
    return Fraction(str(value))


def _moment(heading: str, key: str, value: Any) -> datetime:
    """A day without a time lasts until its end."""
    text = value.isoformat() if isinstance(value, date) else str(value).strip()
    try:
        moment = datetime.fromisoformat(text)
        if 1990 < moment.year < 2200:
            return moment if len(text) > 10 else datetime.combine(moment, time(23, 59))
    except ValueError:
        pass
    days = ", or give the days as a number without quotes" if heading == "extensions" else ""
    raise _fault(heading, f'{key} is “{text}”. Write a date as "2026-03-01 23:59"{days}.')


def _zone(name: Any) -> zoneinfo.ZoneInfo:
    try:
        return zoneinfo.ZoneInfo(str(name))
    except (KeyError, ValueError, OSError):
        near = difflib.get_close_matches(str(name), sorted(zoneinfo.available_timezones()), n=1)
        example = near[0] if near else "America/New_York"
        raise _fault(
            "late", f'there is no time_zone “{name}”. Write one like "{example}".'
        ) from None


def template(assignments: list[str], student: str) -> str:
    """A file that sets nothing, whose examples are of this class."""
    first, who = _quoted(assignments[0]), _quoted(student)
    homework = ", ".join(map(_quoted, assignments[:-1] or assignments))
    exam = _quoted(assignments[-1] if assignments[1:] else "final")
    return f"""\
# How `inventory-course term` works out the totals. A line that begins with # is an example:
# to use it, remove the # and change it. Until then, every assignment counts equally.
format = {FORMAT}

[weights]  # Percent of the total, for groups or single assignments. They add up to 100.
# homework = 60
# {exam} = 40

[groups]  # A group's assignments count equally. To vary that: {{ ps1 = 1, ps2 = 2 }}
# homework = [{homework}]

[drop_lowest]  # How many of a group's lowest percentages. Without weights, write: all = 1
# homework = 1

[late]  # Percent of an assignment's maximum, for each day begun after the grace.
# percent_per_day = 10
# max_percent = 50
# grace_hours = 1
# time_zone = "America/New_York"

[due]  # Needed only where `grade` was given no --due.
# {first} = "2026-03-01 23:59"

[extensions]  # Days, or a new due date in quotes. A student is a key, an ID or a name.
# {who} = {{ {first} = 2 }}

[days_late]  # Where the download gives no time. Count from the class's due date.
# {who} = {{ {first} = 3 }}

[excused]  # It does not count, and the rest of its group counts for more.
# {who} = [{first}]

[people]  # Whose a row is, where the note in grades/term.csv asks.
# "ps2/Ann Lee_71" = "alee"
"""


def _quoted(text: str) -> str:
    plain = "".join(c for c in text if c.isprintable())
    return '"' + plain.replace("\\", "\\\\").replace('"', '\\"') + '"'
