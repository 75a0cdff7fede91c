"""Filing collected work in ``submitted/``, where nbgrader looks for it, and calling the roll.

A download adds to the class and never removes from it, so late work can come in a second zip.
"""

import glob
from collections import Counter, defaultdict
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from nbgrader.utils import rmtree

from inventory_course.files.atomic import write_file
from inventory_course.grading.collect import Submission, collect, identify
from inventory_course.grading.collect.layouts import safe_key
from inventory_course.grading.gradebook import records as state
from inventory_course.grading.gradebook.plain_rows import doubts_about_rows, with_owners
from inventory_course.grading.gradebook.records import HandedIn, Records, digest_of, digest_of_files
from inventory_course.grading.gradebook.second_download import (
    is_anonymous,
    is_older,
    may_be_later,
    members_of,
    under_known_keys,
)
from inventory_course.grading.master import Course
from inventory_course.lms.base import Author
from inventory_course.lms.roster import Roster, read_roster
from inventory_course.lms.systems import SYSTEMS
from inventory_course.messages import CourseError, listed

Teams = dict[str, list[dict[str, Any]]]

_NO_NOTEBOOK = "A later download held no notebook, so the earlier one was graded."
_LOWER_NUMBER = (
    "A download that seems to be the later one holds other work, which was uploaded earlier. The "
    "work on file was graded. If the student went back to that upload, put it in submitted/."
)


@dataclass
class Roll:
    """What holds for the class as a whole, as of the last ``grade``."""

    tests: str = ""
    due: str = ""
    roster: str = ""
    timeout: float | None = None
    memory: int | None = None
    names: dict[str, str] = field(default_factory=dict)
    flags: dict[str, list[str]] = field(default_factory=dict)
    missing: list[str] = field(default_factory=list)
    notes: dict[str, list[str]] = field(default_factory=dict)
    teams: Teams = field(default_factory=dict)
    """The members of each team, as the fields of an ``Author``."""

    @classmethod
    def of(cls, course: Course) -> "Roll":
        return cls(**state.load(course.state / "class.json"))

    def save(self, course: Course) -> None:
        state.save(course.state / "class.json", vars(self))

    def lateness(self, work: HandedIn) -> list[str]:
        """A note, if the work was late."""
        if not (self.due and work.submitted_at):
            return [f"Late, according to {_who_marked_late(work)}."] if work.late else []
        # A time without a zone is this computer's.
        at, due = (datetime.fromisoformat(t).astimezone() for t in (work.submitted_at, self.due))
        return [f"Late: handed in at {at:%Y-%m-%d %H:%M}."] if at > due else []


def _who_marked_late(work: HandedIn) -> str:
    """The LMS's name. Work that was first filed from a folder has no id to tell it by."""
    marking = [lms for lms in SYSTEMS.values() if lms.marks_late]
    return next((lms for lms in marking if lms.key in work.lms_ids), marking[0]).name


def work_on_record(course: Course) -> dict[str, HandedIn]:
    """What each student handed in, with the owners that an earlier release could not tell."""
    records, filed = Records(course.state), set(students_on_file(course))
    found = {student: records.get(student).handed_in for student in records.students()}
    return found | with_owners({student: found[student] for student in filed & found.keys()})


def authors(course: Course) -> dict[str, Author]:
    """Who is behind each row of the grades, as the LMS or the roster named them."""
    roll = Roll.of(course)
    found = {student: Author(student, roll.names.get(student, "")) for student in roll.missing}
    for student, work in work_on_record(course).items():
        members = tuple(Author(**member) for member in roll.teams.get(student, []))
        found[student] = Author(
            student, work.name, work.lms_ids, members, student_id=work.student_id
        )
    return found


def students_on_file(course: Course) -> list[str]:
    """Those who have a folder for this assignment in ``submitted/``."""
    before, after = str(course.folder("submitted", "\0")).split("\0")
    found = glob.glob(f"{glob.escape(before)}*{glob.escape(after)}")
    return sorted(
        path[len(before) : len(path) - len(after)] for path in found if Path(path).is_dir()
    )


def folder_digest(course: Course, step: str, student: str) -> str:
    """A digest of a student's ``submitted`` or ``autograded`` folder, or nothing if it is gone."""
    folder = course.folder(step, student)
    return digest_of_files(course.files_in(folder)) if folder.is_dir() else ""


class Intake:
    """Brings the records into step with a download, and with what is in ``submitted/``."""

    def __init__(self, course: Course) -> None:
        self.course = course
        self.records = Records(course.state)
        self.submitted = course.root / course.directory.submitted_directory
        self.remarks: list[str] = []

    def take_download(self, source: Path, roster: str = "") -> None:
        """File each student's work. What it replaces is moved aside, never deleted."""
        if source.resolve() == self.submitted.resolve():
            return
        download = self._collect(source, read_roster(self.course.root / roster) if roster else None)
        self._refuse_another_assignment(source, download)
        on_file = self._on_file()
        newest = max(one.attempt for found in download.values() for one in found.values())
        older, replaced = [], []
        works = {key: _handed_in(found) for key, found in download.items()}
        for key, student, new in under_known_keys(works, on_file):
            found, record = download[key], self.records.get(student)
            old, filed = record.handed_in, self.course.folder("submitted", student).is_dir()
            files = {name: path for one in found.values() for name, path in one.files.items()}
            files |= {f"{name}.ipynb": one.original for name, one in found.items() if one.original}
            content = digest_of_files(files).encode()
            new.downloaded = digest_of([content, new.submitted_at.encode()])
            if filed and old.folder and old.downloaded == digest_of([content, b""]):
                self._stamp(student, new.submitted_at)  # An earlier release did not read the time.
                old.downloaded = new.downloaded
            if filed and is_older(new, old) and new.downloaded != old.downloaded:
                older.append(student)
                if may_be_later(new, old, newest):
                    old.flags = list(dict.fromkeys([*old.flags, _LOWER_NUMBER]))
            elif filed and new.downloaded == old.downloaded:
                # The instructor may have mended the filed copy since.
                if new.attempt >= old.attempt:
                    old.notes, old.late, old.attempt = new.notes, new.late, new.attempt
                old.members = old.members | new.members
                if new.folder:  # The name may have been hidden, or changed.
                    old.name, old.lms_ids, old.folder = new.name, new.lms_ids, new.folder
            elif filed and old.notebooks and not new.notebooks:
                old.flags = list(dict.fromkeys([*old.flags, f"{_NO_NOTEBOOK} {new.problem}"]))
            else:
                self._file(student, files, new.submitted_at)
                new.filed = folder_digest(self.course, "submitted", student)
                new.superseded = [*old.superseded, old.downloaded] if old.downloaded else []
                record.handed_in = new
                if filed:
                    replaced.append(student)
            if is_anonymous(old) and new.lms_ids and not is_anonymous(new):
                record.handed_in.name, record.handed_in.lms_ids = new.name, new.lms_ids
            self.records.put(record)
        if older:
            self.remarks.append(f"Kept the later work already on file for {listed(older, 10)}.")
        if replaced:
            aside = (self.course.state / "replaced").relative_to(self.course.root).as_posix()
            self.remarks.append(
                f"New work replaces that of {listed(replaced, 10)}. The earlier is in {aside}."
            )

    def _on_file(self) -> dict[str, HandedIn]:
        """The work in ``submitted/``, with the owners that an earlier release could not tell."""
        on_file = {s: self.records.get(s).handed_in for s in students_on_file(self.course)}
        for student, work in with_owners(on_file).items():
            on_file[student] = work
            self.records.put(replace(self.records.get(student), handed_in=work))
        return on_file

    def _refuse_another_assignment(
        self, source: Path, download: dict[str, dict[str, Submission]]
    ) -> None:
        works = [_handed_in(found) for found in download.values()]
        instead = (
            next(iter(found.values())).other_assignment
            for found, work in zip(download.values(), works, strict=True)
            if not work.notebooks
        )
        for other, count in Counter(filter(None, instead)).most_common(1):
            if count > max(1, sum(bool(work.notebooks) for work in works)):
                raise CourseError(
                    f"{source} is mostly work on {other}, not on {self.course.assignment}, so "
                    "none of it was filed. Check the assignment's name and the download."
                )

    def _file(self, student: str, files: dict[str, Path], submitted_at: str) -> None:
        folder = self.course.folder("submitted", student)
        if digest := folder_digest(self.course, "submitted", student):
            aside = self.course.state / "replaced" / student / digest[:12]
            aside.parent.mkdir(parents=True, exist_ok=True)
            if aside.exists():
                rmtree(str(aside))
            folder.rename(aside)
        folder.mkdir(parents=True)
        for name, path in files.items():
            if name.casefold() != "timestamp.txt":
                write_file(folder / name, path.read_bytes())
        self._stamp(student, submitted_at)

    def _stamp(self, student: str, submitted_at: str) -> None:
        if submitted_at:
            stamp = f"{datetime.fromisoformat(submitted_at):%Y-%m-%d %H:%M:%S.%f} UTC"
            write_file(self.course.folder("submitted", student) / "timestamp.txt", stamp.encode())

    def take_submitted(self) -> None:
        """Notice work that nbgrader's exchange, or the instructor, put in ``submitted/``."""
        changed = {
            student: digest
            for student, work in self._on_file().items()
            if (digest := folder_digest(self.course, "submitted", student)) != work.filed
        }
        holds_files = any(self.course.files_in(self.course.folder("submitted", s)) for s in changed)
        found = self._collect(self.submitted) if holds_files else {}
        for student, digest in changed.items():
            record = self.records.get(student)
            old, work = record.handed_in, found.get(student) or found.get(safe_key(student, set()))
            new = _handed_in(work) if work else HandedIn(problem="The student's folder is empty.")
            if old.downloaded:
                new = replace(new, name=old.name, lms_ids=old.lms_ids, notes=old.notes)
                new.attempt, new.late, new.superseded = old.attempt, old.late, old.superseded
                new.members, new.folder = old.members, old.folder
            record.handed_in = replace(new, downloaded=old.downloaded, filed=digest)
            self.records.put(record)

    def _collect(
        self, source: Path, roster: Roster | None = None
    ) -> dict[str, dict[str, Submission]]:
        """For each student, what was found for each notebook of the assignment."""
        found: dict[str, dict[str, Submission]] = defaultdict(dict)
        for master in self.course.masters:
            collection = collect(
                source,
                self.course.assignment,
                store=self.records.originals,
                template=master.released,
                roster=roster,
                plain=source == self.submitted,
            )
            self.remarks += [line for line in collection.ignored if line not in self.remarks]
            for submission in collection.submissions:
                found[submission.student][master.name] = submission
        return found

    def call_roll(self, roll: Roll, students: list[str]) -> None:
        """Check the IDs of the whole class against one another, and against the roster."""
        on_file = {student: self.records.get(student).handed_in for student in students}
        submissions, doubts = [], doubts_about_rows(on_file)
        for student, work in on_file.items():
            original = next(map(self.records.original, work.notebooks.values()), None)
            one = Submission(student, work.name, work.lms_ids, original, student_id=work.student_id)
            flags = (doubts[student],) if student in doubts else ()
            submissions.append(replace(one, members=members_of(work), flags=flags))
        uses_ids = any(slot.name == "student-id" for m in self.course.masters for slot in m.slots)
        roster = self.course.root / roll.roster if roll.roster else None
        checked, remarks = identify(submissions, roster, ids=uses_ids)
        self.remarks += remarks
        roll.names = {one.student: one.name for one in checked if one.name}
        roll.flags = {one.student: list(one.flags) for one in checked if one.flags}
        roll.missing = [one.student for one in checked if one.missing]
        roll.notes = {one.student: list(one.notes) for one in checked if one.notes}
        teams = {one.student: list(map(vars, one.members)) for one in checked if one.members}
        self.remarks += _changed_teams(roll.teams, teams)
        roll.teams = teams


def _changed_teams(before: Teams, now: Teams) -> list[str]:
    """A new roster moves a grade from one student to another, though no notebook is run."""
    remarks = []
    for team, members in before.items():
        then, since = (
            sorted(one["name"] or one["student"] for one in each)
            for each in (members, now.get(team, []))
        )
        if then != since:
            remarks.append(
                f"The grade of {team} went to {listed(then, 12)}, and now goes to "
                f"{listed(since, 12) or 'no member'}. If that is wrong, give the old --roster."
            )
    return remarks


def _handed_in(found: dict[str, Submission]) -> HandedIn:
    """One account of a student's notebooks."""
    read = {name: one for name, one in found.items() if one.original}
    first = next(iter((read or found).values()))

    def all_of(kind: str) -> list[str]:
        return list(dict.fromkeys(line for one in found.values() for line in getattr(one, kind)))

    absent = [f"{name}.ipynb was not found, and got 0." for name in found if name not in read]
    return HandedIn(
        name=first.name,
        lms_ids=dict(first.lms_ids),
        student_id=first.student_id,
        submitted_at=first.submitted_at.astimezone(UTC).isoformat() if first.submitted_at else "",
        attempt=first.attempt,
        folder=first.folder,
        late=bool(first.late),
        members={number: m.name for m in first.members for number in m.lms_ids.values()},
        notebooks={name: one.digest for name, one in read.items()},
        problem=first.problem,
        notes=all_of("notes"),
        repairs=all_of("repairs"),
        flags=all_of("flags") + (absent if read else []),
    )
