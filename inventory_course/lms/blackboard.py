"""Blackboard Original. A student's id is the username, and an attempt is known by its time."""

import os
import re
from collections.abc import Mapping
from dataclasses import replace
from datetime import datetime

from inventory_course.files.sheet import Sheet
from inventory_course.lms.base import LMS, Author, Item, NewSheet, Owner, RosterColumns

_RECEIPT = re.compile(r"[^:\n]+: *(?P<name>.*) \((?P<username>[^()]+)\)\s*$", re.M)
_USERNAME_COLUMN = 2


class Blackboard(LMS):
    key = "blackboard"
    name = "Blackboard"
    file_name = re.compile(
        r"(?P<who>.+?)_attempt_(?P<time>\d{4}(?:-\d\d){5})(?:_(?P<own>.*)|\.txt)"
    )
    grade_title = re.compile(r"(?P<title>.*?) *\|\d+")

    def owners(self, items: list[Item]) -> dict[str, Owner]:
        """The title and the username may both hold underscores; a receipt says where they meet."""
        found = [(m, item) for item in items if (m := self.file_name.fullmatch(item.name))]
        title = os.path.commonprefix([m["who"] for m, _ in found])
        title = title[: title.rfind("_") + 1]
        if all(re.fullmatch(r"\d{1,3}", m["who"].removeprefix(title)) for m, _ in found):
            title = title[: title.rfind("_", 0, -1) + 1] or title  # as for smith_2 and smith_3
        receipts = {}
        for m, item in found:
            receipt = _RECEIPT.match(item.first_text()) if self.is_receipt(item.name) else None
            if receipt and m["who"].endswith(f"_{receipt['username']}"):
                receipts[m["who"]] = receipt["name"], receipt["username"]
                title = m["who"].removesuffix(receipt["username"])
        owners = {}
        for m, item in found:
            name, username = receipts.get(m["who"], ("", m["who"].removeprefix(title)))
            try:
                at = datetime.strptime(m["time"], "%Y-%m-%d-%H-%M-%S")
            except ValueError:
                at = None
            attempt = int(m["time"].replace("-", ""))
            owner = Owner(username, name, self.key, username, attempt, submitted_at=at)
            if not receipts:
                endings = (m["who"][cut.end() :] for cut in re.finditer("_", m["who"]))
                others = (replace(owner, student=e, lms_id=e) for e in endings if e != username)
                owner = replace(owner, other_readings=tuple(others))
            owners[item.name] = owner
        return owners

    def is_receipt(self, name: str) -> bool:
        m = self.file_name.fullmatch(name)
        return m is not None and m["own"] is None

    def wrote(self, sheet: Sheet) -> bool:
        return any(re.search(r"\|\d+$", title) for title in sheet.header)

    def roster_columns(self, sheet: Sheet, usual: RosterColumns) -> RosterColumns:
        """In another language, the username is known by its place."""
        if sheet.column("username") is not None:
            return usual
        return replace(usual, identifiers=[_USERNAME_COLUMN, *usual.identifiers])

    def stated_maximum(self, sheet: Sheet, column: int) -> str:
        bracketed = re.findall(r"\[[^]\d]*(\d[\d.,]*)[^]]*\]", sheet.header[column])
        return bracketed[-1] if bracketed else ""

    def new_sheet(self, assignment: str, out_of: str, students: Mapping[str, Author]) -> NewSheet:
        title = f"{assignment} [Total Pts: {out_of} Score]"
        header = ["Last Name", "First Name", "Username", "Student ID", title]
        rows = {s: ["", "", author.lms_ids.get(self.key, s), ""] for s, author in students.items()}
        return NewSheet([header], rows)
