"""The learning management systems."""
