"""Set the course up in the folder .venv beside this file, and open it in JupyterLab.

    python start.py                   open the course; options such as --no-browser are passed on
    python start.py test [ARGUMENTS]  run the tests; --thorough adds the exhaustive sweeps
    python start.py COMMAND ...       any inventory-course command: check, doctor, init, grade, ...
    python start.py nbgrader ...      plain nbgrader

The first run needs the internet and takes a few minutes. Nothing is installed outside .venv.
"""

# An old Python must get as far as saying that it is old: hence the quoted annotations.

import hashlib
import json
import os
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
STATE = VENV / "inventory-course.json"
LOCK = VENV / "inventory-course.lock"
LOG = VENV / "install.log"
OLDEST = (3, 11)
IN_PARALLEL = ["-n", "auto", "--maxprocesses=4", "--dist=worksteal"]  # A later -n 0 overrides it.

ADVICE = {
    "ensurepip": "This Python lacks its venv module. On Debian or Ubuntu: "
    "sudo apt install python3-venv",
    "No space left": "The disk is full. The course needs about 1 GB.",
    "Long Path": "The path is too long for Windows. Move this folder to, say, C:\\inventory.",
    "CERTIFICATE_VERIFY_FAILED": "Something on this network intercepts downloads. Try another.",
    "Permission denied": "Move this folder to a place where you may write, such as Documents.",
    "": "The usual cause is no connection to the internet, or a proxy in the way.",
}


def is_recent(python: "list[str]") -> bool:
    """Whether this command starts a Python that is new enough."""
    try:
        check = [*python, "-c", f"import sys; sys.exit(sys.version_info < {OLDEST})"]
        return subprocess.call(check, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) == 0
    except OSError:
        return False


def find_python() -> "list[str]":
    """This Python or, if it is too old, a newer one on the same computer."""
    if sys.version_info >= OLDEST:
        return [sys.executable]
    others = [[f"python3.{minor}"] for minor in range(OLDEST[1], OLDEST[1] + 10)]
    for python in [*others, ["python3"], ["py", "-3"]]:
        if is_recent(python):
            return python
    sys.exit(
        f"The course needs Python {OLDEST[0]}.{OLDEST[1]} or newer, and this is "
        f"{sys.version_info[0]}.{sys.version_info[1]}. Install the latest from python.org, "
        "open a new terminal, and run this again."
    )


def read_state() -> "dict[str, str] | None":
    """What the last set-up recorded: {} if it never finished, None if there was none."""
    try:
        return dict(json.loads(STATE.read_text(encoding="utf-8")))
    except FileNotFoundError:
        return None
    except (ValueError, TypeError):
        return {}


def wait_for_lock(descriptor: int) -> None:
    """Wait for any other set-up of this folder. The system frees the lock if that one is killed."""
    told = False
    while True:
        try:
            if sys.platform == "win32":
                import msvcrt

                msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
            else:
                import fcntl

                fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
            return
        except (BlockingIOError, PermissionError):
            if not told:
                print("Waiting for the set-up that is running in another window.", flush=True)
            told = True
            time.sleep(1)
        except OSError:
            return  # Some network drives have no locks.


def activity() -> str:
    """What pip is doing, from its log."""
    lines = LOG.read_text(encoding="utf-8", errors="replace").splitlines()
    if any(line.startswith("Installing collected") for line in lines):
        return "unpacking, which is the slow part"
    fetched = [line for line in lines if line.startswith("Collecting ")]
    return f"{len(fetched)} of about 155 packages fetched" if fetched else "working"


def step(title: str, command: "list[str]") -> bool:
    """Run one step of the set-up, showing that it is alive, and say whether it worked."""
    print(title, flush=True)
    began, live = time.monotonic(), sys.stdout.isatty()
    settings = dict(os.environ, PYTHONUNBUFFERED="1", PYTHONUTF8="1", PIP_USER="0")
    with LOG.open("wb") as log:
        process = subprocess.Popen(command, cwd=str(ROOT), env=settings, stdout=log, stderr=log)
        while process.poll() is None:
            try:
                process.wait(1 if live else 10)
            except subprocess.TimeoutExpired:
                line = f"  {time.monotonic() - began:3.0f} s  {activity()}"
                print(line.ljust(60), end="\r" if live else "\n", flush=True)
    if process.returncode == 0:
        print(f"  done in {time.monotonic() - began:.0f} s".ljust(60), flush=True)
    return process.returncode == 0


def failure() -> str:
    """The end of the log, and what to do about it."""
    log = LOG.read_text(encoding="utf-8", errors="replace")
    advice = next(text for sign, text in ADVICE.items() if sign in log)
    last = "\n".join(log.splitlines()[-8:])
    return f"\n{last}\n\nThe set-up failed. {advice}\nThen run this again. The whole log is {LOG}"


def make_environment(python: "list[str]") -> None:
    """Replace whatever is in .venv with an empty environment."""
    for path in set(VENV.iterdir()) - {STATE, LOCK}:
        if path.is_dir() and not path.is_symlink():
            shutil.rmtree(path)
        else:
            path.unlink()
    if not step("Making a private Python environment in .venv", [*python, "-m", "venv", str(VENV)]):
        sys.exit(failure())


def in_site_packages(pattern: str) -> "list[Path]":
    """The files and folders of this pattern among the environment's packages."""
    library = "Lib" if os.name == "nt" else "lib/python*"
    return list(VENV.glob(f"{library}/site-packages/{pattern}"))


def link_by_relative_path() -> None:
    """Python reads a .pth file in the local code page, which garbles a path with accents."""
    for link in in_site_packages("_*inventorylib.pth"):
        link.write_text(os.path.relpath(ROOT, link.parent) + "\n", encoding="ascii")


def installed_packages() -> "set[str]":
    """The names of the packages in .venv."""
    return {path.name.partition("-")[0] for path in in_site_packages("*.dist-info")}


def set_up(extras: "list[str]") -> None:
    """Make .venv hold the course with these extras, doing nothing if it already does."""
    VENV.mkdir(exist_ok=True)
    with LOCK.open("ab") as lock:
        wait_for_lock(lock.fileno())
        state = read_state()
        if state is None and set(VENV.iterdir()) != {LOCK} and not (VENV / "pyvenv.cfg").exists():
            sys.exit(f"{VENV} is not a Python environment. Rename it, and run this again.")
        recipe = hashlib.sha256((ROOT / "pyproject.toml").read_bytes()).hexdigest()
        wanted = {"folder": str(ROOT), "project": recipe, **dict.fromkeys(extras, recipe)}
        usable = (state is None or state.get("folder") == str(ROOT)) and is_recent([str(PYTHON)])
        lost = set((state or {}).get("packages", "").split()) - installed_packages()
        if usable and state and wanted.items() <= state.items() and not lost:
            return
        python = [] if usable else find_python()
        if state is not None and not usable:
            print("The last set-up did not finish, or this folder or Python has moved since.")
        if state is not None or not usable:  # An environment of the user's own is never cleared.
            STATE.write_text("{}", encoding="utf-8")
        if not usable:
            make_environment(python)
            state = {}
        target = f".[{','.join(extras)}]" if extras else "."
        pip = [str(PYTHON), "-m", "pip", "install", "--disable-pip-version-check", "--no-input"]
        installed = step(
            "Installing the course. This takes a few minutes, the first time only.",
            [*pip, "--prefer-binary", "--editable", target],
        )
        if installed:
            link_by_relative_path()
            state = {**(state or {}), **wanted, "packages": " ".join(installed_packages())}
        if state:
            STATE.write_text(json.dumps(state), encoding="utf-8")
        if not installed:
            sys.exit(failure())


def plan(arguments: "list[str]") -> "tuple[list[str], list[str], Path]":
    """The extras to install, the module to run with its arguments, and where to run it."""
    here, first = Path.cwd(), arguments[0] if arguments else "-"
    if first == "test":
        if not (ROOT / "tests").is_dir():
            sys.exit("This edition of the course has no tests. Try: python start.py doctor")
        return ["test"], ["pytest", *IN_PARALLEL, *arguments[1:]], ROOT
    if first == "nbgrader":
        return [], arguments, here
    if first.startswith("-") and first != "--version":
        in_workspace = (here / ".inventory-course.json").exists()
        return [], ["inventory_course", "start", *arguments], here if in_workspace else ROOT
    return [], ["inventory_course", *arguments], here


def main(arguments: "list[str]") -> int:
    if arguments in (["-h"], ["--help"]):
        print(__doc__)
        return 0
    if not (ROOT / "pyproject.toml").is_file():
        sys.exit(
            "start.py needs the files beside it. Extract the whole zip, and run it from there."
        )
    for name in ("PYTHONHOME", "PYTHONPATH"):  # Either would let another installation in.
        os.environ.pop(name, None)
    extras, module, folder = plan(arguments)
    try:
        set_up(extras)
    except KeyboardInterrupt:
        sys.exit("\nStopped. Run this again to finish the set-up.")
    except OSError as error:
        sys.exit(f"The set-up failed: {error}\nClose JupyterLab. {ADVICE['Permission denied']}")
    os.environ["PATH"] = f"{PYTHON.parent}{os.pathsep}{os.environ.get('PATH', '')}"
    os.chdir(folder)
    command = [str(PYTHON), "-m", *module]
    sys.stdout.flush()
    if os.name != "nt":
        os.execv(PYTHON, command)
    signal.signal(signal.SIGINT, lambda *_: None)  # Ctrl+C is for the command to answer.
    return subprocess.call(command)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
