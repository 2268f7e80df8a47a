"""Files of weights, positions or element patterns: read the forms people have, write the forms their tools want.

Reading runs bytes -> rows of text, or variables -> table -> roles -> weights and positions, a module a step.
Each step adds what it assumed to a list of notes, and raises `InputError` where a guess could mislead.
"""

from synth.files.options import PatternOptions, ReadOptions
from synth.files.patterns import PATTERN_ROLES, preview_pattern, read_pattern
from synth.files.patterns.grid import Grid
from synth.files.reading import preview_columns, read_positions, read_weights
from synth.files.refusals import MAX_FILE_BYTES, PATTERN_SIZE
from synth.files.tables.roles import ROLES
from synth.files.writing import cst_tsv, hfss_csv, table_csv, weights_csv

__all__ = [
    "MAX_FILE_BYTES",
    "PATTERN_ROLES",
    "PATTERN_SIZE",
    "ROLES",
    "Grid",
    "PatternOptions",
    "ReadOptions",
    "cst_tsv",
    "hfss_csv",
    "preview_columns",
    "preview_pattern",
    "read_pattern",
    "read_positions",
    "read_weights",
    "table_csv",
    "weights_csv",
]
