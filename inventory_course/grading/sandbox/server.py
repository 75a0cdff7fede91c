"""A process that imports the libraries once, and forks a copy of itself for each submission.

It is started afresh, not forked from the grader, and is told nothing but module names. Each copy
learns its folder, its seed and its cells through a socket of its own, after the fork. So no
solution, secret or submission is ever in the memory that students' code inherits.
"""

import contextlib
import gc
import importlib
import json
import os
import shutil
import signal
import socket
import sys
import tempfile
from typing import NoReturn

import numpy as np

from inventory_course.assignments import bank
from inventory_course.grading.sandbox.linux import confine
from inventory_course.grading.sandbox.shell import Shell

_USUAL = (
    "scipy.optimize",
    "matplotlib.pyplot",
    "ipywidgets",
    f"{__package__}.replying",
)
# IPython loads and compiles a good deal the first time that it meets each of these.
_FIRST_CELLS = ("0.5", "display({'a': 1})", "1 / 0", "(", "import sys\nprint(sys.maxsize)")


def _warm_up(assignment: str, modules: list[str]) -> Shell:
    shell = Shell.start()
    for name in (*_USUAL, *modules):
        with contextlib.suppress(Exception):  # the cell that imports it will say what is wrong
            importlib.import_module(name)
    if assignment in bank.names():
        bank.load(assignment)
    names = set(shell.user_ns)
    for source in _FIRST_CELLS:
        shell.record(source, 10_000)
    for name in set(shell.user_ns) - names:
        del shell.user_ns[name]
    gc.collect()
    gc.freeze()  # or each copy's collector would touch, and so copy, every page
    return shell


def _serve_student(shell: Shell, channel: socket.socket) -> NoReturn:
    """Confine this copy, then run cells until the grader hangs up."""
    try:
        os.setsid()
        me = os.getpid()
        channel.sendall(b"%d\n" % me)
        requests = channel.makefile("rb")
        terms = json.loads(requests.readline())
        os.environ.clear()
        os.environ.update(terms["environment"])
        os.chdir(terms["folder"])
        tempfile.tempdir = None
        sys.path.insert(0, "")
        np.random.seed()
        shell.capture_descriptors()
        confine(**terms["rules"])
        channel.sendall(b"[]\n")
        for line in requests:
            outputs = shell.record(**json.loads(line))
            if os.getpid() != me:  # the student's code forked
                break
            channel.sendall(json.dumps(outputs).encode() + b"\n")
    finally:
        os._exit(0)


def _end(pid: int) -> None:
    for kill in (os.killpg, os.kill):
        with contextlib.suppress(ProcessLookupError):
            kill(pid, signal.SIGKILL)
    os.waitpid(pid, 0)


def main() -> None:
    """Answer the grader: a socket asks for a new copy, and a process number ends one."""
    control = socket.socket(fileno=int(sys.argv[1]))
    with contextlib.suppress(Exception):
        importlib.import_module("scipy.stats")  # the slowest, while the grader is still loading
    scratch, assignment, modules = json.loads(control.recv(2**16))
    os.chdir(scratch)
    os.environ["IPYTHONDIR"] = scratch
    copies: set[int] = set()
    try:
        shell = _warm_up(assignment, modules)
        while True:
            message, sockets, _, _ = socket.recv_fds(control, 32, 1)
            if not message:
                break
            if not sockets:
                copies.remove(int(message))
                _end(int(message))
                continue
            with socket.socket(fileno=sockets[0]) as channel:
                if (pid := os.fork()) == 0:
                    control.close()
                    _serve_student(shell, channel)
                copies.add(pid)
    finally:
        for pid in copies:
            _end(pid)
    shutil.rmtree(scratch, ignore_errors=True)  # the grader was killed, and cannot tidy up
    os._exit(0)


if __name__ == "__main__":
    main()
