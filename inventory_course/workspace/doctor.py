"""Look for the usual faults of an installation. Nothing is changed.

Packages are imported only inside the checks, since any of them may be the fault.
"""

import json
import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from importlib import metadata
from pathlib import Path

from inventory_course.messages import CourseError
from inventory_course.workspace.copying import find_workspace
from inventory_course.workspace.instructor import SECRET, is_instructors, require_plain_path

PYTHON = f'"{sys.executable}"' if " " in sys.executable else sys.executable
_WIDGETS = "@jupyter-widgets/jupyterlab-manager"
_MODULES = {
    "numpy": "numpy",
    "scipy.special": "scipy",
    "matplotlib.figure": "matplotlib",
    "pandas": "pandas",
    "ipywidgets": "ipywidgets",
    "ipykernel.kernelapp": "ipykernel",
}


@dataclass(frozen=True)
class Fault:
    """Something wrong, and what to do about it."""

    cause: str
    mend: str


def check_packages() -> Iterator[Fault]:
    """Every package is installed, and new enough."""
    for requirement in metadata.requires("inventorylib") or []:
        if not (match := re.fullmatch(r"([\w.-]+)>=([\d.]+)", requirement)):
            continue
        package, least = match.groups()
        mend = f'{PYTHON} -m pip install "{requirement}"'
        try:
            found = metadata.version(package)
        except metadata.PackageNotFoundError:
            yield Fault(f"{package} is missing.", mend)
            continue
        if _version_numbers(found) < _version_numbers(least):
            yield Fault(f"{package} is version {found}, and the course needs {least}.", mend)


def check_imports() -> Iterator[Fault]:
    """The packages that a lesson uses load."""
    for module, package in _MODULES.items():
        # A damaged compiled package can crash the process that loads it.
        result = _run([sys.executable, "-P", "-c", f"import {module}"])
        if result.returncode:
            cause = (result.stderr.strip() or "it crashes").splitlines()[-1]
            mend = f"{PYTHON} -m pip install --force-reinstall {package}"
            yield Fault(f"{package} does not load: {cause}", mend)


def check_kernel() -> Iterator[Fault]:
    """Notebooks run in this environment."""
    from jupyter_client.kernelspec import NoSuchKernel
    from jupyter_client.manager import KernelManager

    install = f"{PYTHON} -m ipykernel install --sys-prefix"
    manager = KernelManager(kernel_name="python3")
    try:
        spec = manager.kernel_spec
    except (NoSuchKernel, ValueError):
        yield Fault("Jupyter has no working kernel called python3.", install)
        return
    python = manager.format_kernel_cmd()[0]
    prefix = _run([python, "-c", "import sys; print(ascii(sys.prefix))"]).stdout.strip()
    if prefix != ascii(sys.prefix) and spec is not None:
        yield Fault(
            f"The python3 kernel is from another environment ({python}), so a notebook would not "
            "find the course.",
            "open the course with `inventory-course start`, which brings its own kernel. For plain "
            f"Jupyter or nbgrader, delete the folder {spec.resource_dir} and run: {install}",
        )


def check_commands() -> Iterator[Fault]:
    """The `jupyter` command is this environment's."""
    found = shutil.which("jupyter-lab")
    scripts = {Path(sysconfig.get_path("scripts", s)) for s in sysconfig.get_scheme_names()}
    if found and Path(found).parent.resolve() not in {path.resolve() for path in scripts}:
        yield Fault(
            f"Typing `jupyter lab` starts another installation ({found}), where the course and "
            "its widgets are missing.",
            f"open the course with: {PYTHON} -m inventory_course start",
        )


def check_widgets() -> Iterator[Fault]:
    """JupyterLab can show widgets."""
    from jupyter_core.paths import jupyter_path
    from jupyterlab_server.config import get_static_page_config

    manifests = [Path(p, _WIDGETS, "package.json") for p in jupyter_path("labextensions")]
    manifest = next(filter(Path.is_file, manifests), None)
    reinstall = f"{PYTHON} -m pip install --force-reinstall jupyterlab_widgets"
    if manifest is None:
        yield Fault("JupyterLab's widget extension is missing, so no slider shows.", reinstall)
    elif _version_numbers(json.loads(manifest.read_bytes())["version"]) < (5,):
        yield Fault(
            "JupyterLab's widget extension is too old, so no slider shows.",
            f"delete the folder {manifest.parent} and run: {reinstall}",
        )
    disabled = get_static_page_config(level="all").get("disabledExtensions", {})
    if _WIDGETS in disabled and (isinstance(disabled, list) or disabled[_WIDGETS]):
        yield Fault(
            "JupyterLab's widget extension is switched off, so no slider shows.",
            f"{PYTHON} -m jupyter labextension enable --level=user {_WIDGETS}",
        )


def check_workspace() -> Iterator[Fault]:
    """Your folder is in order."""
    folder = find_workspace() or Path("my-course").resolve()
    taken = {*sys.stdlib_module_names, "inventorylib", "inventory_course", *_MODULES.values()}
    for path in [*folder.glob("course/*.py"), *folder.glob("exercises/*/*.py")]:
        if path.stem in taken:
            yield Fault(f"{path} hides Python's own {path.stem} from notebooks.", "rename it.")
    if not is_instructors(folder):
        return
    from inventory_course.workspace.settings import load_config

    try:
        load_config(folder)
    except CourseError as error:
        yield Fault("nbgrader's settings do not load.", str(error))
    try:
        require_plain_path(folder)
    except CourseError as error:
        yield Fault("The folder's path will not do.", str(error))
    if not (folder / SECRET).is_file():
        yield Fault(
            f"{SECRET} is missing, so hidden inputs would differ from those used before.",
            "restore it from a backup, or get a new one: inventory-course init . --instructor",
        )


CHECKS = [
    check_packages,
    check_imports,
    check_kernel,
    check_commands,
    check_widgets,
    check_workspace,
]


def faults_of(check: Callable[[], Iterator[Fault]]) -> list[Fault]:
    """What a check finds. One that cannot run for want of a package says so."""
    try:
        return list(check())
    except ImportError as error:
        package = (error.name or "jupyterlab").partition(".")[0]
        return [Fault(f"This cannot be checked: {error}.", f"{PYTHON} -m pip install {package}")]


def _version_numbers(version: str) -> tuple[int, ...]:
    return tuple(int(part) for part in re.findall(r"\d+", version)[:3])


def _run(command: list[str]) -> subprocess.CompletedProcess[str]:
    try:
        return subprocess.run(command, capture_output=True, encoding="utf-8", errors="replace")
    except OSError as error:
        return subprocess.CompletedProcess(command, 1, "", str(error))
