"""Reading and writing nbgrader's gradebook: one connection, and one commit for each submission."""

import contextlib
import json
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any

from nbgrader import api, utils
from nbgrader.dbutil import ALEMBIC_DIR
from sqlalchemy import bindparam, create_engine, delete, func, insert, inspect, select, update
from sqlalchemy.exc import DatabaseError
from sqlalchemy.pool import NullPool

from inventory_course.grading.gradebook.records import Part
from inventory_course.grading.master import Course, Master
from inventory_course.messages import CourseError

Key = tuple[str, str]
"""A notebook's name and a cell's."""

_GRADE, _COMMENT = api.Grade.__table__, api.Comment.__table__
_WORK, _SHEET = api.SubmittedAssignment.__table__, api.SubmittedNotebook.__table__


@dataclass(frozen=True, slots=True)
class Mark:
    """The gradebook's marks for one cell of one submission."""

    auto: float | None
    manual: float | None
    extra: float | None
    needs_a_look: bool

    @property
    def points(self) -> float | None:
        """None while it waits to be marked."""
        given = self.auto if self.manual is None else self.manual
        return None if given is None else given + (self.extra or 0)


@dataclass
class Entry:
    """All that the gradebook holds about one submission."""

    marks: dict[Key, Mark] = field(default_factory=dict)
    comments: dict[Key, str] = field(default_factory=dict)
    penalty: float = 0


@dataclass(frozen=True, slots=True)
class Given:
    """One cell of one submission, as a marker sees it."""

    mark: Mark
    comment: str


@contextlib.contextmanager
def open_gradebook(course: Course) -> Iterator["Book"]:
    """The course's gradebook, with its faults put in plain words."""
    try:
        _stamp_if_new(course.directory.db_url)
        with api.Gradebook(course.directory.db_url, course.directory.course_id) as gradebook:
            yield Book(course, gradebook)
    except DatabaseError as error:
        raise CourseError(
            f"The gradebook cannot be used: {error.orig}. If it is locked, close the other program "
            "that is writing to it and run this again; finished work is kept. If it is damaged, "
            "restore gradebook.db from a backup. After upgrading nbgrader: nbgrader db upgrade"
        ) from error


def _stamp_if_new(url: str) -> None:
    """Give a new gradebook its version, which nbgrader takes seconds to get from a subprocess."""
    with create_engine(url, poolclass=NullPool).begin() as connection:
        if not inspect(connection).get_table_names():
            from alembic.migration import MigrationContext
            from alembic.script import ScriptDirectory

            MigrationContext.configure(connection).stamp(ScriptDirectory(ALEMBIC_DIR), "head")


class Book:
    """One assignment's part of the gradebook."""

    def __init__(self, course: Course, gradebook: api.Gradebook) -> None:
        self.course, self.gradebook, self.db = course, gradebook, gradebook.db
        self._read_layout()

    def _read_layout(self) -> None:
        found = self.db.query(api.Assignment).filter_by(name=self.course.assignment).first()
        self._id = found.id if found else None
        self._notebooks: dict[str, str] = {}
        self._graded: dict[Key, str] = {}
        self._commented: dict[Key, str] = {}
        self.max_points: dict[Key, float] = {}
        self.tests: set[Key] = set()
        for notebook in found.notebooks if found else []:
            self._notebooks[notebook.name] = notebook.id
            for cell in notebook.solution_cells + notebook.task_cells:
                self._commented[notebook.name, cell.name] = cell.id
            for cell in notebook.grade_cells + notebook.task_cells:
                key = notebook.name, cell.name
                self._graded[key], self.max_points[key] = cell.id, cell.max_score
                if cell.cell_type == "code" and key not in self._commented:
                    self.tests.add(key)

    def record_masters(self) -> None:
        """Bring the gradebook's cells into step with the solutions.

        nbgrader's own step refuses a new or removed cell once there are submissions.
        """
        name = self.course.assignment
        assignment = self.gradebook.update_or_create_assignment(name)
        masters = {master.name: master for master in self.course.masters}
        notebooks = {notebook.name: notebook for notebook in assignment.notebooks}
        for title in notebooks.keys() - masters.keys():
            for cell in notebooks[title].grade_cells + notebooks[title].task_cells:
                self._refuse_if_marked_by_hand(cell)
            self.gradebook.remove_notebook(title, name)
        for title, master in masters.items():
            notebook = notebooks.get(title) or self.gradebook.add_notebook(title, name)
            self._record_cells(master, notebook)
        self.db.commit()
        self._read_layout()

    def _record_cells(self, master: Master, notebook: api.Notebook) -> None:
        notebook.kernelspec = json.dumps(master.notebook.metadata.get("kernelspec", {}))
        wanted: dict[tuple[Any, str], dict[str, Any]] = {}
        for slot in (slot for slot in master.slots if slot.name):
            cell, kind = slot.cell, {"cell_type": slot.cell.cell_type}
            if slot.points is not None:
                table = api.TaskCell if utils.is_task(cell) else api.GradeCell
                wanted[table, slot.name] = {"max_score": slot.points, **kind}
            if slot.is_answer:
                wanted[api.SolutionCell, slot.name] = {}
            text = {"source": cell.source, "checksum": cell.metadata.nbgrader.get("checksum")}
            wanted[api.SourceCell, slot.name] = {"locked": slot.is_locked, **text, **kind}
        old = notebook.grade_cells + notebook.solution_cells + notebook.task_cells
        for stored in old + list(notebook.source_cells):
            if (type(stored), stored.name) in wanted:
                for column, value in wanted.pop((type(stored), stored.name)).items():
                    setattr(stored, column, value)
            else:
                self._refuse_if_marked_by_hand(stored)
                for table in (_GRADE, _COMMENT):
                    self.db.execute(delete(table).where(table.c.cell_id == stored.id))
                self.db.delete(stored)
        for (table, name), values in wanted.items():
            self.db.add(table(name=name, notebook=notebook, **values))

    def _refuse_if_marked_by_hand(self, cell: Any) -> None:
        by_hand = (
            (_GRADE, _GRADE.c.manual_score.is_not(None) | _GRADE.c.extra_credit.is_not(None)),
            (_COMMENT, _COMMENT.c.manual_comment != ""),
        )
        for table, given in by_hand:
            if self.db.execute(select(table.c.id).where(table.c.cell_id == cell.id, given)).first():
                raise CourseError(
                    f"The cell {cell.name} is no longer in solutions/{self.course.assignment}, but "
                    "it has marks or comments given by hand, which would be lost. Put the cell "
                    "back under that ID, or clear those marks in Formgrader, and try again."
                )

    def entries(self) -> dict[str, Entry]:
        """The marks of the whole class, by student."""
        entries: dict[str, Entry] = defaultdict(Entry)
        keys = {id_: key for cells in (self._graded, self._commented) for key, id_ in cells.items()}

        def rows(tables: Any, *columns: Any) -> Any:
            query = select(_WORK.c.student_id, *columns).select_from(tables)
            return self.db.execute(query.where(_WORK.c.assignment_id == self._id))

        sheets, g = _WORK.join(_SHEET), _GRADE.c
        for student, penalty in rows(sheets, _SHEET.c.late_submission_penalty):
            entries[student].penalty += penalty or 0
        marks = g.auto_score, g.manual_score, g.extra_credit, g.needs_manual_grade
        for student, cell, *values in rows(sheets.join(_GRADE), g.cell_id, *marks):
            entries[student].marks[keys[cell]] = Mark(*values)
        comments = rows(sheets.join(_COMMENT), _COMMENT.c.cell_id, _COMMENT.c.manual_comment)
        for student, cell, comment in comments:
            if comment:
                entries[student].comments[keys[cell]] = comment
        return dict(entries)

    def given(self, key: Key) -> dict[str, Given]:
        """The marks and comments of the whole class for one cell, by student."""
        g, c = _GRADE.c, _COMMENT.c
        beside = (c.notebook_id == _SHEET.c.id) & (c.cell_id == self._commented[key])
        marks = g.auto_score, g.manual_score, g.extra_credit, g.needs_manual_grade
        query = select(_WORK.c.student_id, c.manual_comment, *marks)
        query = query.select_from(_WORK.join(_SHEET).join(_GRADE).join(_COMMENT, beside))
        rows = self.db.execute(query.where(g.cell_id == self._graded[key]))
        return {student: Given(Mark(*mark), comment or "") for student, comment, *mark in rows}

    def give(self, student: str, key: Key, old: Given, points: float | None, comment: str) -> bool:
        """Mark a cell by hand as Formgrader does, unless it no longer stands as ``old``."""
        g, c = _GRADE.c, _COMMENT.c
        sheets = select(_SHEET.c.id).join(_WORK).where(_WORK.c.student_id == student)
        grade = update(_GRADE).where(
            g.cell_id == self._graded[key],
            g.notebook_id.in_(sheets),
            g.manual_score.is_not_distinct_from(old.mark.manual),
        )
        note = update(_COMMENT).where(
            c.cell_id == self._commented[key],
            c.notebook_id.in_(sheets),
            func.coalesce(c.manual_comment, "") == old.comment,
        )
        waits = points is None and old.mark.auto is None
        for change in (
            grade.values(manual_score=points, needs_manual_grade=waits),
            note.values(manual_comment=comment or None),
        ):
            if self.db.execute(change).rowcount != 1:
                self.db.rollback()
                return False
        self.db.commit()
        return True

    def save(
        self,
        student: str,
        name: str,
        timestamp: datetime | None,
        parts: list[Part],
        *,
        blank: Collection[Key],
        in_doubt: Callable[[Key, Mark], bool],
    ) -> None:
        """Set a submission's automatic marks, and clear those not in ``parts``.

        Marks and comments given by hand are left alone. ``in_doubt`` is given each such mark
        as it stood, and says whether to put it up for another look.
        """
        sheets = self._notebook_ids(student, name, timestamp)
        points = {(part.notebook, part.name): part.points for part in parts}

        def grade(key: Key, old: Any) -> dict[str, Any]:
            auto = points.get(key)
            needs_a_look = auto is None
            if old and old.manual_score is not None:
                given = old.auto_score, old.manual_score, old.extra_credit, old.needs_manual_grade
                needs_a_look = in_doubt(key, Mark(*given))
            return {"auto_score": auto, "needs_manual_grade": needs_a_look}

        def comment(key: Key, old: Any) -> dict[str, Any]:
            return {"auto_comment": "No response." if key in blank else None}

        self._write(_GRADE, self._graded, sheets, grade)
        self._write(_COMMENT, self._commented, sheets, comment)
        self.db.commit()

    def _notebook_ids(self, student: str, name: str, timestamp: datetime | None) -> dict[str, str]:
        """The id of each of the student's submitted notebooks, made if need be."""
        people = api.Student.__table__
        self._find_or_add(people, id=student)
        if name:
            # Any other name than "Last, First" stays whole, since its order is unknown.
            last, _, first = name.partition(", ")
            unnamed = update(people).where(people.c.id == student, people.c.last_name.is_(None))
            self.db.execute(unnamed.values(last_name=last, first_name=first))
        work = self._find_or_add(_WORK, assignment_id=self._id, student_id=student)
        self.db.execute(update(_WORK).where(_WORK.c.id == work).values(timestamp=timestamp))
        ours = _SHEET.c.assignment_id == work, _SHEET.c.notebook_id.in_(self._notebooks.values())
        self.db.execute(update(_SHEET).where(*ours).values(late_submission_penalty=None))
        return {
            title: self._find_or_add(_SHEET, assignment_id=work, notebook_id=notebook)
            for title, notebook in self._notebooks.items()
        }

    def _find_or_add(self, table: Any, **values: Any) -> str:
        found = self.db.scalar(select(table.c.id).filter_by(**values))
        return str(found or self.db.execute(insert(table), values).inserted_primary_key[0])

    def _write(
        self,
        table: Any,
        cells: dict[Key, str],
        sheets: dict[str, str],
        values_for: Callable[[Key, Any], dict[str, Any]],
    ) -> None:
        """Update or add each cell's row. ``values_for`` takes its key, and its old row or None."""
        # Naming the cells too lets the database use its index, however large the class.
        ours = table.c.cell_id.in_(cells.values()), table.c.notebook_id.in_(sheets.values())
        stored = {row.cell_id: row for row in self.db.execute(select(table).where(*ours))}
        changed, new = [], []
        for (notebook, name), cell in cells.items():
            values = values_for((notebook, name), stored.get(cell))
            if cell in stored:
                changed.append({"row": stored[cell].id, **values})
            else:
                new.append({"cell_id": cell, "notebook_id": sheets[notebook], **values})
        if changed:
            self.db.execute(update(table).where(table.c.id == bindparam("row")), changed)
        if new:
            self.db.execute(insert(table), new)
