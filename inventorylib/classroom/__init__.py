"""The ``inventory-course`` command line: workspaces, handing out, collecting and grading."""
