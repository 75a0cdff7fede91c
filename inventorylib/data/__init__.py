"""The figures of the lectures' worked cases."""
