"""What grading stores: nbgrader's gradebook, the records beside it, and the grades file."""
