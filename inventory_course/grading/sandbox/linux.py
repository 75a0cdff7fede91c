"""Confinement on Linux, by namespaces, Landlock, seccomp and resource limits. None needs root.

Run as a script, ``linux.py RULES COMMAND...`` confines itself and then becomes the command.
It imports only the standard library, so that this costs a kernel next to no time.
"""

import contextlib
import ctypes
import errno
import json
import os
import platform
import resource
import signal
import socket
import struct
import sys
from pathlib import Path
from typing import Any

_libc = ctypes.CDLL(None, use_errno=True)
_MACHINE = platform.machine()

_CLONE_NEWNS, _CLONE_NEWIPC, _CLONE_NEWUSER, _CLONE_NEWNET = 1 << 17, 1 << 27, 1 << 28, 1 << 30
_SET_PDEATHSIG, _SET_SECCOMP, _SET_CHILD_SUBREAPER, _SET_NO_NEW_PRIVS = 1, 22, 36, 38

_CREATE_RULESET, _ADD_RULE, _RESTRICT_SELF = 444, 445, 446
_EXECUTE, _WRITE_FILE, _READ_FILE, _READ_DIR, _TRUNCATE = 1, 2, 4, 8, 1 << 14
_ON_A_FILE = _EXECUTE | _WRITE_FILE | _READ_FILE | _TRUNCATE

# Each system call's number on x86-64 and on ARM64.
_SOCKET = (41, 198)
_REFUSED = {
    "connect": (42, 203),
    "io_uring_setup": (425, 425),
    "setsid": (112, 157),  # with setpgid: nothing leaves the process group, which dies as one
    "setpgid": (109, 154),
    "truncate": (76, 45),  # Landlock covers this only from Linux 6.2
}
# Landlock does not cover these. They report success and do nothing, so that shutil.copy works.
_IGNORED = {
    "chmod": (90, None),
    "fchmod": (91, 52),
    "fchmodat": (268, 53),
    "fchmodat2": (452, 452),
    "setxattr": (188, 5),
    "lsetxattr": (189, 6),
    "fsetxattr": (190, 7),
    "setxattrat": (463, 463),
}
_ARCHITECTURES = {"x86_64": (0, 0xC000003E), "aarch64": (1, 0xC00000B7)}


def _call(function: Any, *arguments: int | bytes | None) -> int:
    result = function(*(ctypes.c_long(a) if isinstance(a, int) else a for a in arguments))
    if result < 0:
        raise OSError(ctypes.get_errno(), os.strerror(ctypes.get_errno()))
    return int(result)


def _prctl(option: int, first: int, second: bytes | int = 0) -> None:
    _call(_libc.prctl, option, first, second, 0, 0)


def _enter_namespaces() -> None:
    """Take a network with nothing on it, and shared memory of our own."""
    user, group = os.geteuid(), os.getegid()
    _call(_libc.unshare, _CLONE_NEWUSER | _CLONE_NEWNET | _CLONE_NEWIPC | _CLONE_NEWNS)
    maps = {"setgroups": "deny", "uid_map": f"{user} {user} 1", "gid_map": f"{group} {group} 1"}
    for name, text in maps.items():
        Path("/proc/self", name).write_text(text, encoding="ascii")
    _call(_libc.mount, b"tmpfs", b"/dev/shm", b"tmpfs", 0, b"size=64m")


def _restrict_files(listable: list[str], readable: list[str], writable: list[str]) -> None:
    version = _call(_libc.syscall, _CREATE_RULESET, None, 0, 1)
    everything = (1 << {1: 13, 2: 14}.get(version, 15)) - 1
    scopes = 0b11 if version >= 6 else 0  # signals and abstract sockets stay inside
    attributes = struct.pack("QQQ", everything, 0, scopes)
    ruleset = _call(_libc.syscall, _CREATE_RULESET, attributes, len(attributes), 0)
    reading = _EXECUTE | _READ_FILE | _READ_DIR
    try:
        for paths, access in (listable, _READ_DIR), (readable, reading), (writable, everything):
            for path in paths:
                with contextlib.suppress(FileNotFoundError, PermissionError):
                    _allow(ruleset, path, access if os.path.isdir(path) else access & _ON_A_FILE)
        _call(_libc.syscall, _RESTRICT_SELF, ruleset, 0)
    finally:
        os.close(ruleset)


def _allow(ruleset: int, path: str, access: int) -> None:
    descriptor = os.open(path, os.O_PATH)
    try:
        _call(_libc.syscall, _ADD_RULE, ruleset, 1, struct.pack("=Qi", access, descriptor), 0)
    finally:
        os.close(descriptor)


def _filter_system_calls() -> None:
    """Allow no connection, and no socket but the local kind on which a kernel listens."""
    if _MACHINE not in _ARCHITECTURES:
        raise OSError(errno.ENOSYS, "unknown processor")
    column, architecture = _ARCHITECTURES[_MACHINE]
    load, equals, at_least, finish = 0x20, 0x15, 0x35, 0x06
    allow, fail_with = 0x7FFF0000, 0x00050000
    refuse = (finish, 0, 0, fail_with | errno.EOPNOTSUPP)  # ZeroMQ aborts on EPERM
    ignore = (finish, 0, 0, fail_with | 0)
    # An instruction is (operation, steps to skip if true, steps to skip if false, operand).
    program = [(load, 0, 0, 4), (equals, 1, 0, architecture), refuse]
    program += [(load, 0, 0, 0), (at_least, 0, 1, 1 << 30), refuse]  # the x32 calls
    for calls, outcome in (_REFUSED, refuse), (_IGNORED, ignore):
        for numbers in calls.values():
            if (number := numbers[column]) is not None:
                program += [(equals, 0, 1, number), outcome]
    program += [(equals, 0, 3, _SOCKET[column]), (load, 0, 0, 16), (equals, 1, 0, socket.AF_UNIX)]
    program += [refuse, (finish, 0, 0, allow)]
    code = ctypes.create_string_buffer(b"".join(struct.pack("HBBI", *step) for step in program))
    _prctl(_SET_SECCOMP, 2, struct.pack("HP", len(program), ctypes.addressof(code)))


def confine(
    listable: list[str], readable: list[str], writable: list[str], memory: int, file_size: int
) -> None:
    """Confine this process and all that it starts, for good, as far as this Linux allows.

    What took hold is found by trying it: see ``self_test.py``.
    """
    with contextlib.suppress(OSError):
        _enter_namespaces()
        writable = [*writable, "/dev/shm"]
    limits = {
        resource.RLIMIT_DATA: memory,
        resource.RLIMIT_FSIZE: file_size,
        resource.RLIMIT_CORE: 0,
    }
    for kind, most in limits.items():
        with contextlib.suppress(ValueError):  # the limit in force is lower still
            resource.setrlimit(kind, (most, most))
    _prctl(_SET_NO_NEW_PRIVS, 1)
    with contextlib.suppress(OSError):
        _call(_libc.capset, struct.pack("Ii", 0x20080522, 0), bytes(24))  # give up root's powers
    _prctl(_SET_PDEATHSIG, signal.SIGKILL)
    _prctl(_SET_CHILD_SUBREAPER, 1)  # orphans stay where they are counted
    with contextlib.suppress(OSError):
        _restrict_files(listable, readable, writable)
    with contextlib.suppress(OSError):
        _filter_system_calls()


if __name__ == "__main__":
    confine(**json.loads(sys.argv[1]))
    os.execvp(sys.argv[2], sys.argv[2:])
