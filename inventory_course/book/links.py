"""A Sphinx extension that gives links their meaning in JupyterLab and in a repository's viewer."""

import posixpath
import re
from urllib.parse import unquote, urlsplit

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util import logging

_log = logging.getLogger(__name__)


def setup(app: Sphinx) -> None:
    """Mark the authors' links as each page is read, and resolve them once all have been."""
    app.connect("doctree-read", _mark, priority=100)
    app.connect("doctree-resolved", _resolve)


def _mark(_: Sphinx, page: nodes.document) -> None:
    for link in page.findall(nodes.reference):
        address = urlsplit(link.get("refuri", ""))
        link["relative"] = "refuri" in link and not (address.scheme or address.netloc)
    for image in list(page.findall(nodes.image)):
        if urlsplit(image["uri"]).netloc:  # A badge, say. The book loads nothing from elsewhere.
            image.replace_self(nodes.inline(text=image.get("alt", "")))


def _resolve(app: Sphinx, page: nodes.document, here: str) -> None:
    for link in [link for link in page.findall(nodes.reference) if link.get("relative")]:
        address = urlsplit(link["refuri"])
        target = _page_of(unquote(address.path), here)
        if target not in app.env.found_docs:  # A file of the repository: its name stays as text.
            link.replace_self(nodes.inline("", "", *link.children))
            continue
        anchor = _anchors(app, target).get(_letters(unquote(address.fragment)))
        if anchor is None:
            _log.warning("no such heading: %s", link["refuri"], location=link)
        uri = app.builder.get_relative_uri(here, target) + (anchor or "")
        link["refuri"], link["internal"] = uri or "#", True


def _page_of(path: str, here: str) -> str:
    if not path:
        return here
    name = posixpath.normpath(posixpath.join(posixpath.dirname(here), path))
    return "index" if name == "README.md" else re.sub(r"\.(md|ipynb)$", "", name)


def _anchors(app: Sphinx, page: str) -> dict[str, str]:
    """The anchor of each heading on a page. Of two alike, the first counts."""
    entries = reversed(list(app.env.tocs[page].findall(nodes.reference)))
    return {_letters(entry.astext()): entry["anchorname"] for entry in entries} | {"": ""}


def _letters(heading: str) -> str:
    """What JupyterLab's, GitHub's and Sphinx's spellings of a heading have in common."""
    return "".join(filter(str.isalnum, heading.casefold()))
