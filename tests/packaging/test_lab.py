import json
import os
import re
import socket
import subprocess
import sys
import time
import urllib.error
import urllib.request

import pytest
from classroom.downloads import write_folder

KERNELS = "@jupyterlab/apputils-extension:kernels-settings"


def wait_for(port):
    """Jupyter prints its address a moment before it listens."""
    for _ in range(600):
        with socket.socket() as probe:
            if probe.connect_ex(("127.0.0.1", port)) == 0:
                return
        time.sleep(0.1)


@pytest.mark.slow
def test_start_serves_the_home_page_whatever_the_users_own_settings(tmp_path):
    kernel = {"argv": ["elsewhere"], "display_name": "Other", "language": "python"}
    theirs = write_folder(
        tmp_path / "theirs",
        {
            "jupyter_server_config.json": json.dumps({"IdentityProvider": {"token": ""}}),
            "kernels/python3/kernel.json": json.dumps(kernel),
        },
    )
    environment = os.environ | dict.fromkeys(
        ["JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_PATH", "JUPYTER_RUNTIME_DIR"],
        str(theirs),
    )
    threads = json.dumps({KERNELS: {"commsOverSubshells": "perCommTarget"}})  # As in 4.6.
    older = write_folder(tmp_path / "older", {"labconfig/default_setting_overrides.json": threads})
    environment["JUPYTER_CONFIG_PATH"] = str(older)
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    command = [
        sys.executable,
        "-m",
        "inventory_course",
        "start",
        "--no-browser",
        "--port",
        str(port),
    ]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "stdin": subprocess.DEVNULL}
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with subprocess.Popen(command, cwd=tmp_path, env=environment, **pipes) as server:
        try:
            pattern = re.compile(r"(http://127\.0\.0\.1:\d+)(/\S*)(\?token=\w+)")
            lines = (line.decode(errors="replace") for line in server.stdout)
            base, path, token = next(filter(None, map(pattern.search, lines))).groups()
            assert path == "/lab/tree/course/home.ipynb"
            wait_for(int(base.rpartition(":")[2]))
            with pytest.raises(urllib.error.HTTPError, match="403") as refused:
                direct.open(f"{base}/api/contents")
            refused.value.close()
            with direct.open(f"{base}/api/kernelspecs{token}") as reply:
                spec = json.load(reply)["kernelspecs"]["python3"]["spec"]
            assert spec["argv"][0] == sys.executable
            with direct.open(f"{base}/lab/api/settings/{KERNELS}{token}") as reply:
                settings = json.load(reply)["schema"]["properties"]
            assert settings["commsOverSubshells"]["default"] == "disabled"
            tracker = "@jupyterlab/notebook-extension:tracker"
            with direct.open(f"{base}/lab/api/settings/{tracker}{token}") as reply:
                settings = json.load(reply)["schema"]["properties"]
            assert settings["enableKernelInitNotification"]["default"] is True
        finally:
            server.kill()
