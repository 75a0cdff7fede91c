"""A kernel that cannot start is tried again, and then explained."""

import os

import pytest
from nbformat.v4 import new_code_cell, new_notebook

from inventory_course.messages import CourseError
from inventory_course.workspace.running import run_notebook


def dying(folder, times):
    """An environment in which Python ends at once, the first few times that it is started."""
    (folder / "sitecustomize.py").write_text(
        "import os\n"
        "with open('starts', 'a') as file:\n"
        "    file.write('x')\n"
        f"if os.path.getsize('starts') <= {times}:\n"
        "    os._exit(1)\n"
    )
    paths = os.pathsep.join([str(folder), os.environ["PYTHONPATH"]])
    return {**os.environ, "PYTHONPATH": paths}


@pytest.mark.slow
def test_a_kernel_that_dies_as_it_starts_is_started_again(tmp_path):
    asks = "import ipykernel; ipykernel.get_connection_info(unpack=True)['transport']"
    notebook = new_notebook(cells=[new_code_cell(asks)])
    run_notebook(notebook, tmp_path, dying(tmp_path, 1), startup_timeout=600)
    transport = notebook.cells[0].outputs[0].data["text/plain"]
    assert transport == repr("tcp" if os.name == "nt" else "ipc")


@pytest.mark.slow
def test_one_that_never_starts_is_explained(tmp_path):
    with pytest.raises(CourseError, match="did not start.*doctor"):
        run_notebook(new_notebook(), tmp_path, dying(tmp_path, 99), startup_timeout=600)
