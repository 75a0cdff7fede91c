"""The folder that a book goes into. A list of its files tells them from the user's own."""

import hashlib
import json
from contextlib import suppress
from pathlib import Path

from inventory_course.files.atomic import write_file
from inventory_course.messages import CourseError

RECORD = ".inventory-book.json"
FORMAT = 1


def claim(folder: Path) -> None:
    """Make sure, before the slow work, that a book can and may be written here."""
    _refuse_if_changed(folder, _read_record(folder))
    folder.mkdir(parents=True, exist_ok=True)


def fill(folder: Path, site: Path) -> None:
    """Replace the book in ``folder`` by ``site``. Files that no book put there are kept."""
    old = _read_record(folder)
    new = {path.relative_to(site).as_posix(): path for path in site.rglob("*") if path.is_file()}
    digests = {name: [_digest(path)] for name, path in new.items()}
    either = {name: old.get(name, []) + digests.get(name, []) for name in old | digests}
    _refuse_if_changed(folder, either)
    _write_record(folder, either)  # So that a build which is cut short can be run again.
    for name, path in new.items():
        write_file(folder / name, path.read_bytes())
    for name in old.keys() - new.keys():
        there = folder / name
        if there.is_file() and there.resolve().is_relative_to(folder.resolve()):
            there.unlink()
            with suppress(OSError):
                there.parent.rmdir()
    _write_record(folder, digests)


def _refuse_if_changed(folder: Path, files: dict[str, list[str]]) -> None:
    """Refuse if any of these files holds the user's work: a notebook answered in place, say."""
    for name, digests in files.items():
        if (path := folder / name).exists() and _digest(path) not in digests:
            raise CourseError(
                f"{path} was changed or added after the book was built, and would be lost. "
                "Nothing was changed. Move that file away, or name a new folder."
            )


def _digest(path: Path) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest() if path.is_file() else ""


def _write_record(folder: Path, files: dict[str, list[str]]) -> None:
    record = {"format": FORMAT, "files": files}
    write_file(folder / RECORD, json.dumps(record, indent=1, sort_keys=True).encode())


def _read_record(folder: Path) -> dict[str, list[str]]:
    """The files of the book in ``folder``, each with the digests that a build has given it."""
    if folder.is_file():
        raise CourseError(f"{folder} is a file. Name a new or empty folder for the book.")
    if not (folder / RECORD).exists():
        # Hidden entries, such as .git or .DS_Store, do not make a folder the user's.
        if folder.exists() and any(path.name[0] != "." for path in folder.iterdir()):
            raise CourseError(
                f"{folder} has files in it, and is not a book that this command built. "
                "Nothing was changed. Name a new or empty folder."
            )
        return {}
    try:
        record = json.loads((folder / RECORD).read_bytes())
        if record["format"] > FORMAT:
            raise CourseError(
                f"The book in {folder} was built by a newer release of the course. "
                "Nothing was changed. Upgrade the course, or name a new folder."
            )
        return {name: list(digests) for name, digests in record["files"].items()}
    except (ValueError, LookupError, TypeError, AttributeError) as error:
        raise CourseError(
            f"{folder / RECORD} is damaged, so the book's files cannot be told from yours. "
            "Nothing was changed. Name a new folder, or delete this one."
        ) from error
