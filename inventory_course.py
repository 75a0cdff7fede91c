"""The ``inventory-course`` command. It lives outside the package so that it can say what to do
when the package itself does not load, which is just when ``doctor`` is wanted.
"""

import sys


def main() -> int:
    try:
        from inventorylib.classroom import cli
    except ImportError as error:
        package = (error.name or "numpy").partition(".")[0]
        if package == "inventorylib":
            raise
        print(
            f"The course cannot start, because {package} is missing or damaged: {error}\n"
            f'To mend it: "{sys.executable}" -m pip install --force-reinstall {package}',
            file=sys.stderr,
        )
        return 1
    return cli.main()
