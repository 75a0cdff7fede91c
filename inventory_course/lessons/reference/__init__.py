"""The reference notebook."""
