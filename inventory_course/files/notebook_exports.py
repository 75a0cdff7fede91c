"""Get the cells back from a notebook that was exported as a script or a web page."""

import re
from typing import Any

_CELL_MARK = re.compile(r"^# (?:In\[[ \d]*\]:|%%.*)\s*$", re.M)


def cells_of_export(text: str) -> list[dict[str, Any]]:
    """The cells of JupyterLab's or VS Code's export, or none if ``text`` is something else."""
    if "jp-CodeCell" in text:
        from bs4 import BeautifulSoup

        found = BeautifulSoup(text, "html.parser").select(
            ".jp-CodeCell .jp-InputArea-editor pre, .jp-MarkdownCell .jp-RenderedMarkdown"
        )
        return [_cell("code" if tag.name == "pre" else "markdown", tag.get_text()) for tag in found]
    return [_cell("code", source) for source in _CELL_MARK.split(text)[1:]]


def _cell(kind: str, source: str) -> dict[str, Any]:
    return {"cell_type": kind, "metadata": {}, "source": source.strip()}
