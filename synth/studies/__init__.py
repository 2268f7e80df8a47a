"""What is built on single runs and designs: comparisons, sweeps, the papers' cases, Explore and the Landscape.

A study returns its findings as plain objects or data, and knows nothing of the web.
"""
