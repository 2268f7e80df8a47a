"""A user's own search function, from a script or from a host's plugin file."""
