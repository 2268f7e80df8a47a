"""The classical methods that Explore offers for a line. Each is a formula, so it follows a slider with no search."""
