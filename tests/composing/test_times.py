"""The estimates of time, the cores and the sample exams, wherever they are stated."""

import re
from pathlib import Path

import pytest
from composing.solved import read

from inventory_course.assignments import bank, catalogue, effort
from inventory_course.checker import Choice, Number, Problem, Written
from inventory_course.cli.compose import KINDS
from inventory_course.grading.master import Slot
from inventory_course.grading.matching import match
from inventory_course.workspace.composing.listing import kinds, lessons
from inventory_course.workspace.composing.sources import choose, sources_in, total_points

ROOT = Path(__file__).parents[2]
MANUAL = (ROOT / "docs/composing.md").read_text(encoding="utf-8")


def test_the_estimate_follows_the_rule_in_the_manual():
    common = {"ask": "", "section": "eoq"}
    parts = [
        Number("a", points=2, answer=0.84, by_hand=lambda p, t: t.cdf(1), **common),
        Choice("b", options={}, answer="", **common),
        Written("c", rubric={"Clear": 3}, **common),
    ]
    data = {"sales": list(range(20))}
    problem = Problem("x", title="", story="word " * 120, parts=parts, draw=lambda r: data)
    assert effort.minutes(problem) == 2 + 4 + (1 + 8 + 1) + 3 + 15
    assert [effort.duration([m]) for m in (1, 87, 124, 220)] == [
        "5 minutes",
        "85 minutes",
        "2 hours",
        "3¾ hours",
    ]
    assert KINDS == effort.KINDS


@pytest.mark.parametrize("name", bank.names())
def test_a_sets_notebook_gives_its_time_and_marks_its_core(name):
    problems, keys = bank.load(name), catalogue.core(name)
    minutes = {problem.key: effort.minutes(problem) for problem in problems}
    numbers = [list(minutes).index(key) + 1 for key in keys]
    introduction, *cells = read(ROOT, name).cells
    assert (
        f"Allow about {effort.duration(minutes.values())} for all of it. The **core** is "
        f"{catalogue.numbered(numbers)}, and takes about {effort.duration(map(minutes.get, keys))}."
    ) in " ".join(introduction.source.split())
    marked = (re.match(r"## (\d+)\..*\n\n\*\*Core\.\*\*", cell.source) for cell in cells)
    assert [int(found[1]) for found in marked if found] == numbers
    core = [problem for problem in problems if problem.key in keys]
    taught = {int(lesson[:2]) for lesson in bank.module(name).LESSONS}
    assert taught <= {lesson for problem in core for lesson in lessons(problem)}
    if name != "capstone":
        assert 110 <= sum(map(minutes.get, keys)) <= 130
        assert not any("code" in kinds(problem) for problem in core)
        assert "takes 3½ to 4½ hours" in MANUAL
        assert 3.5 <= round(sum(minutes.values()) / 15) / 4 <= 4.5


@pytest.mark.parametrize(
    ("name", "last", "shortest", "longest"), [("midterm", 6, 75, 90), ("final", 12, 120, 180)]
)
def test_a_sample_exam_covers_its_lessons_on_paper(name, last, shortest, longest):
    picks = choose(sources_in(ROOT), [f"sample.{name}"])
    problems = [pick.problem for pick in picks]
    minutes = list(map(effort.minutes, problems))
    assert total_points(picks) == 100 and shortest <= sum(minutes) <= longest
    assert {lesson for p in problems for lesson in lessons(p)} == set(range(1, last + 1))
    assert {kind for p in problems for kind in kinds(p)} <= {"number", "choice", "error"}
    row = f"| {name} | 01 to {last:02} | {len(picks)} | 100 | {effort.duration(minutes)} |"
    assert row in MANUAL


@pytest.mark.parametrize("name", bank.names())
def test_a_notebook_from_before_the_core_was_marked_is_still_recognised(name):
    today = read(ROOT, name, "exercises").cells
    earlier = [dict(cell) for cell in today]
    for cell in earlier:
        source = cell["source"].replace("**Core.** ", "")
        source = re.sub(r"(?s)\n\nAllow about.*?rest\.", " Allow about three hours.", source)
        if source != cell["source"]:
            cell.update(source=source, id="earlier")
    assert earlier[0]["id"] == "earlier"
    matching = match([Slot.of(cell, cell.source) for cell in today], earlier)
    assert not matching.added
    assert [matching.claims[n][0].position for n in range(len(today))] == list(range(len(today)))
