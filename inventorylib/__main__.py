"""``python -m inventorylib`` is ``inventory-course``, for when that is not on the PATH."""

import sys

from inventorylib.classroom.cli import main

if __name__ == "__main__":
    sys.exit(main())
