"""Write each notebook from its Jupytext source: ``python -m tools.sync [SOURCE.md ...]``.

``jupytext --sync`` would draw new cell ids on every run and keep stored outputs. Here a source
always gives the same bytes, so a diff shows only what an author changed.
"""

import hashlib
import sys
from collections import Counter
from pathlib import Path

import jupytext
import nbformat

ROOT = Path(__file__).resolve().parent.parent
KERNEL = {"display_name": "Python 3 (ipykernel)", "language": "python", "name": "python3"}
FOLDED = "hide-input"


def sources() -> list[Path]:
    """Every text source of a lesson or a solution."""
    return sorted([*ROOT.glob("course/src/*.md"), *ROOT.glob("solutions/*/src/*.md")])


def notebook_path(source: Path) -> Path:
    """The notebook that is paired with ``source``."""
    return source.parent.parent / f"{source.stem}.ipynb"


def render(source: Path) -> str:
    """The text of the notebook that ``source`` describes."""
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
    return nbformat.writes(notebook) + "\n"


def main() -> None:
    for source in [Path(name).resolve() for name in sys.argv[1:]] or sources():
        target, text = notebook_path(source), render(source)
        if not target.exists() or target.read_text(encoding="utf-8") != text:
            target.write_text(text, encoding="utf-8", newline="\n")
            print(f"Wrote {target.relative_to(ROOT)}")


if __name__ == "__main__":
    main()
