"""Several algorithms on one problem, and what their runs show."""
