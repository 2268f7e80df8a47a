"""Solvers for thinning: the enumeration of every design of a small array, and tabu search for a large one."""
