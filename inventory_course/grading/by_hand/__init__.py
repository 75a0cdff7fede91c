"""Marking the written answers in a browser, one question across the class."""
