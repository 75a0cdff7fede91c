"""Asking whether an instructor who looked would give another mark than the first run did.

Where a notebook shows a sign of a mishap, it is run again in a reading that forgives that mishap.
If that needs no guess, its marks count. Otherwise any gain is put to the instructor. A notebook
that is simply wrong gains nothing in any reading, and so is not flagged.
"""
