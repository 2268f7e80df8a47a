"""Each page's work for the job queue: which tasks it has, and what a worker does with one.

Workers import this package, so nothing in it loads Dash or Flask.
"""
