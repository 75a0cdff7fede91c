"""What a student's process is given: a folder, an environment, and the files that it may read."""

import json
import os
import site
import sys
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from inventory_course.grading.sandbox.limits import Limits
from inventory_course.workspace.materials import PACKAGES

_SYSTEM = """/usr /bin /sbin /lib /lib32 /lib64 /nix/store /proc /sys/devices/system /sys/fs/cgroup
    /dev/random /dev/urandom /var/cache/fontconfig /etc/alternatives /etc/fonts /etc/group
    /etc/ld.so.cache /etc/localtime /etc/mime.types /etc/nsswitch.conf /etc/os-release /etc/passwd
    /etc/R /etc/ssl/certs /etc/ssl/openssl.cnf /etc/timezone /etc/debian_version
    /etc/fedora-release /etc/lsb-release /etc/redhat-release"""
# Anything else in the instructor's environment may be a password or a token.
_INHERITED = """COMSPEC CONDA_PREFIX DYLD_LIBRARY_PATH LANG LC_ALL LC_CTYPE LD_LIBRARY_PATH PATHEXT
    PROCESSOR_ARCHITECTURE PYTHONHOME PYTHONUTF8 SYSTEMDRIVE SYSTEMROOT TZ WINDIR"""


def _without(path: Path, hidden: Sequence[Path]) -> Iterator[Path]:
    """``path``, or if something hidden lies beneath it, all its parts but that."""
    if path in hidden:
        return
    if not any(secret.is_relative_to(path) for secret in hidden):
        yield path
    elif os.access(path, os.R_OK):
        for part in path.iterdir():
            if not part.is_symlink():
                yield from _without(part, hidden)


@dataclass(frozen=True)
class Sandbox:
    """The terms on which every submission of one run is executed."""

    limits: Limits
    hidden: tuple[Path, ...]
    variables: dict[str, str]

    @cached_property
    def readable(self) -> list[str]:
        """The system, Python and its packages, less anything hidden that lies among them."""
        hidden = [path.resolve() for path in self.hidden]
        places = [*_SYSTEM.split(), sys.prefix, sys.base_prefix, *map(str, PACKAGES)]
        places += [*site.getsitepackages(), site.getusersitepackages()]
        found = {Path(place).resolve() for place in places if os.path.exists(place)}
        # Packages installed from a folder. Our own checkout holds solutions, and perhaps classes.
        for entry in (Path(entry).resolve() for entry in sys.path[1:]):
            if not any(path.is_relative_to(entry) for path in (*hidden, *PACKAGES)):
                found.add(entry)
        return sorted(str(part) for place in found for part in _without(place, hidden))

    def linux_rules(self, home: Path) -> dict[str, Any]:
        """The arguments of ``linux.confine`` for a process that owns the folder ``home``."""
        return {
            # An import lists the folder that it looks in.
            "listable": [str(package.parent) for package in PACKAGES],
            "readable": self.readable,
            "writable": [str(home), "/dev/null", "/dev/zero"],
            "memory": self.limits.memory,
            "file_size": self.limits.file_size,
        }

    def wrapper(self, home: Path) -> list[str]:
        """What to put before a command so that it runs confined. Windows has nothing to offer."""
        if sys.platform == "linux":
            script = Path(__file__).with_name("linux.py")
            return [sys.executable, "-IS", str(script), json.dumps(self.linux_rules(home))]
        if sys.platform == "darwin":
            return ["/usr/bin/sandbox-exec", "-p", self.macos_profile(home)]
        return []

    def macos_profile(self, home: Path) -> str:
        """Rules for ``sandbox-exec``, in which a later rule overrides an earlier one."""

        def beneath(*paths: Path | str) -> str:
            names = (json.dumps(os.path.realpath(path), ensure_ascii=False) for path in paths)
            return " ".join(f"(subpath {name})" for name in names)

        return f"""(version 1) (allow default)
            (deny network*) (allow network* {beneath(home)})
            (deny file-write*) (allow file-write* {beneath(home, "/dev")})
            (deny file-read-data {beneath(*self.hidden)})
            (allow file-read-data {beneath(home, *self.readable)})"""

    def environment(self, home: Path) -> dict[str, str]:
        """The whole environment of a process that owns the folder ``home``."""
        folders = ("HOME", "USERPROFILE", "TMPDIR", "TEMP", "TMP", "MPLCONFIGDIR", "IPYTHONDIR")
        return {**common_environment(), **dict.fromkeys(folders, str(home)), **self.variables}


def common_environment() -> dict[str, str]:
    """The part of the environment that says nothing about the course or the student."""
    threads = ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS")
    inherited = {name: os.environ[name] for name in _INHERITED.split() if name in os.environ}
    if entries := os.environ.get("PYTHONPATH"):
        inherited["PYTHONPATH"] = os.pathsep.join(map(os.path.abspath, entries.split(os.pathsep)))
    return {
        **inherited,
        **dict.fromkeys(threads, "1"),
        "PATH": os.pathsep.join([os.path.dirname(sys.executable), *os.get_exec_path()]),
        "PYTHONUSERBASE": site.getuserbase(),
        "MPLBACKEND": "module://matplotlib_inline.backend_inline",
        "NBGRADER_EXECUTION": "autograde",
        "PYTHONHASHSEED": "0",  # so that a set is in the same order on every run
        "PIP_NO_INDEX": "1",  # a student's `!pip install` ends at once
        "PIP_CONFIG_FILE": os.devnull,
        "PIP_DISABLE_PIP_VERSION_CHECK": "1",
    }
