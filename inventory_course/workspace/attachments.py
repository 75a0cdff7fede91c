"""A step of nbgrader's release that removes the pictures of a model answer along with its text."""

import html
import re
from typing import Any
from urllib.parse import unquote

from nbformat import NotebookNode
from nbgrader.preprocessors import NbGraderPreprocessor


class ClearUnusedAttachments(NbGraderPreprocessor):
    """Drops each attachment that its cell no longer shows, and what widgets last showed."""

    def preprocess(self, nb: NotebookNode, resources: Any) -> tuple[NotebookNode, Any]:
        nb.metadata.pop("widgets", None)
        for cell in nb.cells:
            attached = cell.pop("attachments", {})
            if shown := {name: data for name, data in attached.items() if _shows(cell, name)}:
                cell["attachments"] = shown
        return nb, resources


def _shows(cell: NotebookNode, name: str) -> bool:
    link = re.compile(
        rf"""attachment:{re.escape(name)}(?=[)"'>]|\s+["'()]|\s+\w+=|\s*/?>|\s*$)""", re.M
    )
    unescaped = re.sub(r"\\(\W)", r"\1", html.unescape(unquote(cell.source)))
    return bool(link.search(cell.source) or link.search(unescaped))
