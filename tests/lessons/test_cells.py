"""The form of the course's code cells, and of the outputs that they are stored with."""

import ast
import builtins
import re
import symtable

import nbformat
import pytest
from bs4 import BeautifulSoup

from inventory_course.outline import LESSONS
from inventorylib.data import cases
from tools import sync

SOURCES = sorted(sync.ROOT.glob("course/src/*.md"))
each_source = pytest.mark.parametrize("source", SOURCES, ids=lambda path: path.stem)
ASKS = re.compile(r"^(?:quick_check|guess|guess_result|games\.\w+|[\w.]+_explorer)\(", re.MULTILINE)
OF_ONE_MACHINE = re.compile(r"(?<![\w./])/(?:tmp|home|Users|var)/|\b[A-Z]:\\[A-Z]|\bat 0x")


def code_cells(notebook):
    return [cell for cell in notebook.cells if cell.cell_type == "code"]


def is_folded(cell):
    return cell.metadata.get("jupyter") == {"source_hidden": True}


def borrowed_names(code):
    """The names that ``code`` reads, and that neither it nor Python defines."""
    top = symtable.symtable(code, "cell", "exec")
    own = {s.get_name() for s in top.get_symbols() if s.is_assigned() or s.is_imported()}
    read, tables = set(), [top]
    while tables:
        table = tables.pop()
        read |= {s.get_name() for s in table.get_symbols() if s.is_global() and s.is_referenced()}
        tables += table.get_children()
    return read - own - set(dir(builtins))


def case_constants(code):
    """The lecture cases that ``code`` takes a figure from, as in ``MONTHLY_ORDER.mean``."""
    owners = [node.value for node in ast.walk(ast.parse(code)) if isinstance(node, ast.Attribute)]
    names = {getattr(owner, "id", None) or getattr(owner, "attr", "") for owner in owners}
    return {name for name in names if name.isupper() and hasattr(cases, name)}


def test_the_finders():
    code = "import numpy as np\nfrom a import b\nc = [np.e * x for x in xs]\nb(lambda: len(d), c)"
    assert borrowed_names(code) == {"xs", "d"}
    code = "f'{MONTHLY_ORDER.mean}', cases.SNOWBOARD.sd, Q.max(), 'HARVEY.sd'"
    assert case_constants(code) == {"MONTHLY_ORDER", "SNOWBOARD"}


@each_source
def test_explorers_games_checks_and_guesses_are_folded(source):
    asking = [cell for cell in code_cells(sync.read(source)) if ASKS.search(cell.source)]
    assert asking or source.stem not in LESSONS
    assert [cell.source for cell in asking if not is_folded(cell)] == []


@each_source
def test_a_folded_cell_says_what_it_is_and_needs_no_other(source):
    for cell in filter(is_folded, code_cells(sync.read(source))):
        assert cell.source.startswith("# "), f"only its first line shows:\n{cell.source}"
        assert borrowed_names(cell.source) == set(), cell.source


@each_source
def test_code_in_view_has_its_numbers_in_it(source):
    in_view = [cell for cell in code_cells(sync.read(source)) if not is_folded(cell)]
    assert [cell.source for cell in in_view if case_constants(cell.source)] == []


@each_source
def test_stored_outputs_need_no_kernel_style_or_script(source):
    cells = code_cells(nbformat.read(sync.notebook_path(source), as_version=4))
    assert any(cell.outputs for cell in cells)
    assert all(cell.outputs for cell in cells if ASKS.search(cell.source))
    for cell in cells:
        assert cell.execution_count is None and "execution" not in cell.metadata
        for output in cell.outputs:
            ((kind, text),) = output.get("data", {"text/plain": output.get("text")}).items()
            assert kind.startswith("text/"), cell.source
            assert not re.search("<style|<script", text), cell.source
            assert str(sync.ROOT) not in text and not OF_ONE_MACHINE.search(text), cell.source
            if "<img" in text:
                (picture,) = BeautifulSoup(text, "html.parser").select("img")
                assert picture["src"].startswith("data:image/png;base64,")
                assert len(picture["src"]) < 250_000, cell.source
                assert len(picture["alt"].split()) >= 4, cell.source
