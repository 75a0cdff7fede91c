"""Telling a student's numbers from the statement that is saved in their notebook."""

import pickle
import re
from dataclasses import replace

import pytest
import sweeps
from problems.manuals_quiz import MENDED, WRONG_SIGN, kegs

from inventory_course.assignments import bank
from inventory_course.assignments.dealing import as_shown
from inventory_course.checker import cards
from inventory_course.checker.parts import filled

IDS = [f"s{number}" for number in range(30)]
EDITIONS = [None, lambda markdown: f'<div class="sheet-story m123">\n\n{markdown}\n\n</div>']
REWORDINGS = [
    lambda story, p: story,
    lambda story, p: story.replace(" the ", " that ") + " Think first.",
    lambda story, p: f"In 2031 there are 777 of them. {story}",
    lambda story, p: " ".join(reversed(re.split(r"(?<=[a-z]\.) ", cards.unindented(story)))),
]


def saved(problem, name, student, edition=None):
    whose = f"Numbers for ID {cards.literal(student)}." if student else ""
    p = problem.numbers(name, student)
    card = cards.statement(problem, p, variable=problem.key, after=whose, story_in=edition)
    return card._repr_mimebundle_()["text/markdown"]


def reworded(problem, change):
    return replace(problem, story=lambda p: change(filled(problem.story, p), p))


@pytest.mark.parametrize("name", sweeps.cases(bank.names(), quick=["ps2"]))
@pytest.mark.parametrize("students", sweeps.numbers(6, quick=1))
def test_an_unmended_problem_keeps_its_draw_however_it_is_reworded(name, students):
    for problem in bank.load(name):
        for student in map(IDS.__getitem__, students):
            dealt = repr(pickle.loads(pickle.dumps(problem.numbers(name, student))))
            for edition in EDITIONS:
                for change in REWORDINGS:
                    shown = saved(problem, name, student, edition)
                    found = as_shown(reworded(problem, change), name, student, shown=shown)
                    assert repr(found) == dealt, problem.key
                another = saved(problem, name, "someone-else", edition)
                assert repr(as_shown(problem, name, student, shown=another)) in (dealt, "None")


@pytest.mark.parametrize("edition", EDITIONS)
@pytest.mark.parametrize("change", [*REWORDINGS, lambda s, p: f"{s} It gains {p.price - p.cost}."])
def test_the_draw_from_before_a_mend_is_found(edition, change):
    released, mended = kegs(WRONG_SIGN), reworded(kegs(MENDED), change)
    moved = [s for s in IDS if released.numbers("quiz1", s) != mended.numbers("quiz1", s)]
    assert len(moved) > 3
    for student in moved:
        shown = saved(released, "quiz1", student, edition)
        assert as_shown(mended, "quiz1", student, shown=shown) == released.numbers("quiz1", student)


def test_a_student_who_has_only_the_mended_file_is_found_too():
    alone = kegs(MENDED.replace("150, 250, 10", "350, 450, 10"))
    mended = replace(alone, dealt_by=kegs(WRONG_SIGN))
    shown = saved(alone, "quiz1", "ada")
    assert as_shown(mended, "quiz1", "ada", shown=shown) == alone.numbers("quiz1", "ada")


def test_one_figure_that_no_draw_gives_is_not_overlooked():
    mended = kegs(MENDED.replace("150, 250, 10", "350, 450, 10"))
    for student in IDS[:5]:
        shown = saved(kegs(MENDED), "quiz1", student)
        assert as_shown(mended, "quiz1", student, shown=shown) is None


@pytest.mark.parametrize("shown", ["", "NameError on line 3", "<div>\n\n42\n\n</div>"])
def test_what_is_not_a_statement_tells_nothing(shown):
    problem = kegs(MENDED)
    assert as_shown(problem, "quiz1", "ada", shown=shown) == problem.numbers("quiz1", "ada")
