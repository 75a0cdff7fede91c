"""What several assignments use: methods by hand, their usual mistakes, and wording."""
