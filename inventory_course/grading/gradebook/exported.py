"""Writing an export over an earlier one, without losing what was typed into that."""

from pathlib import Path

from inventory_course.files.atomic import write_file
from inventory_course.grading.gradebook import records


def write_export(root: Path, path: Path, content: bytes) -> list[str]:
    """Write the file. One that is not as we last wrote it is first copied to ``edited/``."""
    memory = root / ".grading" / "exports.json"
    written, remarks = records.load(memory).get("written", {}), []
    before = path.read_bytes() if path.is_file() else content
    if before != content and records.digest_of([before]) != written.get(path.name):
        copy = records.keep_edited(path, before)
        remarks.append(
            f"The earlier {path.name} may hold changes of yours, which the new one does not. "
            f"It is kept as {copy}."
        )
    write_file(path, content)
    records.save(memory, {"written": written | {path.name: records.digest_of([content])}})
    return remarks
