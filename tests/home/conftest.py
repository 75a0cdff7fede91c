import pytest

from inventory_course.workspace.copying import init_workspace


@pytest.fixture
def workspace(tmp_path, monkeypatch):
    """A learner's folder, seen from a notebook in its ``course/``."""
    root = tmp_path.resolve() / "my course é"
    init_workspace(root)
    monkeypatch.chdir(root / "course")
    return root
