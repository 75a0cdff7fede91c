import os

import pytest
from hypothesis import settings

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

settings.register_profile("course", derandomize=True, max_examples=60, deadline=None, database=None)
settings.load_profile("course")


def pytest_addoption(parser):
    parser.addoption("--thorough", action="store_true", help="add the exhaustive sweeps")


def pytest_collection_modifyitems(config, items):
    if not config.getoption("--thorough"):
        sweeps = [item for item in items if item.get_closest_marker("thorough")]
        config.hook.pytest_deselected(items=sweeps)
        items[:] = [item for item in items if not item.get_closest_marker("thorough")]


@pytest.fixture(scope="module")
def browser():
    """Headless Chromium. It lasts one module, since Playwright holds the event loop."""
    pytest.importorskip("playwright", reason="Playwright is not installed: pip install playwright")
    from tools.lab import NoBrowser, chromium

    try:
        with chromium() as browser:
            yield browser
    except NoBrowser as error:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(str(error))
