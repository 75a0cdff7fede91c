"""Turn notebooks that have run into pages, and write the front page with the contents."""

import base64
import html
import re
from pathlib import Path

import nbformat
from nbformat import NotebookNode

from inventory_course.files.atomic import write_file
from inventory_course.files.notebooks import nbgrader_metadata
from inventory_course.outline import LESSONS

MANUAL_FIRST = "students installing instructors objectives grading marking lms jupyterhub"
"""The manual's pages for students and teachers. The rest follow in alphabetical order."""

_STILL = (
    '<p class="explorer-note">A still picture. To use the controls, '
    "run this notebook in JupyterLab.</p>"
)
_PROMPTS = re.compile(
    r"^(\*\*○ .*Not attempted.*|<span.*>Put your answer in place of .*"
    r'|\*To \w+, click .*|<p class="run-button">.*'
    r"|<div.*>\n\n\*\*Sample numbers\.\*\* .*\n\n</div>)$",
    re.MULTILINE,
)
"""What a card says to someone who can type an answer. On a page it would only be repeated noise."""
_CHECK_IN_A_BOX = re.compile(r'^(quick_check\("[^"]*")\)', re.MULTILINE)
_GUESS_RESULT = re.compile(r"^guess_result\(", re.MULTILINE)
_ABOUT = {
    "course": "This page is for reading. With the course installed, the notebook is live.",
    "exercises": "This page has the sample numbers. In the notebook, your ID gives you your own.",
}


def prepare_to_run(path: Path) -> None:
    """Nobody can answer on a page: checks get their worked solutions, and no guess has a result."""
    notebook = nbformat.read(path, as_version=4)
    for cell in [cell for cell in notebook.cells if cell.cell_type == "code"]:
        cell.source = _CHECK_IN_A_BOX.sub(r"\1, ...)", cell.source)
        if _GUESS_RESULT.search(cell.source):
            notebook.cells.remove(cell)
    nbformat.write(notebook, path)


def prepare_notebook(path: Path, delivered: bytes) -> None:
    """Offer the notebook for download, mark its explorers, and hide the code that shows them."""
    notebook = nbformat.read(path, as_version=4)
    in_assignment = "inventorylib" in notebook.metadata
    for cell in notebook.cells:
        if cell.cell_type == "code":
            _prepare_code_cell(cell, in_assignment=in_assignment)
    about = _ABOUT["exercises" if in_assignment else "course"]
    name, copy = html.escape(path.name), base64.b64encode(delivered).decode("ascii")
    link = f'<a href="{name}" download="{name}" data-copy="{copy}">Download this notebook</a>'
    first = notebook.cells[0]
    title, _, rest = first.source.partition("\n")
    first.source = f'{title}\n\n<p class="notebook-download">{link} {about}</p>\n\n{rest}'
    nbformat.write(notebook, path)


def _prepare_code_cell(cell: NotebookNode, *, in_assignment: bool) -> None:
    label = nbgrader_metadata(cell)
    # A lesson's folded imports show nothing. They stay, and open with a click.
    plumbing = "hide-input" in cell.metadata.get("tags", []) and (in_assignment or cell.outputs)
    if plumbing or label.get("grade") or label.get("grade_id", "").startswith("show-"):
        cell.metadata.tags = ["remove-input"]
    for output in cell.outputs:
        # Verdicts and widgets are for programs, and each has a readable form beside it.
        data = output.get("data", {})
        for kind in [kind for kind in data if kind.startswith("application/")]:
            del data[kind]
        if "text/markdown" in data:
            data["text/markdown"] = _PROMPTS.sub("", data["text/markdown"])
        if output.get("metadata", {}).get("explorer") and "image/png" in data:
            note = "" if "JupyterLab" in data["text/plain"] else _STILL  # A game says so itself.
            data["text/html"] = f'<div class="explorer">{data["text/html"]}{note}</div>'


def write_front(root: Path, source: Path, reference: list[str]) -> None:
    """The README as the front page, with every other page in the contents."""

    def found(pattern: str) -> list[str]:
        paths = source.glob(pattern)
        return sorted(path.relative_to(source).with_suffix("").as_posix() for path in paths)

    course = found("course/*.ipynb")
    lessons = [page for page in course if Path(page).name in LESSONS]
    manual = found("docs/**/*.md")
    first = [f"docs/{name}" for name in MANUAL_FIRST.split() if f"docs/{name}" in manual]
    contents = {
        "Lessons": lessons,
        "For any time": [page for page in course if page not in lessons],
        "Assignments": sorted(found("exercises/*/*.ipynb"), key=lambda page: "/ps" not in page),
        "Manual": [*dict.fromkeys(first + manual), "LICENSE"],
        "Library reference": reference,
    }
    blocks = [(root / "README.md").read_text(encoding="utf-8")]
    for caption, entries in contents.items():
        toctree = ["```{toctree}", f":caption: {caption}", ":hidden:", *entries, "```"]
        blocks.append("\n".join(toctree))
    write_file(source / "index.md", "\n\n".join(blocks).encode())
    write_file(source / "LICENSE.md", b"# Licence\n\n" + (root / "LICENSE").read_bytes())
