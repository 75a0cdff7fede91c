"""Collect a class's notebooks from an LMS download or a folder."""

from inventorylib.classroom.collection.collecting import Collection, collect
from inventorylib.classroom.collection.decoding import NotANotebook, decode_notebook
from inventorylib.classroom.collection.identity import identify
from inventorylib.classroom.collection.submission import Submission

__all__ = ["Collection", "NotANotebook", "Submission", "collect", "decode_notebook", "identify"]
