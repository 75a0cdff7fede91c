"""The learning management systems: a file each, behind ``base.LMS``, listed in ``systems``."""
