"""Writing files so that an interruption never leaves half of one."""

import secrets
import sys
import time
from pathlib import Path


def write_file(path: Path, content: bytes) -> bool:
    """Give ``path`` this content in one step, and say whether that changed it."""
    if path.is_file() and path.read_bytes() == content:
        return False
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{secrets.token_hex(6)}.partial")  # short, for Windows
    try:
        partial.write_bytes(content)
        _replace(partial, path)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from None
    finally:
        partial.unlink(missing_ok=True)
    return True


def _replace(partial: Path, path: Path) -> None:
    """Windows refuses while a file is open, as a virus scanner or OneDrive has it for a moment."""
    for pause in (0.05, 0.2, 0.5, 1) if sys.platform == "win32" else ():
        try:
            partial.replace(path)
        except PermissionError:
            time.sleep(pause)
        else:
            return
    partial.replace(path)
