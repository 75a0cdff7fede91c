"""``python -m inventory_course`` is ``inventory-course``, for when that is not on the PATH."""

import sys

from inventory_course import main

if __name__ == "__main__":
    sys.exit(main())
