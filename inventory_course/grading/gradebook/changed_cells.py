"""Cells that come and go in a release after grading, which nbgrader refuses."""

from nbgrader import api

from inventory_course.grading.gradebook.database import open_gradebook
from inventory_course.grading.gradebook.records import exclusively
from inventory_course.grading.master import Course


def record_changed_cells(course: Course) -> None:
    """Enter the solution's cells, with the empty marks that nbgrader expects of each submission."""
    with exclusively(course.root), open_gradebook(course) as book:
        book.record_masters()
        for notebook in book.gradebook.find_assignment(course.assignment).notebooks:
            for table, cells in (
                (api.Grade, notebook.grade_cells + notebook.task_cells),
                (api.Comment, notebook.solution_cells + notebook.task_cells),
            ):
                wanted = {(cell.id, work.id) for cell in cells for work in notebook.submissions}
                ours = table.cell_id.in_([cell.id for cell in cells])
                stored = map(tuple, book.db.query(table.cell_id, table.notebook_id).filter(ours))
                missing = wanted.difference(stored)
                book.db.add_all(table(cell_id=cell, notebook_id=work) for cell, work in missing)
        book.db.commit()
