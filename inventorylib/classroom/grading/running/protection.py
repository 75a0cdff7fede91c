"""Finding out what confinement this machine gives, by trying it on files and a port of our own."""

import contextlib
import socket
from pathlib import Path

from inventorylib.classroom.grading.running.session import STARTING_SECONDS, Session


def gaps(session: Session, scratch: Path) -> list[str]:
    """What code in ``session`` can do but should not. Each completes "Students' code can ..."."""
    decoy = scratch / "decoy"
    decoy.write_bytes(b"")
    with contextlib.ExitStack() as stack:
        attempts = {
            "read your files, the solutions and the secret among them": f"open({str(decoy)!r})",
            "change your files, the gradebook among them": f"open({str(decoy)!r}, 'a')",
        }
        with contextlib.suppress(OSError):  # a machine with no network has none to give away
            address = stack.enter_context(socket.create_server(("127.0.0.1", 0))).getsockname()
            attempts["use the network"] = f"__import__('socket').create_connection({address}, 5)"
        return [
            deed
            for deed, code in attempts.items()
            if "'done'" in str(session.run(f"{code}.close() or 'do' 'ne'", STARTING_SECONDS, 0))
        ]
