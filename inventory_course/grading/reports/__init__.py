"""What grading tells: each student's feedback, and the class report."""
