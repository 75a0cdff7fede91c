"""What a learner has done, kept across restarts: checks, guesses, games and assignment scores.

It is one file at the top of the learner's folder, beside ``course/`` and ``exercises/``.
"""

import json
import os
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from inventory_course.files.json_record import Content, JsonRecord

FILE = "course-progress.json"
FORMAT = 1
_WORKSPACE_RECORD = ".inventory-course.json"


def remember(kind: str, key: str, facts: dict[str, Any]) -> None:
    """Keep ``facts`` under this kind and key, in place of any that were there."""
    plain = json.loads(json.dumps(facts, default=_plain))

    def put(content: Content) -> None:
        kept = content["kept"].setdefault(kind, {})
        if kept.get(key) != plain:
            kept[key] = plain
            content["recent"] = [[kind, key], *(r for r in content["recent"] if r[0] != kind)]

    _record(path()).change(put)


def recall(kind: str) -> dict[str, dict[str, Any]]:
    """All that is kept of one kind, by key."""
    return _record(path()).content()["kept"].get(kind, {})


def recent() -> list[tuple[str, str]]:
    """Each kind with the key that changed last, the latest first."""
    return [(kind, key) for kind, key in _record(path()).content()["recent"]]


def trouble() -> str:
    """Why progress is not being saved, or nothing if it is."""
    return _record(path()).trouble()


def path() -> Path | None:
    """The file for the running notebook. There is none outside a course, or while grading."""
    if os.environ.get("NBGRADER_EXECUTION"):
        return None
    with suppress(OSError):  # The notebook's folder may have been deleted.
        here = Path.cwd()
        for folder in (here, *here.parents):
            in_place = here == folder / "course" or here.parent == folder / "exercises"
            if in_place or (folder / _WORKSPACE_RECORD).is_file():
                return folder / FILE
    return None


@cache
def _record(file: Path | None) -> JsonRecord:
    return JsonRecord(file, {"format": FORMAT, "kept": {}, "recent": []}, _vet)


def _vet(stored: Content) -> Content:
    entries = [facts for kept in stored["kept"].values() for facts in kept.values()]
    if not all(isinstance(facts, dict) for facts in entries):
        raise ValueError("Each entry is a set of named facts.")
    return stored | {"recent": [[str(kind), str(key)] for kind, key in stored["recent"]]}


def _plain(value: Any) -> Any:
    """What JSON can hold of a NumPy value, or of anything else."""
    return value.tolist() if hasattr(value, "tolist") else str(value)
