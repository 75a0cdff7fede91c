"""A cell that is run a statement at a time does what it would do whole."""

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from inventory_course.grading.statements import changed_by, names_in, split

LINES = [
    "a = 1; b = 2",
    "a += 3",
    "import math, os.path as where",
    "from math import floor, pi as half_turn",
    "@staticmethod\ndef f(x):\n    inner = x\n    return inner",
    "text = '''one\n%two\n\u2028three'''",
    "for n in range(3):\n    a *= 2",
    "items = [k for k in range(a)]",
    "if a > 4:\n    b = 0\nelse:\n    c = (b +\n 1)",
]


@given(st.lists(st.sampled_from(LINES), max_size=6))
def test_statements_in_turn_do_what_the_cell_does(lines):
    source, whole, in_turn = "\n".join([LINES[0], *lines]), {}, {}
    exec(source, whole)
    for statement in split(source):
        exec(statement, in_turn)
    for names in (whole, in_turn):
        del names["__builtins__"]
    assert whole.keys() <= changed_by(source) and not {"inner", "k"} & changed_by(source)
    assert {**whole, "f": 0} == {**in_turn, "f": 0}


@settings(max_examples=300)
@example('= %"""')
@given(st.text("ab=1 \n\t()[]'\"%!?\\:#,\0\x0c", max_size=25))
def test_any_text_can_be_split(text):
    assert split(text) and split(text, forgiving=True)
    assert all(name in text or name == "get_ipython" for name in names_in(text))


@pytest.mark.parametrize("code", ["d['q'] = 1", "d.q.r = 1", "d.append(1)", "del d", "d[0] += 1"])
def test_altering_a_thing_changes_its_name(code):
    assert changed_by(code) == {"d"}
