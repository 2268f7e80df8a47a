"""The optimum of a shaped beam."""
