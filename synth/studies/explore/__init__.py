"""Designs that are made by hand, from a taper, a textbook method or given weights."""
