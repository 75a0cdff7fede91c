"""A rubric to tick, and how its ticks are kept.

They are kept as the first lines of the gradebook's comment. So Formgrader and every kind of
feedback show them, and there is no second record to fall out of step.
"""

import re
from collections.abc import Mapping, Sequence
from itertools import accumulate, pairwise
from math import isclose

Rubric = dict[str, float]
"""The points of each criterion."""

SIGNS = {1: "✓ Met: ", 0.5: "◐ Half met: ", 0: "✗ Not met: "}
"""How a line begins, by the share of the criterion's points that was earned."""

_ITEM = re.compile(r"^ {0,1}(?:[-*+]|\d+[.)]) +(.+(?:\n {2,}\S.*)*)", re.M)
_AMOUNT = r"(\d+(?:[.,]\d+)?) *(?:points?|pts?|marks?)\b"
_POINTS_LAST = re.compile(rf"(.+?)[ :,(\[*–—-]+{_AMOUNT}[)\]*.]*", re.I)
_POINTS_FIRST = re.compile(rf"[(\[*]*{_AMOUNT}[ :.,)\]*–—-]+(?:for +)?(.+)", re.I)


def scaled(rubric: Mapping[str, float], worth: float) -> Rubric:
    """The same shares of ``worth``, rounded so that they add up to it."""
    total = sum(rubric.values())
    if total <= 0:
        return {}
    steps = [round(worth * so_far / total, 2) for so_far in accumulate(rubric.values())]
    points = (round(high - low, 6) for low, high in pairwise([0, *steps[:-1], worth]))
    return {" ".join(text.split()): each for text, each in zip(rubric, points, strict=True)}


def listed_in(scheme: str, worth: float) -> Rubric:
    """The list in an instructor's mark scheme, if the points of its items add up to ``worth``."""
    rubric = {}
    for item in (" ".join(lines.split()) for lines in _ITEM.findall(scheme)):
        if found := _POINTS_FIRST.fullmatch(item):
            rubric[found[2]] = float(found[1].replace(",", "."))
        elif found := _POINTS_LAST.fullmatch(item):
            rubric[found[1]] = float(found[2].replace(",", "."))
    return rubric if isclose(sum(rubric.values()), worth) else {}


def comment_of(rubric: Rubric, ticks: Sequence[float], words: str) -> str:
    """The comment for the gradebook. Without ``ticks`` it says nothing of the rubric."""
    lines = [SIGNS[tick] + text for text, tick in zip(rubric, ticks, strict=True)] if ticks else []
    return "\n".join([*lines, words]).strip()


def ticks_and_words(rubric: Rubric, comment: str) -> tuple[list[float], str]:
    """A comment taken apart. If the rubric has been reworded since, all of it is words."""
    lines = comment.splitlines()
    ticks = [
        share
        for text, line in zip(rubric, lines, strict=False)
        for share, sign in SIGNS.items()
        if line.strip() == sign + text
    ]
    if len(ticks) != len(rubric):
        ticks = []
    return ticks, "\n".join(lines[len(ticks) :]).strip()
