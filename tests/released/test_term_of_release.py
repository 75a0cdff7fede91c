"""A folder that an earlier release graded gets its totals without being graded again."""

import csv
from fractions import Fraction

import pytest

from inventory_course.cli import main


def table(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return {row["student"]: row for row in csv.DictReader(file)}


@pytest.mark.thorough
def test_the_totals_are_those_of_the_stored_grades(release, instructor):
    paths = [path for path in release.glob("class/grades/*.csv") if "-" not in path.stem]
    stored = {path.stem: table(path) for path in paths}
    assert main(["term"]) == 0
    rows = table(instructor / "grades" / "term.csv")
    assert rows.keys() == {student for grades in stored.values() for student in grades}
    for student, row in rows.items():
        own = {name: grades[student] for name, grades in stored.items() if student in grades}
        assert all(row[name] == grade["score"] for name, grade in own.items())
        shares = sum(Fraction(g["score"]) / Fraction(g["max_score"]) for g in own.values())
        assert abs(Fraction(row["total"]) - 100 * shares / len(stored)) <= Fraction(1, 200)
        assert "ps2-canvas" not in row
