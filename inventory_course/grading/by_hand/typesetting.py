"""The instructor's Markdown as HTML. Nothing that a student wrote comes through here."""

import html
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from inventory_course.grading.reports.markup import to_html, with_pictures

_STYLE = re.compile(r'''(<[a-z][^<>]*?)\sstyle="(?:text-align:(\w+)|[^"]*)"''', re.I)


def typeset(markdown: str, files: Mapping[str, Path], attachments: Any = None) -> str:
    """HTML with its pictures, and with no ``style``, which the page's security policy refuses."""
    page = to_html(with_pictures(markdown, attachments, files))
    return _STYLE.sub(lambda tag: f'{tag[1]} align="{tag[2]}"' if tag[2] else tag[1], page)


def cell_html(cell: Mapping[str, Any], text: str, files: Mapping[str, Path]) -> str:
    """Some of the text of one of the solution's cells."""
    if cell["cell_type"] == "code":
        return f"<pre>{html.escape(text)}</pre>"
    return typeset(text, files, cell.get("attachments"))
