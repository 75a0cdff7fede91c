"""Readers for demand histories and item lists, as people really save them."""

from inventorylib.data.readers.demand import read_demand
from inventorylib.data.readers.errors import ReadError
from inventorylib.data.readers.items import read_items

__all__ = ["ReadError", "read_demand", "read_items"]
