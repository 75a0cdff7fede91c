"""Tools for those who write problems: ``python -m inventorylib.problems {audit,draft} NAME``.

Run them in the folder that holds ``solutions/``.
"""

import argparse
import sys
from pathlib import Path

import nbformat

from inventorylib.problems import audit, bank, notebooks
from inventorylib.problems.problem import Problem

SHOWN = 5


def run_audit(name: str, problems: list[Problem], ids: int) -> int:
    """Answer each problem rightly, by table and with each mistake, and report what is unfair."""
    failed = False
    for problem in problems:
        found = audit.faults(problem, audit.sample_variants(name, problem, ids))
        print(f"{problem.key}: {f'{len(found)} faults' if found else f'fair on {ids} IDs'}")
        for fault in found[:SHOWN]:
            print(f"    {fault}")
        failed |= bool(found)
    return int(failed)


def write_draft(name: str, problems: list[Problem], folder: Path) -> int:
    """Write the solution notebook; or, where there is one, a draft to copy new cells from."""
    path = folder / f"{name}.ipynb"
    if path.exists():
        path = Path(f"{name}-draft.ipynb")
    if path.exists():
        raise ValueError(f"{path} exists already. Move or delete it first.")
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(nbformat.writes(notebooks.draft(name, problems)) + "\n", encoding="utf-8")
    print(f"Wrote {path}. Write each worked solution between its BEGIN and END lines.")
    return 0


def main(arguments: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="python -m inventorylib.problems", description=__doc__)
    parser.add_argument("tool", choices=["audit", "draft"])
    parser.add_argument("name", help="the assignment")
    parser.add_argument("--ids", type=int, default=200, help="IDs to audit on (default: 200)")
    args = parser.parse_args(arguments)
    folder = Path("solutions", args.name)
    try:
        problems = bank.load(args.name, folder)
        if args.tool == "audit":
            return run_audit(args.name, problems, args.ids)
        return write_draft(args.name, problems, folder)
    except ValueError as error:
        print(error, file=sys.stderr)
        return 1


if __name__ == "__main__":
    sys.exit(main())
