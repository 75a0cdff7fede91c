"""Running one's own notebook, unconfined, in a kernel of this Python."""

import logging
from typing import Any

from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbformat import NotebookNode


def notebook_client(notebook: NotebookNode, **options: Any) -> NotebookClient:
    """A quiet client. Call its ``execute`` with ``cleanup_kc=True``, or the kernel lives on."""
    log = logging.Logger("notebook", logging.CRITICAL)
    # With no folders to search, the kernel is this Python, whatever else the user has installed.
    manager = AsyncKernelManager(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]), log=log)
    return NotebookClient(notebook, km=manager, log=log, shutdown_kernel="immediate", **options)
