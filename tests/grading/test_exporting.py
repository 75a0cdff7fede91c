"""A paper exam's scores and the term's total go back to the LMS as an assignment's do."""

import pytest
from classroom.downloads import write_folder

from inventory_course import cli
from inventory_course.grading.term import for_export
from inventory_course.lms.base import Author
from inventory_course.lms.export import fill_sheet
from inventory_course.messages import CourseError

ITEMS = ["Quiz Points Grade <Numeric MaxPoints:20>", "Term paper Points Grade", "Term Points Grade"]
SHEET = (
    f"OrgDefinedId,Username,Last Name,First Name,{','.join(ITEMS)},End-of-Line Indicator\n"
    "#01,#al,Lee,Ann,,,,#\n#02,#al2,Lee,Ann,,,,#\n"
)
PAPER = "student,name,version,score,max_score\nal,Ann Lee,A,15,20\nal2,Ann Lee,B,9.5,20\n"


@pytest.mark.parametrize(
    ("name", "item", "scores"),
    [("quiz", ITEMS[0], (15, 9.5)), ("term", ITEMS[2], (75, 47.5))],
)
def test_scores_that_came_from_no_notebook(quiz, monkeypatch, capsys, name, item, scores):
    write_folder(quiz.root, {"roster.csv": SHEET, "grades/quiz-paper.csv": PAPER})
    monkeypatch.chdir(quiz.root)
    command = ["export", name, "--to", "brightspace"]
    rows = "#01,#al,{},#\n#02,#al2,{},#\n".format(*scores)
    result = quiz.root / "grades" / f"{name}-brightspace.csv"
    assert cli.main([*command, "--sheet", "roster.csv"]) == 0
    assert (
        result.read_text("utf-8") == f"OrgDefinedId,Username,{item},End-of-Line Indicator\n{rows}"
    )
    assert cli.main(command) == 0
    assert result.read_text("utf-8").endswith(rows)
    assert cli.main([*command, "--feedback"]) == 1
    assert "no feedback pages" in capsys.readouterr().err


def test_another_assignment_s_participant_number_places_nobody(tmp_path):
    sheet = "Identifier,Full name,Grade\nParticipant 71,Ann Roe,\nParticipant 72,Ann Lee,{}\n"
    path = write_folder(tmp_path, {"sheet.csv": sheet.format("")}) / "sheet.csv"
    authors = {"Ann Lee_71": Author("Ann Lee_71", "Ann Lee")}
    export = fill_sheet(path, "moodle", "term", {"Ann Lee_71": 80}, 100, authors=authors)
    assert export.content.decode() == sheet.format(80)


NAMESAKES = "student,name,email\nal,Ann Lee,al@example.org\nal2,Ann Lee,al2@example.org\n"
ONE_SECTION = {
    "moodle": "Identifier,Full name,Email,Grade\nParticipant 7,Ann Lee,al2@example.org,{}\n",
    "canvas": 'Student,ID,SIS Login ID,Section,exam (5)\n"Lee, Ann",7,al2,B,{}\n',
    "brightspace": (
        "Username,Last Name,First Name,exam Points Grade,End-of-Line Indicator\n#al2,Lee,Ann,{},#\n"
    ),
}


@pytest.mark.parametrize("lms", ONE_SECTION)
def test_a_namesake_from_another_section_gives_nobody_a_score(tmp_path, lms):
    def exported(second):
        scores = f"student,score,max_score\nal,90,100\nal2,{second},100\n"
        sheet = ONE_SECTION[lms].format("")
        write_folder(tmp_path, {"roster.csv": NAMESAKES, "grades/exam.csv": scores, "s.csv": sheet})
        (tmp_path / "solutions").mkdir(exist_ok=True)
        rows, authors = for_export(tmp_path, "exam")
        known = {row.student: row.score for row in rows if row.score is not None}
        return fill_sheet(tmp_path / "s.csv", lms, "exam", known, 100, authors=authors)

    assert b",40" in exported(40).content
    with pytest.raises(CourseError, match="None of the students"):
        exported("")


def test_namesakes_are_placed_by_the_roster_s_addresses(tmp_path):
    sheet = ONE_SECTION["moodle"] + "Participant 8,Ann Lee,al@example.org,{}\n"
    path = write_folder(tmp_path, {"sheet.csv": sheet.format("", "")}) / "sheet.csv"
    authors = {
        key: Author(key, "Ann Lee", listed_as=[f"{login}@example.org"])
        for key, login in [("Ann Lee_7", "al"), ("Ann Lee_8", "al2")]
    }
    scores = {"Ann Lee_7": 90, "Ann Lee_8": 40}
    export = fill_sheet(path, "moodle", "term", scores, 100, authors=authors)
    assert export.content.decode() == sheet.format(40, 90)
