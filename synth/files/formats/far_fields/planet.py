"""MSI Planet files, .msi and .pln, in which makers publish their antennas.

"HORIZONTAL 360" and "VERTICAL 360" each open a cut. Its lines have an angle from boresight and the loss below the
peak in dB. The vertical angle grows downwards.
"""

import re

import numpy as np

from synth.files.formats.far_fields import blocks
from synth.files.tables.cells import Cell
from synth.schema.errors import InputError

_CUT = re.compile(r"^[ \t]*+(horizontal|vertical)[ \t,;]++(\d{1,6}+)[ \t,;]*+$", re.IGNORECASE | re.MULTILINE)
_PLANES_DEG = {"horizontal": 0.0, "vertical": 270.0}


def has_signature(text: str) -> bool:
    """Return whether a line opens a cut."""
    return bool(_CUT.search(text, 0, blocks.HEAD))


def read(text: str, frequency_hz: float | None, notes: list[str]) -> blocks.FarField:
    """Return both cuts, with boresight along z and the antenna's top towards +y. A file has only one frequency."""
    notes.append(
        "Read as an MSI Planet file of losses. Its boresight was laid along z, with the horizontal angle growing "
        "towards +x and the vertical one towards -y."
    )
    cuts: dict[str, tuple[int, list[Cell]]] = {}
    rows: list[Cell] = []
    for row in blocks.filled_lines(text):
        if opening := _CUT.match(row.text):
            if opening[1].lower() in cuts:
                raise InputError(f"Line {row.line} opens a second pattern. Keep one in the file.")
            rows = []
            cuts[opening[1].lower()] = int(opening[2]), rows
        elif not row.text[0].isalpha():
            rows.append(row)
    if cuts.keys() != _PLANES_DEG.keys():
        raise InputError("An MSI Planet file needs both a HORIZONTAL and a VERTICAL cut.")
    across, down = (_cut(*cuts[name], plane) for name, plane in _PLANES_DEG.items())
    # Each cut is relative to its own peak, so a tilted antenna's cuts would disagree at boresight, where they meet.
    across = across._replace(gain_db=across.gain_db + _at_boresight(down) - _at_boresight(across))
    return blocks.FarField(*(np.concatenate(each) for each in zip(across, down, strict=True)))


def _cut(count: int, rows: list[Cell], plane_deg: float) -> blocks.FarField:
    table, lines = blocks.table_of(rows, 2, promised=count)
    angles, losses = table.T
    # Some makers write the losses with a minus sign.
    return blocks.FarField(angles, np.full(count, plane_deg), losses if losses.mean() < 0 else -losses, lines)


def _at_boresight(cut: blocks.FarField) -> float:
    return float(np.interp(0, cut.theta_deg, cut.gain_db, period=360))
