"""Lesson 06. The (Q, R) policy: Harvey's mustard."""
