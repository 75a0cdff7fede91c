"""A notebook as it is kept in ``autograded/``, made safe to open.

Formgrader shows a notebook's HTML as it finds it, inside the instructor's Jupyter session. A
script there could do all that the confinement of the student's code forbade.
"""

import re
from pathlib import Path
from typing import Any

from inventory_course.checker.verdicts import VERDICT_TYPE
from inventory_course.files.notebooks import nbgrader_metadata
from inventory_course.grading.pictures import Writing
from inventory_course.grading.repair import Cell
from inventory_course.grading.sandbox.outputs import Output

_TAGS = """b blockquote br caption code details div em h[1-6] hr i li ol p pre small span strong sub
    summary sup table tbody td tfoot th thead tr u ul"""
_ATTRIBUTE = r'\s+(?:align|border|class|colspan|halign|open|rowspan|style|valign)(?:="[^"<>]*")?'
_UNSAFE = re.compile(
    rf"<(?=[a-z/!?])(?!/?(?:{'|'.join(_TAGS.split())})(?:{_ATTRIBUTE})*\s*/?>)", re.I
)
_STYLE_SHEET = re.compile(r"<style scoped>[^<]*</style>")
_BASE64 = re.compile(r"[A-Za-z0-9+/=\s]*")


def defuse(markup: str) -> str:
    """Markup with a space put into each tag that does more than lay out text, as in ``< script>``.

    It then shows as text, and maths and code such as ``a<b`` still read as they should.
    """
    return _UNSAFE.sub("< ", markup)


def stored_cell(cell: Cell, index: int, outputs: list[Output]) -> dict[str, Any]:
    """One cell, in the notebook format."""
    stored: dict[str, Any] = dict(cell.slot.cell) if cell.slot else {"metadata": {}}
    stored.setdefault("cell_type", "code" if cell.is_code else "markdown")
    stored.setdefault("id", f"added-{index}")
    if cell.is_code:
        stored.update(source=cell.source, outputs=list(map(_output, outputs)), execution_count=None)
    elif cell.source != stored.get("source") or (cell.slot and cell.slot.is_answer):
        _put_writing(stored, writing_in(cell))
    return stored


def writing_in(cell: Cell) -> Writing:
    """A cell's text and pictures. Those of the model answer are not among them."""
    if cell.is_code:
        return Writing(cell.source)
    writing = Writing()
    if cell.gathered:
        for piece in cell.gathered:
            writing.add(piece.source, piece.cell.get("attachments"))
    elif cell.slot and cell.is_blank:
        writing.add(cell.source, cell.slot.cell.get("attachments"))
    else:
        writing.add(cell.source, cell.piece and cell.piece.cell.get("attachments"))
    return writing


def with_linked_pictures(stored: dict[str, Any], files: dict[str, Path]) -> dict[str, Any]:
    """A stored cell. If it is a written answer, its linked images are taken from ``files``."""
    if stored["cell_type"] != "markdown" or not nbgrader_metadata(stored).get("solution"):
        return stored
    stored, writing = dict(stored), Writing()
    writing.add(stored["source"], stored.get("attachments"), files)
    _put_writing(stored, writing)
    return stored


def _put_writing(stored: dict[str, Any], writing: Writing) -> None:
    stored["source"] = defuse(writing.text)
    stored.pop("attachments", None)
    if writing.pictures:
        stored["attachments"] = writing.attachments


def _pictures(bundle: Any) -> dict[str, str]:
    found = bundle.items() if isinstance(bundle, dict) else ()
    return {
        kind: content
        for kind, content in found
        if kind in ("image/png", "image/jpeg") and _BASE64.fullmatch(str(content))
    }


def _output(output: Output) -> Output:
    if "data" not in output:
        return output
    data = output["data"]
    kept = {kind: data[kind] for kind in ("text/plain", VERDICT_TYPE) if kind in data}
    kept |= _pictures(data)
    for kind in ("text/markdown", "text/latex"):
        if kind in data:
            kept[kind] = defuse(str(data[kind]))
    # Other HTML is left to the picture or the plain text that comes with it.
    if (html := _STYLE_SHEET.sub("", str(data.get("text/html", "")))) and html == defuse(html):
        kept["text/html"] = html
    counted = {"execution_count": None} if "execution_count" in output else {}
    return {"output_type": output["output_type"], "data": kept, "metadata": {}, **counted}
