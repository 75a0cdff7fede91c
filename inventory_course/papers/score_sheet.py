"""``grades/NAME-paper.csv``, in which the instructor types the scores."""

import csv
import io
from collections.abc import Collection, Sequence
from pathlib import Path

from inventory_course.files.atomic import write_file
from inventory_course.files.sheet import read_sheet, squash
from inventory_course.grading.gradebook import grade_table, records
from inventory_course.messages import CourseError, listed

COLUMNS = ("student", "name", "version", "score", "max_score")

Row = dict[str, str]


class ScoreSheet:
    """The file as it stands. It only gains rows, and a row that has a score never changes."""

    def __init__(self, root: Path, name: str) -> None:
        self.path = root / "grades" / f"{name}-paper.csv"
        self.columns, self.delimiter = list(COLUMNS), ","
        self.rows: list[Row] = []
        if self.path.is_file() and self.path.read_bytes().strip():
            self._read()

    def _read(self) -> None:
        sheet = read_sheet(self.path, lambda titles: "student" in map(squash, titles))
        if sheet.column("student") is None or sheet.column("score") is None:
            raise CourseError(
                f"{self.path} has lost its student or its score column. {grade_table.MEND}"
            )
        ours = {sheet.column(column): column for column in COLUMNS}
        width = max([len(sheet.header), *map(len, sheet.rows)])
        titles: list[str] = []
        for index, title in enumerate(sheet.header + [""] * (width - len(sheet.header))):
            is_own = title and title not in (*titles, *COLUMNS)
            titles.append(ours.get(index) or (title if is_own else f"{title} ({index + 1})"))
        self.columns, self.delimiter = list(dict.fromkeys([*titles, *COLUMNS])), sheet.delimiter
        self.rows = [
            dict.fromkeys(COLUMNS, "") | {t: sheet.get(row, i) for i, t in enumerate(titles)}
            for row in sheet.rows
        ]

    @property
    def has_scores(self) -> bool:
        return any(row["score"] for row in self.rows)

    def update(self, wanted: Sequence[Row], letters: Collection[str]) -> list[str]:
        """Give the file these rows, where it has no score in their place. Returns remarks."""
        rows, differing = [dict(row) for row in self.rows], []
        listed_already = self._by_student(rows, [row["student"] for row in wanted])
        for new in wanted:
            cells = {column: grade_table.guarded(text) for column, text in new.items()}
            if not new["student"]:  # a version's empty row, which only a new file needs
                rows += [] if self.rows else [cells]
            elif (row := listed_already.get(new["student"])) is None:
                rows.append(cells)
            elif not row["score"]:
                typed = row["version"].upper() in letters
                row["version"] = row["version"] if typed else cells["version"]
                row["name"] = row["name"] or cells["name"]
            elif new["version"] and row["version"] not in ("", new["version"]):
                differing.append(new["student"])
        remarks = self._set_maxima(rows, wanted[0]["max_score"])
        if differing:
            remarks.append(
                f"The scores of {listed(differing)} in {self.path.name} are for other versions "
                "than those just written. Their rows are as you left them."
            )
        return remarks + (self._write(rows) if rows != self.rows else [])

    def _set_maxima(self, rows: list[Row], worth: str) -> list[str]:
        """Once there are scores the maxima stay, since a question may have been withdrawn."""
        held = {row["max_score"] for row in self.rows} - {""}
        for row in rows[len(self.rows) if self.has_scores else 0 :]:
            row["max_score"] = min(held) if self.has_scores and len(held) == 1 else worth
        others = listed(sorted({text.replace(",", ".") for text in held} - {worth}))
        if not others:
            return []
        if not self.has_scores:
            return [f"max_score in {self.path.name} was {others}, and is now the paper's {worth}."]
        return [
            f"The paper is now worth {worth}, but scores in {self.path.name} were typed out "
            f"of {others}. Each max_score is as you left it."
        ]

    def _by_student(self, rows: list[Row], students: list[str]) -> dict[str, Row]:
        """The rows by student, even where a spreadsheet has changed how an ID is spelt."""
        known = {student.casefold(): student for student in students}
        typed = [(grade_table.unguarded(row["student"]), row) for row in rows if row["student"]]
        absent = set(students) - {known.get(text.casefold()) for text, _ in typed}
        return {
            known.get(text.casefold()) or grade_table.original_student(self.path, text, absent): row
            for text, row in typed
        }

    def _write(self, rows: list[Row]) -> list[str]:
        text = io.StringIO()
        writer = csv.DictWriter(text, self.columns, delimiter=self.delimiter)
        writer.writeheader()
        writer.writerows(rows)
        if self.has_scores:
            records.keep_edited(self.path, self.path.read_bytes())
        try:
            write_file(self.path, grade_table.encoded(text.getvalue()))
        except PermissionError:
            return [
                f"grades/{self.path.name} is OUT OF DATE: it is read-only, or open in another "
                "program such as Excel. No score is lost. Close it, and run this command again."
            ]
        return []
