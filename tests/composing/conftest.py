import pytest

from inventory_course.cli import main
from inventory_course.workspace.instructor import CONFIG
from inventory_course.workspace.materials import template


@pytest.fixture
def root(tmp_path, monkeypatch):
    """An instructor's folder, as the working directory. The course's own solutions stand in."""
    (tmp_path / "class/solutions").mkdir(parents=True)
    (tmp_path / "class" / CONFIG).write_bytes(template(CONFIG))
    monkeypatch.chdir(tmp_path / "class")
    return tmp_path / "class"


@pytest.fixture
def compose(root, capsys):
    """Run the command, and return what it said."""

    def run(line, code=0):
        assert main(["compose", *line.split()]) == code, capsys.readouterr()
        said = capsys.readouterr()
        return said.err if code else said.out

    return run
