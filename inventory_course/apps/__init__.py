"""The panels that stand beside the lessons: the planner, and practice."""
