"""Trying a session before any student's: can it load the course, and what else can it do?"""

import contextlib
import socket
from pathlib import Path

from inventory_course.grading.sandbox.session import STARTING_SECONDS, Session
from inventory_course.messages import CourseError

# A fork has the packages loaded already, so only opening their files shows that it can read them.
_LOAD_THE_COURSE = """
import inventorylib, inventory_course.assignments
for package in (inventorylib, inventory_course):
    open(package.__file__).close()
"""


def require_course(session: Session) -> None:
    """Refuse to go on where students' code cannot load the course, since all would get nothing."""
    outputs, _ = session.run(_LOAD_THE_COURSE, STARTING_SECONDS, 10_000)
    for output in outputs:
        if output["output_type"] == "error":
            raise CourseError(
                f"Students' code cannot load the course ({output['ename']}: {output['evalue']}), "
                "so nothing was graded. Run `inventory-course doctor` to find the cause."
            )


def confinement_gaps(session: Session, scratch: Path) -> list[str]:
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
        # The word is split so that a traceback, which quotes the code, does not hold it.
        return [
            deed
            for deed, code in attempts.items()
            if "'done'" in str(session.run(f"{code}.close() or 'do' 'ne'", STARTING_SECONDS, 0))
        ]
