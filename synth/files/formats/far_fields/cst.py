"""CST's farfield source, .ffs.

Its header ends with four lone numbers for each frequency: three powers, then the frequency. Each block opens with the
counts of phi and theta. Its lines have phi, theta, and the real and imaginary parts of E-theta and E-phi.
"""

import math

from synth.files.formats.far_fields import blocks
from synth.files.tables.cells import Cell
from synth.schema.errors import InputError


def has_signature(text: str) -> bool:
    """Return whether the text begins with CST's title."""
    return "cst farfield source file" in text[: blocks.HEAD].lower()


def read(text: str, frequency_hz: float | None, notes: list[str]) -> blocks.FarField:
    """Return the total power of the block at this frequency."""
    notes.append("Read as a CST farfield source. The powers of its two polarisations were added.")
    lone: list[Cell] = []
    counts: list[Cell] = []
    rows_of_block: list[list[Cell]] = []
    for number, line in blocks.filled_lines(text):
        row = Cell(number, line.partition("//")[0].strip())
        if not row.text or row.text[0] not in "+-.0123456789":
            continue
        width = len(blocks.words_of(row.text))
        if width == 2:
            counts.append(row)
            rows_of_block.append([])
        elif rows_of_block:
            rows_of_block[-1].append(row)
        elif width == 1:
            lone.append(row)
    if not counts or len(lone) < 4 * len(counts):
        raise InputError("The CST file lacks its frequencies or its counts of φ and θ. Export it again as a source.")
    if len(lone) >= 4 * (len(counts) + 1):
        raise InputError("The CST file has fewer patterns than frequencies. Export it again.")
    frequencies = [blocks.numbers_of(row, 1)[0] for row in lone[-4 * len(counts) :][3::4]]
    place = frequencies.index(blocks.chosen_frequency(frequencies, frequency_hz, notes))
    table, lines = blocks.table_of(rows_of_block[place], 6, promised=math.prod(blocks.numbers_of(counts[place], 2)))
    return blocks.FarField(table[:, 1], table[:, 0], blocks.total_db(table[:, 2:]), lines)
