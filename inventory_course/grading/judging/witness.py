"""What the student's process is asked to do. The student may have changed any of it, to no gain."""

import base64
import pickle
import random
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from IPython import get_ipython

from inventory_course.checker.student_code import UsedLibrary, is_unwritten, library_banned, quietly
from inventory_course.checker.time_limit import time_limit
from inventory_course.grading.judging.plain import encode

_kept: list[Any] = []


def _keep(value: Any) -> int:
    _kept.append(value)
    return len(_kept) - 1


def _outcome(work: Callable[[], Any], *, silent: bool = False) -> dict[str, Any]:
    try:
        with quietly(silent=silent):
            result = work()
            return {"value": encode(... if is_unwritten(result) else result, _keep)}
    except UsedLibrary as error:
        return {"used": error.name}
    except (Exception, SystemExit) as error:
        details = [item for item in error.args if isinstance(item, str | int | float | np.number)]
        facts = {"text": str(error)[:2000], "details": encode(details, _keep)}
        return {"raised": type(error).__name__, **facts}


def _from_judge(packed: str) -> Any:
    return pickle.loads(base64.b64decode(packed))


def value_of(expression: str) -> dict[str, Any]:
    """The value of an expression in the notebook."""
    return _outcome(lambda: eval(expression, get_ipython().user_ns))


def attribute(number: int, name: str) -> dict[str, Any]:
    """An attribute of an object that stayed here."""
    return _outcome(lambda: getattr(_kept[number], name))


def call(number: int, inputs: str, library: bool | Sequence[str]) -> dict[str, Any]:
    """What a function that stayed here makes of these inputs."""

    def work() -> Any:
        args, kwargs = _from_judge(inputs)
        with time_limit(), library_banned(library):
            return _kept[number](*args, **kwargs)

    return _outcome(work, silent=True)


def take_deal(variable: str, numbers: dict[str, str], points: dict[str, float]) -> dict[str, Any]:
    """Give the notebook's assignment the numbers and the points that it is judged on."""
    deal = get_ipython().user_ns[variable]._deal
    deal.set_points(points)
    for key, packed in numbers.items():
        deal.set_numbers(key, _from_judge(packed))
    return {}


def fix_chance(seed: int) -> dict[str, Any]:
    """Make draws that are given no seed come out the same on every run."""
    source, seeding = random.Random(seed), random.Random.seed

    def seed_surely(self: random.Random, a: Any = None, version: int = 2) -> None:
        seeding(self, source.getrandbits(128) if a is None else a, version)

    random.Random.seed = seed_surely  # type: ignore[method-assign]
    random.seed = seed_surely.__get__(random.seed.__self__)  # type: ignore[attr-defined]
    np.random.bit_generator.randbits = source.getrandbits  # type: ignore[attr-defined]
    random.seed()
    np.random.seed()
    return {}
