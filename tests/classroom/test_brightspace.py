"""Brightspace's download, and its sheet as a roster and as the way back."""

import csv
import io
from datetime import datetime

import pytest
from classroom.downloads import text, write_folder
from hypothesis import given
from hypothesis import strategies as st

from inventory_course.lms.base import Author
from inventory_course.lms.export import fill_sheet, new_sheet
from inventory_course.lms.roster import read_roster
from inventory_course.lms.written_time import read_time
from inventory_course.messages import CourseError

GRADE = "PS 2 Points Grade <Numeric MaxPoints:10 Weight:5 Category:Homework CategoryWeight:30>"
SHEET = (
    "OrgDefinedId,Username,Last Name,First Name,Email,PS 1 Points Grade <Numeric MaxPoints:8>,"
    f"{GRADE},Calculated Final Grade Numerator,End-of-Line Indicator\r\n"
    "#001,#alee,Lee,Ann,alee@example.org,7,,7,#\r\n"
    "#002,#alee2,Lee,Ann,alee2@example.org,6,,6,#\r\n"
    "#003,#jn,Núñez-Roe,José,jn@example.org,5,,5,#\r\n"
    "#004,#bkim,Kim,Robert,bkim@example.org,,,,#\r\n"
)
ONE_ANN = SHEET.replace("#002,#alee2,Lee,Ann", "#002,#alee2,Poe,Cy")


@pytest.mark.parametrize(
    ("written", "expected"),
    [
        ("Mar 1, 2026 904 AM", "03-01 09:04"),
        ("Mar 1, 2026 104 PM", "03-01 13:04"),
        ("Mar 1, 2026 1204 AM", "03-01 00:04"),
        ("Mar 1, 2026 1204 PM", "03-01 12:04"),
        ("Sept 26, 2026 0741\u202fPM", "09-26 19:41"),
        ("Sep 29, 2026 4:17 PM", "09-29 16:17"),
        ("Sep 29, 2026 4_17 PM (1)", "09-29 16:17"),
        ("1 March, 2026 1159PM", "03-01 23:59"),
        ("01 March 2026 2359", "03-01 23:59"),
        ("1 maart 2026 0004", "03-01 00:04"),
        ("1 de marzo de 2026 004", "03-01 00:04"),
        ("3 de dic. de 2026 904 p. m.", "12-03 21:04"),
        ("févr. 3 2026 21 h 04", "02-03 21:04"),
        ("3 juil. 2026 09 h 04", "07-03 09:04"),
        ("3. März 2026 1204", "03-03 12:04"),
        ("03 Mayıs 2026 904 ÖS", "05-03 21:04"),
        ("2026년 3월 1일 오후 904", "03-01 21:04"),
        ("2026년 3월 1일 오전 1204", "03-01 00:04"),
        ("2026年3月1日 下午 0904", "03-01 21:04"),
        ("01 مارس, 2026 904 م", "03-01 21:04"),
        ("2026-03-01 2104", "03-01 21:04"),
        ("13.03.2026 2104", "03-13 21:04"),
        ("03-04-2026 2104", None),
        ("Feb 30, 2026 904 AM", None),
        ("1 Maehe 2026 904", None),
        ("Mar 1, 2026", None),
    ],
)
def test_a_time_is_read_in_any_locale_or_not_at_all(written, expected):
    assert read_time(written) == (expected and datetime.fromisoformat(f"2026-{expected}"))


@given(st.datetimes(datetime(2020, 1, 1), datetime(2040, 1, 1)))
def test_every_minute_of_the_day(at):
    at = at.replace(second=0, microsecond=0)
    assert read_time(f"{at:%b} {at.day}, {at.year} " + f"{at:%I%M %p}".lstrip("0")) == at
    assert read_time(f"{at:%d %B %Y} {at.hour}{at:%M}") == at


@pytest.mark.parametrize("wrapper", ["", "PS 2 Download Mar 12, 2026 800 AM/"])
@pytest.mark.parametrize("joint", ["/", " - "], ids=["folders", "flat"])
def test_one_row_a_student_from_the_latest_attempt(gather, joint, wrapper):
    files = {
        "5501-880 - Ann Lee - Mar 2, 2026 904 AM|ps2.ipynb": text("a", "1"),
        "5501-880 - Ann Lee - Mar 2, 2026 904 AM|old.csv": "0",
        "5501-880 - Ann Lee - Mar 10, 2026 1215 PM|ps2 - Mar 1, 2026 100 AM.ipynb": text("a", "3"),
        "5501-880 - Ann Lee - Mar 10, 2026 1215 PM|my - data.csv": "1,2",
        "5501-880 - Ann Lee - Mar 10, 2026 1259 AM|ps2.ipynb": text("a", "2"),
        "5502-880 - Ann Lee - Mar 1, 2026 910 AM|ps2_1_2_final.ipynb": text("b"),
        "5503-880 - Jo-Ann Roe - Poe - Mar 1, 2026 910 AM|ps2.ipynb": text("c"),
        "5504-880 - Di Kim - 2026-0117 - Mar 1, 2026 910 AM|ps2.ipynb": text("d"),
        "5505-880 - N0123 - Ed Fox- 1 March, 2026 910 AM|ps2.ipynb": text("e"),
        "index.html": "<html></html>",
    }
    found = gather({wrapper + name.replace("|", joint): content for name, content in files.items()})
    assert list(found) == [
        *("Ann Lee_5501", "Ann Lee_5502", "Di Kim - 2026-0117_5504"),
        *("Jo-Ann Roe - Poe_5503", "N0123 - Ed Fox_5505"),
    ]
    ann = found["Ann Lee_5501"]
    assert (ann.original.read_text("utf-8"), list(ann.files)) == (text("a", "3"), ["my - data.csv"])
    assert ann.submitted_at == datetime(2026, 3, 10, 12, 15)
    assert ann.folder == "5501-880 - Ann Lee - Mar 10, 2026 1215 PM"
    assert (gather.result.layout, gather.result.ignored) == ("Brightspace", [])
    assert not any(one.flags or one.submitted_at is None for one in found.values())


def test_a_download_of_one_attempt(gather):
    files = {"5501-880 - Ann Lee - Mar 1, 2026 904 AM/ps2.ipynb": text(), "index.html": "<p>"}
    assert list(gather(files)) == ["Ann Lee_5501"]


def test_attempts_whose_times_cannot_be_read_are_flagged(gather):
    names = ["1-9 - Ann Lee - 1 Maehe 2026 904", "1-9 - Ann Lee - 2 Maehe 2026 904"]
    ann = gather({f"{name}/ps2.ipynb": text() for name in names})["Ann Lee_1"]
    assert "times could not be read" in ann.flags[0] and "whether this is late" in ann.notes[0]


def test_a_blackboard_title_that_begins_alike_is_blackboard_s(gather):
    assert list(gather({"2-1 - Set - EOQ_jd_attempt_2026-03-01-09-04-00_a.ipynb": text()})) == [
        "jd"
    ]


def test_the_sheet_is_a_roster(gather):
    files = {
        "1-9 - Ann Lee - Mar 1, 2026 904 AM/ps2.ipynb": text("002"),
        "3-9 - Jose Nunez-Roe - Mar 1, 2026 904 AM/ps2.ipynb": text("jn"),
    }
    found = gather(files, roster=SHEET)
    assert {key: one.missing for key, one in found.items()} == {
        **{"Ann Lee_1": False, "Jose Nunez-Roe_3": False},
        **{"alee": True, "bkim": True},
    }
    assert not any(one.flags for one in found.values())
    files["1-9 - Ann Lee - Mar 1, 2026 904 AM/ps2.ipynb"] = text("bkim")
    assert "More than one student" in gather(files, roster=SHEET)["Ann Lee_1"].flags[0]


@pytest.mark.parametrize(
    "names", [["Owls"], ["Owls - Ann Lee"], ["Owls - Ann Lee", "Owls - Bo Kim"]]
)
def test_a_group_is_known_from_the_roster(gather, names):
    files = {
        f"7-9 - {name} - Mar {d}, 2026 904 AM/a.ipynb": text("b") for d, name in enumerate(names, 1)
    }
    roster = "student,name,group\na,Ann Lee,Owls\nb,Bo Kim,Owls\n"
    [owls] = gather(files, roster=roster).values()
    assert ([member.student for member in owls.members], owls.flags) == (["a", "b"], ())
    alone = gather(files, roster=roster.replace("group", "other"))
    assert [one.flags for one in alone.values() if not one.missing] == [
        ("Not found on the roster.",)
    ]


def authors_of(work):
    """From each piece of work's name and typed ID. Its score is its number."""
    authors = {
        f"{name}_{n}": Author(f"{name}_{n}", name, {"brightspace": str(n)}, student_id=typed)
        for n, (name, typed) in enumerate(work, 1)
    }
    return authors, {student: n for n, student in enumerate(authors, 1)}


def grades_in(export):
    rows = list(csv.reader(io.StringIO(export.content.decode())))
    return {row[1].removeprefix("#"): int(row[2]) for row in rows[1:] if row[2]}


@pytest.fixture
def path_of(tmp_path):
    return lambda sheet: write_folder(tmp_path, {"sheet.csv": sheet}) / "sheet.csv"


def test_only_the_ids_and_the_grade_go_back(path_of):
    authors, scores = authors_of([("José Núñez-Roe", "003")])
    export = fill_sheet(
        path_of(SHEET), "brightspace", "ps2", scores, 4, authors=authors, scale=True
    )
    assert export.content.decode() == (
        f"OrgDefinedId,Username,{GRADE},End-of-Line Indicator\r\n"
        "#001,#alee,,#\r\n#002,#alee2,,#\r\n#003,#jn,2.5,#\r\n#004,#bkim,,#\r\n"
    )


@pytest.mark.parametrize(
    ("sheet", "work", "expected"),
    [
        (SHEET, [("Ann Lee", "002"), ("Ann Lee", "ALEE")], {"alee2": 1, "alee": 2}),
        (SHEET, [("Ann Lee", "2")], {"alee2": 1}),
        (SHEET, [("Ann Lee", "")], {}),
        (SHEET, [("Ann Lee", "004")], {}),
        (SHEET, [("Ann Lee", "001"), ("Ann Lee", "001")], {}),
        (SHEET, [("Ann Lee", "001"), ("Ann Lee", "")], {"alee": 1}),
        (SHEET, [("alee2 Ann Lee", ""), ("001 - Ann Lee", "")], {"alee2": 1, "alee": 2}),
        (ONE_ANN, [("Ann Lee", "999"), ("Ann Lee", "001")], {"alee": 2}),
        (ONE_ANN, [("Ann Lee", ""), ("Ann Lee", "")], {}),
        (ONE_ANN, [("Lee, Ann", "004")], {"alee": 1}),
        (SHEET, [("Bob Kim", "004")], {"bkim": 1}),
        (SHEET, [("Bob Kim", "004"), ("Robert Kim", "")], {"bkim": 2}),
        (SHEET, [("Di Fox", "004")], {}),
        (SHEET, [("Owls - Robert Kim", "004")], {}),
    ],
)
def test_no_grade_goes_to_a_namesake(path_of, sheet, work, expected):
    authors, scores = authors_of([*work, ("José Núñez-Roe", "003")])
    path = path_of(sheet)
    filled = fill_sheet(path, "brightspace", "ps2", scores, 10, authors=authors)
    made = new_sheet("brightspace", "ps2", scores, 10, authors=authors, roster=read_roster(path))
    for export in (filled, made):
        assert grades_in(export) == expected | {"jn": len(work) + 1}
        left_out = [student for student, n in scores.items() if n not in grades_in(export).values()]
        assert all(student in " ".join(export.remarks) for student in left_out)


@pytest.mark.parametrize(
    "other", [Author("x_9", "Ann Lee", {"brightspace": "9"}), Author("x", "Ann Lee")]
)
def test_a_namesake_without_a_score_counts(path_of, other):
    authors, scores = authors_of([("Ann Lee", "777")])
    with pytest.raises(CourseError, match="More than one student is called Ann Lee"):
        known = authors | {other.student: other}
        fill_sheet(path_of(ONE_ANN), "brightspace", "ps2", scores, 10, authors=known)


def test_a_column_of_the_download_s_numbers_settles_it(path_of):
    sheet = SHEET.replace("Email", "Brightspace ID").replace("alee2@example.org", "1")
    sheet = sheet.replace("alee@example.org", "")
    authors, scores = authors_of([("Ann Lee", ""), ("Ann Lee", "")])
    export = fill_sheet(path_of(sheet), "brightspace", "ps2", scores, 10, authors=authors)
    assert grades_in(export) == {"alee2": 1, "alee": 2}


@pytest.mark.parametrize(
    ("sheet", "message"),
    [
        (f"OrgDefinedId,{GRADE},End-of-Line Indicator\n#001,,#\n", "First Name and Last Name"),
        (f"Username,Name,{GRADE}\n#alee,Ann Lee,\n", "lacks the column"),
        ("Student,ID,Section,ps2 (1)\nAnn Lee,102,A,", "check --to"),
    ],
)
def test_a_sheet_that_will_not_do_is_refused(path_of, sheet, message):
    authors, scores = authors_of([("Ann Lee", "001")])
    with pytest.raises(CourseError, match=message):
        fill_sheet(path_of(sheet), "brightspace", "ps2", scores, 10, authors=authors)


def test_without_the_sheet_the_ids_come_from_the_roster_or_the_folder(path_of):
    authors, scores = authors_of([("Ann Lee", "001")])
    with pytest.raises(CourseError, match="--sheet"):
        new_sheet("brightspace", "ps2", scores, 10, authors=authors)
    roster = read_roster(path_of("student,name,student_id\nal,Ann Lee,001\n"))
    rest = "ps2 Points Grade <Numeric MaxPoints:10>,End-of-Line Indicator\r\n"
    made = new_sheet("brightspace", "ps2", scores, 10, authors=authors, roster=roster)
    assert made.content.decode() == f"OrgDefinedId,{rest}#001,1,#\r\n"
    made = new_sheet("brightspace", "ps2", {"lee_2": 7.5}, 10, authors={})
    assert made.content.decode() == f"Username,{rest}#lee_2,7.5,#\r\n"
