"""Write each notebook from its Jupytext source: ``python -m tools.sync [SOURCE.md ...]``.

A notebook of course/ is run, and stored with its outputs. A solution is stored without any. Cell
ids come from the source, and an output that is still right is left as it is, so a diff shows only
what an author changed.
"""

import argparse
import hashlib
import os
import sys
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from copy import deepcopy
from pathlib import Path

import jupytext
import nbformat
from nbclient.exceptions import CellExecutionError
from nbformat import NotebookNode

from inventory_course.workspace.running import run_notebook
from tools import outputs

ROOT = Path(__file__).resolve().parent.parent
KERNEL = {"display_name": "Python 3 (ipykernel)", "language": "python", "name": "python3"}
FOLDED = "hide-input"
AT_A_TIME = 2
PATIENCE = 600  # seconds


def sources() -> list[Path]:
    """Every text source of a lesson or a solution."""
    return sorted([*ROOT.glob("course/src/*.md"), *ROOT.glob("solutions/*/src/*.md")])


def notebook_path(source: Path) -> Path:
    """The notebook that is paired with ``source``."""
    return source.parent.parent / f"{source.stem}.ipynb"


def read(source: Path) -> NotebookNode:
    """The notebook that ``source`` describes, without outputs."""
    notebook = jupytext.read(source, fmt="md:myst")
    notebook.metadata.pop("jupytext", None)
    notebook.metadata.update(kernelspec=KERNEL, language_info={"name": "python"})
    notebook.nbformat_minor = 5
    seen: Counter[str] = Counter()
    for cell in notebook.cells:
        key = cell.metadata.get("nbgrader", {}).get("grade_id", cell.source)
        seen[key] += 1
        cell["id"] = hashlib.sha256(f"{seen[key]} {key}".encode()).hexdigest()[:12]
        if FOLDED in cell.metadata.get("tags", []):
            cell.metadata["jupyter"] = {"source_hidden": True}
    return notebook


def render(source: Path, *, run: bool = False) -> str:
    """The text of the notebook. Unless it is ``run``, each unchanged cell keeps its outputs."""
    notebook = read(source)
    if source.parent.parent.name == "course":
        cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
        stored = _stored_outputs(notebook_path(source))
        if run:
            anywhere = [output for kept in stored.values() for output in kept]
            for cell, done in zip(cells, _run(cells), strict=True):
                fresh = outputs.storable(done.outputs)
                cell.outputs = [outputs.to_store(output, anywhere) for output in fresh]
        else:
            for cell in cells:
                cell.outputs = stored.get(cell.id, [])
    return nbformat.writes(notebook) + "\n"


def _stored_outputs(path: Path) -> dict[str, list[NotebookNode]]:
    """The outputs by cell id, bar those of cells that someone ran and saved in JupyterLab."""
    try:
        cells = nbformat.read(path, as_version=4).cells
    except (FileNotFoundError, ValueError):  # It is new, or holds the marks of a merge.
        return {}
    return {c.id: c.outputs for c in cells if c.cell_type == "code" and c.execution_count is None}


def _run(cells: list[NotebookNode]) -> list[NotebookNode]:
    """Copies of the cells, run in an empty folder, where there is nobody's progress."""
    notebook = nbformat.v4.new_notebook(cells=[outputs.first_cell(), *deepcopy(cells)])
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        folder = Path(scratch, "course")
        folder.mkdir()
        run_notebook(
            notebook,
            folder,
            os.environ | outputs.ENVIRONMENT,
            timeout=PATIENCE,
            startup_timeout=PATIENCE,
            iopub_timeout=PATIENCE,
            coalesce_streams=True,
            extra_arguments=["--HistoryManager.enabled=False"],
        )
    return notebook.cells[1:]


def write(source: Path, *, run: bool = True) -> bool:
    """Bring the notebook of ``source`` up to date, and return whether that could be done."""
    target = notebook_path(source)
    try:
        text = render(source, run=run)
    except CellExecutionError as error:
        print(f"{target.name} did not run, and is left as it was.\n{error}", file=sys.stderr)
        return False
    if not target.exists() or target.read_text(encoding="utf-8") != text:
        target.write_text(text, encoding="utf-8", newline="\n")
        print(f"Wrote {target.parent.name}/{target.name}")
    return True


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m tools.sync", description=__doc__)
    parser.add_argument("sources", nargs="*", type=Path, help="by default, all of them")
    parser.add_argument("--no-run", action="store_true", help="enough after a change of prose")
    options = parser.parse_args()
    for path in options.sources:
        if path.suffix != ".md" or not path.is_file():
            parser.error(f"{path} is not a source. Name one such as course/src/01_eoq.md.")
    chosen = [path.resolve() for path in options.sources] or sources()
    with ThreadPoolExecutor(AT_A_TIME) as pool:
        written = list(pool.map(lambda source: write(source, run=not options.no_run), chosen))
    sys.exit(0 if all(written) else 1)


if __name__ == "__main__":
    main()
