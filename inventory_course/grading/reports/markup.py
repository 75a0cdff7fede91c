"""An instructor's Markdown as HTML that needs no script, font or network."""

import html
import re
from collections.abc import Mapping, Sequence
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from markdown_it import MarkdownIt
from markdown_it.token import Token
from mdit_py_plugins.amsmath import amsmath_plugin
from mdit_py_plugins.dollarmath import dollarmath_plugin

from inventory_course.grading.pictures import Writing
from inventory_course.grading.safe_notebook import defuse
from inventory_course.worksheet.printing import maths

_UNSEEN = re.compile(r"<!--.*?(?:-->|\Z)|<(script|style)\b.*?(?:</\1\s*>|\Z)", re.S | re.I)
_TAG = re.compile(r"</?[a-z][^<>]*>", re.I)
_NO_IMAGE = re.compile(r"\[(?:Missing image|Image not shown): [^\]]*\]")


@lru_cache(maxsize=1024)
def to_html(markdown: str) -> str:
    """Tables and mathematics are typeset. Of the text's own HTML, only layout is kept."""
    return str(_parser().render(markdown))


def with_pictures(markdown: str, attachments: Any, files: Mapping[str, Path]) -> str:
    """The Markdown, with each image that is attached or among ``files`` written into it."""
    if "![" not in markdown and "<img" not in markdown.lower():
        return markdown
    writing = Writing()
    writing.add(markdown, attachments, files)
    text = _NO_IMAGE.sub("[See the image in the notebook.]", writing.text)
    for name, picture in writing.pictures.items():
        text = text.replace(f"](attachment:{name})", f"]({picture.uri})")
    return text


def at_last_heading(markdown: str) -> tuple[str, str, str]:
    """What is above the last main heading, that heading's words, and what is below it."""
    tokens, lines = _parser().parse(markdown), markdown.split("\n")
    for index, token in reversed(list(enumerate(tokens))):
        if token.type == "heading_open" and token.tag in ("h1", "h2") and token.map:
            above, below = "\n".join(lines[: token.map[0]]), "\n".join(lines[token.map[1] :])
            return above.strip(), _words(tokens[index + 1]), below.strip()
    return "", "", markdown


@lru_cache(maxsize=1024)
def prose_in(markdown: str) -> str:
    """The paragraphs and headings as one line, without tables, lists, images or blocks of code."""
    inline = (t for t in _parser().parse(markdown) if t.type == "inline" and t.level == 1)
    return " ".join(" ".join(_words(token, around="$") for token in inline).split())


def line_to_html(prose: str) -> str:
    """Plain words, with any mathematics between dollar signs typeset."""
    pieces = re.split(r"\$([^$]+)\$", prose)
    return "".join(maths(x, {}) if i % 2 else html.escape(x) for i, x in enumerate(pieces))


def _words(inline: Token, around: str = "") -> str:
    pieces = []
    for token in inline.children or []:
        if token.type in ("text", "code_inline"):
            pieces.append(token.content)
        elif token.type == "math_inline":
            pieces.append(f"{around}{token.content}{around}")
        elif token.type.endswith("break"):
            pieces.append(" ")
    return "".join(pieces).strip()


@cache
def _parser() -> MarkdownIt:
    parser = MarkdownIt().enable(["table", "strikethrough"])
    parser.use(dollarmath_plugin, renderer=maths, double_inline=True)
    parser.use(amsmath_plugin, renderer=lambda latex: maths(latex, {"display_mode": True}))
    parser.add_render_rule("html_block", _layout_only)
    parser.add_render_rule("html_inline", _layout_only)
    parser.add_render_rule("link_open", _link)
    return parser


def _layout_only(_: object, tokens: Sequence[Token], index: int, *rest: object) -> str:
    seen = _UNSEEN.sub("", tokens[index].content)
    return defuse(_TAG.sub(lambda tag: tag[0] if defuse(tag[0]) == tag[0] else "", seen))


def _link(_: object, tokens: Sequence[Token], index: int, *rest: object) -> str:
    """A link to a file beside the notebook would lead nowhere from here."""
    address = str(tokens[index].attrGet("href"))
    return f'<a href="{html.escape(address)}">' if re.match("https?://", address) else "<a>"
