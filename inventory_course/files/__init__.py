"""Reading and writing files as people and their programs really save them."""
