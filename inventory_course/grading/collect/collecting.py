"""From a download to one submission for each student."""

from contextlib import ExitStack
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from inventory_course.files import archives
from inventory_course.files.archives import DAMAGED, Entry, Refused
from inventory_course.files.notebooks import Notebook
from inventory_course.grading.collect.choosing import choose
from inventory_course.grading.collect.layouts import sort_by_student
from inventory_course.grading.collect.recognising import Expected
from inventory_course.grading.collect.submission import Submission
from inventory_course.lms.roster import Roster
from inventory_course.lms.systems import SYSTEMS, names_of
from inventory_course.messages import CourseError


@dataclass(frozen=True)
class Collection:
    """A class's work on one assignment."""

    layout: str
    """The name of the LMS that made the download, or ``folder``."""
    submissions: list[Submission]
    ignored: list[str]
    """Sentences for the instructor that concern no one student."""


def collect(
    source: Path,
    assignment: str,
    *,
    store: Path,
    template: Notebook | None = None,
    roster: Roster | None = None,
    plain: bool = False,
) -> Collection:
    """Collect from a download, a folder or one notebook, which is only ever read.

    The notebooks are copied into ``store``. With ``template``, the notebook as it was handed out,
    one that has lost its metadata is still told from a lesson or a scratch notebook. A ``roster``
    decides where a file's name could mean either of two students. If ``plain``, the names are
    students' keys already, and none is read as an LMS's.
    """
    expected = Expected(assignment, template)
    with ExitStack() as stack:
        entries = _list_entries(source, assignment, stack)
        download = sort_by_student(
            entries, assignment, packed=source.is_file(), roster=roster, plain=plain
        )
        found = [choose(key, files, expected, store) for key, files in download.files.items()]
    if not found:
        raise CourseError(
            f"{source} holds no submissions. Give the zip from {names_of(SYSTEMS.values(), 'or')}, "
            "or a folder of STUDENT.ipynb or STUDENT/anything.ipynb."
        )
    found.sort(key=lambda submission: submission.student.casefold())
    return Collection(download.layout, found, download.ignored)


def _list_entries(source: Path, assignment: str, stack: ExitStack) -> list[Entry]:
    if not source.exists():
        raise CourseError(f"There is no {source}. Give the path of the LMS's zip, or of a folder.")
    try:
        if source.is_dir():
            entries = archives.list_folder(source)
            if source.resolve().name != "submitted":
                return entries
            # nbgrader keeps every assignment here, as submitted/STUDENT/ASSIGNMENT/.
            return [e for e in entries if e.parts[1:2] == (assignment,) or _is_loose(e)]
        file = stack.enter_context(source.open("rb"))
        if archives.is_archive(file.read(512)):
            return archives.list_archive(file, source.name, archives.MAX_DOWNLOAD, stack)
        if source.suffix.casefold() in (".zip", ".rar", ".7z"):
            raise CourseError(
                f"{source} is not a zip file that can be read. Download it again, or unpack it "
                "yourself and give the folder."
            )
        return [Entry((source.name,), source.stat().st_size, partial(source.open, "rb"))]
    except Refused as error:
        raise CourseError(
            f"Refused {source}: it {error}. Nothing was unpacked or graded. Check that it is the "
            "LMS's own download; if so, take out the file at fault or split it, and try again."
        ) from None
    except DAMAGED as error:
        raise CourseError(
            f"{source} cannot be read ({error}). If the download was cut short, fetch it again."
        ) from None


def _is_loose(entry: Entry) -> bool:
    return len(entry.parts) < 3 and not entry.is_folder
