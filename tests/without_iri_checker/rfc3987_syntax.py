"""Stands in front of an optional part of jsonschema, in each process that the tests start.

The real one takes 2 s to load in every nbgrader and JupyterLab, and notebooks never use it.
"""

raise ImportError("left out of the tests")
