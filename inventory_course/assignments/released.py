"""Problems as they were first released, which go on dealing after they have been mended."""

import hashlib
import importlib
import json
import re
import sys
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from pathlib import Path
from types import ModuleType

from inventory_course.checker.problem import Problem

FORMAT = 1


def dealt_file(name: str) -> str:
    """The file beside a notebook that holds the releases which have been mended since."""
    return f"{name}_dealt.json"


@dataclass(frozen=True)
class Release:
    """The code of some problems, as it was when students first got them."""

    main: str
    """The module that lists them: ``ps2``, or ``quiz1_problems``."""
    parts: dict[str, list[str]]
    """The names of each problem's parts, by its key."""
    sources: dict[str, str]
    """Each module's code, by its name."""

    def key_of(self, problem: Problem, present: Sequence[Problem]) -> str | None:
        """The key under which a problem was released here. A renamed one is known by its parts."""
        if problem.key in self.parts:
            return problem.key
        keys = {other.key for other in present}
        gone = (key for key, parts in self.parts.items() if parts and key not in keys)
        names = {part.name for part in problem.parts}
        return next((key for key in gone if names.issuperset(self.parts[key])), None)

    def problems(self, folder: Path) -> dict[str, Problem]:
        """The problems by key, from running the code as if it lay in ``folder``."""
        digest = hashlib.sha256(json.dumps(self.sources, sort_keys=True).encode()).hexdigest()
        package = f"released_{digest[:16]}"
        if package not in sys.modules:
            sys.meta_path.append(_Importer(package, self.sources, folder.resolve()))
        main = importlib.import_module(f"{package}.{self.main}")
        return {problem.key: problem for problem in main.PROBLEMS}


class _Importer(MetaPathFinder, Loader):
    """Offers a release's modules as a package of their own, beside those of today."""

    def __init__(self, package: str, sources: dict[str, str], folder: Path) -> None:
        own = re.compile(
            rf"\b{re.escape(__package__)}\.(?=({'|'.join(map(re.escape, sources))})\b)"
        )
        moved = {f"{package}.{name}": own.sub(f"{package}.", s) for name, s in sources.items()}
        self.sources, self.folder = {package: "", **moved}, folder

    def find_spec(self, name: str, path: object, target: object = None) -> ModuleSpec | None:
        if name not in self.sources:
            return None
        is_package = any(other.startswith(f"{name}.") for other in self.sources)
        return ModuleSpec(name, self, is_package=is_package)

    def exec_module(self, module: ModuleType) -> None:
        name = module.__name__.rpartition(".")[2]
        module.__file__ = str(self.folder / f"{name}.py")
        exec(compile(self.sources[module.__name__], f"<{name}, as released>", "exec"), vars(module))


def read_releases(path: Path) -> list[Release]:
    """The releases in a file, oldest first. A missing file has none."""
    if not path.is_file():
        return []
    try:
        stored = json.loads(path.read_bytes())
        if stored["format"] <= FORMAT:
            return [Release(r["main"], r["parts"], r["sources"]) for r in stored["releases"]]
    except (ValueError, KeyError, TypeError):
        raise ValueError(
            f"{path} is damaged. It keeps each student's numbers, so put back a good copy."
        ) from None
    raise ValueError(f"{path} comes from a newer release of the course. Upgrade this one.")


def encoded(releases: Sequence[Release]) -> bytes:
    """The content of a file that holds these releases."""
    return json.dumps(
        {"format": FORMAT, "releases": list(map(asdict, releases))}, indent=1
    ).encode()
