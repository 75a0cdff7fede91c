"""Running students' code, within limits and apart from the instructor's files.

The processes that hold students' code import this package, so nothing in it imports nbgrader.
"""
