"""Readers for demand histories and item lists, as people really save them."""

from inventory_course.planning.readers.demand import read_demand
from inventory_course.planning.readers.errors import ReadError
from inventory_course.planning.readers.items import read_items

__all__ = ["ReadError", "read_demand", "read_items"]
