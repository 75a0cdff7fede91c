"""Find every picture and explorer of the course, for the tests and the benchmark."""

import importlib
import inspect
import pkgutil
from collections.abc import Callable
from typing import Any

from inventory_course import apps, lessons


def catalogue(kind: type) -> dict[str, Callable[[], Any]]:
    """The functions that make a ``kind`` and need no arguments, by ``folder.function``."""
    found = {}
    for package in (lessons, apps):
        for entry in pkgutil.walk_packages(package.__path__, f"{package.__name__}."):
            for name, make in vars(importlib.import_module(entry.name)).items():
                is_wanted = inspect.isfunction(make) and getattr(make, "makes", None) is kind
                if is_wanted and make.__module__ == entry.name and _needs_no_arguments(make):
                    found[f"{entry.name.split('.')[2]}.{name}"] = make
    return found


def _needs_no_arguments(function: Callable[..., Any]) -> bool:
    try:
        inspect.signature(function).bind()
    except TypeError:
        return False
    return True
