"""Names that are built by each system's own rules are read back to the right person."""

import json
import re

import pytest
from classroom.downloads import cell, notebook, text
from hypothesis import given
from hypothesis import strategies as st

from inventory_course.files.sheet import Cell, Sheet
from inventory_course.lms.base import Item
from inventory_course.lms.people import settled
from inventory_course.lms.roster import Roster
from inventory_course.lms.systems import SYSTEMS

PIECES = st.sampled_from(["Team", "Lee", "Ann", "李", "é", "LATE", "3", "07", "101", "2026"])


def joined(*signs):
    more = st.lists(st.tuples(st.sampled_from(signs), PIECES).map("".join), max_size=3)
    return st.tuples(PIECES, more.map("".join)).map("".join)


NAMES = joined("_", "_", " ", ", ", "-")
# Canvas's own reader is misled by such a name as "Team_1 2_3", which becomes "team_12_3".
CANVAS_NAMES = NAMES.filter(lambda name: not re.search(r"_\d+\W+\d[\d\W]*_", name))
UPLOADS = joined("_", "_", " ", "-").map("{}_ps2.ipynb".format)
IDS = st.lists(st.integers(3000, 9999), min_size=1, max_size=4, unique=True)


def read_back(lms, contents, roster=None):
    items = [Item(name, True, lambda c=c: c, lambda c=c: c) for name, c in contents.items()]
    owners = SYSTEMS[lms].owners(items)
    return [settled(owners[name], roster) for name in contents]


def roster_of(title, ids):
    return Roster(Sheet(None, [title], [[Cell(str(each))] for each in ids]))


def canvas_name(name, late, user, file, upload):
    """A number between underscores loses them, and all but letters, digits and those goes."""
    name = re.sub(r"_(\d+)_", r"\1", name).lower()
    return re.sub(r"\W", "", f"{name}{'_LATE' if late else ''}_{user}") + f"_{file}_{upload}"


@given(IDS, st.data(), st.booleans())
def test_canvas(users, data, with_roster):
    """Either the roster or one plain name in the download is enough."""
    sent = [(data.draw(st.booleans()), u, 500_000 + u, data.draw(UPLOADS)) for u in users]
    files = {canvas_name(data.draw(CANVAS_NAMES), *one): "" for one in sent}
    if not with_roster:
        files["roejim_2999_500000_ps2.ipynb"] = ""
    owners = read_back("canvas", files, roster_of("canvas id", users) if with_roster else None)
    read = [(o.late, int(o.lms_id), o.attempt, o.own_name) for o in owners]
    assert read[: len(sent)] == sent
    assert not any(owner.flags or owner.notes for owner in owners)


@given(IDS, st.data(), st.sampled_from(["", "_", "_{}"]))
def test_moodle(numbers, data, ending):
    sent = [(data.draw(NAMES).replace("_", " "), str(number)) for number in numbers]
    ending = ending.format(data.draw(UPLOADS))
    files = {f"{name}_{number}_assignsubmission_file{ending}": number for name, number in sent}
    assert [(owner.name, owner.lms_id) for owner in read_back("moodle", files)] == sent


@given(st.lists(NAMES, min_size=1, max_size=3), st.integers(2, 4))
def test_moodle_s_teams_with_a_folder_for_each_member(names, size):
    teams = [f"{name.replace('_', ' ')} no {i}" for i, name in enumerate(names)]
    people = ["Ann Lee", "Bo Kim-Roe", "Jean-Luc Poe", "李 明"][:size]
    sent = {t: {f"{i}{j}": p for j, p in enumerate(people)} for i, t in enumerate(teams, start=1)}
    files = {
        f"{team}-{name}_{number}_assignsubmission_file": team
        for team, members in sent.items()
        for number, name in members.items()
    }
    assert {owner.student: owner.members for owner in read_back("moodle", files)} == sent


@given(NAMES, st.lists(joined("_", "."), min_size=1, max_size=3), UPLOADS, st.booleans())
def test_blackboard(title, endings, upload, with_receipts):
    """Either the receipts or the roster are enough."""
    users = [f"s_u{i}_{ending}" for i, ending in enumerate(endings)]
    starts = {f"{title}_{user}_attempt_2026-03-01-10-00-00": user for user in users}
    files = {f"{start}_{upload}": "" for start in starts}
    if with_receipts:
        files |= {f"{start}.txt": f"Name: A B ({user})\n" for start, user in starts.items()}
    owners = read_back("blackboard", files, None if with_receipts else roster_of("username", users))
    assert [owner.student for owner in owners[: len(users)]] == users


@pytest.mark.parametrize(
    ("filename", "student"),
    [
        ("team_3_101_9001_ps2.ipynb", "team_3_101"),
        ("team_3_101_text.html", "team_3_101"),
        ("doejane_101_9001_20260117_ps2.ipynb", "doejane_101"),
        ("doejane_11_9001_2_ps2.ipynb", "doejane_11"),
    ],
)
def test_a_canvas_name_with_two_readings_and_no_evidence_is_noted(gather, filename, student):
    [(key, found)] = gather({filename: text()}).items()
    assert (key, found.flags) == (student, ())
    assert "also fits user" in found.notes[0]


@pytest.mark.parametrize(
    ("filename", "student"),
    [
        ("team_03_101_9001_ps2.ipynb", "team_03_101"),
        ("anon_101_9001_ps2.ipynb", "anon_101"),
        ("ps2_smith_2_attempt_2026-03-01-10-00-00_ps2.ipynb", "smith_2"),
        ("PS_2_20260117_attempt_2026-03-01-10-00-00_ps2.ipynb", "20260117"),
    ],
)
def test_a_name_on_its_own(gather, filename, student):
    [(key, found)] = gather({filename: text()}).items()
    assert (key, found.notes) == (student, ())
    assert "anon" not in str(found.lms_ids)


def test_two_readings_that_are_both_on_the_roster_are_flagged(gather):
    found = gather({"team_3_101_9001_ps2.ipynb": text("101")}, roster="canvas id\n3\n101\n")
    assert "Both are on the roster" in found["team_3_101"].flags[0]


def test_a_file_beside_a_team_s_notebook_keeps_its_own_name(gather):
    found = gather({"team_3_101_9001_ps2.ipynb": text(), "team_3_101_9002_my.py": "x = 1"})
    assert list(found["team_3_101"].files) == ["my.py"]


@pytest.mark.parametrize("numbers", [(9001, 9002), (9002, 9001)])
def test_canvas_s_files_are_one_attempt_and_the_complete_notebook_counts(gather, numbers):
    partial = notebook("a")
    partial["cells"][0]["source"] = "STUDENT_ID='a'"
    partial["cells"] += [cell("scratch = 1"), cell("scratch = 2")]
    complete, copy = f"lee_1_{numbers[0]}_ps2.ipynb", f"lee_1_{numbers[1]}_ps2-Copy1.ipynb"
    lee = gather({complete: text("a"), copy: json.dumps(partial)})["lee_1"]
    assert (lee.filename, lee.attempt, lee.flags) == (complete, numbers[0], ())
    assert "handed in together" in lee.notes[0]


def test_two_canvas_files_with_different_answers_are_a_guess(gather):
    lee = gather({"lee_1_10_a.ipynb": text("a", "1"), "lee_1_11_b.ipynb": text("a", "2")})["lee_1"]
    assert "Several different notebooks" in lee.flags[0]


@pytest.mark.parametrize(
    "names",
    [
        ["Anne-Marie Lee", "Anne-Marie Roe", "Bo Kim"],
        ["Team-1-Ann Lee", "Team-2-Bo Kim", "Team-3-Cy Poe"],
    ],
)
def test_students_or_teams_who_hand_in_one_file_are_still_flagged(gather, names):
    contents = [text("a"), text("a"), text("b")]
    files = {
        f"{name}_{number}_assignsubmission_file/ps2.ipynb": content
        for number, (name, content) in enumerate(zip(names, contents, strict=True))
    }
    assert [len(found.flags) for found in gather(files).values()] == [1, 1, 0]
