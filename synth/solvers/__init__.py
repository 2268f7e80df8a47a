"""Ways to solve a problem: the loop that drives a population method, exact solvers, and searches for one control.

A solver yields a Step as it goes. It reads the goal only through the problem's terms.
"""
