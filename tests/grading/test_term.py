"""The term's totals from score sheets, against arithmetic done here."""

import csv
import itertools
import re
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from inventory_course.grading.term import for_export, term_file, write_term
from inventory_course.grading.term.weighing import mean, to_drop
from inventory_course.messages import CourseError

HEADER = "student,score,max_score\n"
RULES = """
[weights]
homework = 40
exam = 60
[groups]
homework = ["hw1", "hw2", "hw3"]
[drop_lowest]
homework = 1
"""


class Folder:
    """Ann's lowest points are in hw1, and her lowest share is in hw2."""

    def __init__(self, root):
        self.root, self.csv = root, root / "grades" / "term.csv"
        self.csv.parent.mkdir()
        self.write("roster.csv", "student,name,section\nann,Ann Lee,A\nbo,Bo Kim,B\n")
        self.sheet("hw1", "ann,9,10\nbo,absent,10")
        self.sheet("hw2", "ann,20,40\nbo,30,40")
        self.sheet("hw3", "ann,14,20\nbo,5,20")
        self.sheet("exam-paper", "ann,45,50\nbo,20,50")

    def write(self, name, text, encoding="utf-8"):
        (self.root / name).write_bytes(text.encode(encoding))

    def sheet(self, name, rows, header=HEADER):
        self.write(f"grades/{name}.csv", header + rows)

    def run(self, rules=None):
        if rules is not None:
            self.write("term.toml", rules)
        lines = []
        write_term(self.root, lines.append)
        self.said = "\n".join(lines)
        with self.csv.open(encoding="utf-8-sig", newline="") as file:
            return {row["student"]: row for row in csv.DictReader(file)}


@pytest.fixture
def term(tmp_path):
    return Folder(tmp_path)


def test_with_no_settings_every_assignment_counts_equally(term):
    rows = term.run()
    assert list(rows["ann"].values()) == [
        *("ann", "Ann Lee", "ann", "A", "45", "9", "20", "14"),
        *("88", "120", "75", "75", "complete", ""),
    ]
    assert (rows["bo"]["hw1"], rows["bo"]["total"]) == ("0", "35")
    assert rows["bo"]["note"] == "hw1: absent, so it counts 0."
    assert term.run() == rows  # The file that it wrote sets nothing.


def test_the_examples_in_the_settings_work_and_the_file_is_never_rewritten(term):
    term.run()
    text = (term.root / "term.toml").read_text(encoding="utf-8").partition("[people]")[0]
    text = re.sub(r"(?m)^# (?=\S+ = )", "", text)
    assert term.run(text)["bo"]["total"] == "44.5"  # 60% of (40 + 75) / 2, and 40% of 25
    assert (term.root / "term.toml").read_text(encoding="utf-8") == text


def test_weights_and_a_drop_by_share(term):
    rows = term.run(RULES)
    assert [(r["homework %"], r["total"]) for r in rows.values()] == [("80", "86"), ("50", "44")]
    assert rows["ann"]["note"] == "hw2: dropped at 50%."
    assert (rows["ann"]["hw2"], rows["ann"]["points"], rows["ann"]["max_points"]) == (
        "20",
        "68",
        "80",
    )


def test_excused_work_does_not_count_or_use_up_the_drop(term):
    rows = term.run(RULES + '[excused]\n"Ann Lee" = "exam"\nbo = ["hw1"]')
    assert (rows["ann"]["total"], rows["bo"]["total"]) == ("80", "54")
    assert "The weight of exam is shared" in rows["ann"]["note"]
    assert rows["bo"]["hw1"] == ""


@pytest.mark.parametrize(
    ("rows", "why"),
    [
        ("ann,,40\nbo,30,40", "the score is blank"),
        ("bo,30,40", "no row in grades/hw2.csv"),
        ("ann,,40\nbo,,40", "not graded yet"),
        ("", "not graded yet"),
        ("ann,20,\nbo,30,", "max_score"),
    ],
)
def test_what_is_not_known_is_neither_0_nor_dropped(term, rows, why):
    term.sheet("hw2", rows)
    ann = term.run(RULES)["ann"]
    assert (ann["total"], ann["so_far"], ann["status"]) == ("", "90", "incomplete")
    assert why in ann["note"]
    assert "hw3: dropped at 70%, for now." in ann["note"]


def test_a_student_with_two_rows_in_a_sheet(term):
    term.sheet("hw2", "ann,20,40\nAnn Lee,21,40\nbo,30,40\nBO,31,40")
    rows = term.run(RULES)
    assert "hw2/Ann Lee is not on the roster" in rows["ann"]["note"]
    assert (rows["ann"]["status"], rows["bo"]["status"]) == ("review", "incomplete")


def test_a_score_above_the_maximum_needs_confirming(term):
    for status, expected in {"": "review", "graded": "complete"}.items():
        term.sheet("hw1", f"ann,12,10,{status}\nbo,1,10,", "student,score,max_score,status\n")
        assert (term.run()["ann"]["status"], term.run()["ann"]["total"]) == (expected, "82.5")


def test_only_score_sheets_are_assignments(term):
    expected = term.run()
    for name in ("hw1-canvas", "term-moodle", "hw1 - Copy", "hw1 (2)", "hw2 copy", "~$hw1"):
        term.sheet(name, "ann,1,10")
    term.sheet("attendance", "ann,3", "student,days\n")
    term.sheet("final-paper", ",,A,,50\n,,B,,50", "student,name,version,score,max_score\n")
    term.write("grades/quiz.xlsx", "")
    assert term.run() == expected
    for name in ("attendance.csv", "hw1 - Copy.csv", "quiz.xlsx", "not counted: final"):
        assert name in term.said


def test_a_sheet_as_excel_saves_it_in_germany(term):
    text = "Student;Name;Score;Max Score\r\nANN;;9,5;10\r\n;Bö Kim;,5;\r\nAverage;;5;\r\n"
    term.write("grades/hw1.csv", text, "cp1252")
    assert [row["hw1"] for row in term.run().values()] == ["9.5", "0.5"]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        *((f"ann,{text},10", f"“{text}”. Type a number") for text in ("-1", "nan", "85%", "7/10")),
        ("ann,7,5,10", "17.5, not 17,5"),
        ("ann,7,0", "above 0"),
        ("ann,7,10\nann,8,10", "two scores for ann"),
        (",7,10", "with no student"),
        ("2.02601E+11,7,10", "rounded an ID"),
    ],
)
def test_a_sheet_that_cannot_be_trusted_is_refused(term, rows, message):
    term.sheet("hw1", rows)
    with pytest.raises(CourseError, match=message):
        term.run()
    assert not term.csv.exists()
    assert not (term.root / "term.toml").exists()


@pytest.mark.parametrize(
    ("rules", "message"),
    [
        (RULES.replace("60", "50"), "add up to 90"),
        (RULES.replace("exam", "exma"), "Did you mean “exam”"),
        (RULES.replace(', "hw3"', ""), "hw3 has scores and no weight"),
        (RULES.replace('"hw3"', '"hw3", "exam"'), "exam counts twice"),
        (RULES.replace('"hw3"', '"hw2"'), "hw2 twice"),
        (RULES.replace("= 1", "= 3"), "drop fewer"),
        (RULES.replace("= 1", "= 0.5"), "whole number"),
        (RULES.replace("= 1", "= true"), "Write a number"),
        (RULES.replace("= 40", "= 39,5"), "line 3.*\n.*decimal point"),
        (RULES.replace("= 40", "= 40%"), "without its % sign"),
        (RULES.replace("= 40", "= nan"), "Write a number"),
        (RULES + "[weights]", "twice"),
        ("[weight]\nhw1 = 100", "Did you mean “weights”"),
        ("drop_lowest = 1", r"write \[drop_lowest\]"),
        ("[drop_lowest]\nhomework = 1", "There are: all"),
        ('[groups]\nhw = ["hw1"]', "hw has no weight"),
        ("[late]\npercent_a_day = 5", "Did you mean “percent_per_day”"),
        ("[late]\npercent_per_day = 0.1", "For 10%, write 10"),
        ("[late]\ngrace_hours = 1", "Add percent_per_day"),
        ('[late]\ntime_zone = "Europe/Pariss"', "Europe/Paris"),
        ('[due]\nhw1 = "3/1/2026"', "2026-03-01 23:59"),
        ("[extensions]\nanne = { hw1 = 2 }", "no student “anne”. Did you mean “ann”"),
        ("[extensions]\nann = 2", "STUDENT"),
        ("[extensions]\nann = { hw1 = -2 }", "0 or more"),
        ('[days_late]\nann.hw1 = 1\n"Ann Lee".hw1 = 2', "twice for hw1"),
        ('[excused]\nann = ["hw9"]', "no assignment “hw9”"),
        ("format = 2", "newer release"),
        ("{\\rtf1 [weights]}", "plain text"),
    ],
)
def test_a_mistake_in_the_settings_is_named(term, rules, message):
    with pytest.raises(CourseError, match=message):
        term.run(rules)
    assert not term.csv.exists()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_settings_as_notepad_saves_them(term, encoding):
    text = re.sub(r'"(\w+)"', r"“\1”", RULES).replace(" = ", "\xa0= ").replace("\n", "\r\n")
    term.write("term.toml", text, encoding)
    assert term.run()["ann"]["total"] == "86"


def test_an_edited_file_is_kept_and_an_added_column_stays(term):
    term.run()
    header, ann, bo = term.csv.read_text(encoding="utf-8").splitlines()
    edited = f"{header},letter\n{bo},F\n{ann.replace('75,complete', '99,complete')},B+\n"
    term.write("grades/term.csv", edited)
    rows = term.run(RULES)
    assert "NOT in the totals: total of ann." in term.said
    assert [(row["total"], row["letter"]) for row in rows.values()] == [("86", "B+"), ("44", "F")]
    assert list(term.run("")["ann"])[-4:] == ["total", "status", "note", "letter"]
    [copy] = (term.root / "grades" / "edited").iterdir()
    assert copy.read_text(encoding="utf-8") == edited


def test_a_file_of_the_instructor_s_own_is_kept(term):
    term.write("grades/term.csv", "my own\n")
    term.run()
    assert [p.read_bytes() for p in term.root.glob("grades/edited/*")] == [b"my own\n"]


def test_a_file_that_excel_holds_open(term, monkeypatch):
    def refuse(path, content):
        raise PermissionError(13, "Permission denied", str(path))

    monkeypatch.setattr(term_file, "write_file", refuse)
    with pytest.raises(CourseError, match="OUT OF DATE.*Close it"):
        term.run()


def test_names_stay_text(term):
    term.write("roster.csv", 'student,name\nann,=1+1\nbo,"Kim, ""Bo"""\n')
    assert [row["name"] for row in term.run().values()] == ["'=1+1", 'Kim, "Bo"']


def test_export_gets_no_score_that_is_not_known(term):
    term.sheet("exam-paper", "ann,45,50\nbo,,50")
    for name, expected in {"term": [75, None], "exam": [45, None], "hw1": [9, 0]}.items():
        rows, authors = for_export(term.root, name, lambda line: None)
        assert [row.score for row in rows] == expected
        assert [authors[row.student].name for row in rows] == ["Ann Lee", "Bo Kim"]


SHARES = st.fractions(0, 1, max_denominator=12)


@settings(max_examples=100, deadline=None, derandomize=True)
@given(st.lists(st.tuples(SHARES, st.integers(1, 50)), min_size=1, max_size=6), st.integers(0, 6))
def test_no_other_drop_leaves_more(items, count):
    shares = {str(i): share for i, (share, _) in enumerate(items)}
    weights = {str(i): Fraction(weight) for i, (_, weight) in enumerate(items)}
    choices = itertools.combinations(items, max(len(items) - count, 1))
    best = max(sum(s * w for s, w in kept) / sum(w for _, w in kept) for kept in choices)
    dropped = to_drop(shares, weights, count)
    assert mean({name: shares[name] for name in shares if name not in dropped}, weights) == best


@settings(max_examples=15, deadline=None, derandomize=True)
@given(st.lists(st.integers(0, 100), min_size=8, max_size=8), st.integers(0, 3), st.booleans())
def test_totals_against_fractions(tmp_path_factory, tenths, days, backwards):
    term, maxima = Folder(tmp_path_factory.mktemp("term")), (10, 13, 37, 11)
    scores = {"ann": tenths[:4], "bo": tenths[4:]}
    for i, name in enumerate(("hw1", "hw2", "hw3", "exam-paper")):
        rows = [f"{student},{got[i] / 10},{maxima[i]}" for student, got in scores.items()]
        term.sheet(name, "\n".join(sorted(rows, reverse=backwards)))
    rows = term.run(RULES + f"[late]\npercent_per_day = 15\n[days_late]\nbo.hw1 = {days}")
    for student, got in scores.items():
        shares = [Fraction(x, 10 * most) for x, most in zip(got, maxima, strict=True)]
        shares[0] = max(shares[0] - Fraction(15 * days, 100), 0) if student == "bo" else shares[0]
        expected = 20 * (sum(shares[:3]) - min(shares[:3])) + 60 * shares[3]
        assert abs(Fraction(rows[student]["total"]) - expected) <= Fraction(1, 200)


def test_a_maximum_unlike_the_others_is_doubted(term):
    term.sheet("hw3", "ann,14,20\nbo,9,18")
    rows = term.run()
    assert (rows["ann"]["status"], rows["bo"]["status"]) == ("complete", "review")
    assert "out of 18, and others are out of 20" in rows["bo"]["note"]


def test_a_member_s_own_score_outranks_the_team_s(term):
    term.write("roster.csv", "student,name,team\nann,Ann Lee,Owls\nbo,Bo Kim,Owls\n")
    term.sheet("hw3", "Owls,16,20\nbo,4,20")
    rows = term.run()
    assert [(rows[s]["hw3"], rows[s]["status"]) for s in rows] == [
        ("16", "complete"),
        ("4", "complete"),
    ]
    assert "a score of their own" in rows["bo"]["note"]
