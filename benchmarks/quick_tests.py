"""Time `python start.py test` against the same command at an earlier commit.

Each runs in a fresh clone, one after the other, and is installed before its clock starts. Only what
is committed is timed. Leave the machine otherwise idle; it takes about half an hour on two cores.
"""

import argparse
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BASELINE = "6857695"  # the last commit whose one command ran every sweep
MOST = 0.4
TEST = [sys.executable, "start.py", "test"]


def timed(commit: str) -> tuple[float, str]:
    """The seconds that the command takes, and pytest's last line."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as clone:
        subprocess.run(["git", "clone", "--quiet", ROOT, clone], check=True)
        subprocess.run(["git", "checkout", "--quiet", commit], cwd=clone, check=True)
        subprocess.run([*TEST, "--version"], cwd=clone, check=True, capture_output=True)
        start = time.perf_counter()
        done = subprocess.run(TEST, cwd=clone, capture_output=True, text=True, errors="replace")
        return time.perf_counter() - start, done.stdout.splitlines()[-1].strip("= ")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("baseline", nargs="?", default=BASELINE, help="a commit")
    seconds = []
    print("| Commit | Seconds | Outcome |\n|---|--:|---|")
    for commit in (parser.parse_args().baseline, "HEAD"):
        taken, outcome = timed(commit)
        seconds.append(taken)
        print(f"| {commit} | {taken:.0f} | {outcome} |", flush=True)
    print(
        f"\nThat is {seconds[1] / seconds[0]:.0%} of the baseline's time. The limit is {MOST:.0%}."
    )


if __name__ == "__main__":
    main()
