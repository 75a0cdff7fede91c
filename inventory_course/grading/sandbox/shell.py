"""An IPython shell that records outputs as a kernel would send them."""

import base64
import builtins
import contextlib
import ctypes
import getpass
import io
import json
import os
import signal
import sys
import tempfile
import traceback
from typing import IO, Any, NoReturn

from IPython.core.displayhook import DisplayHook
from IPython.core.displaypub import DisplayPublisher
from IPython.core.error import StdinNotImplementedError
from IPython.core.interactiveshell import InteractiveShell
from traitlets.config import Config

from inventory_course.grading.sandbox.ipython_changes import adjust
from inventory_course.grading.sandbox.outputs import Output, Outputs, error

_STREAMS = {"stdout": 1, "stderr": 2}
_flush_c_streams = ctypes.CDLL(None).fflush


def _encode(value: Any) -> Any:
    if isinstance(value, bytes):
        return base64.b64encode(value).decode("ascii")
    return value.tolist() if hasattr(value, "tolist") else repr(value)


def _bundle(kind: str, data: Any, metadata: Any, **more: Any) -> Output:
    output = {"output_type": kind, "data": data, "metadata": metadata or {}, **more}
    return dict(json.loads(json.dumps(output, default=_encode)))


class _Stream(io.TextIOBase):
    encoding = "utf-8"

    def __init__(self, shell: "Shell", name: str) -> None:
        self.shell, self.name = shell, name

    def write(self, text: str) -> int:
        if not isinstance(text, str):
            raise TypeError(f"write() argument must be str, not {type(text).__name__}")
        self.shell.outputs.write(self.name, text)
        return len(text)

    def writable(self) -> bool:
        return True

    def fileno(self) -> int:
        return _STREAMS[self.name]


class _Publisher(DisplayPublisher):
    def publish(self, data: Any, metadata: Any = None, *_: Any, **options: Any) -> None:
        if not options.get("update"):
            self.shell.outputs.add(_bundle("display_data", data, metadata))

    def clear_output(self, wait: bool = False) -> None:
        self.shell.outputs.clear()


class _ResultHook(DisplayHook):
    shell: Any

    def write_output_prompt(self) -> None:
        """A notebook shows no ``Out[1]:`` of ours."""

    def write_format_data(self, format_dict: Any, md_dict: Any = None) -> None:
        self.shell.outputs.add(_bundle("execute_result", format_dict, md_dict, execution_count=1))


def _no_keyboard(*_: Any, **__: Any) -> NoReturn:
    raise StdinNotImplementedError("input() was called, but nobody can type during grading.")


class Shell(InteractiveShell):
    """Runs cells in this process. Tracebacks are plain: colouring one costs more than a test."""

    outputs = Outputs(0)
    _captures: dict[str, IO[bytes]] = {}

    @classmethod
    def start(cls) -> "Shell":
        """Make the one shell of this process, and point Python's streams at it."""
        config = Config({"HistoryManager": {"enabled": False}})
        shell = cls.instance(
            config=config, display_pub_class=_Publisher, displayhook_class=_ResultHook
        )
        adjust(shell)
        sys.stdout, sys.stderr = (_Stream(shell, name) for name in _STREAMS)
        builtins.input = getpass.getpass = _no_keyboard
        for name in ("clear", "less", "more", "man", "autosave"):  # known to kernels only
            shell.register_magic_function(lambda line: None, magic_name=name)
        return shell

    def capture_descriptors(self) -> None:
        """Also record what compiled code and other programs write."""
        self._captures = {}
        for name, number in _STREAMS.items():
            self._captures[name] = tempfile.TemporaryFile("a+b", buffering=0)  # noqa: SIM115
            os.dup2(self._captures[name].fileno(), number)

    def record(self, source: str, room: int, plain: bool = False) -> list[Output]:
        """Run one cell, which an interrupt may end, and return its outputs."""
        self.outputs = Outputs(room)
        try:
            signal.signal(signal.SIGINT, signal.default_int_handler)
            if plain:
                exec(source, {})
            else:
                self.run_cell(source, store_history=True)
        except BaseException:
            self.showtraceback()
        finally:
            signal.signal(signal.SIGINT, signal.SIG_IGN)
        _flush_c_streams(None)
        for name, file in self._captures.items():
            if file.tell():
                file.seek(0)
                self.outputs.write(name, file.read(100_000).decode(errors="replace"))
                file.seek(0)
                file.truncate()
        return self.outputs.finish()

    def showtraceback(self, exc_tuple: Any = None, *_: Any, **__: Any) -> None:
        problem = exc_tuple[1] if exc_tuple else sys.exception()
        if problem is None:
            return
        report = traceback.TracebackException.from_exception(problem, limit=-12)
        report.stack[:] = [frame for frame in report.stack if frame.name != "run_code"]
        lines = [line.rstrip("\n") for line in report.format()]
        self.outputs.add(error(type(problem).__name__, str(report), lines))

    def show_usage_error(self, exc: Exception) -> None:
        self.outputs.add(error("UsageError", str(exc)))

    def showsyntaxerror(self, *_: Any, **__: Any) -> None:
        self.showtraceback()

    def showindentationerror(self) -> None:
        self.showtraceback()

    def enable_gui(self, gui: Any = None) -> None:
        """There is no event loop to join, and ``%matplotlib inline`` needs none."""

    def _tee(self, channel: Any) -> Any:
        """IPython would keep a second copy of all that is printed, without limit."""
        return contextlib.nullcontext()

    def _format_exception_for_storage(self, *_: Any, **__: Any) -> Any:
        """IPython would colour each traceback for a history that nobody reads."""
        return {}
