"""The true optimum of a convex problem, as a cone programme."""
