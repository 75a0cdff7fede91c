"""From collected notebooks to the gradebook, feedback pages and the class report."""
