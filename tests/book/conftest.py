import os
import subprocess
import sys

import pytest
from filelock import FileLock


@pytest.fixture(scope="session")
def built(tmp_path_factory):
    """The folder of the whole book, and what the command printed. The workers share one build."""
    shared = tmp_path_factory.getbasetemp()
    shared = shared.parent if "PYTEST_XDIST_WORKER" in os.environ else shared
    site, log = shared / "our book é", shared / "book.log"
    with FileLock(shared / "book.lock"):
        if not log.exists():
            command = [sys.executable, "-X", "utf8", "-m", "inventory_course", "book", str(site)]
            with log.open("wb") as file:
                subprocess.run(command, stdout=file, stderr=file, cwd=shared, check=False)
    printed = log.read_text(encoding="utf-8")
    assert (site / "index.html").is_file(), printed
    return site, printed


@pytest.fixture(scope="session")
def site(built):
    return built[0]
