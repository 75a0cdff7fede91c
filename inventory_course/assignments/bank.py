"""The problem bank: one folder for each assignment, found by listing this package.

Each defines ``PROBLEMS`` and ``LESSONS``. An instructor's own problems are in a file
``NAME_problems.py`` beside the notebook, and come after any that the bank has under that name.
One with the key of a stock problem takes its place, and the stock one still deals the numbers.
"""

import importlib
import re
import sys
from collections import Counter
from dataclasses import replace
from importlib.machinery import ModuleSpec
from pathlib import Path
from types import ModuleType

from inventory_course.assignments.released import dealt_file, read_releases
from inventory_course.checker.problem import Problem

__all__ = ["load", "module", "names"]

_BESIDE = "beside_the_notebook"
_COPY = re.compile(r"^from \.(from_\w+) import ", re.M)


def names() -> list[str]:
    """The assignments that come with the course."""
    folders = {path.parent.name for path in Path(__file__).parent.glob("*/__init__.py")}
    return sorted(folders - {"shared"})


def module(name: str) -> ModuleType:
    """The module of an assignment that comes with the course."""
    return importlib.import_module(f"{__package__}.{name}")


def copies_used(path: Path) -> list[Path]:
    """The copies of other assignments' problems that a composed file imports from beside it."""
    found = _COPY.findall(path.read_text(encoding="utf-8", errors="replace"))
    return [path.with_name(f"{stem}.py") for stem in dict.fromkeys(found)]


def _run(path: Path, name: str) -> ModuleType:
    # Not an import, which would leave a __pycache__ for nbgrader to hand out and to collect.
    for copy in copies_used(path):
        if not copy.is_file():
            raise ValueError(f"{path.name} needs the file {copy.name}. Put it in the same folder.")
        _run(copy, f"{_BESIDE}.{copy.stem}")
    own = sys.modules[name] = ModuleType(name)
    own.__file__, own.__spec__ = str(path), ModuleSpec(f"{_BESIDE}.{path.stem}", None)
    exec(compile(path.read_bytes(), path, "exec"), vars(own))
    return own


def own_problems(path: Path) -> list[Problem]:
    """The problems that an instructor's file lists."""
    own = _run(path, path.stem)
    if not hasattr(own, "PROBLEMS"):
        raise ValueError(f"{path.name} must end with a list of its problems: PROBLEMS = [...]")
    return list(own.PROBLEMS)


def _with_own(stock: list[Problem], own: list[Problem]) -> list[Problem]:
    problems = list(stock)
    places = {problem.key: place for place, problem in enumerate(stock)}
    for problem in own:
        if (place := places.pop(problem.key, None)) is None:
            problems.append(problem)
        else:
            problems[place] = replace(problem, dealt_by=stock[place])
    return problems


def _dealt_as_released(problems: list[Problem], path: Path) -> list[Problem]:
    dealers: dict[str, Problem] = {}
    for release in read_releases(path):
        released = release.problems(path.parent)
        for problem in problems:
            if key := release.key_of(problem, problems):
                dealers.setdefault(problem.key, released[key])
    return [replace(p, dealt_by=dealers[p.key]) if p.key in dealers else p for p in problems]


def load(name: str, folder: Path | None = None) -> list[Problem]:
    """The problems of an assignment, with any from the instructor's file in ``folder``.

    One that was mended after its release deals the numbers that it dealt then.
    """
    problems = list(module(name).PROBLEMS) if name in names() else []
    if folder is not None and (path := folder / f"{name}_problems.py").is_file():
        problems = _with_own(problems, own_problems(path))
    if not problems:
        raise ValueError(
            f"There is no assignment {name!r}. The course has {', '.join(names())}. If your "
            f"instructor wrote this one, put the file {name}_problems.py that came with it in the "
            "same folder as the notebook."
        )
    variables = Counter([name, *(problem.key for problem in problems)])
    variables.update(part.name for problem in problems for part in problem.parts)
    if twice := [variable for variable, count in variables.items() if count > 1]:
        raise ValueError(f"In {name}, each problem and part needs its own name: {twice} repeats.")
    return _dealt_as_released(problems, folder / dealt_file(name)) if folder else problems
