"""The fast path: sessions forked from a server that has the libraries loaded."""

import contextlib
import json
import select
import socket
import subprocess
import sys
import threading
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import psutil

from inventory_course.grading.sandbox.limits import MEGABYTE
from inventory_course.grading.sandbox.outputs import Output
from inventory_course.grading.sandbox.permissions import Sandbox, common_environment
from inventory_course.grading.sandbox.session import CRASHED, STARTING_SECONDS, TICK, Lost, Session


class ForkServer:
    """The grader's end of ``server.py``. It loads libraries while it waits for ``prepare``."""

    def __init__(self) -> None:
        self.control, theirs = socket.socketpair(type=socket.SOCK_SEQPACKET)
        # Matplotlib's list of fonts, which takes seconds to make, is kept under the real home.
        own = {"HOME": str(Path.home())}
        with theirs:
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-m", f"{__package__}.server", str(theirs.fileno())],
                cwd="/",
                env=common_environment() | own,
                pass_fds=[theirs.fileno()],
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                start_new_session=True,
            )

    @classmethod
    def where_possible(cls, *, kernels: bool) -> "ForkServer | None":
        """Forking is unsafe beside macOS's system libraries, and Windows has no fork."""
        return cls() if sys.platform == "linux" and not kernels else None

    def prepare(self, scratch: Path, assignment: str, modules: Sequence[str]) -> None:
        """Give it its folder, and say what else is worth loading."""
        with contextlib.suppress(OSError):  # If it is gone, the first session will hear.
            self.control.send(json.dumps([str(scratch), assignment, modules]).encode())

    def close(self) -> None:
        """End the server, and with it any copy that is left."""
        self._process.kill()
        self._process.wait()
        self.control.close()


class ForkedSession(Session):
    """A copy of the server, spoken to in lines of JSON."""

    def __init__(self, server: ForkServer, sandbox: Sandbox, stop: threading.Event) -> None:
        super().__init__(sandbox.limits, stop)
        self._server, self._sandbox = server, sandbox
        self._received = bytearray()
        self._channel, theirs = socket.socketpair()
        self._channel.settimeout(STARTING_SECONDS)
        with theirs, contextlib.suppress(OSError):  # if the server is gone, start() will hear
            socket.send_fds(server.control, [b"fork"], [theirs.fileno()])

    def start(self, home: Path, folder: Path) -> None:
        if not isinstance(pid := self.wait(STARTING_SECONDS), int):
            raise Lost("did not start")
        self.process = psutil.Process(pid)
        self._tell(
            folder=str(folder),
            environment=self._sandbox.environment(home),
            rules=self._sandbox.linux_rules(home),
        )
        if self.wait(STARTING_SECONDS) is None:
            raise Lost("did not start")

    def send(self, source: str, room: int, plain: bool) -> None:
        self._tell(source=source, room=room, plain=plain)

    def receive(self) -> Any:
        if not select.select([self._channel], [], [], TICK)[0]:
            return None
        try:
            chunk = self._channel.recv(MEGABYTE // 8)
            self._received += chunk
            if not chunk or len(self._received) > 2 * self.limits.output + MEGABYTE:
                raise Lost(CRASHED)
            if not chunk.endswith(b"\n"):
                return None
            message: list[Output] | int = json.loads(self._received)
        except (OSError, ValueError):
            raise Lost(CRASHED) from None
        self._received.clear()
        return message

    def close(self) -> None:
        self.kill()
        self._channel.close()
        if self.process:
            with contextlib.suppress(OSError):
                self._server.control.send(b"%d" % self.process.pid)

    def _tell(self, **message: Any) -> None:
        try:
            self._channel.sendall(json.dumps(message).encode() + b"\n")
        except OSError:
            raise Lost(CRASHED) from None
