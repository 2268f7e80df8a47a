"""Fast ways to compute an array's field in many directions, or for many designs at once."""
