"""What is typed into grades/ASSIGNMENT.csv is never lost, however a spreadsheet saves it."""

import csv
import io
from types import SimpleNamespace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from inventorylib.classroom.errors import CourseError
from inventorylib.classroom.grading import grade_file
from inventorylib.classroom.grading.grade_file import Row, path_of, update_file


class Grades:
    def __init__(self, root, students=("007", "=Zoë, Z")):
        self.course = SimpleNamespace(root=root, assignment="quiz", state=root / "state")
        self.path, self.students = path_of(self.course), students
        self.write()

    def write(self, score=4.5, version="first", note="Restored a cell."):
        rows = [
            Row(s, score, 10, score, 8, "repaired", note, version=version) for s in self.students
        ]
        self.remarks = update_file(self.course, rows)
        return rows

    def table(self):
        return list(csv.reader(io.StringIO(self.path.read_bytes().decode("utf-8-sig"), newline="")))

    def save(self, table, encoding="utf-8", delimiter=","):
        with self.path.open("w", encoding=encoding, newline="") as file:
            csv.writer(file, delimiter=delimiter).writerows(table)

    def edit(self, column, text, row=1):
        table = self.table()
        table[row][table[0].index(column)] = text
        self.save(table)


@pytest.fixture
def grades(tmp_path):
    return Grades(tmp_path)


def test_names_stay_text(grades):
    assert [row[0] for row in grades.table()] == ["student", "007", "'=Zoë, Z"]


def test_an_untouched_file_follows_the_gradebook(grades):
    assert [row.score for row in grades.write(score=6)] == [6, 6]
    assert grades.remarks == []


def test_a_typed_score_stays_until_it_is_cleared(grades):
    grades.edit("score", "9")
    edited = grades.path.read_bytes()
    for _ in range(2):
        assert [(row.score, row.status) for row in grades.write()] == [
            (9, "repaired"),
            (4.5, "repaired"),
        ]
    assert "computed one is 4.5" in grades.table()[1][6]
    assert [copy.read_bytes() for copy in grades.path.parent.glob("edited/*")] == [edited]
    grades.edit("score", "")
    assert grades.write()[0].score == 4.5


@pytest.mark.parametrize("change", [{"score": 7}, {"version": "second"}])
def test_a_typed_score_is_kept_but_flagged_when_the_work_changes(grades, change):
    grades.edit("score", "9")
    grades.write()
    row = grades.write(**change)[0]
    assert (row.score, row.status) == (9, "review")
    grades.edit("status", "graded")
    row = grades.write(**change)[0]
    assert (row.score, row.status) == (9, "graded")


def test_notes_columns_and_rows_of_the_instructor_s_own_stay(grades):
    table = grades.table()
    table[1][6] += " Spoke to them."
    table[0].append("Tutor group")
    table[2].append("-B")
    grades.save([*table, ["on paper", "8"], ["Total", "17"]])
    for _ in range(2):
        grades.write(note="Late.")
        table = grades.table()
        assert table[1][6] == "Spoke to them. Late."
        assert [row[7] for row in table] == ["Tutor group", "", "'-B", ""]
        assert table[3][:2] == ["on paper", "8"]
    grades.save([row[:7] for row in table[:3]])
    grades.write()
    assert [len(row) for row in grades.table()] == [7, 7, 7]


def test_a_file_of_unknown_origin_is_set_aside_and_not_believed(grades):
    old = grades.path.read_bytes()
    (grades.course.state / "grade-file.json").unlink()
    assert [row.score for row in grades.write(6)] == [6, 6]
    assert "no record" in grades.remarks[0]
    assert [copy.read_bytes() for copy in grades.path.parent.glob("edited/*")] == [old]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_file_sorted_and_saved_by_a_german_excel(grades, encoding):
    header, *rows = ([cell.replace("4.5", "4,5") for cell in row] for row in grades.table())
    rows[0][0], rows[1][1] = "7", "8,25"
    grades.save([header, *reversed(rows)], encoding, ";")
    assert [(row.student, row.score) for row in grades.write(6)] == [("007", 6), ("=Zoë, Z", 8.25)]


@pytest.mark.parametrize(
    ("column", "text", "words"),
    [
        ("score", "nine", "not a score"),
        ("score", "nan", "not a score"),
        ("status", "done", "must be one of"),
        ("student", "=Zoë, Z", "two rows"),
        ("student", "7E+00", "not in the class"),
    ],
)
def test_an_edit_that_makes_no_sense_is_refused_and_left(grades, column, text, words):
    grades.edit(column, text)
    before = grades.path.read_bytes()
    with pytest.raises(CourseError, match=words):
        grades.write()
    assert grades.path.read_bytes() == before


def test_a_write_that_failed_does_not_turn_old_scores_into_edits(grades, monkeypatch):
    def locked(path, content):
        raise PermissionError

    with monkeypatch.context() as patch:
        patch.setattr(grade_file, "write_file", locked)
        for score in (5, 6):
            with pytest.raises(PermissionError):
                grades.write(score)
    assert [row.score for row in grades.write(7)] == [7, 7]


@given(note=st.text(max_size=30))
def test_saving_without_a_change_is_no_edit(tmp_path_factory, note):
    grades = Grades(tmp_path_factory.mktemp("grades"))
    grades.write(note=note)
    grades.save(grades.table(), "utf-16")
    assert grades.write(note="Now.")[0].note == "Now."
    assert grades.remarks == []
