"""What is typed into grades/ASSIGNMENT.csv is never lost, however a spreadsheet saves it."""

import csv
import io
from pathlib import Path
from types import SimpleNamespace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from inventory_course.grading.gradebook.grade_file import Row, grades_path, update_file
from inventory_course.messages import CourseError


class Grades:
    def __init__(self, root, students=("007", "=Zoë, Z")):
        self.course = SimpleNamespace(root=root, assignment="quiz", state=root / "state")
        self.path, self.students = grades_path(self.course), students
        self.write()

    def write(self, score=4.5, version="first", note="Restored a cell.", doubt="", most=10):
        status = "review" if doubt else "repaired" if version else "missing"
        facts = {"version": version, "reason": doubt}
        rows = [Row(s, score, most, score, 8, status, note, **facts) for s in self.students]
        self.remarks = update_file(self.course, rows)
        return rows

    def table(self):
        return list(csv.reader(io.StringIO(self.path.read_bytes().decode("utf-8-sig"), newline="")))

    def save(self, table, encoding="utf-8", delimiter=","):
        with self.path.open("w", encoding=encoding, errors="replace", newline="") as file:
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


@pytest.mark.parametrize("most", [8, 20])
def test_a_typed_score_other_than_0_is_flagged_when_the_maximum_changes(grades, most):
    grades.edit("score", "9")
    grades.edit("score", "0", row=2)
    grades.save([*grades.table(), ["on paper", "7"]])
    for _ in range(2):
        rows = grades.write(most=most)
        assert [row.status for row in rows] == ["review", "repaired", "review"]
        assert f"maximum was 10, and the maximum is now {most}" in rows[0].note
    grades.edit("status", "graded")
    grades.edit("score", "7.5", row=3)
    rows = grades.write(most=most)
    assert [(row.score, row.status) for row in rows[::2]] == [(9, "graded"), (7.5, "graded")]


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
        ("score", "-1", "not a score"),
        ("status", "done", "must be one of"),
        ("student", "=Zoë, Z", "two rows"),
        ("student", "0O7", "not in the class"),
    ],
)
def test_an_edit_that_makes_no_sense_is_refused_and_left(grades, column, text, words):
    grades.edit(column, text)
    before = grades.path.read_bytes()
    with pytest.raises(CourseError, match=words):
        grades.write()
    assert grades.path.read_bytes() == before


def test_a_file_held_open_as_on_windows_stops_nothing_and_loses_nothing(grades, monkeypatch):
    replace = Path.replace

    def locked(self, target):
        if target == grades.path:
            raise PermissionError(13, "Access is denied", str(self))
        return replace(self, target)

    grades.edit("score", "9")
    with monkeypatch.context() as patch:
        patch.setattr(Path, "replace", locked)
        for score in (5, 6):
            assert [row.score for row in grades.write(score)] == [9, score]
            assert "quiz.csv is OUT OF DATE" in grades.remarks[-1]
    assert [row.score for row in grades.write(7)] == [9, 7]


def test_saving_a_copy_left_open_does_not_undo_later_marks(grades):
    left_open = grades.table()
    grades.write(7.5, note="Marked.")
    for typed in ("9", "8"):
        left_open[1][1] = typed
        grades.save(left_open)
        rows = grades.write(7.5, note="Marked.")
        assert [row.score for row in rows] == [float(typed), 7.5]
        assert (rows[0].status, rows[1].note) == ("review", "Marked.")
        assert any("opened before a later run" in remark for remark in grades.remarks)


def test_a_score_may_be_typed_back_to_what_it_was(tmp_path):
    grades = Grades(tmp_path, ["ann"])
    grades.write(6)
    grades.edit("score", "4.5")
    assert grades.write(6)[0].score == 4.5
    assert grades.remarks[0] == "Kept the score that you typed for ann."


def test_a_zero_for_missing_work_is_questioned_when_the_work_comes(grades):
    grades.write(None, version="")
    grades.edit("score", "0")
    row = grades.write(8, version="late")[0]
    assert (row.score, row.status) == (0, "review")


def test_so_it_is_when_the_work_comes_under_another_key(grades):
    grades.write(None, version="")
    grades.edit("score", "0")
    grades.students = ["bond_12"]
    assert [(r.student, r.status) for r in grades.write(8)] == [
        ("bond_12", "repaired"),
        ("007", "review"),
    ]
    grades.save(grades.table()[:2])
    assert [row.student for row in grades.write(8)] == ["bond_12"]


def test_accepting_one_doubt_does_not_hide_the_next(grades):
    grades.write(doubt="A blank ID.")
    grades.edit("status", "Graded.")
    assert grades.write(6, doubt="A blank ID.")[0].status == "graded"
    assert grades.write(None, doubt="Grading failed.")[0].status == "review"


def test_a_score_above_the_maximum_has_to_be_confirmed(grades):
    for typed in (85, 95):
        grades.edit("score", str(typed))
        assert grades.write()[0].status == "review"
        grades.edit("status", "graded")
        row = grades.write()[0]
        assert (row.score, row.status) == (typed, "graded")


@pytest.mark.parametrize(
    ("student", "saved"),
    [("12345678", "1,2E+07"), ("李明_103", "??_103"), ("00120", "120"), ("Dvořák", "Dvorák")],
)
def test_a_key_that_excel_changed_is_known_again(tmp_path, student, saved):
    grades = Grades(tmp_path, [student, "20260117"])
    grades.write(note="Shared with “王”.")
    table = grades.table()
    table[1][:2] = saved, "7,25"
    grades.save(table, "cp1252", ";")
    rows = grades.write(note="")
    assert [(row.student, row.score) for row in rows] == [(student, 7.25), ("20260117", 4.5)]
    assert rows[1].note == ""


def test_keys_that_excel_made_alike_are_never_guessed(tmp_path):
    grades = Grades(tmp_path, ["20260117", "20260118"])
    header, *rows = grades.table()
    grades.save([header, *(["2.03E+07", *row[1:]] for row in rows)])
    with pytest.raises(CourseError, match="could be 20260117 or 20260118"):
        grades.write()


def test_a_key_too_long_for_excel_is_written_as_text(tmp_path):
    grades = Grades(tmp_path, ["202601170001"])
    assert grades.table()[1][0] == "'202601170001"
    grades.edit("score", "9")
    assert [(row.student, row.score) for row in grades.write()] == [("202601170001", 9)]


def test_lines_that_an_excel_with_semicolons_kept_in_one_cell(grades):
    lines = grades.path.read_text(encoding="utf-8-sig").replace("007,4.5", "007,9").splitlines()
    grades.save([[line] for line in lines], delimiter=";")
    assert [row.score for row in grades.write()] == [9, 4.5]


def test_an_edit_from_one_foreign_word_to_another_counts(grades):
    for note in ("甲", "乙"):
        grades.edit("note", note)
        assert grades.write(note="")[0].note == note


@given(note=st.text(max_size=30))
def test_saving_without_a_change_is_no_edit(tmp_path_factory, note):
    grades = Grades(tmp_path_factory.mktemp("grades"))
    grades.write(note=note)
    grades.save(grades.table(), "utf-16")
    assert grades.write(note="Now.")[0].note == "Now."
    assert grades.remarks == []
