"""The ordinary path: one Jupyter kernel for each submission."""

import shutil
import subprocess
import sys
import threading
import time
from pathlib import Path
from typing import Any

import matplotlib
import psutil
import zmq
from jupyter_client.connect import write_connection_file
from jupyter_client.kernelspec import get_kernel_spec
from jupyter_client.launcher import launch_kernel
from jupyter_client.session import Session as Messages

from inventory_course.grading.sandbox.outputs import Output, Outputs, error
from inventory_course.grading.sandbox.permissions import Sandbox
from inventory_course.grading.sandbox.session import STARTING_SECONDS, TICK, Lost, Session

_PYTHON = [sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}"]
_PYTHON += ["--HistoryManager.enabled=False", "--InteractiveShell.xmode=Plain"]
_ADJUST = (
    f"__import__('importlib').import_module('{__package__}.ipython_changes').adjust(get_ipython())"
)


class KernelSession(Session):
    """A kernel of this Python, or with ``name`` the installed kernel of that name."""

    def __init__(
        self, sandbox: Sandbox, stop: threading.Event, name: str | None, confined: bool
    ) -> None:
        super().__init__(sandbox.limits, stop)
        self._sandbox, self._name, self._confined = sandbox, name, confined
        self._kernel: Any = None
        self._messages = Messages()
        self._context = zmq.Context()
        self._shell = self._context.socket(zmq.DEALER)
        self._iopub = self._context.socket(zmq.SUB)
        self._iopub.subscribe(b"")
        self._request = ""
        self._outputs = Outputs(0)

    def start(self, home: Path, folder: Path) -> None:
        self._launch(home, folder)
        deadline = time.monotonic() + STARTING_SECONDS
        while not self._iopub.poll(200):  # a subscriber misses all until it has joined
            self._messages.send(self._shell, "kernel_info_request")
            self.watch()
            if time.monotonic() > deadline:
                raise Lost("did not start")
        if self._name is None:
            self.run(_ADJUST, STARTING_SECONDS, 0)

    def _launch(self, home: Path, folder: Path) -> None:
        by_port = sys.platform == "win32"
        file, info = write_connection_file(
            str(home / "kernel.json"),
            ip="127.0.0.1" if by_port else str(home / "k"),
            transport="tcp" if by_port else "ipc",
            key=self._messages.key,
        )
        for fonts in Path(matplotlib.get_cachedir()).glob("fontlist*.json"):
            shutil.copyfile(fonts, home / fonts.name)  # which takes seconds to make anew
        command = get_kernel_spec(self._name).argv if self._name else _PYTHON
        self._kernel = launch_kernel(
            (self._sandbox.wrapper(home) if self._confined else [])
            + [word.replace("{connection_file}", file) for word in command],
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            env=self._sandbox.environment(home),
            cwd=str(folder),
        )
        self.process = psutil.Process(self._kernel.pid)
        address = f"{info['transport']}://{info['ip']}{':' if by_port else '-'}"
        self._shell.connect(f"{address}{info['shell_port']}")
        self._iopub.connect(f"{address}{info['iopub_port']}")

    def send(self, source: str, room: int, plain: bool) -> None:
        content = {"code": source, "silent": False, "allow_stdin": False, "stop_on_error": False}
        request = self._messages.msg("execute_request", content | {"store_history": not plain})
        self._request, self._outputs = request["header"]["msg_id"], Outputs(room)
        self._messages.send(self._shell, request)

    def receive(self) -> list[Output] | None:
        if (message := self._next(self._iopub, TICK)) is None:
            return None
        kind, content = message["msg_type"], message["content"]
        if kind == "stream":
            self._outputs.write(content["name"], content["text"])
        elif kind in ("display_data", "execute_result"):
            content.pop("transient", None)
            self._outputs.add({"output_type": kind, **content})
        elif kind == "error":
            self._outputs.add(error(content["ename"], content["evalue"], content["traceback"]))
        elif kind == "clear_output":
            self._outputs.clear()
        elif kind == "status" and content["execution_state"] == "idle":
            self._read_reply()
            return self._outputs.finish()
        return None

    def _read_reply(self) -> None:
        """Some errors, such as an unknown magic, are reported in the reply alone."""
        while self._shell.poll(1000):
            if reply := self._next(self._shell, 0):
                content = reply["content"]
                shown = any(item["output_type"] == "error" for item in self._outputs.items)
                if content["status"] == "error" and not shown:
                    self._outputs.add(error(content["ename"], content["evalue"]))
                return

    def _next(self, channel: Any, seconds: float) -> dict[str, Any] | None:
        """The next message on a channel, if one comes and it is about the running cell."""
        if channel.poll(1000 * seconds):
            _, message = self._messages.recv(channel)
            if message and message["parent_header"].get("msg_id") == self._request:
                return message
        return None

    def interrupt(self) -> None:
        if sys.platform == "win32":
            from jupyter_client.win_interrupt import send_interrupt

            send_interrupt(self._kernel.win32_interrupt_event)
        else:
            super().interrupt()

    def close(self) -> None:
        self.kill()
        if self._kernel:
            self._kernel.wait()
        self._context.destroy(linger=0)
