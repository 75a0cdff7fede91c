"""Students' code is tried against files, a process and a loopback server that the test sets up."""

import contextlib
import socket
import subprocess
import sys
import time

import psutil
import pytest
from grading.quiz import DOUBLE, A

from inventory_course.grading.marking import start_engine
from inventory_course.grading.sandbox.limits import Limits
from inventory_course.grading.sandbox.permissions import Sandbox
from inventory_course.workspace.materials import materials_root

pytestmark = pytest.mark.slow
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="uses what only Linux offers")


@pytest.fixture
def confined(either):
    """Skips where the kernel lacks Landlock. Where it has it, a notice is a failure."""
    if sys.platform != "linux":
        pytest.skip("confinement is tested on Linux")
    import ctypes

    either.landlock = ctypes.CDLL(None).syscall(444, None, 0, 1)
    if either.landlock < 1:
        pytest.skip("this Linux has no Landlock")
    assert not any("cannot fully confine" in notice for notice in either.notices)
    return either


def outcomes(bench, attempts):
    """The attempts that were not refused by the system."""
    with bench.engine.session({}) as session:
        session.run("import os, socket, subprocess", 60, 0)
        results = {attempt: session.run(attempt, 60, 10_000)[0] for attempt in attempts}
    refusals = ("PermissionError", "OSError", "CalledProcessError")
    return [
        a for a, outputs in results.items() if not any(o.get("ename") in refusals for o in outputs)
    ]


def test_the_course_s_files_cannot_be_read_or_changed(confined):
    book, other = confined.root / "gradebook.db", confined.hand_in("someone-else")
    book.write_bytes(b"marks")
    mode = book.stat().st_mode
    private = [confined.source / "quiz.ipynb", confined.root / ".course-secret", other, book]
    private.append(materials_root() / "solutions" / "ps2" / "ps2.ipynb")
    assert all(path.is_file() for path in private)
    attempts = [f"open({str(path)!r})" for path in private] + [
        f"os.listdir({str(confined.root)!r})",
        f"os.listdir({str(confined.engine.scratch)!r})",
        f"open({str(book)!r}, 'a')",
        f"os.remove({str(book)!r})",
        f"os.truncate({str(book)!r}, 0)",
        f"os.link({str(book)!r}, 'link')",
        f"os.symlink({str(book)!r}, 'alias'); open('alias')",
        f"subprocess.run(['cat', {str(book)!r}], check=True)",
    ]
    allowed = ["open('mine', 'w')", f"os.chmod({str(book)!r}, 0)"]  # which does nothing
    assert outcomes(confined, attempts + allowed) == allowed
    assert (book.read_bytes(), book.stat().st_mode) == (b"marks", mode)


def test_there_is_no_network(confined, tmp_path):
    with (
        socket.create_server(("127.0.0.1", 0)) as tcp,
        socket.socket(type=socket.SOCK_DGRAM) as udp,
        socket.socket(socket.AF_UNIX) as local,
    ):
        udp.bind(("127.0.0.1", 0))
        local.bind(str(tmp_path / "s"))
        local.listen()
        attempts = [
            f"socket.create_connection({tcp.getsockname()})",
            f"socket.socket(type=socket.SOCK_DGRAM).sendto(b'x', {udp.getsockname()})",
            f"socket.socket(socket.AF_UNIX).connect({local.getsockname()!r})",
        ]
        assert outcomes(confined, attempts) == []


def test_another_process_cannot_be_signalled_or_read(confined):
    if confined.landlock < 6:
        pytest.skip("signals are confined from Linux 6.12")
    with subprocess.Popen(["cat"], stdin=subprocess.PIPE) as bystander:
        attempts = [f"os.kill({bystander.pid}, 0)", f"open('/proc/{bystander.pid}/environ').read()"]
        assert outcomes(confined, attempts) == []


def test_a_student_gets_the_seed_and_none_of_the_instructor_s_environment(either, monkeypatch):
    monkeypatch.setenv("MY_LMS_TOKEN", "made-up-token")
    environment = either.run("import os\nprint(dict(os.environ))")
    secret = (either.root / ".course-secret").read_text(encoding="ascii").strip()
    assert either.view.seed in environment
    assert "made-up-token" not in environment and secret not in environment


def test_the_seed_cannot_be_echoed_into_feedback(bench):
    echo = "import os\nraise ValueError(os.environ['INVENTORY_COURSE_SEED'])"
    assert bench.mark(bench.notebook(a=echo)).parts[0].error == "ValueError: …"


@on_linux
def test_a_fork_inherits_no_solution_secret_or_earlier_submission(bench):
    bench.mark(bench.notebook(a="a = 'an earlier ' 'submission'  # EARLIER WORK"))
    secret = (bench.root / ".course-secret").read_text(encoding="ascii").strip()
    # Each pattern has a wildcard, so that it does not find itself.
    patterns = ["MODEL.ANSWER", "hidden.7919", "EARLIER.WORK", f"{secret[:9]}.{secret[10:]}"]
    search = f"""
import ctypes, re
present = b"PLANTED" + b" HERE"
found = set()
for line in open("/proc/self/maps").readlines():
    span, access, *rest = line.split()
    if access == "rw-p" and (len(rest) == 3 or rest[-1] in ("[heap]", "[stack]")):
        start, end = (int(address, 16) for address in span.split("-"))
        with open("/proc/self/mem", "rb", 0) as memory:
            try:
                memory.seek(start)
                content = memory.read(end - start)
            except OSError:
                continue
        for number, pattern in enumerate({[*patterns, "PLANTED.HERE"]}):
            if re.search(pattern.replace(".", "[^.[]").encode(), content):
                found.add(number)
found"""
    assert "'{4}'" in bench.run(search)


@on_linux
def test_too_many_processes_are_stopped_and_none_is_left(either):
    mark = f"86{time.time_ns() % 10**6}"
    spawn = f"import subprocess, time\nfor _ in range(40): subprocess.Popen(['sleep', '{mark}'])"
    marked = either.mark(either.notebook(b=f"{spawn}\ntime.sleep(50)"))
    assert marked.points == A + DOUBLE
    assert "more than 32 processes" in marked.notes[0]
    left = [p for p in psutil.process_iter(["cmdline"]) if p.info["cmdline"] == ["sleep", mark]]
    assert psutil.wait_procs(left, 20)[1] == []


@on_linux
def test_a_file_cannot_grow_without_end(bench):
    assert "File too large" in bench.run("open('big', 'wb').truncate(200 * 2**20)")


def test_a_system_that_cannot_confine_says_so(quiz, monkeypatch):
    monkeypatch.setattr(Sandbox, "wrapper", lambda self, home: [])
    with contextlib.closing(start_engine(quiz.course(), Limits(), kernels=True)) as engine:
        notice = engine.check()[-1]
    assert all(word in notice for word in ("read your files", "change your files", "network"))


def test_a_course_among_the_packages_stays_hidden(tmp_path, monkeypatch):
    for name in ("lib", "class"):
        (tmp_path / name).mkdir()
    monkeypatch.setattr(sys, "prefix", str(tmp_path))
    readable = Sandbox(Limits(), (tmp_path / "class",), {}).readable
    assert [path for path in readable if str(tmp_path) in path] == [str(tmp_path / "lib")]
