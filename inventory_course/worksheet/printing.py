"""The questions with a student's own numbers, as one page to print. It needs no script."""

import html
from typing import Any

from latex2mathml.converter import convert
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


def _maths(latex: str, options: dict[str, Any]) -> str:
    try:
        return str(convert(latex, display="block" if options["display_mode"] else "inline"))
    except Exception:  # An instructor's own formula may use a command that it does not know.
        return f"<code>{html.escape(latex)}</code>"


_MARKDOWN = MarkdownIt().enable("table").use(dollarmath_plugin, renderer=_maths)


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
