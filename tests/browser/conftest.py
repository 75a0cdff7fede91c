import pytest


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("my course é")


@pytest.fixture(scope="module")
def lab(folder):
    """JupyterLab on ``folder``. It lasts one module, since Playwright holds the event loop."""
    pytest.importorskip("playwright", reason="Playwright is not installed: pip install playwright")
    from tools.lab import NoBrowser, chromium, jupyterlab

    try:
        with chromium() as browser, jupyterlab(browser, folder) as lab:
            yield lab
    except NoBrowser as error:
        pytest.skip(str(error))
