"""Runs a notebook in a real kernel, with the same outputs however busy the machine is."""

import os
import tempfile

import matplotlib.font_manager  # noqa: F401 - or the first kernel says that it builds a cache
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient

PATIENCE = 600  # seconds


def run(notebook, folder=None, **options):
    """Fill the notebook with its outputs, and return them in one list."""
    with tempfile.TemporaryDirectory() as scratch:
        # Kernels that start together can pick the same port.
        sockets = {} if os.name == "nt" else {"transport": "ipc", "ip": f"{scratch}/kernel"}
        client = NotebookClient(
            notebook,
            km=AsyncKernelManager(**sockets),
            timeout=PATIENCE,
            startup_timeout=PATIENCE,
            iopub_timeout=PATIENCE,
            coalesce_streams=True,  # Where a kernel splits printed text is a matter of timing.
            shutdown_kernel="immediate",
            **options,
        )
        client.execute(cwd=folder, cleanup_kc=True)
    return [output for cell in notebook.cells for output in cell.get("outputs", [])]
