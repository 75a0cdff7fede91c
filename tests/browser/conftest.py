import pytest


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("my course é")


@pytest.fixture(scope="module")
def lab(browser, folder):
    """JupyterLab on ``folder``."""
    from tools.lab import jupyterlab

    with jupyterlab(browser, folder) as lab:
        yield lab
