"""Making an assignment out of the problems of others."""
