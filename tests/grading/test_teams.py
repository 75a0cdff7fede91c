"""A team's work is graded once, and its grade reaches each member and nobody else."""

import csv
import io
import json
import zipfile

import pytest
from classroom.downloads import text, write_folder
from grading.quiz import AUTO

from inventory_course import cli
from inventory_course.grading.collect import collect, identify
from inventory_course.grading.gradebook.intake import Intake, Roll, authors, students_on_file
from inventory_course.lms.export import fill_sheet, new_sheet
from inventory_course.messages import CourseError

WORKSHEET = (
    "Identifier,Full name,Status,Group,Grade,Maximum Grade,Last modified (grade)\n"
    "Participant 71,Ann Lee,Submitted,Owls_A,,15.00,-\n"
    "Participant 72,Bo Kim,Submitted,Owls_A,,15.00,-\n"
    "Participant 5,Cy Poe,No submission,Team B,,15.00,-\n"
    "Participant 6,Di Roe,Submitted,Default group,,15.00,-\n"
)
BY_GROUP = ["Owls A_5_assignsubmission_file/a.ipynb"]
BY_MEMBER = [f"Owls A-{who}_assignsubmission_file/a.ipynb" for who in ("Ann Lee_71", "Bo Kim_72")]


@pytest.fixture
def file_in(quiz, tmp_path_factory):
    """File one notebook under each of these names and call the roll, running nothing."""

    def run(names, roster="", **answers):
        content = json.dumps(quiz.notebook(**answers))
        source = write_folder(tmp_path_factory.mktemp("download"), dict.fromkeys(names, content))
        write_folder(quiz.root, {"list.csv": roster})
        course = quiz.course()
        roll = Roll(roster="list.csv" if roster else "", teams=Roll.of(course).teams)
        intake = Intake(course)
        intake.take_download(source, roll.roster)
        intake.call_roll(roll, students_on_file(course))
        roll.save(course)
        run.remarks = intake.remarks
        return roll

    return run


def exported(quiz, lms, sheet=None):
    """The ids that get a grade, when all work on file has one."""
    course = quiz.course()
    scores, known = dict.fromkeys(students_on_file(course), 7), authors(course)
    if sheet:
        path = write_folder(quiz.root, {"sheet.csv": sheet}) / "sheet.csv"
        export = fill_sheet(path, lms, "quiz", scores, 15, authors=known)
    else:
        export = new_sheet(lms, "quiz", scores, 15, authors=known)
    rows = csv.DictReader(io.StringIO(export.content.decode()))
    return [row.get("ID") or row["Identifier"].split()[1] for row in rows if "7" in row.values()]


@pytest.mark.parametrize("names", [BY_GROUP, BY_MEMBER], ids=["by group", "by member"])
@pytest.mark.parametrize(
    "roster",
    ["", WORKSHEET, "name,team\nAnn Lee,Owls A\nBo Kim,Owls A\nCy Poe,B\nDi Roe,C\n"],
    ids=["no roster", "worksheet", "own roster"],
)
def test_moodle_s_teams(quiz, file_in, names, roster):
    roll = file_in(names, roster)
    [team] = students_on_file(quiz.course())
    assert roll.flags == {}
    assert [roll.names[student] for student in roll.missing] == ["Cy Poe", "Di Roe"] * bool(roster)
    assert exported(quiz, "moodle", WORKSHEET) == ["71", "72"]
    if names is BY_MEMBER or roster is WORKSHEET:
        assert roll.notes[team] == ["The work of a team: Ann Lee, Bo Kim."]
        assert exported(quiz, "moodle") == ["71", "72"]
    elif roster:
        with pytest.raises(CourseError, match="--sheet"):
            exported(quiz, "moodle")


def test_moodle_s_default_group_has_no_number(quiz, file_in):
    file_in(["Default group_assignsubmission_file/a.ipynb"])
    assert exported(quiz, "moodle", WORKSHEET) == ["6"]


@pytest.mark.parametrize("sheet", [None, WORKSHEET, WORKSHEET.replace(",Group,", ",Ryhmä,")])
def test_a_team_with_unknown_members_gives_nobody_a_grade(quiz, file_in, sheet):
    roll = file_in(["Team C_5_assignsubmission_file/a.ipynb"])
    assert "does not name the members" in roll.notes["Team C_5"][0]
    with pytest.raises(CourseError, match="Team C"):
        exported(quiz, "moodle", sheet)


def test_a_later_download_of_one_member_is_the_team_s(quiz, file_in):
    file_in(BY_MEMBER)
    file_in(BY_MEMBER[1:], a="a = 0")
    assert file_in.remarks[0].startswith("New work replaces that of Owls A.")
    assert exported(quiz, "moodle") == ["71", "72"]


def test_members_who_are_on_file_one_by_one_stay_so(quiz, file_in):
    for name in BY_MEMBER:
        file_in([name])
    file_in(BY_MEMBER, a="a = 0")
    assert "replaces that of Owls A-Ann Lee_71, Owls A-Bo Kim_72." in file_in.remarks[0]
    assert exported(quiz, "moodle", WORKSHEET) == ["71", "72"]


def test_canvas_names_one_member_and_the_roster_the_others(quiz, file_in):
    sheet = "Student,ID,Section,quiz (1)\nAnn Lee,101,A,\nBo Kim,102,A,\nCy Poe,3,A,\n"
    download = ["team_3_101_9001_quiz.ipynb"]
    file_in(["team_3_LATE_101_9001_quiz.ipynb"], sheet)
    assert "must not be given 0" in file_in.remarks[-1]
    assert exported(quiz, "canvas", sheet) == ["101"]
    groups = "name,canvas_user_id,group_name\nAnn Lee,101,Team_3\nBo Kim,102,Team_3\nCy Poe,3,X\n"
    roll = file_in(download, groups)
    assert (roll.flags, roll.missing, file_in.remarks) == ({}, ["3"], [])
    assert exported(quiz, "canvas", sheet) == exported(quiz, "canvas") == ["101", "102"]


def test_any_member_s_id_will_do(tmp_path):
    files = {"in/Owls.ipynb": text("b2"), "in/Bats.ipynb": text("a1")}
    roster = "name,student_id,team\nAnn,a1,Owls\nBo,b2,Owls\nCy,c3,Bats\n"
    write_folder(tmp_path, files | {"list.csv": roster})
    found = collect(tmp_path / "in", "ps2", store=tmp_path / "store").submissions
    (bats, owls), _ = identify(found, tmp_path / "list.csv")
    assert (owls.flags, bats.flags) == ((), ("STUDENT_ID is “a1”, but the roster has “c3”.",))


def test_anonymous_work_gets_its_owner_from_a_later_download(quiz, file_in):
    file_in(["anon_x7Kq2_9001_quiz.ipynb"])
    with pytest.raises(CourseError, match="download the submissions again"):
        exported(quiz, "canvas")
    file_in(["leeann_101_9001_quiz.ipynb"])
    assert students_on_file(quiz.course()) == ["anon_x7Kq2"]
    assert exported(quiz, "canvas") == ["101"]


@pytest.mark.slow
def test_one_run_and_one_hand_mark_reach_every_member(quiz, monkeypatch, capsys):
    write_folder(quiz.inbox, dict.fromkeys(BY_MEMBER, json.dumps(quiz.notebook())))
    outcome = quiz.grade()
    assert (outcome.ran, [row.status for row in outcome.standing.rows]) == (1, ["graded"])
    quiz.mark_by_hand("Owls A", 5)
    monkeypatch.chdir(quiz.root)
    assert cli.main(["export", "quiz", "--to", "moodle", "--feedback"]) == 0
    assert "before any feedback" in capsys.readouterr().out
    assert (quiz.root / "grades/quiz-moodle.csv").read_text(encoding="utf-8").splitlines()[1:] == [
        f"Participant 71,Ann Lee,,{AUTO + 5}",
        f"Participant 72,Bo Kim,,{AUTO + 5}",
    ]
    with zipfile.ZipFile(quiz.root / "grades/quiz-moodle-feedback.zip") as archive:
        pages = {name.split("_")[1]: archive.read(name).decode() for name in archive.namelist()}
    assert pages == dict.fromkeys(["71", "72"], quiz.feedback("Owls A"))


def test_a_new_roster_that_moves_a_member_is_announced(file_in):
    file_in(BY_GROUP, WORKSHEET)
    file_in(BY_GROUP, WORKSHEET)
    assert not any("now goes to" in remark for remark in file_in.remarks)
    file_in(BY_GROUP, WORKSHEET.replace("Bo Kim,Submitted,Owls_A", "Bo Kim,Submitted,Team B"))
    assert "went to Ann Lee, Bo Kim, and now goes to Ann Lee." in " ".join(file_in.remarks)
