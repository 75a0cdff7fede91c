"""What nbgrader has written on a notebook's cells."""

from typing import Any


def nbgrader_metadata(cell: dict[str, Any]) -> dict[str, Any]:
    """A cell's label: its ``grade_id``, points and roles. Empty if that is absent or damaged."""
    label = cell["metadata"].get("nbgrader")
    return label if isinstance(label, dict) else {}
