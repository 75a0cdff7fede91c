"""Read by each JupyterLab and nbgrader that a test starts: kernels can pick the same port."""

import os
import sys
import tempfile

c = get_config()  # noqa: F821 - Jupyter provides it
if os.name != "nt":
    c.KernelManager.transport = "ipc"
    if "nbgrader" in sys.argv[0]:  # Its kernels run one at a time, and in another folder.
        c.KernelManager.ip = os.path.join(tempfile.gettempdir(), f"kernel-{os.getpid()}")
