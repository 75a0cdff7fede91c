"""The lecture cases, the bundled data sets, the course outline, and readers for users' files."""
