"""Searches that are made for thinning."""
