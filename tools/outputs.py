"""The outputs that a notebook of course/ is stored with: their form, and when two are the same."""

import base64
import io
import math
import re

from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_output
from PIL import Image

from inventory_course.widgets.live import WIDGET_VIEW
from tools import drawing

ENVIRONMENT = {"INVENTORY_EXPLORERS": "live", "OPENBLAS_NUM_THREADS": "1"}
"""For a run whose outputs are to be stored, or compared with the stored ones."""

_KINDS = ("text/html", "text/markdown", "text/latex", "text/plain")
_PNG = re.compile(r"(?<=data:image/png;base64,)[\w+/=]+")
_FOR_LIVE_PAGES = re.compile(r' class="still-\w+"|<style.*?</style>', re.DOTALL)
_LONG_DECIMAL = re.compile(r"(\d+\.\d{7,})")


def first_cell() -> NotebookNode:
    """The cell to run before all others, so that each picture says what it shows."""
    return new_code_cell(f"__import__('runpy').run_path({drawing.__file__!r})['watch']()")


def storable(outputs: list[NotebookNode]) -> list[NotebookNode]:
    """A cell's outputs, without what needs a kernel or a trusted page.

    Of a widget there remains one line, which asks the reader to run the cell. That goes too where
    the stand-in below it asks in its own words, as each card and game does.
    """
    forms = [_richest_form(output) for output in outputs]
    asked = any(
        "text/markdown" in form.get("data", {}) or "run this cell in" in _text_of(form)
        for form in forms
    )
    return [
        form
        for output, form in zip(outputs, forms, strict=True)
        if _text_of(form) and not (asked and WIDGET_VIEW in output.get("data", {}))
    ]


def _richest_form(output: NotebookNode) -> NotebookNode:
    """A picture is kept as HTML alone, because JupyterLab gives a bare PNG no alt text."""
    if output.output_type == "stream":
        return output
    kind = next(kind for kind in _KINDS if kind in output.data)
    data = {kind: _FOR_LIVE_PAGES.sub("", output.data[kind])}
    metadata = {"drawing": output.metadata.drawing} if "drawing" in output.metadata else {}
    return new_output("display_data", data, metadata=metadata)


def _text_of(output: NotebookNode) -> str:
    """All that a storable output holds, except pixels."""
    text = output.text if output.output_type == "stream" else "".join(output.data.values())
    return _PNG.sub("", text)


def same(one: NotebookNode, other: NotebookNode) -> bool:
    """Whether two storable outputs differ by no more than two machines may."""
    drawings = [output.get("metadata", {}).get("drawing") for output in (one, other)]
    if any(drawings) and not (all(drawings) and drawing.alike(*drawings)):
        return False
    if list(one.get("data", {})) != list(other.get("data", {})):
        return False
    ours, theirs = (_LONG_DECIMAL.split(_text_of(output)) for output in (one, other))
    return ours[::2] == theirs[::2] and all(
        math.isclose(float(a), float(b), rel_tol=1e-6)
        for a, b in zip(ours[1::2], theirs[1::2], strict=True)
    )


def to_store(fresh: NotebookNode, stored: list[NotebookNode]) -> NotebookNode:
    """The one of ``stored`` that is the same as ``fresh``, or else ``fresh`` packed small."""
    for old in stored:
        if same(old, fresh):
            return old
    if html := fresh.get("data", {}).get("text/html"):
        fresh.data["text/html"] = _PNG.sub(lambda found: _compact(found[0]), html)
    return fresh


def stale_cells(stored: list[NotebookNode], run: list[NotebookNode]) -> list[str]:
    """The sources of the ``stored`` cells whose outputs are not those of the cells just ``run``."""
    stale = []
    for old, new in zip(stored, run, strict=True):
        kept, fresh = old.get("outputs", []), storable(new.get("outputs", []))
        if len(kept) != len(fresh) or not all(map(same, kept, fresh)):
            stale.append(old.source)
    return stale


def _compact(encoded: str) -> str:
    """A PNG in 256 colours, on white, so that it reads on a page of any colour."""
    picture = Image.open(io.BytesIO(base64.b64decode(encoded))).convert("RGBA")
    on_white = Image.alpha_composite(Image.new("RGBA", picture.size, "white"), picture)
    file = io.BytesIO()
    on_white.convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE).save(
        file, "PNG", optimize=True
    )
    return base64.b64encode(file.getvalue()).decode("ascii")
