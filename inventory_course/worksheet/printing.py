"""The questions with a student's own numbers, as one page to print. It needs no script."""

import html
from collections.abc import Mapping
from functools import lru_cache
from typing import Any
from xml.etree.ElementTree import tostring

from latex2mathml.converter import convert_to_element
from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin

from inventory_course.checker import cards
from inventory_course.checker.parts import filled
from inventory_course.worksheet.sheet import Sheet

MATHS_STYLE = """math { font-family: "Cambria Math", "STIX Two Math", "Latin Modern Math",
       "DejaVu Math TeX Gyre", "DejaVu Sans", math; }"""
"""Left to choose, a browser may take a font in which a root's bar strikes through its figures."""

_STYLE = """
body { font: 11pt/1.45 Georgia, serif; max-width: 46em; margin: 2em auto; color: black;
       background: white; }
section { break-inside: avoid; }
.part { margin-bottom: 2.5em; }
table { border-collapse: collapse; }
td, th { border: 1px solid #999; padding: 0.15em 0.5em; }
pre { white-space: pre-wrap; }
@media print { .how { display: none; } }
"""


def maths(latex: str, options: Mapping[str, Any]) -> str:
    """A formula as MathML, called as Markdown's plug-ins call it."""
    return _mathml(latex, "block" if options.get("display_mode") else "inline")


@lru_cache(maxsize=1024)
def _mathml(latex: str, display: str) -> str:
    """The converter's own text would let markup through, so its tree is written out here."""
    try:
        tree = convert_to_element(latex, display=display)
    except Exception:  # It does not know every command.
        return f"<code>{html.escape(latex)}</code>"
    for element in tree.iter():
        element.text = html.unescape(element.text or "")
        element.attrib = {k: v for k, v in element.attrib.items() if k not in ("xmlns", "href")}
    return tostring(tree, encoding="unicode")


_MARKDOWN = MarkdownIt().enable("table").use(dollarmath_plugin, renderer=maths)


def to_html(markdown: str) -> str:
    """The course's or an instructor's Markdown as HTML, with its mathematics as MathML."""
    return str(_MARKDOWN.render(markdown))


def printable(sheet: Sheet) -> str:
    """A whole HTML page."""
    deal, texts = sheet.deal, []
    for key in dict.fromkeys(place.problem for place in sheet.places.values()):
        attempt = deal.attempt(key)
        problem, p = attempt.problem, attempt.p
        heading = sheet.places[problem.parts[0].name].heading
        texts += ["<section>", f"## {heading}", cards.unindented(filled(problem.story, p))]
        for part in problem.parts:
            label = f"**{sheet.places[part.name].label}** ({cards.points_text(part.points)})"
            takes = f"*Answer with {part.instruction(p)}.*" if part.instruction(p) else ""
            texts += ['<div class="part">', cards.question(part, p, label), takes, "</div>"]
        texts.append("</section>")
    whose = f"ID {deal.student_id}" if deal.student_id else "no ID (sample numbers)"
    title = html.escape(f"{deal.name} for {whose}")
    return (
        f'<!DOCTYPE html><html lang="en"><meta charset="utf-8"><title>{title}</title>'
        f"<style>{MATHS_STYLE}{_STYLE}</style><h1>{title}</h1>"
        '<p class="how">To print, press Ctrl+P (on a Mac, ⌘P).</p>'
        f"{to_html(cards.blocks(*texts))}</html>"
    )
