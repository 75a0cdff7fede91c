"""Record an assignment's variants, which may never change: ``python -m tools.pin_variants NAME``.

It adds new problems to ``tests/problems/pins/NAME.json``, and leaves those already pinned alone.
"""

import hashlib
import json
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from inventory_course.assignments import bank
from inventory_course.checker import Numbers, audit

PINS = Path(__file__).resolve().parent.parent / "tests" / "problems" / "pins"


def pin(variants: Iterable[tuple[str, Numbers]]) -> dict[str, Any]:
    """The first two variants to read, and a digest of them all."""
    drawn = [json.dumps(vars(p)) for _, p in variants]
    digest = hashlib.sha256("\n".join(drawn).encode()).hexdigest()
    return {"blank ID": drawn[0], "s0000": drawn[1], "digest": digest}


def main() -> None:
    for name in sys.argv[1:]:
        path = PINS / f"{name}.json"
        pins = json.loads(path.read_text(encoding="utf-8")) if path.exists() else {}
        new = {
            p.key: pin(audit.sample_variants(name, p, 200))
            for p in bank.load(name)
            if p.key not in pins
        }
        PINS.mkdir(exist_ok=True)
        path.write_text(json.dumps(pins | new, indent=1) + "\n", encoding="utf-8", newline="\n")
        print(f"Pinned {len(new)} new problems in {path.name}.")


if __name__ == "__main__":
    main()
