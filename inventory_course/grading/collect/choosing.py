"""Find, among one student's files, the notebook to grade."""

import hashlib
import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import ExitStack
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from pathlib import Path
from typing import NamedTuple

from inventory_course.files import archives
from inventory_course.files.archives import DAMAGED, Entry, Refused
from inventory_course.files.atomic import write_file
from inventory_course.files.notebooks import NotANotebook, decode_notebook
from inventory_course.grading.collect.layouts import first_text, is_receipt, own_name, safe_key
from inventory_course.grading.collect.recognising import Expected, typed_id
from inventory_course.grading.collect.submission import Submission
from inventory_course.lms.base import Author, Owner

MAX_NOTEBOOK = 200 * 10**6
MAX_SUBMISSION = 10**9
"""Bytes unpacked from one student's files, archives within archives included."""
MAX_DEPTH = 4
MAX_COMPANION = 5 * 10**6
MAX_COMPANIONS = 50

_COMPANION = re.compile(r"\w[\w .-]{0,80}\.(py|csv|tsv|txt|json|xlsx)")
_REFUSALS_BY_MAGIC = {
    b"%PDF": "is a PDF, not a notebook",
    b"Rar!": "is a RAR archive, which must be unpacked by hand",
    b"7z\xbc\xaf": "is a 7-Zip archive, which must be unpacked by hand",
    b"\x89PNG": "is a picture",
    b"\xff\xd8\xff": "is a picture",
}


@dataclass(frozen=True)
class _Candidate:
    owner: Owner
    submission: Submission
    work: frozenset[int]
    """A hash of each cell that the student wrote or changed."""
    answers: frozenset[int]
    """Those of them that are answer cells."""
    makeshift: bool
    """A checkpoint or a partial reading, to be used only when there is nothing better."""

    @property
    def rank(self) -> tuple[int, ...]:
        fullness = bool(self.work), not self.makeshift, len(self.answers), len(self.work)
        return _attempt(self.owner), *fullness, self.owner.attempt

    def covers(self, other: "_Candidate") -> bool:
        """Whether the other is only a copy of this one, or of a part of it."""
        same_id = other.submission.student_id in ("", self.submission.student_id)
        return other.work <= self.work or (same_id and other.answers < self.answers)


class _OtherAssignment(NotANotebook):
    def __init__(self, objection: str, assignment: str) -> None:
        super().__init__(objection)
        self.assignment = assignment


class _Place(NamedTuple):
    """Files lie beside one another if they share this."""

    attempt: int
    folder: str


class _Search:
    """Reads one student's files, and keeps the reason why each of no use is so."""

    def __init__(self) -> None:
        self.rejected: list[str] = []
        self._allowance = MAX_SUBMISSION

    def contents(self, entry: Entry, path: str, depth: int = 0) -> Iterator[tuple[str, bytes]]:
        """The path and the bytes of each file in ``entry``, which may be an archive."""
        if entry.is_folder:
            return
        try:
            if entry.open is None:
                raise Refused("is a link or cannot be opened")
            self._allowance -= entry.size
            if self._allowance < 0:
                raise Refused(f"takes the submission past {MAX_SUBMISSION / 10**9:g} GB")
            with ExitStack() as stack:
                file = stack.enter_context(entry.open())
                head = file.read(512)
                for magic, reason in _REFUSALS_BY_MAGIC.items():
                    if head.startswith(magic):
                        raise Refused(reason)
                if not archives.is_archive(head) or path.endswith((".docx", ".xlsx", ".pptx")):
                    if entry.size > MAX_NOTEBOOK:
                        raise Refused(f"is larger than the limit of {MAX_NOTEBOOK // 10**6} MB")
                    yield path, head + file.read(MAX_NOTEBOOK)
                    return
                if depth == MAX_DEPTH:
                    raise Refused("is packed too many times over")
                file.seek(0)
                copy = archives.copy_to_disk(file, MAX_SUBMISSION, stack)
                for inner in archives.list_archive(copy, entry.parts[-1], MAX_SUBMISSION, stack):
                    yield from self.contents(inner, f"{path}/{inner.path}", depth + 1)
        except Refused as error:
            self.rejected.append(f"{path} {error}")
        except DAMAGED:
            self.rejected.append(f"{path} is damaged, or locked with a password")

    def summary(self) -> str:
        """The reasons, those about notebooks first."""
        reasons = sorted(self.rejected, key=lambda reason: ".ipynb" not in reason)
        more = f"; and {len(reasons) - 3} more files" if len(reasons) > 3 else ""
        return "; ".join(reasons[:3]) + more if reasons else "no file was handed in"


def choose(
    student: str, files: list[tuple[Owner, Entry]], expected: Expected, store: Path
) -> Submission:
    """The student's latest notebook, with its bytes copied into ``store``."""
    search, candidates, other_assignment = _Search(), [], ""
    beside: dict[_Place, dict[str, Path]] = defaultdict(dict)
    for owner, entry in files:
        if is_receipt(entry):
            continue
        for path, content in search.contents(entry, entry.path):
            try:
                candidates.append(_candidate(owner, path, content, expected, store))
            except NotANotebook as error:
                search.rejected.append(f"{path} {error}")
                if isinstance(error, _OtherAssignment):
                    other_assignment = error.assignment
                place, name = _place(owner, path), _given_name(owner, path)
                small = len(content) <= MAX_COMPANION and len(beside[place]) < MAX_COMPANIONS
                if small and _COMPANION.fullmatch(name):
                    beside[place][safe_key(name, set())] = _keep(content, store)
    latest = max((owner for owner, _ in files), key=lambda o: (_attempt(o), o.attempt))
    if candidates:
        best = max(candidates, key=lambda candidate: candidate.rank)
        owner, found = best.owner, _account_for_others(best, candidates, latest)
        found = replace(found, files=beside[_place(owner, found.filename)])
    else:
        problem = f"No notebook to grade: {search.summary()}."
        owner, found = latest, Submission("", problem=problem, other_assignment=other_assignment)
    return replace(
        found,
        student=student,
        name=owner.name,
        lms_ids={owner.lms: owner.lms_id} if owner.lms else {},
        late=owner.late,
        attempt=owner.attempt,
        folder=owner.folder,
        submitted_at=owner.submitted_at or _exchange_time(files),
        notes=(*owner.notes, *found.notes),
        flags=(*owner.flags, *found.flags),
        members=tuple(
            Author(f"{name}_{lms_id}", name, {owner.lms: lms_id})
            for lms_id, name in owner.members.items()
        ),
    )


def _attempt(owner: Owner) -> int:
    """Larger is later. Numbered files are of one attempt, unless only some of them are late."""
    return int(bool(owner.late)) if owner.numbered_by_file else owner.attempt


def _place(owner: Owner, path: str) -> _Place:
    folder, _, _ = path.rpartition("/")
    return _Place(_attempt(owner), folder)


def _given_name(owner: Owner, path: str) -> str:
    """What the student called the file."""
    folder, _, name = path.rpartition("/")
    return name if folder else owner.own_name or own_name(name)


def _keep(content: bytes, store: Path, suffix: str = "") -> Path:
    copy = store / f"{hashlib.sha256(content).hexdigest()}{suffix}"
    write_file(copy, content)
    return copy


def _candidate(
    owner: Owner, path: str, content: bytes, expected: Expected, store: Path
) -> _Candidate:
    decoded = decode_notebook(content)
    if objection := expected.objection(decoded.notebook):
        other = expected.other_assignment(decoded.notebook)
        raise _OtherAssignment(objection, other) if other else NotANotebook(objection)
    flags, student_id = list(decoded.doubts), typed_id(decoded.notebook)
    if ".ipynb_checkpoints/" in path:
        flags.append("Only Jupyter's checkpoint could be read, which may be an earlier version.")
    makeshift = bool(flags)
    if decoded.encoding_guessed and not student_id.isascii():
        flags.append(f"The file's encoding is a guess, so “{student_id}” may not be the ID typed.")
    original = _keep(content, store, ".ipynb")
    submission = Submission(
        "",
        original=original,
        filename=path,
        digest=original.stem,
        student_id=student_id,
        repairs=tuple(decoded.repairs),
        flags=tuple(flags),
    )
    work = frozenset(map(hash, expected.work(decoded.notebook)))
    answers = frozenset(map(hash, expected.answers(decoded.notebook)))
    return _Candidate(owner, submission, work, answers, makeshift)


def _account_for_others(
    best: _Candidate, candidates: list[_Candidate], latest: Owner
) -> Submission:
    """Say what was passed over, and ask for a look where the choice could be wrong."""
    chosen, notes, flags = best.submission, [], []
    attempt = _attempt(best.owner)
    earlier = [c for c in candidates if _attempt(c.owner) < attempt]
    others = [
        c
        for c in candidates
        if _attempt(c.owner) == attempt and (best.makeshift or not c.makeshift)
    ]
    rivals = [c.submission.filename for c in others if not best.covers(c)]
    partial = [c.submission.filename for c in others if c.work and c.work != best.work]
    if earlier:
        notes.append(f"Took the latest of {len({_attempt(c.owner) for c in candidates})} attempts.")
        if not best.work and any(c.work for c in earlier):
            flags.append("The latest attempt is blank, but an earlier one has answers.")
    if rivals:
        flags.append(
            f"Several different notebooks were handed in. {chosen.filename} was graded, "
            f"and not {', '.join(rivals[:3])}."
        )
    elif partial:
        notes.append(
            f"Several notebooks were handed in together. {chosen.filename} was graded, "
            f"since it holds every answer that is in {', '.join(partial[:3])}."
        )
    if _attempt(latest) > attempt:
        flags.append("The latest attempt holds no notebook, so an earlier one was graded.")
    return replace(chosen, notes=tuple(notes), flags=(*chosen.flags, *flags))


def _exchange_time(files: list[tuple[Owner, Entry]]) -> datetime | None:
    """When nbgrader's exchange took the submission."""
    for _, entry in files:
        if entry.parts[-1] == "timestamp.txt":
            try:
                text = first_text(entry).strip().removesuffix(" UTC")
                return datetime.fromisoformat(text).replace(tzinfo=UTC)
            except ValueError:
                continue
    return None
