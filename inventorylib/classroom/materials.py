"""Where the lessons, exercises, solutions and manual are, in a checkout or an installed wheel."""

from collections.abc import Iterator
from pathlib import Path

PACKAGE = Path(__file__).resolve().parent.parent

AUTHORING = ("src", "jupytext.toml", "__pycache__")
"""Names that serve the course's authors, and are never copied for a student or an instructor."""


def materials_root() -> Path:
    """The folder that holds ``course/``, ``exercises/``, ``solutions/`` and ``docs/``."""
    bundled = PACKAGE / "_materials"
    return bundled if bundled.is_dir() else PACKAGE.parent


def files_under(root: Path, folder: str, leave_out: tuple[str, ...] = AUTHORING) -> Iterator[str]:
    """The files in ``root/folder`` that are not hidden, as sorted POSIX paths from ``root``."""
    for path in sorted((root / folder).rglob("*")):
        parts = path.relative_to(root / folder).parts
        if path.is_file() and not any(part[0] == "." or part in leave_out for part in parts):
            yield path.relative_to(root).as_posix()


def template(name: str) -> bytes:
    """A file of ``classroom/templates``, with the line ends that a shell script needs."""
    path = Path(__file__).parent / "templates" / f"{name}.txt"
    return path.read_bytes().replace(b"\r\n", b"\n")
