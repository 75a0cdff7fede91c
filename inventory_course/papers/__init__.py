"""An assignment as an exam on paper, with its keys; see docs/paper-exams.md."""
