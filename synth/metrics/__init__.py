"""Measuring a design: its cuts, its lobes and the whole sky."""
