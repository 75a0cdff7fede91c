"""Deciding marks outside the student's process.

The student's process (``witness``) gives values and runs functions. Another process, which has
none of the student's code or files (``judge``), reaches each verdict from plain data. The grader
carries the messages between them (``hearing``). Only that last module may import nbgrader.
"""
