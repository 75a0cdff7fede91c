"""A user's copy of the course: making it, opening it, releasing from it and checking it."""
