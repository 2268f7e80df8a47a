"""Ways to solve a problem: a population method, the convex optimum, and searches made for one control."""
