"""A generated class, on which an instructor can try grading. No student wrote any of it."""
