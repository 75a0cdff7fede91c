"""The problem bank: one folder for each assignment, found by listing this package.

Each defines ``PROBLEMS`` and ``LESSONS``. An instructor's own problems are in a file
``NAME_problems.py`` beside the notebook, and come after any that the bank has under that name.
One with the key of a stock problem takes its place, and the stock one still deals the numbers.
"""

import importlib
import sys
from collections import Counter
from dataclasses import replace
from pathlib import Path
from types import ModuleType

from inventory_course.assignments.released import dealt_file, read_releases
from inventory_course.checker.problem import Problem

__all__ = ["load", "module", "names"]


def names() -> list[str]:
    """The assignments that come with the course."""
    folders = {path.parent.name for path in Path(__file__).parent.glob("*/__init__.py")}
    return sorted(folders - {"shared"})


def module(name: str) -> ModuleType:
    """The module of an assignment that comes with the course."""
    return importlib.import_module(f"{__package__}.{name}")


def _own_problems(path: Path) -> list[Problem]:
    # Not an import, which would leave a __pycache__ for nbgrader to hand out and to collect.
    own = sys.modules[path.stem] = ModuleType(path.stem)
    own.__file__ = str(path)
    exec(compile(path.read_bytes(), path, "exec"), vars(own))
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
        problems = _with_own(problems, _own_problems(path))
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
