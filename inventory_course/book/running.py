"""Run the notebooks that the book shows."""

import os
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path

import nbformat
from nbclient.exceptions import CellExecutionError, CellTimeoutError, DeadKernelError
from tqdm import tqdm

from inventory_course.messages import CourseError
from inventory_course.workspace.running import run_notebook

MOST_KERNELS = 4
SECONDS_A_CELL = 900


def run_all(paths: list[Path]) -> None:
    """Fill each of these files with its outputs, several at a time."""
    pool = ThreadPoolExecutor(min(MOST_KERNELS, os.cpu_count() or 1))
    try:
        jobs = as_completed([pool.submit(_run, path) for path in paths])
        for job in tqdm(jobs, "Running the notebooks", len(paths), unit="notebook"):
            job.result()
    finally:
        pool.shutdown(cancel_futures=True)


def _run(path: Path) -> None:
    notebook = nbformat.read(path, as_version=4)
    environment = {**os.environ, "INVENTORY_EXPLORERS": "still", "OPENBLAS_NUM_THREADS": "1"}
    try:
        run_notebook(
            notebook,
            path.parent,
            environment,
            timeout=SECONDS_A_CELL,
            startup_timeout=SECONDS_A_CELL,
            record_timing=False,
            store_widget_state=False,
            extra_arguments=["--HistoryManager.enabled=False", "--log-level=ERROR"],
        )
    except (CellExecutionError, CellTimeoutError, DeadKernelError) as error:
        cause = f"{error.ename}: {error.evalue}" if isinstance(error, CellExecutionError) else error
        raise CourseError(
            f"{path.name} did not run to its end, so no book was written.\n{cause}\n"
            "To check the installation: inventory-course doctor"
        ) from error
    nbformat.write(notebook, path)
