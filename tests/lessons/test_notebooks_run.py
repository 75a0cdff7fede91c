"""Every notebook of course/ runs in a real kernel, and says only what its code bears out.

A figure in the prose must be shown by one of the notebook's outputs, or be listed in
claims/NAME.py. That file may have `GIVEN`, a string of figures that are inputs rather than
results (a story's numbers, a slider setting, a misprint), and `check(lesson)`. That function runs
in the notebook's kernel after the last cell, with its variables as attributes of `lesson`. It
asserts what the prose claims, and returns {figure as quoted: its value from the library}.

The same run shows whether the stored outputs are still what the code gives.
"""

import json
from pathlib import Path

import kernels
import nbformat
import pytest
from lessons import prose

from inventory_course.outline import LESSONS
from tools import outputs as stored

HERE = Path(__file__).parent
COURSE = HERE.parents[1] / "course"
WIDGET = "application/vnd.jupyter.widget-view+json"
CLAIMS = """
import json as _json, runpy as _runpy, types as _types
_claims = _runpy.run_path({path!r}) if {path!r} else {{}}
_found = _claims.get("check", lambda lesson: None)(_types.SimpleNamespace(**globals())) or {{}}
with open("claims.json", "w") as _file:
    _json.dump([_claims.get("GIVEN", "").split(), _found], _file, default=float)
"""


@pytest.mark.slow
@pytest.mark.parametrize("path", sorted(COURSE.glob("*.ipynb")), ids=lambda path: path.stem)
def test_notebook(path, tmp_path, monkeypatch):
    for name, value in stored.ENVIRONMENT.items():
        monkeypatch.setenv(name, value)
    notebook = nbformat.read(path, as_version=4)
    claims = HERE / "claims" / f"{path.stem}.py"
    last = CLAIMS.format(path=str(claims) if claims.exists() else None)
    first = "import warnings; warnings.simplefilter('error')"
    notebook.cells = [nbformat.v4.new_code_cell(first), stored.first_cell(), *notebook.cells]
    notebook.cells.append(nbformat.v4.new_code_cell(f"{last}\nwarnings.resetwarnings()"))
    (tmp_path / "course").mkdir()
    kernels.run(notebook, tmp_path / "course")
    notebook.cells.pop()
    given, computed = json.loads((tmp_path / "course" / "claims.json").read_bytes())

    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert [output.text for output in outputs if output.get("name") == "stderr"] == []
    pictures = [output for output in outputs if "image/png" in output.get("data", {})]
    assert all(picture.metadata.get("image/png", {}).get("alt") for picture in pictures)
    if path.stem in LESSONS:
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

    stale = stored.stale_cells(nbformat.read(path, as_version=4).cells, notebook.cells[2:])
    assert not stale, (
        f"stored outputs are stale. Run: python -m tools.sync course/src/{path.stem}.md"
    )
