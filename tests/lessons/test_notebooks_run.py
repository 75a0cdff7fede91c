"""Every notebook of course/ runs in a real kernel, and says only what its code bears out.

A figure in the prose must be shown by one of the notebook's outputs, or be listed in
claims/NAME.py. That file may have `GIVEN`, a string of figures that are inputs rather than
results (a story's numbers, a slider setting, a misprint), and `check(lesson)`. That function runs
in the notebook's kernel after the last cell, with its variables as attributes of `lesson`. It
asserts what the prose claims, and returns {figure as quoted: its value from the library}.
"""

import json
from pathlib import Path

import nbformat
import pytest
from lessons import prose
from nbclient import NotebookClient

from inventory_course.outline import LESSONS

HERE = Path(__file__).parent
COURSE = HERE.parents[1] / "course"
WIDGET = "application/vnd.jupyter.widget-view+json"
CLAIMS = """
import json as _json, runpy as _runpy, types as _types
_claims = _runpy.run_path({path!r})
_found = _claims.get("check", lambda lesson: None)(_types.SimpleNamespace(**globals())) or {{}}
print(_json.dumps([_claims.get("GIVEN", "").split(), {{k: float(v) for k, v in _found.items()}}]))
"""


@pytest.mark.slow
@pytest.mark.parametrize("path", sorted(COURSE.glob("*.ipynb")), ids=lambda path: path.stem)
def test_notebook(path, tmp_path, monkeypatch):
    monkeypatch.setenv("INVENTORY_EXPLORERS", "live")
    notebook = nbformat.read(path, as_version=4)
    claims = HERE / "claims" / f"{path.stem}.py"
    last = CLAIMS.format(path=str(claims)) if claims.exists() else "print([[], {}])"
    first = "import warnings; warnings.simplefilter('error')"
    notebook.cells = [nbformat.v4.new_code_cell(first), *notebook.cells]
    notebook.cells.append(nbformat.v4.new_code_cell(f"{last}\nwarnings.resetwarnings()"))
    (tmp_path / "course").mkdir()
    NotebookClient(notebook, timeout=600).execute(cwd=tmp_path / "course")
    given, computed = json.loads(notebook.cells.pop().outputs[-1].text)

    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert [output.text for output in outputs if output.get("name") == "stderr"] == []
    pictures = [output for output in outputs if "image/png" in output.get("data", {})]
    assert all(picture.metadata.get("image/png", {}).get("alt") for picture in pictures)
    if path.stem in list(LESSONS)[1:12]:
        assert any(picture.metadata.get("explorer") for picture in pictures), "it has no explorer"
        assert any(WIDGET in output.get("data", {}) for output in outputs)

    quoted, shown = prose.quoted_figures(notebook), prose.shown_numbers(notebook)
    assert {*given, *computed} - quoted == set(), "these claims are no longer in the prose"
    assert {text: v for text, v in computed.items() if not prose.rounds_to(v, text)} == {}
    loose = [
        figure
        for figure in sorted(quoted - {*given, *computed})
        if not any(prose.rounds_to(number, figure) for number in shown)
    ]
    assert not loose, f"nothing holds these figures to the code: {' '.join(loose)}"
