"""Explore's set-up and physics: designs made from a taper, a textbook method or given weights, with no search."""
