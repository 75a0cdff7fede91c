"""Stopping a student's function that never finishes, on any operating system."""

import ctypes
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

SECONDS = 5  # of the processor's time, so that a busy computer costs nobody a mark


class NeverFinishes(Exception):
    """One call used up its time."""


class _Stop(BaseException):
    """Raised inside the student's code, where ``except Exception`` must not swallow it."""


@contextmanager
def time_limit() -> Iterator[Callable[[], None]]:
    """Raise NeverFinishes in place of a block that runs for too long.

    The block gets a function that restarts the clock, since a watcher for each call is slow.
    """
    thread, deadline = ctypes.c_ulong(threading.get_ident()), time.process_time() + SECONDS
    done = threading.Event()

    def restart() -> None:
        nonlocal deadline
        deadline = time.process_time() + SECONDS

    def watch() -> None:
        while not done.wait(0.1):
            if time.process_time() > deadline:
                ctypes.pythonapi.PyThreadState_SetAsyncExc(thread, ctypes.py_object(_Stop))
                return

    watcher = threading.Thread(target=watch, daemon=True)
    watcher.start()
    try:
        try:
            yield restart
        finally:
            done.set()
            watcher.join()  # so that a stop sent at the last moment lands here
    except _Stop:
        raise NeverFinishes from None
