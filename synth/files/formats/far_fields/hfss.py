"""HFSS's .ffd, as Ansys's help describes it under "Frequency Dependent Far Fields".

Two lines give the start, stop and count of theta and of phi. Each further line has the real and imaginary parts of
E-theta and E-phi, with phi running fastest. A line such as "Frequency 2.4e9" may open each block.
"""

from itertools import islice

import numpy as np

from synth.files.formats.far_fields import blocks
from synth.files.refusals import fault
from synth.files.tables.cells import Cell, is_number


def has_signature(text: str) -> bool:
    """Return whether two ranges of angles are followed by a frequency or by a line of four fields."""
    head = [blocks.words_of(row.text) for row in islice(blocks.filled_lines(text[: blocks.HEAD]), 3)]
    if len(head) < 3 or not all(len(words) == 3 and all(map(is_number, words)) for words in head[:2]):
        return False
    return head[2][0].lower().startswith("frequenc") or (len(head[2]) == 4 and all(map(is_number, head[2])))


def read(text: str, frequency_hz: float | None, notes: list[str]) -> blocks.FarField:
    """Return the total power of the block at this frequency."""
    notes.append("Read as an HFSS far-field file. The powers of its two polarisations were added.")
    lines = blocks.filled_lines(text)
    ranges = [_range_of(row) for row in islice(lines, 2)]
    by_frequency: dict[float, list[Cell]] = {}
    frequency = 0.0
    for row in lines:
        if row.text[:9].lower() == "frequency":
            (frequency,) = blocks.numbers_of(Cell(row.line, row.text[9:].strip(" \t,;")), 1)
        elif row.text[:11].lower() != "frequencies":
            by_frequency.setdefault(frequency, []).append(row)
    rows = by_frequency[blocks.chosen_frequency(list(by_frequency), frequency_hz, notes)] if by_frequency else []
    fields, numbers = blocks.table_of(rows, 4, promised=ranges[0][2] * ranges[1][2])
    theta, phi = np.meshgrid(*(np.linspace(*each) for each in ranges), indexing="ij")
    return blocks.FarField(theta.ravel(), phi.ravel(), blocks.total_db(fields), numbers)


def _range_of(row: Cell) -> tuple[float, float, int]:
    start, stop, count = blocks.numbers_of(row, 3)
    if count < 1 or not count.is_integer():
        raise fault(*row, "should be the first angle, the last angle and the number of angles.")
    return start, stop, int(count)
