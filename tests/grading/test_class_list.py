"""A student is one person in every assignment, and two people are never one in silence."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from inventory_course.grading.classlist import class_list
from inventory_course.grading.classlist.names import could_be_one
from inventory_course.grading.gradebook import records
from inventory_course.grading.gradebook.records import HandedIn, Record, Records
from inventory_course.lms.base import Author
from inventory_course.messages import CourseError

ROSTER = "student,name,student_id,section\nalee,Ann Lee,0111,A\nbkim,Bo Kim,222,B\n"
NAMESAKES = "student,name,student_id\nalee,Ann Lee,111\nalee2,Ann Lee,999\n"


def lms(system, key, typed="", name=None):
    stem, _, number = key.rpartition("_")
    return key, HandedIn(stem if name is None else name, {system: number}, typed)


def moodle(key, typed=""):
    return lms("moodle", key, typed)


def canvas(key, typed=""):
    return lms("canvas", key, typed)


def folder(key, typed=""):
    return key, HandedIn(student_id=typed)


def file_work(root, assignment, works, **roll):
    state = root / ".grading" / assignment
    for key, work in works:
        Records(state).put(Record(key, work))
    records.save(state / "class.json", {"names": {}, **roll})


def people(root, *assignments, roster="", pins="", sheet=()):
    for number, works in enumerate(assignments, 1):
        file_work(root, f"ps{number}", works)
    if roster:
        (root / "roster.csv").write_text(roster, encoding="utf-8")
    (root / "term.toml").write_text(f"[people]\n{pins}", encoding="utf-8")
    return class_list(root, {"exam": [Author(*row) for row in sheet]}, strict=True)


def shape(found):
    """Each person's rows, with a ? where the instructor is asked to look."""
    return sorted(
        " + ".join(key for keys in s.rows.values() for key in keys) + ("?" if s.doubts else "")
        for s in found.students
    )


@pytest.mark.parametrize("roster", ["", ROSTER], ids=["no roster", "roster"])
@pytest.mark.parametrize("ids", [("", ""), ("111", "222")], ids=["no IDs", "IDs"])
def test_moodle_s_numbers_change_and_collide(tmp_path, roster, ids):
    first = [moodle("Ann Lee_171", ids[0]), moodle("Bo Kim_71", ids[1])]
    second = [moodle("Ann Lee_71", ids[0]), moodle("Bo Kim_171", ids[1])]
    found = people(tmp_path, first, second, roster=roster)
    assert shape(found) == ["Ann Lee_171 + Ann Lee_71", "Bo Kim_71 + Bo Kim_171"]
    assert [s.section for s in found.students] == (["A", "B"] if roster else ["", ""])


@pytest.mark.parametrize(("roster", "typed"), [(ROSTER, ""), ("", "0111")], ids=["roster", "ID"])
def test_one_student_in_every_system(tmp_path, roster, typed):
    works = [canvas("leeann_101", typed)], [folder("alee", typed)], [moodle("Ann Lee_7", typed)]
    found = people(tmp_path, *works, roster=roster, sheet=[("111",)])
    assert shape(found)[-1] == "leeann_101 + alee + Ann Lee_7 + 111"
    assert len(found.students) == (2 if roster else 1)


CASES = {
    "namesakes, told by ID": (
        [[moodle("Ann Lee_1", "111"), moodle("Ann Lee_2", "999")]]
        + [[moodle("Ann Lee_2", "111"), moodle("Ann Lee_1", "999")]],
        ["Ann Lee_1 + Ann Lee_2", "Ann Lee_2 + Ann Lee_1"],
    ),
    "namesakes, told by Canvas": (
        [[canvas("leeann_1")], [canvas("leeann_2")], [canvas("leeann_1")]],
        ["leeann_1 + leeann_1", "leeann_2"],
    ),
    "namesakes, untold": (
        [[moodle("Ann Lee_1"), moodle("Ann Lee_2")], [moodle("Ann Lee_3")]],
        ["Ann Lee_1?", "Ann Lee_2?", "Ann Lee_3?"],
    ),
    "namesakes with the numbers that they had": (
        [[moodle("Ann Lee_1"), moodle("Ann Lee_2")]] * 2,
        ["Ann Lee_1 + Ann Lee_1?", "Ann Lee_2 + Ann Lee_2?"],
    ),
    "one name and two IDs": (
        [[moodle("Ann Lee_1", "111")], [moodle("Ann Lee_2", "999")]],
        ["Ann Lee_1 + Ann Lee_2?"],
    ),
    "an ID copied within an assignment": (
        [
            [moodle("Ann Lee_1", "111"), moodle("Bo Lee_2", "111")],
            [moodle("Ann Lee_3", "111"), moodle("Bo Lee_4", "222")],
        ],
        ["Ann Lee_1 + Ann Lee_3", "Bo Lee_2 + Bo Lee_4"],
    ),
    "an ID copied from someone who then handed in nothing": (
        [[moodle("Ann Lee_1", "111")], [moodle("Bo Lee_1", "111")]],
        ["Ann Lee_1?", "Bo Lee_1?"],
    ),
    "the same between logins": ([[folder("alee", "1")], [folder("blee", "1")]], ["alee?", "blee?"]),
    "and between numbers": ([[folder("s1", "7")], [folder("s2", "7")]], ["s1?", "s2?"]),
    "a login that is a number": (
        [[folder("s1", "7")], [moodle("Ann Lee_1", "7")]],
        ["s1 + Ann Lee_1"],
    ),
    "a name that grew": (
        [[moodle("Ann Lee_1", "111")], [moodle("Ann Lee-Poe_2", "111")]],
        ["Ann Lee_1 + Ann Lee-Poe_2"],
    ),
    "accents, order and other scripts": (
        [[moodle("José Ruiz_1"), moodle("王伟_2")], [canvas("ruizjose_5"), moodle("王伟_1")]],
        ["José Ruiz_1 + ruizjose_5", "王伟_2 + 王伟_1"],
    ),
    "folders named as by Moodle": (
        [[folder("Ann Lee_171")], [folder("Ann Lee_71")]],
        ["Ann Lee_171 + Ann Lee_71"],
    ),
    "numbered logins": ([[folder("smith_2")], [folder("smith_3")]], ["smith_2", "smith_3"]),
    "zeros that tell two apart": ([[folder("07"), folder("7")]] * 2, ["07 + 07", "7 + 7"]),
    "Canvas's group under a member's number": (
        [[canvas("leeann_1"), canvas("kimbo_2")], [canvas("teama_1")]],
        ["kimbo_2?", "leeann_1 + teama_1?"],
    ),
    "Moodle's group without its members": (
        [[moodle("Ann Lee_5")], [moodle("Team A_5")]],
        ["Ann Lee_5?", "Team A_5?"],
    ),
}


@pytest.mark.parametrize(("assignments", "expected"), CASES.values(), ids=CASES)
def test_without_a_roster(tmp_path, assignments, expected):
    found = people(tmp_path, *assignments)
    assert shape(found) == expected
    assert len({student.key for student in found.students}) == len(expected)


def test_a_classmate_s_id_does_not_take_their_place_on_the_roster(tmp_path):
    found = people(tmp_path, [moodle("Bo Kim_1", "111"), moodle("Cy Poe_2", "222")], roster=ROSTER)
    assert {s.name: s.rows.get("ps1") for s in found.students} == {
        "Ann Lee": None,
        "Bo Kim": ["Bo Kim_1"],
        "Cy Poe": ["Cy Poe_2"],
    }
    assert found.find("Cy Poe", "").doubts


def test_namesakes_on_a_roster(tmp_path):
    found = people(tmp_path, [moodle("Ann Lee_1", "999")], [moodle("Ann Lee_1")], roster=NAMESAKES)
    assert found.find("alee2", "").rows["ps1"] == ["Ann Lee_1"]
    assert "ps1" not in found.find("alee", "").rows
    assert all(student.doubts for student in found.behind("ps2", "Ann Lee_1"))
    with pytest.raises(CourseError, match="is several students"):
        found.find("Ann Lee", "")


def test_an_id_that_two_namesakes_copied_in_turn_does_not_join_them_in_silence(tmp_path):
    first = [moodle("Ann Lee_1", "111"), moodle("Ann Lee_2", "222"), moodle("Bo Kim_3", "222")]
    second = [moodle("Ann Lee_4", "222"), moodle("Ann Lee_5", "999"), moodle("Bo Kim_6", "222")]
    found = people(tmp_path, first, second, roster=f"{NAMESAKES}bkim,Bo Kim,222\n")
    assert {s.name for s in found.students if not s.doubts} == {"Bo Kim"}
    assert found.find("alee", "").doubts


def test_each_assignment_s_own_worksheet_tells_namesakes_apart(tmp_path):
    for name, emails in {"ps1": "ab", "ps2": "ba"}.items():
        rows = (f"Participant {n},Ann Lee,{who}@example.edu\n" for n, who in enumerate(emails, 1))
        text = "Identifier,Full name,Email address\n" + "".join(rows)
        (tmp_path / f"{name}.csv").write_text(text, encoding="utf-8")
        file_work(tmp_path, name, [moodle("Ann Lee_1"), moodle("Ann Lee_2")], roster=f"{name}.csv")
    assert shape(class_list(tmp_path)) == ["Ann Lee_1 + Ann Lee_2", "Ann Lee_2 + Ann Lee_1"]


def test_a_sheet_whose_ids_and_names_were_sorted_apart_is_doubted(tmp_path):
    found = people(tmp_path, roster=ROSTER, sheet=[("alee", "Bo Kim"), ("bkim", "Ann Lee")])
    assert shape(found) == ["alee?", "bkim?"]


def test_teams_differ_between_assignments(tmp_path):
    def team(key, *names):
        members = [vars(Author(f"{n}_{i}", n, {"moodle": str(i)})) for i, n in enumerate(names)]
        return {"works": [(key, HandedIn(key))], "teams": {key: members}}

    file_work(tmp_path, "ps1", **team("Owls", "Ann Lee", "Bo Kim"))
    file_work(tmp_path, "ps2", **team("Owls", "Cy Poe", "Ann Lee"))
    found = class_list(tmp_path)
    assert {s.key: list(s.teams) for s in found.students if not s.doubts} == {
        "Ann Lee": ["ps1", "ps2"],
        "Bo Kim": ["ps1"],
        "Cy Poe": ["ps2"],
    }
    assert [s.name for s in found.behind("ps2", "Owls")] == ["Ann Lee", "Cy Poe"]


@pytest.mark.parametrize(
    ("case", "pins", "expected"),
    [
        ("namesakes, untold", '"Ann Lee_3" = "Ann Lee_2"', ["Ann Lee_1", "Ann Lee_2 + Ann Lee_3"]),
        ("one name and two IDs", '"ps2/Ann Lee_2" = "ps2/Ann Lee_2"', ["Ann Lee_1", "Ann Lee_2"]),
        ("one name and two IDs", '"ps2/Ann Lee_2" = "ps1/Ann Lee_1"', ["Ann Lee_1 + Ann Lee_2"]),
        (
            "Canvas's group under a member's number",
            '"ps2/teama_1" = ["leeann_1", "Bo Kim"]',
            ["kimbo_2 + teama_1", "leeann_1 + teama_1"],
        ),
    ],
)
def test_the_instructor_settles_a_doubt(tmp_path, case, pins, expected):
    assert shape(people(tmp_path, *CASES[case][0], pins=pins)) == expected


@pytest.mark.parametrize("answer", ["If they are one", "If not"])
@pytest.mark.parametrize("case", [name for name in CASES if "group" not in name])
def test_doing_as_the_doubts_say_ends_them(tmp_path, case, answer):
    pins = {}
    for _ in range(4):
        found = people(tmp_path, *CASES[case][0], pins="\n".join(map(" = ".join, pins.items())))
        for doubt in [doubt for student in found.students for doubt in student.doubts][:1]:
            line = doubt.partition(f"{answer}: write ")[2].partition(" under [people]")[0]
            pins.update([line.split(" = ")])
    assert not any(student.doubts for student in found.students)


@pytest.mark.parametrize(
    ("pins", "message"),
    [
        ('"ps1/Ann Le_1" = "alee"', "no row “ps1/Ann Le_1”. Did you mean “ps1/Ann Lee_1”"),
        ('"Ann Lee_1" = "alle"', "no student “alle”. Did you mean “alee”"),
        ('"Ann Lee_1" = []', "STUDENT"),
    ],
)
def test_a_bad_setting_is_refused_by_the_term_and_passed_over_by_grade(tmp_path, pins, message):
    with pytest.raises(CourseError, match=message):
        people(tmp_path, [moodle("Ann Lee_1")], roster=ROSTER, pins=pins)
    assert shape(class_list(tmp_path)) == ["", "Ann Lee_1"]


def test_sections_of_canvas_s_gradebook(tmp_path):
    sheet = 'Student,ID,SIS Login ID,Section\nPoints Possible,,,\n"Lee, Annie",101,alee,Tue 9\n'
    [student] = people(tmp_path, [canvas("leeann_101")], [folder("alee")], roster=sheet).students
    assert (student.section, student.lms_ids, student.doubts) == ("Tue 9", {"canvas": "101"}, [])


def test_a_canvas_group_s_work_is_not_taken_for_one_member_s_in_silence(tmp_path):
    roster = "name,canvas id\nAnn Lee,101\nBo Kim,102\n"
    found = people(tmp_path, [canvas("owls_101")], roster=roster)
    assert "owls may be a team" in found.find("Ann Lee", "").doubts[0]


def test_names_and_logins():
    assert all(could_be_one("Ann Lee", x) for x in ("alee", "leeann", "Lee, Ann B.", "ann.lee"))
    assert not any(could_be_one("Ann Lee", x) for x in ("blee", "Bo Lee", "Ann Kim", "leebo"))


FIRST, LAST = ("Ann", "Bo"), ("Lee", "Kim")


@settings(max_examples=25, deadline=None, derandomize=True)
@given(st.data())
def test_whoever_is_not_doubted_is_one_whole_person(tmp_path_factory, data):
    """A class with namesakes, absences, blank IDs and copied IDs, whose truth is known."""
    names = data.draw(
        st.lists(st.tuples(*map(st.sampled_from, (FIRST, LAST))), min_size=2, max_size=4)
    )
    root, owner, assignments = tmp_path_factory.mktemp("class"), {}, []
    for assignment in ("ps1", "ps2", "ps3"):
        numbers, works = data.draw(st.permutations(range(len(names)))), []
        for who, name in enumerate(names):
            if data.draw(st.integers(0, 4)):
                strangers = [f"90{other}" for other, theirs in enumerate(names) if theirs != name]
                typed = data.draw(st.sampled_from([f"90{who}"] * 4 + ["", *strangers[:1]]))
                works.append(moodle(f"{' '.join(name)}_{numbers[who]}", typed))
                owner[assignment, works[-1][0]] = who
        assignments.append(works)
    rows = (f"u{who},{' '.join(name)},90{who}\n" for who, name in enumerate(names))
    found = people(root, *assignments, roster="student,name,student_id\n" + "".join(rows))
    assert all(len(found.behind(*row)) == 1 for row in owner)
    for student in found.students:
        if not student.doubts:
            theirs = {row for row, who in owner.items() if f"u{who}" == student.person.label}
            assert {(a, key) for a, keys in student.rows.items() for key in keys} == theirs


def test_a_misspelt_name_in_a_sheet_is_no_new_student(tmp_path):
    works = [moodle("Dee Roy_1"), moodle("Bo Kim_2")]
    found = people(tmp_path, works, sheet=[("Dee Roi",), ("Bo Kim",)])
    assert shape(found) == ["Bo Kim_2 + Bo Kim", "Dee Roi?", "Dee Roy_1"]


def test_one_who_is_only_on_an_earlier_roster_is_explained(tmp_path):
    (tmp_path / "old.csv").write_text(f"{ROSTER}cpoe,Cy Poe,333,A\n", encoding="utf-8")
    file_work(tmp_path, "hw", [folder("alee")], roster="old.csv")
    doubts = {s.key: s.doubts for s in people(tmp_path, roster=ROSTER).students if s.doubts}
    assert list(doubts) == ["cpoe"] and "in old.csv, and not in roster.csv" in doubts["cpoe"][0]
