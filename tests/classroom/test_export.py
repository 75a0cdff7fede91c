import csv
import io

import pytest
from hypothesis import given
from hypothesis import strategies as st

from inventory_course.files.sheet import read_sheet
from inventory_course.lms.base import Author
from inventory_course.lms.export import fill_sheet, new_sheet
from inventory_course.lms.roster import read_roster
from inventory_course.messages import CourseError

# Each sheet has A and B where the two students' grades belong.
CANVAS = (
    "Student,ID,SIS User ID,SIS Login ID,Section,PS 2 (501),ps20 (502),Current Score\r\n"
    ",,,,,Manual Posting,,\r\n"
    "    Points Possible,,,,,10.00,5.00,(read only)\r\n"
    '"Núñez, José",101,007,jn,"S1",{A},4.00,80\r\n'
    '"Lee, Ann",102,008,al,S1,{B},,\r\n'
    '"Lee, Ann",103,009,al2,S1,,EX,\r\n'
)
MOODLE = (
    'Identifier,"Full name",Status,Grade,"Maximum Grade","Last modified (grade)",Feedback\n'
    '"Participant 71","José Núñez","Submitted, late",{A},10.00,-,"Said ""hi"",\nand left"\n'
    '"Participant 72","Ann Lee",Submitted,{B},10.00,-,\n'
)
BLACKBOARD = (
    '"Last Name"\t"First Name"\t"Username"\t"Student ID"\t"Total [Total Pts: up to 10 Score] |1"'
    '\t"Problem Set 2 [Total Pts: 10 Score] |534283"\n'
    '"Núñez"\t"José"\t"jn"\t"007"\t""\t"{A}"\n"Lee"\t"Ann"\t"al"\t"008"\t""\t"{B}"'
)
# The same as they go back, without the columns of other work.
CANVAS_BACK = (
    "Student,ID,SIS User ID,SIS Login ID,Section,PS 2 (501)\r\n"
    ",,,,,Manual Posting\r\n"
    "    Points Possible,,,,,10.00\r\n"
    '"Núñez, José",101,007,jn,"S1",{A}\r\n'
    '"Lee, Ann",102,008,al,S1,{B}\r\n'
    '"Lee, Ann",103,009,al2,S1,\r\n'
)
BLACKBOARD_BACK = (
    '"Last Name"\t"First Name"\t"Username"\t"Student ID"'
    '\t"Problem Set 2 [Total Pts: 10 Score] |534283"\n'
    '"Núñez"\t"José"\t"jn"\t"007"\t"{A}"\n"Lee"\t"Ann"\t"al"\t"008"\t"{B}"'
)
BACK = {"canvas": CANVAS_BACK, "moodle": MOODLE, "blackboard": BLACKBOARD_BACK}
SHEETS = {
    "canvas": (CANVAS, ["núñezjosé_101", "leeann_102"]),
    "moodle": (MOODLE, ["José Núñez_71", "Ann Lee_72"]),
    "blackboard": (BLACKBOARD, ["jn", "al"]),
}


@pytest.fixture
def fill(tmp_path):
    def run(sheet, lms, scores, *, encoding="utf-8", assignment="ps2", max_score=10, **options):
        path = tmp_path / "sheet.csv"
        path.write_bytes(sheet.encode(encoding))
        export = fill_sheet(path, lms, assignment, scores, max_score, **options)
        assert path.read_bytes() == sheet.encode(encoding)
        return export

    return run


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("lms", SHEETS)
def test_the_grades_go_in_and_other_assignments_stay_out(fill, lms, encoding):
    sheet, (a, b) = SHEETS[lms]
    export = fill(sheet.format(A="", B=""), lms, {a: 7.5, b: 0.0}, encoding=encoding)
    assert export.content == BACK[lms].format(A="7.5", B="0").encode(encoding)
    assert (export.count, len(export.remarks)) == (2, 1)


def test_a_plain_folder_is_matched_by_login_or_a_name_that_is_unique(fill):
    export = fill(CANVAS.format(A="", B=""), "canvas", {"Jose Nunez": 1, "AL": 2, "Ann Lee": 3})
    assert export.content.decode() == CANVAS_BACK.format(A=1, B=2)
    assert "Ann Lee" in export.remarks[-1]


def test_two_submissions_for_one_row_fill_nothing(fill):
    export = fill(CANVAS.format(A="", B=""), "canvas", {"jn": 1, "007": 2, "al": 3})
    assert export.content.decode() == CANVAS_BACK.format(A="", B=3)


def test_a_grade_already_in_the_lms_is_kept_unless_asked(fill):
    sheet, scores = BLACKBOARD.format(A="9.00", B="Needs Grading"), {"jn": 1, "al": 2}
    export = fill(sheet, "blackboard", scores)
    assert export.content.decode() == BLACKBOARD_BACK.format(A="9.00", B=2)
    assert "jn (9.00, not 1)" in export.remarks[-1]
    export = fill(sheet, "blackboard", scores, overwrite=True)
    assert export.content.decode() == BLACKBOARD_BACK.format(A=1, B=2)


@pytest.mark.parametrize("lms", SHEETS)
def test_another_maximum_is_pointed_out_or_scaled_to(fill, lms):
    sheet, (a, _) = SHEETS[lms]
    blank = sheet.format(A="", B="")
    assert "--scale" in fill(blank, lms, {a: 30}, max_score=40).remarks[-1]
    scaled = fill(blank, lms, {a: 30}, max_score=40, scale=True)
    assert scaled.content.decode() == BACK[lms].format(A=7.5, B="")


def test_moodle_in_german(fill):
    sheet = (
        'ID,"Vollständiger Name",E-Mail-Adresse,Status,Bewertung,Bestwertung,"Zuletzt geändert"\n'
        'Teilnehmer/in71,"José Núñez",jn@example.org,Abgegeben,{A},"10,00",-\n'
    )
    export = fill(sheet.format(A=""), "moodle", {"José Núñez_71": 7.5})
    assert export.content.decode() == sheet.format(A='"7,5"')


def test_a_row_cut_short_by_a_spreadsheet(fill):
    sheet = "Student,ID,Section,ps2 (1)\nAnn,102\n"
    assert fill(sheet, "canvas", {"ann_102": 3}).content.endswith(b"Ann,102,,3\n")


def test_an_id_that_a_spreadsheet_took_for_a_number(fill):
    sheet = "Student,ID,Section,ps2 (1)\nAnn,102.0,A,"
    assert fill(sheet, "canvas", {"ann_102": 3}).content.endswith(b"Ann,102.0,A,3")


@pytest.mark.parametrize(
    ("stated", "written"),
    [("1,000.00", "332.5"), ("1.000,00", '"332,5"'), ("1\xa0000,00", '"332,5"'), ("1000", "332.5")],
)
def test_a_maximum_with_a_separator_of_thousands(fill, stated, written):
    sheet = f'Student,ID,Section,ps2 (1)\nPoints Possible,,,"{stated}"\nAnn,102,A,'
    export = fill(sheet, "canvas", {"ann_102": 3.325}, scale=True)
    assert export.content.decode() == sheet + written


def test_decimal_commas_are_taken_from_the_other_grades(fill):
    sheet = "Username;ps1 [Pts: 10] |1;ps2 [Pts: 10] |2\nal;3,50;"
    assert fill(sheet, "blackboard", {"al": 7.5}).content == b"Username;ps2 [Pts: 10] |2\nal;7,5"


def test_a_grade_that_the_lms_rounded_is_no_conflict(fill):
    export = fill(BLACKBOARD.format(A="6.06", B=""), "blackboard", {"jn": 6.0606})
    assert (export.count, len(export.remarks)) == (1, 1)


@pytest.mark.parametrize(("student", "saved"), [("00123", "123"), ("202601170001", "2.02601E+11")])
def test_a_sheet_whose_ids_excel_changed_is_refused(fill, student, saved):
    sheet = f"Username,ps2 [Pts: 10] |2\nal,\n{saved},\n"
    with pytest.raises(CourseError, match="spreadsheet has changed IDs"):
        fill(sheet, "blackboard", {"al": 1, student: 2})


def test_a_column_is_never_guessed(fill):
    blank, scores = CANVAS.format(A="", B=""), {"jn": 1}
    with pytest.raises(CourseError, match="--column.*PS 2.*ps20"):
        fill(blank, "canvas", scores, assignment="ps3")
    with pytest.raises(CourseError, match="--column"):
        fill("Student,ID,SIS Login ID,ps1 (1)\nJo,1,jn,\n", "canvas", scores)
    export = fill(blank, "canvas", scores, assignment="ps3", column="ps 2")
    assert export.content.decode() == CANVAS_BACK.format(A=1, B="")


@pytest.mark.parametrize(
    ("lms", "student", "message"),
    [
        ("moodle", "jn", "not Moodle's"),
        ("blackboard", "jn", "check --to"),
        ("canvas", "núñezjosé_999", "same course"),
    ],
)
def test_the_wrong_sheet_is_refused(fill, lms, student, message):
    with pytest.raises(CourseError, match=message):
        fill(CANVAS.format(A="", B=""), lms, {student: 1})


def test_sheets_made_from_the_download_alone():
    def lines(lms, student):
        return new_sheet(lms, "ps2", {student: 7.5}, 10).content.decode().splitlines()

    assert lines("canvas", "=cmd_101") == [
        "Student,ID,SIS User ID,SIS Login ID,Section,ps2",
        "Points Possible,,,,,10",
        "'=cmd,101,,,,7.5",
    ]
    assert lines("moodle", "Lee, Ann_72")[1] == 'Participant 72,"Lee, Ann",,7.5'
    assert lines("blackboard", "a_1")[1] == ",,a_1,,7.5"
    with pytest.raises(CourseError, match="--sheet"):
        lines("moodle", "ann")


def test_canvas_gets_back_no_note_or_override_and_knows_last_and_first_names(fill):
    sheet = (
        "LastName,FirstName,ID,SIS Login ID,Section,Notes,ps1 (4),ps2 (5),Override Score\n"
        "    Points Possible,,,,,,5.00,20.00,\n"
        'Lee,Ann,102,al,S1,"ill,\nin May",3.00,,91\n'
    )
    export = fill(sheet, "canvas", {"Ann Lee": 4}, scale=True)
    assert export.content.decode() == (
        "LastName,FirstName,ID,SIS Login ID,Section,ps2 (5)\n"
        "    Points Possible,,,,,20.00\n"
        "Lee,Ann,102,al,S1,8\n"
    )


def test_rows_that_the_import_would_skip_are_named_and_not_counted(fill):
    sheet = (
        "Identifier,Full name,Grade,Maximum Grade,Grade can be changed,Last modified (grade)\n"
        "Participant 1,Ann,,10.00,No,-\nParticipant 2,Bo,,10.00,Yes,-\n"
        "Participant 3,Cy,{},10.00,Yes,-\n"
    )
    export = fill(sheet.format(""), "moodle", {"Ann_1": 5, "Bo_2": 10.5, "Cy_3": 10})
    assert (export.content.decode(), export.count) == (sheet.format(10), 1)
    assert "Ann_1, whom Moodle would skip: the grade is locked" in export.remarks[1]
    assert "Bo_2, whom Moodle would skip: the score is above" in export.remarks[2]
    export = fill(CANVAS.format(A="N/A", B=""), "canvas", {"jn": 1, "al": 2}, overwrite=True)
    assert export.count == 1 and "jn, whom Canvas would skip" in export.remarks[1]
    with pytest.raises(CourseError, match="on a scale"):
        fill("Identifier,Full name,Grade,Scale\nParticipant 1,Ann,,Good\n", "moodle", {"Ann_1": 5})


@pytest.mark.parametrize(
    "author",
    [
        Author("smith_102", "Al Smith", {"blackboard": "smith_102"}),
        Author("Al Smith_102", "Al Smith", {"moodle": "102"}),
        Author("smith_102"),
        Author("102", "Al Smith"),
    ],
    ids=["blackboard", "moodle", "folder", "roster"],
)
def test_a_number_from_elsewhere_is_no_canvas_id(fill, author):
    scores, authors = {author.student: 1, "jn": 2}, {author.student: author}
    export = fill(CANVAS.format(A="", B=""), "canvas", scores, authors=authors)
    assert export.content.decode() == CANVAS_BACK.format(A=2, B="")
    assert f"fits {author.student}." in export.remarks[-1]
    made = new_sheet("canvas", "ps2", scores, 10, authors=authors)
    ids = [row["ID"] for row in csv.DictReader(io.StringIO(made.content.decode()))]
    assert "102" not in ids or "taken for Canvas ids: smith_102" in made.remarks[-1]


cells = st.text(st.sampled_from('ab,;\t"\n é'), max_size=6).map(lambda text: f"x{text}x")


@given(st.lists(st.tuples(cells, cells, cells), min_size=1, max_size=5), cells)
def test_a_sheet_reads_and_writes_as_the_csv_module_does(tmp_path_factory, rows, value):
    buffer, path = io.StringIO(), tmp_path_factory.getbasetemp() / "any.csv"
    csv.writer(buffer).writerows([("a", "b", "c"), *rows])
    path.write_bytes(buffer.getvalue().encode())
    sheet = read_sheet(path, lambda row: "a" in row)
    assert [tuple(cell.value for cell in row) for row in sheet.rows] == rows
    sheet.set(sheet.rows[0], 1, value)
    again = list(csv.reader(io.StringIO(sheet.to_bytes().decode(), newline="")))
    assert list(map(tuple, again[1:])) == [(rows[0][0], value, rows[0][2]), *rows[1:]]


@pytest.mark.parametrize(
    ("names", "roster", "is_refused"),
    [
        (["Owls", "Night Hawks"], "", True),
        (["Lab 3"], "", True),
        (["Night Owls", "Red Hawks"], "name\nAnn Lee\nBo Kim\n", True),
        (["Ann Lee", "王伟"], "", False),
        (["Ann Lee", "Sukarno"], "name\nAnn Lee\nSukarno\n", False),
        (["Participant", "Participant"], "name\nAnn Lee\n", False),
    ],
)
def test_a_moodle_group_s_number_is_never_written_as_a_student_s(
    tmp_path, names, roster, is_refused
):
    path = tmp_path / "roster.csv"
    path.write_text(roster, encoding="utf-8")
    scores = {f"{name}_{number}": 7 for number, name in enumerate(names, 5)}
    options = {"roster": read_roster(path)} if roster else {}
    if is_refused:
        with pytest.raises(CourseError, match="may be a team.*--sheet"):
            new_sheet("moodle", "ps2", scores, 10, **options)
    else:
        assert new_sheet("moodle", "ps2", scores, 10, **options).count == 2
