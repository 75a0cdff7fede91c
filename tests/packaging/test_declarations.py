import ast
import re
import sys
import tomllib
from importlib.metadata import packages_distributions
from pathlib import Path

import yaml

ROOT = Path(__file__).resolve().parents[2]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
EXTRAS = [line for extra in PROJECT["optional-dependencies"].values() for line in extra]


def imported_by(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name.partition(".")[0] for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and node.level == 0:
            yield node.module.partition(".")[0]


def test_environment_yml_is_in_step():
    conda = yaml.safe_load((ROOT / "environment.yml").read_text(encoding="utf-8"))["dependencies"]
    python = f"python{PROJECT['requires-python']}"
    first, *from_conda, pip, pip_section = conda
    *from_pip, project = pip_section["pip"]
    assert (first, pip, project) == (python, "pip", "--editable .")
    assert sorted(from_conda + from_pip) == sorted(PROJECT["dependencies"])


def test_every_dependency_has_a_lower_bound():
    lines = PROJECT["dependencies"] + EXTRAS
    assert [line for line in lines if ">=" not in line] == []


def test_every_package_that_the_library_imports_is_declared():
    def plain(name):
        return re.match(r"[\w.-]+", name)[0].lower().replace("_", "-")

    declared = set(map(plain, PROJECT["dependencies"]))
    providers = packages_distributions()
    modules = {name for path in ROOT.glob("inventory*/**/*.py") for name in imported_by(path)}
    assert {"numpy", "nbgrader"} <= modules
    modules -= {"inventorylib", "inventory_course", *sys.stdlib_module_names}
    assert {m for m in modules if declared.isdisjoint(map(plain, providers.get(m, [m])))} == set()


def test_start_py_needs_only_an_old_pythons_standard_library():
    assert set(imported_by(ROOT / "start.py")) <= sys.stdlib_module_names
    assert ast.parse((ROOT / "start.py").read_text(encoding="utf-8"), feature_version=(3, 6))
    assert f"OLDEST = (3, {PROJECT['requires-python'][4:]})" in (ROOT / "start.py").read_text(
        "utf-8"
    )
