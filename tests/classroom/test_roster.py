import io

import openpyxl
import pytest
from classroom.downloads import text

from inventory_course.messages import CourseError

ROSTER = "student,name,student_id\nann,Ánn Lee,007\nbob,Bob Roe,4E12\ncat,Cat Poe,009\n"
CLASS = {"ann.ipynb": text("007"), "bob.ipynb": text("4e12 ")}


def workbook():
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    for line in ROSTER.splitlines():
        book.active.append(line.split(","))
    book.save(buffer)
    return buffer.getvalue()


def test_blank_and_shared_ids(gather):
    ids = {"ann": "", "bob": "X 1", "cat": "x1", "dee": "y", "eve": "..."}
    found = gather({f"{name}.ipynb": text(typed) for name, typed in ids.items()})
    assert "blank" in found["ann"].flags[0] and "blank" in found["eve"].flags[0]
    assert found["bob"].flags == ("STUDENT_ID “X 1” is shared with cat.",)
    assert found["dee"].flags == ()


@pytest.mark.parametrize(
    "roster",
    [
        ROSTER,
        ROSTER.encode("utf-8-sig"),
        ROSTER.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
        ROSTER.replace(",", ";").encode("cp1252"),
        "Class list, spring\n\n" + ROSTER.replace("student_id", " Student ID ") + ",,\n",
        ROSTER + "cat,Cat Poe,009\n",
        workbook(),
    ],
    ids=["clean", "mark", "utf-16", "legacy", "title", "repeated row", "workbook"],
)
def test_a_roster_gives_names_and_missing_rows(gather, roster):
    found = gather(CLASS, roster=roster)
    assert [(s.student, s.name, s.missing, s.flags) for s in found.values()] == [
        ("ann", "Ánn Lee", False, ()),
        ("bob", "Bob Roe", False, ()),
        ("cat", "Cat Poe", True, ()),
    ]


def test_ids_that_excel_changed_accuse_nobody(gather):
    files = {"ann.ipynb": text("007"), "bob.ipynb": text("202601170001"), "0042.ipynb": text("x")}
    found = gather(files, roster="student;student_id\nann;7\nbob;2,02601E+11\n42;x\n")
    assert {key: s.flags for key, s in found.items()} == {"ann": (), "bob": (), "0042": ()}
    assert "2,02601E+11" in gather.remarks[0]


def test_a_name_with_a_stray_byte_is_remarked_on(gather):
    gather(CLASS, roster=ROSTER.encode("utf-8-sig").replace(b"Bob R", b"Bob \xd8"))
    assert "lost letters" in gather.remarks[0]


def test_an_id_that_disagrees_and_a_stranger(gather):
    found = gather({"ann.ipynb": text("009"), "zed.ipynb": text("5")}, roster=ROSTER)
    assert found["ann"].flags == ("STUDENT_ID is “009”, but the roster has “007”.",)
    assert found["zed"].flags == ("Not found on the roster.",)
    assert found["cat"].missing


def test_a_roster_without_the_ids_flags_only_a_classmates(gather):
    files = {"ann.ipynb": text("1"), "bob.ipynb": text("2"), "cat.ipynb": text("ann")}
    found = gather(files, roster="username\nann\nbob\ncat\n")
    assert [len(s.flags) for s in found.values()] == [0, 0, 1]
    assert "column called student_id" in gather.remarks[0]


@pytest.mark.parametrize(
    ("filename", "roster", "absent"),
    [
        (
            "leeann_11_90_ps2.ipynb",
            'Student,ID,SIS User ID,Section\n  Points Possible,,,\n"Lee, A",11,007,1\n'
            '"Poe, Cat",12,009,1\n"Student, Test",13,,1\n',
            "12",
        ),
        (
            "leeann_11_90_ps2.ipynb",
            "LastName,FirstName,ID,SIS User ID,Section\n  Points Possible,,,,\nLee,A,11,007,1\n"
            "Poe,Cat,12,009,1\nStudent,Test,13,,1\n",
            "12",
        ),
        ("leeann_11_90_ps2.ipynb", "id,name,student_id\n10,Ann Lee,007\n11,Cat Poe,009\n", "11"),
        (
            "leeann_11_90_ps2.ipynb",
            "Last name,First name,id,section,student_id\nLee,Ann,10,A,007\nPoe,Cat,11,A,009\n",
            "11",
        ),
        ("leeann_11_90_ps2.ipynb", "id,name\n11,Ann Lee\n12,Ann Lee\n", "12"),
        ("leeann_11_90_ps2.ipynb", "name,student_id\nÁnn Lee,007\nCat Poe,009\n", "009"),
        ("nickname_11_90_ps2.ipynb", "student_id\n007\n009\n", "009"),
        (
            "A Lee_5_assignsubmission_file/x.ipynb",
            "Identifier,Full name,ID number\nParticipant 5,Ann Lee,007\nParticipant 6,Cat,009\n",
            "009",
        ),
        (
            "A Lee_5_assignsubmission_file/x.ipynb",
            "ID,Name,E-Mail-Adresse,Status,Bewertung,Bestwertung\n"
            "Teilnehmer/in5,Ann,a@example.org,,,\nTeilnehmer/in6,Cat,c@example.org,,,\n",
            "c@example.org",
        ),
        (
            "ps2_alee_attempt_2026-01-01-00-00-00_x.ipynb",
            '"Last Name","First Name","Username","Student ID"\n"Lee","A","alee","007"\n'
            '"Poe","C","cpoe","009"\n',
            "cpoe",
        ),
    ],
)
def test_matching_a_download_to_the_roster(gather, filename, roster, absent):
    found = gather({filename: text("007")}, roster=roster)
    assert found.pop(absent).missing
    assert [(s.missing, s.flags) for s in found.values()] == [(False, ())]


@pytest.mark.parametrize(("roster", "message"), [("", "is empty"), ("a,b\n1,2\n", "header row")])
def test_a_useless_roster_is_refused(gather, roster, message):
    with pytest.raises(CourseError, match=message):
        gather(CLASS, roster=roster)
