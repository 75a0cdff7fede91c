"""The solution notebook of a composed assignment."""

import hashlib
import re
from collections import Counter
from collections.abc import Sequence
from copy import deepcopy

import nbformat
from nbformat.v4 import new_markdown_cell

from inventory_course.assignments import catalogue, effort, notebooks
from inventory_course.assignments.taking import renamed_in_text
from inventory_course.files.notebooks import nbgrader_metadata
from inventory_course.worksheet.saved import cell_points
from inventory_course.workspace.composing.cell_code import renamed
from inventory_course.workspace.composing.sections import Cell
from inventory_course.workspace.composing.sources import Pick, Source, total_points

_REFERENCE = re.compile(r"\b([Pp])roblems? (\d+(?:(?:, | and )\d+)*)\b")
_TABLES = "The [reference](../../course/reference.ipynb#The-loss-table) has the tables."


def new_names(name: str, picks: Sequence[Pick]) -> dict[str, dict[str, str]]:
    """For each source, the names that are in use already, and what they become."""
    every = {each for pick in picks for each in (pick.problem.key, *pick.points)}
    used = {name}
    changes: dict[str, dict[str, str]] = {pick.source.name: {} for pick in picks}
    for pick in picks:
        for old in (pick.problem.key, *pick.points):
            new, count = old, 1
            while new in used or (new != old and new in every):
                count += 1
                new = f"{old}_{count}"
            used.add(new)
            if new != old:
                changes[pick.source.name][old] = new
    return changes


def composed(name: str, picks: Sequence[Pick]) -> bytes:
    """The notebook's file, which is the same each time for the same problems."""
    sources = {pick.source.name: pick.source for pick in picks}
    variable = _variable(name, picks)
    changes = new_names(name, picks)
    notebook = notebooks.draft(name, [], variable)
    *opening, last_look = notebook.cells
    opening[0].source = _introduction(name, picks)
    opening[-1].source = _set_up(opening[-1].source, list(sources.values()))
    cells: list[Cell] = []
    given: list[tuple[str, str]] = []
    for number, pick in enumerate(picks, start=1):
        source, solution, key = pick.source, pick.source.solution, pick.problem.key
        before = [other.problem.key for other in picks[: number - 1] if other.source is source]
        title, section = solution.section(key, before)
        helpers = [deepcopy(solution.cells[index]) for index in solution.helpers(key)]
        if given == (needed := [(source.name, cell["source"]) for cell in helpers]):
            helpers = []
        given = needed or given  # Another source's may have set the same names since.
        names = changes[source.name] | {solution.variable: variable}
        section = _with_questions([*helpers, *section], pick, solution.variable)
        for cell in section:
            _set_points(cell, pick)
            _rename(cell, names)
            _renumber(cell, source, picks)
        cells += [new_markdown_cell(f"## {number}. {title}"), *section]
    notebook.cells = nbformat.from_dict(_tidied([*opening, *cells, last_look]))
    return f"{nbformat.writes(notebook)}\n".encode()


def _variable(name: str, picks: Sequence[Pick]) -> str:
    """A name for the assignment that no cell uses for anything else."""
    variable = notebooks.variable_for(name)
    solutions = {pick.source.name: pick.source.solution for pick in picks}.values()
    code = [c["source"] for s in solutions for c in s.cells if c["cell_type"] == "code"]
    words = set(re.findall(r"\w+", re.sub("#.*", "", "\n".join(code))))
    while variable in words:
        variable = f"assignment_{variable}"
    return variable


def _introduction(name: str, picks: Sequence[Pick]) -> str:
    count = "is one problem" if len(picks) == 1 else f"are {len(picks)} problems"
    size = (
        f"There {count}, worth {total_points(picks):g} points in all. Allow about "
        f"{effort.duration(pick.minutes for pick in picks)}. {_TABLES}"
    )
    problems = [pick.problem.taken_from(pick.source.name) for pick in picks]
    assumed = catalogue.assumptions(name, problems)
    title = name.capitalize() if name in catalogue.SAMPLES else name
    return "\n\n".join([f"# {title}", size, *assumed, notebooks.INTRODUCTION])


def _set_up(standard: str, sources: Sequence[Source]) -> str:
    imports, _, making = standard.rpartition("\n\n")
    every = dict.fromkeys(code for source in sources for code in source.solution.set_up())
    more = [code for code in every if code not in standard.splitlines()]
    return "\n".join([imports, *more, "", making])


def _with_questions(cells: list[Cell], pick: Pick, variable: str) -> list[Cell]:
    """The first edition has no cell that asks each part."""
    code = "\n".join(cell["source"] for cell in cells)
    result: list[Cell] = []
    for cell in cells:
        part = nbgrader_metadata(cell).get("grade_id")
        if part in pick.points and not re.search(rf"""\.ask\(["']{part}["']""", code):
            result.append(notebooks.question_cell(variable, part))
        result.append(cell)
    return result


def _set_points(cell: Cell, pick: Pick) -> None:
    for part in cell_points([cell]).keys() & pick.points.keys():
        nbgrader_metadata(cell)["points"] = plain_number(pick.points[part])


def plain_number(points: float) -> float:
    """The points as they would be typed: 2, and not 2.0."""
    return int(points) if points == int(points) else points


def _rename(cell: Cell, names: dict[str, str]) -> None:
    change = renamed if cell["cell_type"] == "code" else renamed_in_text
    cell["source"] = change(cell["source"], names)
    if label := nbgrader_metadata(cell):
        pieces = str(label.get("grade_id", "")).split("-")
        label["grade_id"] = "-".join(names.get(piece, piece) for piece in pieces)


def _renumber(cell: Cell, source: Source, picks: Sequence[Pick]) -> None:
    """Make "problem 3", in prose or a comment, mean the problem that it meant."""
    if not _REFERENCE.search(cell["source"]):
        return
    keys = source.solution.numbers()
    places = {p.problem.key: n for n, p in enumerate(picks, start=1) if p.source is source}

    def anew(found: re.Match[str]) -> str:
        old = [int(number) for number in re.findall(r"\d+", found[2])]
        if not all(number in keys for number in old):
            return found[0]
        if all(keys[number] in places for number in old):
            text = catalogue.numbered([places[keys[number]] for number in old])
        else:
            text = f"{catalogue.numbered(old)} of {source.name}"
        return found[1] + text[1:]

    if cell["cell_type"] == "code":
        cell["source"] = re.sub("#.*", lambda note: _REFERENCE.sub(anew, note[0]), cell["source"])
    else:
        cell["source"] = _REFERENCE.sub(anew, cell["source"])


def _tidied(cells: list[Cell]) -> list[Cell]:
    """The cells with no outputs, and each with an ID of its own."""
    seen: Counter[str] = Counter()
    for cell in cells:
        label = nbgrader_metadata(cell)
        name = label.get("grade_id") or cell["source"]
        seen[name] += 1
        if label.get("grade_id") and seen[name] > 1:
            label["grade_id"] = f"{name}-{seen[name]}"
        label.pop("checksum", None)
        cell["id"] = hashlib.sha256(f"{seen[name]} {name}".encode()).hexdigest()[:12]
        if cell["cell_type"] == "code":
            cell.update(outputs=[], execution_count=None)
    return cells
