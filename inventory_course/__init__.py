"""The course that is built on ``inventorylib``. docs/architecture.md says what is where.

Nothing is imported here, so that the command can say what to do when a package does not load,
which is just when ``doctor`` is wanted.
"""

import sys


def main() -> int:
    """The ``inventory-course`` command."""
    # jsonschema takes 2 s to load this checker of IRIs, which notebooks never use.
    sys.modules.setdefault("rfc3987_syntax", None)  # type: ignore[arg-type]
    try:
        import inventorylib  # noqa: F401
        from inventory_course import cli
    except ImportError as error:
        package = (error.name or "numpy").partition(".")[0]
        if package in ("inventorylib", "inventory_course"):
            raise
        print(
            f"The course cannot start, because {package} is missing or damaged: {error}\n"
            f'To mend it: "{sys.executable}" -m pip install --force-reinstall {package}',
            file=sys.stderr,
        )
        return 1
    return cli.main()
