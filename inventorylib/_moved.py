"""Forwards the names that earlier releases had in ``inventorylib`` to ``inventory_course``.

Notebooks that were handed out, and each instructor's ``nbgrader_config.py``, use these names, so
none may be removed. Nothing is loaded until it is used.
"""

import importlib
import importlib.util
import sys
from functools import partial
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

MODULES = {
    "__main__": "__main__",
    "classroom": "workspace",
    "classroom.cli": "cli",
    "data.outline": "outline",
    "data.readers": "planning.readers",
    "data.real_demand": "datasets",
    "explore": "widgets",
    "explore.capstone": "lessons.capstone.figures",
    "explore.describing_demand": "lessons.describing_demand.figures",
    "explore.eoq": "lessons.eoq.figures",
    "explore.from_data": "lessons.newsvendor_from_data.figures",
    "explore.games": "lessons.games",
    "explore.kit": "widgets",
    "explore.limits": "lessons.when_formulas_break.figures",
    "explore.many_items": "lessons.many_items.figures",
    "explore.newsvendor": "lessons.newsvendor.figures",
    "explore.periodic_review": "lessons.periodic_review.figures",
    "explore.planner": "apps.planner",
    "explore.qr_policy": "lessons.qr_policy.figures",
    "explore.safety_stock": "lessons.safety_stock.figures",
    "explore.service_levels": "lessons.service_levels.figures",
    "explore.start_here": "lessons.start_here.figures",
    "explore.stockout_costs": "lessons.pricing_a_stockout.figures",
    "explore.tables": "lessons.reference.tables",
    "planning": "planning",
    "problems": "checker",
    "problems.__main__": "__main__",
    "problems.assignment": "assignments.assignment",
    "problems.bank": "assignments",
    "problems.notebooks": "assignments.notebooks",
    "problems.practice": "apps.practice",
    "problems.quick": "lessons.quick_checks",
}
"""Each old module, and the one that it now is. The modules within it move with it."""

SPLIT = {
    "classroom": [],
    "explore": ["widgets"],
    "problems": ["checker", "assignments", "lessons", "apps.practice"],
    "problems.bank": ["assignments.bank"],
}
"""The old packages that no one module has replaced. Each gathers what these export."""

READERS = ["ReadError", "read_demand", "read_items"]


def attribute(package: str, name: str) -> Any:
    """What ``package.name`` used to be: a reader of files, or a module."""
    if package == "inventorylib" and name in READERS:
        return getattr(importlib.import_module("inventory_course.planning"), name)
    if not name.startswith("_") and Forwarder().find_spec(f"{package}.{name}"):
        return importlib.import_module(f"{package}.{name}")
    raise AttributeError(f"module {package!r} has no attribute {name!r}")


def _new_name(name: str) -> str | None:
    """What the module ``name`` is called now, or None if it has not moved."""
    for old in sorted(MODULES, key=len, reverse=True):
        prefix = f"inventorylib.{old}"
        if name == prefix or name.startswith(f"{prefix}."):
            return f"inventory_course.{MODULES[old]}{name.removeprefix(prefix)}"
    return None


def _gather(package: ModuleType, homes: list[str]) -> None:
    names: dict[str, Any] = {}
    for home in homes:
        module = importlib.import_module(f"inventory_course.{home}")
        names |= {name: getattr(module, name) for name in module.__all__}
    vars(package).update(names, __all__=list(names))
    vars(package).update(__getattr__=partial(attribute, package.__name__))


class Forwarder:
    """The finder and loader that Python's ``import`` asks for an old name."""

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        new_name = _new_name(name)
        new = importlib.util.find_spec(new_name) if new_name else None
        if new is None:
            return None
        is_package = new.submodule_search_locations is not None
        loader: Any = self
        return ModuleSpec(name, loader, origin=new.origin, loader_state=new, is_package=is_package)

    def create_module(self, spec: ModuleSpec) -> None:
        """Python makes the usual empty module."""

    def exec_module(self, module: Any) -> None:
        old = module.__name__.removeprefix("inventorylib.")
        if old in SPLIT:
            _gather(module, SPLIT[old])
        else:
            new = module.__spec__.loader_state
            sys.modules[module.__name__] = importlib.import_module(new.name)

    def get_code(self, name: str) -> Any:
        """The code that ``python -m`` runs."""
        new: Any = importlib.util.find_spec(str(_new_name(name)))
        return new.loader.get_code(new.name)


# First, since an upgrade can leave old folders behind that would pass for the packages.
sys.meta_path.insert(0, Forwarder())
