"""Changes to IPython that the forked shell and an ordinary kernel have in common."""

import subprocess
import sys
from typing import Any, NoReturn


def _leave() -> NoReturn:
    raise SystemExit("exit() was called")


def adjust(shell: Any) -> None:
    """Make ``exit()`` end one cell only, and let ``!command`` work without a terminal."""

    def system(command: str) -> None:
        with subprocess.Popen(
            shell.var_expand(command, depth=1),
            shell=True,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            errors="replace",
        ) as process:
            assert process.stdout is not None
            while text := process.stdout.read(4096):
                sys.stdout.write(text)
        shell.user_ns["_exit_code"] = process.returncode

    shell.ask_exit = _leave
    shell.system = system
    for name in ("exit", "quit"):
        shell.push({name: lambda *_, **__: _leave()}, interactive=False)
