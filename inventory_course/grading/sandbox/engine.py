"""Choosing how submissions are run on this machine, and opening a session for each."""

import contextlib
import shutil
import tempfile
import threading
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from inventory_course.grading.sandbox.forked import ForkedSession, ForkServer
from inventory_course.grading.sandbox.permissions import Sandbox
from inventory_course.grading.sandbox.self_test import confinement_gaps, require_course
from inventory_course.grading.sandbox.session import Lost, Session
from inventory_course.messages import CourseError


class Engine:
    """Opens confined sessions, from any thread. Close it after use.

    The server takes seconds to load, so start it early and call ``check`` when it is needed.
    Without one, ordinary kernels are used. ``modules`` are worth importing ahead of time.
    """

    def __init__(
        self, sandbox: Sandbox, assignment: str, modules: Sequence[str], server: ForkServer | None
    ) -> None:
        self._scratch = tempfile.TemporaryDirectory(prefix="grade-", ignore_cleanup_errors=True)
        self.scratch = Path(self._scratch.name).resolve()
        self.sandbox = replace(sandbox, hidden=(*sandbox.hidden, self.scratch))
        self.stop = threading.Event()
        self._confined = True
        self._standing: dict[int, tuple[object, Session, contextlib.ExitStack]] = {}
        self._server = server
        if server:
            server.prepare(self.scratch, assignment, modules)

    def check(self) -> list[str]:
        """Settle on the best way that works here. Returns what the instructor should know."""
        try:
            with self.session({}) as session:
                require_course(session)
                gaps = confinement_gaps(session, self.scratch)
        except (Lost, OSError) as problem:
            if self._server:
                self._server.close()
                self._server = None
            elif self._confined:
                self._confined = False
            else:
                raise CourseError(
                    "No Jupyter kernel would start, so nothing was graded. "
                    "Run `inventory-course doctor` to find the cause."
                ) from problem
            return self.check()
        notices = []
        if not self._server:
            notices.append("Each submission runs in an ordinary kernel, which takes a few seconds.")
        if gaps:
            notices.append(
                "This system cannot fully confine students' code. Time, memory and output are "
                f"limited, but the code can {'; '.join(gaps)}. For full confinement, grade on "
                "Linux 5.13 or newer (on Windows, in WSL 2)."
            )
        return notices

    @contextlib.contextmanager
    def session(self, files: Mapping[str, Path], kernel: str | None = None) -> Iterator[Session]:
        """A new session in a new folder that holds copies of ``files``.

        ``kernel`` names an installed kernel, for a notebook that is not in Python.
        """
        with tempfile.TemporaryDirectory(dir=self.scratch, ignore_cleanup_errors=True) as home:
            folder = Path(home, "work")
            folder.mkdir()
            for name, path in files.items():
                (folder / name).parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(path, folder / name)
            # On Windows, kernels that start together can pick the same port, and one then dies.
            for last_try in (False, True):
                with contextlib.closing(self._open(kernel)) as session:
                    try:
                        session.start(Path(home), folder)
                    except Lost:
                        if last_try or self._server:
                            raise
                        continue
                    yield session
                    return

    def standing_session(self, files: Mapping[str, Path]) -> Session:
        """This thread's own session, which lasts while the files do. No student's code is in it."""
        thread = threading.get_ident()
        version = [(name, path.stat().st_mtime_ns) for name, path in files.items()]
        if thread not in self._standing or self._standing[thread][0] != version:
            self.end_standing_session()
            stack = contextlib.ExitStack()
            self._standing[thread] = version, stack.enter_context(self.session(files)), stack
        return self._standing[thread][1]

    def end_standing_session(self) -> None:
        """Close this thread's own session, so that the next is a new one."""
        if standing := self._standing.pop(threading.get_ident(), None):
            standing[2].close()

    def _open(self, kernel: str | None) -> Session:
        if self._server and kernel is None:
            return ForkedSession(self._server, self.sandbox, self.stop)
        from inventory_course.grading.sandbox.kernel import KernelSession

        return KernelSession(self.sandbox, self.stop, kernel, self._confined)

    def close(self) -> None:
        """End the sessions and the server, and remove the scratch folder."""
        while self._standing:
            self._standing.popitem()[1][2].close()
        if self._server:
            self._server.close()
        self._scratch.cleanup()
