"""The nbgrader settings of a course, which ``nbgrader_config.py`` takes from here."""

import os
import shutil
import sysconfig
from collections.abc import Sequence
from pathlib import Path

from jupyter_core.paths import jupyter_config_path
from traitlets.config import Config, PyFileConfigLoader

from inventory_course.messages import CourseError
from inventory_course.workspace.instructor import CONFIG, assignment_seed
from inventory_course.workspace.materials import AUTHORING

__all__ = ["configure"]


def configure(c: Config, root: str | Path) -> None:
    """Set nbgrader up for the course in the folder ``root``."""
    _find_alembic()
    folder = Path(root).resolve()
    c.CourseDirectory.root = str(folder)
    c.CourseDirectory.source_directory = "solutions"
    c.CourseDirectory.release_directory = "exercises"
    c.CourseDirectory.ignore = [".ipynb_checkpoints", ".DS_Store", "*.pyc", "feedback", *AUTHORING]
    # Answer cells already hold `name = ...`. nbgrader's own stub raises, and would stop "Run All".
    c.ClearSolutions.code_stub = {"python": ""}

    def seed_hidden_inputs(notebooks: Sequence[str], **_: object) -> None:
        assignment = Path(notebooks[0]).parent.name
        os.environ["INVENTORY_COURSE_SEED"] = assignment_seed(folder, assignment)

    c.Autograde.pre_convert_hook = seed_hidden_inputs


def _find_alembic() -> None:
    """nbgrader runs ``alembic`` by name to make a gradebook, and our scripts may be off PATH."""
    if shutil.which("alembic") is None:
        schemes = (sysconfig.get_default_scheme(), sysconfig.get_preferred_scheme("user"))
        scripts = [sysconfig.get_path("scripts", scheme) for scheme in schemes]
        os.environ["PATH"] = os.pathsep.join([*os.get_exec_path(), *scripts])


def load_config(root: Path) -> Config:
    """The settings as nbgrader finds them: the system's, the user's, and last the folder's."""
    _find_alembic()
    config = Config()
    for folder in (*map(Path, reversed(jupyter_config_path())), root):
        if (folder / CONFIG).is_file():
            try:
                config.merge(PyFileConfigLoader(CONFIG, str(folder)).load_config())
            except Exception as error:
                anew = ", or delete it and get a new one with: inventory-course init . --instructor"
                raise CourseError(
                    f"{folder / CONFIG} does not run: {type(error).__name__}: {error}. "
                    f"Mend it{anew if folder == root else '.'}"
                ) from error
    if not (root / CONFIG).is_file():
        configure(config, root)
    return config
