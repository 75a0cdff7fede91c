"""An instructor's folder: finding it, its assignments, and its secret."""

import hmac
import os
import re
import secrets
from pathlib import Path

from inventory_course.messages import CourseError

CONFIG = "nbgrader_config.py"
SECRET = ".course-secret"


def is_instructors(folder: Path) -> bool:
    """Whether ``init --instructor`` has been run on the folder."""
    return (folder / CONFIG).is_file() and (folder / "solutions").is_dir()


def find_course() -> Path:
    """The instructor's folder at or above the working directory."""
    here = Path.cwd()
    for folder in (here, *here.parents):
        if is_instructors(folder):
            return folder
    raise CourseError(
        f"{here} is not an instructor's folder: it needs {CONFIG} and solutions/. Change to "
        "yours, or make one with: inventory-course init my-class --instructor"
    )


def course_or_here() -> Path:
    """The instructor's folder, or the working directory for a command that needs none."""
    try:
        return find_course()
    except CourseError:
        return Path.cwd()


def require_plain_path(root: Path) -> None:
    """Refuse a folder whose path nbgrader would take for a pattern."""
    if re.search(r"\[.+\]", str(root.resolve())):
        raise CourseError(
            f"nbgrader cannot find notebooks under {root.resolve()}, because of the square "
            "brackets in that path. Name the folder without them, and try again."
        )


def assignment_names(root: Path) -> list[str]:
    """The folders of ``solutions/`` that hold a notebook."""
    folders = {path.parent.name for path in root.glob("solutions/*/*.ipynb")}
    return sorted(name for name in folders if not name.startswith("."))


def require_assignment(root: Path, name: str) -> None:
    """Refuse a name that is not an assignment of this course."""
    names = assignment_names(root)
    if name not in names:
        raise CourseError(
            f"There is no assignment “{name}” in {root / 'solutions'}. "
            f"Choose from: {', '.join(names) or '(that folder holds none)'}."
        )


def ensure_secret(root: Path) -> str:
    """The course's secret, made on first use and readable by its owner alone."""
    path = root / SECRET
    if not path.exists():
        descriptor = os.open(path, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600)
        with open(descriptor, "w", encoding="ascii") as file:
            file.write(secrets.token_hex(32) + "\n")
    secret = path.read_text(encoding="utf-8-sig", errors="replace").strip()
    if not secret:
        raise CourseError(
            f"{path} is empty. Restore it from a backup to keep the same hidden inputs, "
            "or delete it to have a new one made."
        )
    return secret


def assignment_seed(root: Path, name: str) -> str:
    """The seed of one assignment's hidden inputs. The secret cannot be worked out from it."""
    return hmac.digest(ensure_secret(root).encode(), name.encode(), "sha256").hex()
