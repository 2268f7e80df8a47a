"""A search that is made for the positions of a long line."""
