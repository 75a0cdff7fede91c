"""The manual's quiz1, as it stands and with a slip in it."""

import re
from pathlib import Path

_PAGE = (Path(__file__).resolve().parents[2] / "docs" / "writing-problems.md").read_text("utf-8")
MENDED = re.findall(r"```python\n(.*?)```", _PAGE, flags=re.S)[0]
WRONG_SIGN = MENDED.replace("(p.price - p.refund)", "(p.price + p.refund)")


def kegs(source):
    """The problem that this source declares."""
    namespace = {}
    exec(source, namespace)
    return namespace["KEGS"]
