"""Tell from the names in a download which LMS made it, and whose each file is."""

import hashlib
import os
import re
import unicodedata
from collections import Counter
from dataclasses import dataclass, field, replace
from datetime import datetime

from inventory_course.files.archives import DAMAGED, Entry
from inventory_course.files.encodings import detect_encoding

_CANVAS = re.compile(
    r"(?:(?P<anon_late>LATE_)?anon_(?P<anon>[A-Za-z0-9]+)"
    r"|(?P<name>.*?)(?P<late>_LATE)?_(?P<id>\d+))_(?:(?P<file>\d+)_(?P<own>.+)|(?:text|link)\.html)"
)
_MOODLE = re.compile(r"(?P<name>.*?)_(?P<id>\d+)_assignsubmission_[a-z]+(?:_(?P<own>.*))?")
_BLACKBOARD = re.compile(r"(?P<who>.+?)_attempt_(?P<time>\d{4}(?:-\d\d){5})(?:_(?P<own>.*)|\.txt)")
_RECEIPT = re.compile(r"[^:\n]+: *(?P<name>.*) \((?P<username>[^()]+)\)\s*$", re.M)
_SUFFIXES = re.compile(
    r"(?: ?\(\d+\))?(?:\.(?:ipynb|json|txt|zip|tar|t?gz|bz2|xz|rar|7z|html?|pdf|docx?|py))+$", re.I
)
_WRAPPERS = {"submissions", "submitted", "download", "downloads"}


@dataclass(frozen=True)
class Owner:
    """Whose a file is, and what its name says about the attempt."""

    student: str
    name: str = ""
    lms: str = ""
    lms_id: str = ""
    attempt: int = 0
    """Larger is later."""
    late: bool | None = None
    submitted_at: datetime | None = None


@dataclass
class Download:
    """The files of a download, by student."""

    layout: str
    files: dict[str, list[tuple[Owner, Entry]]] = field(default_factory=dict)
    ignored: list[str] = field(default_factory=list)


def sort_by_student(entries: list[Entry], assignment: str, *, packed: bool) -> Download:
    """Group the files of a download, which was an archive if ``packed`` and otherwise a folder."""
    entries = _unwrap(entries, assignment, packed)
    tops = {entry.parts[0] for entry in entries if _may_be_work(entry)}
    files = {e.parts[0] for e in entries if len(e.parts) == 1 and not e.is_folder}
    canvas = {top: owner for top in files if (owner := _canvas(top))}
    # A plain file may look like Canvas's by chance. Half of them do not.
    owners = canvas if 2 * len(canvas) >= len(tops) else {}
    owners |= {e.parts[0]: owner for e in entries if (owner := _moodle(e.parts[0]))}
    owners |= _blackboard(entries)
    systems = Counter(owner.lms for owner in owners.values())
    download = Download(systems.most_common(1)[0][0].capitalize() if systems else "folder")
    keys: dict[tuple[str, str], str] = {}
    taken: set[str] = set()
    for entry in entries:
        top = entry.parts[0]
        if top not in owners and top not in tops:
            if not top.startswith("."):
                download.ignored.append(f"{entry.path} belongs to no student, and was left out.")
            continue
        owner = owners.get(top) or Owner(_SUFFIXES.sub("", top) if top in files else top)
        identity = (owner.lms, owner.lms_id or owner.student)
        if identity not in keys:
            keys[identity] = safe_key(owner.student, taken)
        if keys[identity] != owner.student:
            owner = replace(owner, name=owner.name or owner.student)
        download.files.setdefault(keys[identity], []).append((owner, entry))
    return download


def safe_key(text: str, taken: set[str]) -> str:
    """``text`` as a folder name that any system and nbgrader accept, and that is not yet taken."""
    text = unicodedata.normalize("NFC", text)
    key = re.sub(r'[\x00-\x1f<>:"/\\|?*\[\]]', "-", text).strip(" .") or "unnamed"
    if re.fullmatch(r"(?i)(con|prn|aux|nul|(com|lpt)[\d¹²³]) *(\..*)?", key):
        key = f"_{key}"
    if len(key) > 64 or len(key.encode()) > 120:
        key = f"{key[:15]}…{key[-14:]}"
    while key.casefold() in taken:
        key += "-" + hashlib.sha256(text.encode()).hexdigest()[:4]
    taken.add(key.casefold())
    return key


def _unwrap(entries: list[Entry], assignment: str, packed: bool) -> list[Entry]:
    """Step inside a folder that holds the whole class, as it does after zipping or unzipping."""
    tops = {entry.parts[0] for entry in entries if _may_be_work(entry)}
    if len(tops) != 1 or _moodle(top := tops.pop()):
        return entries
    inside = [replace(e, parts=e.parts[1:]) for e in entries if e.parts[0] == top and e.parts[1:]]
    others = {
        entry.parts[0]
        for entry in inside
        if _may_be_work(entry)
        and (packed or len(entry.parts) > 1)
        and not entry.parts[0].casefold().startswith((assignment.casefold(), "untitled"))
        and entry.parts[0] not in ("course", "exercises")
    }
    from_lms = any(
        pattern.fullmatch(entry.parts[0])
        for entry in inside
        for pattern in (_CANVAS, _MOODLE, _BLACKBOARD)
    )
    if inside and (from_lms or len(others) > 1 or top.casefold() in {*_WRAPPERS, assignment}):
        return _unwrap(inside, assignment, packed)
    return entries


def _may_be_work(entry: Entry) -> bool:
    """Whether this could be a student's, and not a roster or a note that lies beside them."""
    if entry.parts[0].startswith("."):
        return False
    if len(entry.parts) > 1 or entry.open is None:
        return True
    name = entry.parts[0].casefold()
    if ".ipynb" in name or (_SUFFIXES.search(name) and not name.endswith((".txt", ".json"))):
        return True
    return '"cell_type"' in first_text(entry)


def first_text(entry: Entry) -> str:
    """How a file begins, or nothing if it cannot be read."""
    if entry.open is None:
        return ""
    try:
        with entry.open() as file:
            head = file.read(4096)
    except DAMAGED:
        return ""
    return detect_encoding(head).decode(head)


def _canvas(filename: str) -> Owner | None:
    if not (m := _CANVAS.fullmatch(filename)):
        return None
    late, attempt = bool(m["late"] or m["anon_late"]), int(m["file"] or 0)
    if m["anon"]:
        return Owner(f"anon_{m['anon']}", "", "canvas", f"anon_{m['anon']}", attempt, late)
    return Owner(f"{m['name']}_{m['id']}", m["name"], "canvas", m["id"], attempt, late)


def _moodle(top: str) -> Owner | None:
    if not (m := _MOODLE.fullmatch(top)):
        return None
    return Owner(f"{m['name']}_{m['id']}", m["name"], "moodle", m["id"])


def _blackboard(entries: list[Entry]) -> dict[str, Owner]:
    """The title and the username may both hold underscores; a receipt says where they meet."""
    found = [(m, entry) for entry in entries if (m := _BLACKBOARD.fullmatch(entry.parts[0]))]
    title = os.path.commonprefix([m["who"] for m, _ in found])
    title = title[: title.rfind("_") + 1]
    names = {}
    for m, entry in found:
        receipt = _RECEIPT.match(first_text(entry)) if m["own"] is None else None
        if receipt and m["who"].endswith(f"_{receipt['username']}"):
            names[m["who"]] = receipt["name"], receipt["username"]
            title = m["who"].removesuffix(receipt["username"])
    owners = {}
    for m, entry in found:
        name, username = names.get(m["who"], ("", m["who"].removeprefix(title)))
        try:
            time = datetime.strptime(m["time"], "%Y-%m-%d-%H-%M-%S")
        except ValueError:
            time = None
        attempt = int(m["time"].replace("-", ""))
        owners[entry.parts[0]] = Owner(username, name, "blackboard", username, attempt, None, time)
    return owners


def own_name(filename: str) -> str:
    """A file's name without what an LMS put in front of it."""
    matches = (pattern.fullmatch(filename) for pattern in (_MOODLE, _BLACKBOARD, _CANVAS))
    return next((m["own"] or "" for m in matches if m), filename)


def is_receipt(entry: Entry) -> bool:
    """Whether Blackboard or nbgrader wrote this file, and not the student."""
    m = _BLACKBOARD.fullmatch(entry.parts[0])
    return entry.parts[-1] == "timestamp.txt" or bool(m and m["own"] is None)
