"""``papers/NAME``: the names of its files, the record of what was printed, and earlier files."""

import hashlib
import json
import re
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from itertools import count
from pathlib import Path

from inventory_course.files.atomic import write_file
from inventory_course.messages import CourseError, listed
from inventory_course.papers.dealing import Copy, Printed

FORMAT = 1
RECORD = ".printed.json"
ALL_PAPERS, ALL_KEYS, TABLE = "all-papers.html", "keys/all-keys.html", "keys/answer-key-table.html"


@dataclass
class Record:
    """What earlier runs printed."""

    secret: str = ""
    """A mark of the seed, which does not give it away."""
    deal: int = 0
    """How often new numbers were asked for."""
    versions: int = 0
    roster: str = ""
    """The options last given."""
    papers: dict[str, Printed] = field(default_factory=dict)
    files: dict[str, str] = field(default_factory=dict)
    """A digest of each file as it was written."""


def folder_of(root: Path, name: str) -> Path:
    return root / "papers" / _without_key(name)


def file_names(copy: Copy) -> tuple[str, str]:
    """Where a copy's paper and its key go. They are safe and distinct on every system."""
    stem = _without_key(re.sub(r"[^a-z0-9_-]+", "-", copy.student.lower())[:40].strip("-"))
    if stem != copy.student.lower():
        stem += f"-{_digest(copy.identity.encode(errors='replace'))[:6]}"
    stem = copy.letter or stem
    return f"paper-{stem}.html", f"keys/key-{stem}.html"


def read_record(folder: Path) -> Record:
    """The folder's record, which is empty before the first run."""
    path = folder / RECORD
    if not path.is_file():
        return Record()
    try:
        stored = json.loads(path.read_bytes())
        if stored.pop("format") <= FORMAT:
            return Record(**stored)
    except (ValueError, KeyError, TypeError, AttributeError):
        raise CourseError(
            f"{path} is damaged. It keeps each paper's numbers, so put back a good copy. Or delete "
            "it, and see that each new key has the code that is printed on its paper."
        ) from None
    raise CourseError(f"{path} comes from a newer release of the course. Upgrade this one.")


def write_folder(folder: Path, record: Record, files: Mapping[str, bytes]) -> list[str]:
    """Make these the folder's files, and return remarks on those that were there.

    A file is set aside first if it was edited, or if any paper or key is no longer as it was.
    """
    names = dict.fromkeys([*record.files, *files])
    found = {name: (folder / name).read_bytes() for name in names if (folder / name).is_file()}
    replaced = [name for name, content in found.items() if files.get(name) != content]
    edited = [name for name in replaced if record.files.get(name) != _digest(found[name])]
    changed = [name for name, was in record.files.items() if _digest(files.get(name, b"")) != was]
    outdated = [name for name in changed if name not in (ALL_PAPERS, ALL_KEYS, TABLE)]
    remarks = []
    if kept := replaced if outdated else edited:
        earlier = next(path for n in count(1) if not (path := folder / f"earlier/{n}").exists())
        for name in kept:
            write_file(earlier / name, found[name])
        place = earlier.relative_to(folder.parent.parent).as_posix()
        if edited:
            remarks.append(f"Files that were edited are now in {place}/: {listed(edited)}.")
        if gone := [name for name in outdated if name not in files]:
            remarks.append(f"No longer in the set, and now in {place}/: {listed(gone, 4)}.")
        if rewritten := [name for name in outdated if name in files]:
            remarks.append(
                f"CHANGED since the last run: {listed(rewritten)}. The files as they were are in "
                f"{place}/. If the exam was sat, see that the new keys ask what was asked then."
            )
    record.files = {name: _digest(content) for name, content in files.items()}
    write_file(folder / RECORD, json.dumps({"format": FORMAT, **asdict(record)}).encode())
    for name in found.keys() - files.keys():
        (folder / name).unlink()
    for name, content in files.items():
        write_file(folder / name, content)
    return remarks


def _without_key(text: str) -> str:
    """Only keys have that word in their names, so Mickey's paper is ``mick-ey``."""
    return re.sub("(?i)k(?=ey)", r"\g<0>-", text)


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:16]
