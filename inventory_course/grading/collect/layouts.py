"""Tell from the names in a download which LMS made it, and whose each file is."""

import hashlib
import re
import unicodedata
from collections import Counter
from dataclasses import dataclass, field, replace
from functools import partial

from inventory_course.files.archives import DAMAGED, Entry
from inventory_course.files.encodings import detect_encoding
from inventory_course.lms.base import Item, Owner
from inventory_course.lms.people import settled
from inventory_course.lms.roster import Roster
from inventory_course.lms.systems import SYSTEMS

_SUFFIXES = re.compile(
    r"(?: ?\(\d+\))?(?:\.(?:ipynb|json|txt|zip|tar|t?gz|bz2|xz|rar|7z|html?|pdf|docx?|py))+$", re.I
)
_CLASS_FOLDERS = {"submissions", "submitted", "download", "downloads"}


@dataclass
class Download:
    """The files of a download, by student."""

    layout: str
    files: dict[str, list[tuple[Owner, Entry]]] = field(default_factory=dict)
    ignored: list[str] = field(default_factory=list)


def sort_by_student(
    entries: list[Entry],
    assignment: str,
    *,
    packed: bool,
    roster: Roster | None = None,
    plain: bool = False,
) -> Download:
    """Group the files of a download, which was an archive if ``packed`` and otherwise a folder.

    If ``plain``, each name is a student's key, whatever LMS it may look like.
    """
    entries = _unwrap(entries, assignment, packed)
    possible_work = {entry.parts[0] for entry in entries if _may_be_work(entry)}
    items = [
        Item(
            e.parts[0],
            len(e.parts) == 1 and not e.is_folder,
            partial(first_text, e),
            partial(_digest, e),
        )
        for e in entries
    ]
    files = {item.name for item in items if item.is_file}
    from_lms = {} if plain else _lms_owners(items, possible_work)
    owners = {name: settled(owner, roster) for name, owner in from_lms.items()}
    systems = Counter(SYSTEMS[owner.lms].name for owner in owners.values())
    download = Download(max(systems, key=lambda name: systems[name], default="folder"))
    keys: dict[tuple[str, str], str] = {}
    taken: set[str] = set()
    for entry in entries:
        top = entry.parts[0]
        if top not in owners and top not in possible_work:
            if not (top.startswith(".") or (owners and is_receipt(entry))):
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


def _lms_owners(items: list[Item], possible_work: set[str]) -> dict[str, Owner]:
    """The owner of each name at the top of the download that an LMS gave."""
    owners: dict[str, Owner] = {}
    for lms in SYSTEMS.values():
        found = lms.owners(items)
        # One plain file may look like the system's by chance. Half of them do not.
        if not lms.names_match_by_chance or 2 * len(found) >= len(possible_work):
            owners |= found
    return owners


def _digest(entry: Entry) -> str:
    """Of a file's content. One that cannot be read is like no other."""
    if entry.is_folder:
        return ""
    if entry.open is None:
        return entry.path
    digest = hashlib.sha256()
    try:
        with entry.open() as file:
            while block := file.read(2**20):
                digest.update(block)
    except DAMAGED:
        return entry.path
    return digest.hexdigest()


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
    if len(tops) != 1:
        return entries
    top = tops.pop()
    if any(lms.has_student_folders and lms.file_name.fullmatch(top) for lms in SYSTEMS.values()):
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
    from_lms = any(lms.file_name.fullmatch(e.parts[0]) for e in inside for lms in SYSTEMS.values())
    if inside and (from_lms or len(others) > 1 or top.casefold() in {*_CLASS_FOLDERS, assignment}):
        return _unwrap(inside, assignment, packed)
    return entries


def _may_be_work(entry: Entry) -> bool:
    """Whether this could be a student's, and not a roster or a note that lies beside them."""
    if entry.parts[0].startswith("."):
        return False
    if len(entry.parts) > 1 or entry.open is None:
        return True
    if is_receipt(entry):
        return False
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


def own_name(filename: str) -> str:
    """A file's name without what an LMS put in front of it."""
    surest_first = sorted(SYSTEMS.values(), key=lambda lms: lms.names_match_by_chance)
    matches = (lms.file_name.fullmatch(filename) for lms in surest_first)
    return next((m["own"] or "" for m in matches if m), filename)


def is_receipt(entry: Entry) -> bool:
    """Whether an LMS or nbgrader wrote this file, and not the student."""
    from_lms = any(lms.is_receipt(entry.parts[0]) for lms in SYSTEMS.values())
    return from_lms or entry.parts[-1] == "timestamp.txt"
