"""Each archive here holds what one release stored. tools/record_release.py makes them.

Never make one again, or change what is expected of it: it stands for users' files.
"""

import json
import shutil
import tarfile
from pathlib import Path

import pytest

ARCHIVES = sorted(Path(__file__).parent.glob("format-*.tar.xz"))
assert ARCHIVES


@pytest.fixture(scope="session", params=ARCHIVES, ids=lambda path: path.name.partition(".")[0])
def release(request, tmp_path_factory):
    """The folder of an unpacked archive, which is only read."""
    folder = tmp_path_factory.mktemp("release")
    with tarfile.open(request.param) as archive:
        for entry in filter(tarfile.TarInfo.isfile, archive):
            (folder / entry.name).parent.mkdir(parents=True, exist_ok=True)
            (folder / entry.name).write_bytes(archive.extractfile(entry).read())
    return folder


@pytest.fixture(scope="session")
def facts(release):
    """What that release exported, dealt and said."""
    return json.loads((release / "facts.json").read_bytes())


@pytest.fixture
def instructor(release, tmp_path, monkeypatch):
    """A copy of its instructor's folder, as the working directory."""
    monkeypatch.chdir(shutil.copytree(release / "class", tmp_path / "class"))
    return tmp_path / "class"


@pytest.fixture
def student(release, tmp_path, monkeypatch):
    """A copy of its student's folder, with ``course`` as the working directory."""
    monkeypatch.chdir(shutil.copytree(release / "student", tmp_path / "student") / "course")
    return tmp_path / "student"
