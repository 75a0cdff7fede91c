"""Writing files so that an interruption never leaves half of one."""

import os
from pathlib import Path


def write_file(path: Path, content: bytes) -> bool:
    """Give ``path`` this content in one step, and say whether that changed it."""
    if path.is_file() and path.read_bytes() == content:
        return False
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.{os.getpid()}.partial")
    try:
        partial.write_bytes(content)
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)
    return True
