"""Weights and tables as text for spreadsheets, HFSS and CST."""

import csv
import io
import math
import re
from collections.abc import Iterable, Sequence

import numpy as np

from synth.files.options import ReadOptions
from synth.files.positions import PLAIN_GAPS, PLAIN_HEADER, SPEED_OF_LIGHT, typical_gap
from synth.files.tables.headings import AXES
from synth.schema.types import Complexes, Floats
from synth.schema.validation import parse

# Where commas are decimal marks, spreadsheets start a new cell at a semicolon too.
_FORMULA_START = re.compile(r"""(?:^|(?<=[;\t\r\n]))(?=[\s"]*+[-+=@\uff0b\uff0d\uff1d\uff20])""")
_PLAIN_NUMBER = re.compile(r"[-+]?\d+(\.\d+)?([eE][-+]?\d+)?")


def weights_csv(positions: Floats, weights: Complexes) -> str:
    """Return CSV text with the columns x, y and any z (wavelengths), amplitude (linear) and phase_deg."""
    names = [name for name in PLAIN_HEADER if name != "z" or positions.shape[1] == len(AXES)]
    if len(positions) > 1 and not PLAIN_GAPS[0] * 1.001 <= typical_gap(positions) <= PLAIN_GAPS[1] / 1.0005:
        # With such gaps the reader would have to ask for the unit.
        names = [f"{name}_wavelengths" if name in AXES else name for name in names]
    rows = np.column_stack([positions, np.abs(weights), np.angle(weights, deg=True)])
    return _lines(",".join(names), *(",".join(map(_digits, row)) for row in rows))


def hfss_csv(weights: Complexes) -> str:
    """Return CSV text for HFSS's Edit Sources, whose magnitudes in watts are the amplitudes squared."""
    sources = (
        f"Port{number}:1,{_digits(abs(weight) ** 2)}W,{_digits(np.angle(weight, deg=True))}deg"
        for number, weight in enumerate(weights, start=1)
    )
    return _lines("Source,Magnitude,Phase", *sources)


def cst_tsv(positions: Floats, weights: Complexes, frequency_hz: float) -> str:
    """Return tab-separated text for CST's array import, with positions in metres at the given frequency."""
    parse(ReadOptions, {"frequency_hz": frequency_hz})
    metres = np.pad(positions, [(0, 0), (0, len(AXES) - positions.shape[1])]) * (SPEED_OF_LIGHT / frequency_hz)
    elements = (
        "\t".join(map(_digits, (number, *place, abs(weight), np.angle(weight, deg=True), 0, 0, 0)))
        for number, (place, weight) in enumerate(zip(metres, weights, strict=True), start=1)
    )
    return _lines(
        "# Array layout",
        f"# {len(weights)} elements",
        "# unit: meters",
        f"# design frequency: {_digits(frequency_hz)} Hz",
        "# Element\tX\tY\tZ\tMagnitude\tPhase\tPhi\tTheta\tGamma",
        *elements,
    )


def table_csv(header: Sequence[str], rows: Iterable[Sequence[str | float | int | None]]) -> str:
    """Return a table as CSV text. No cell can act as a formula, and None, NaN and infinities are left empty."""
    return _lines(*map(_csv_line, (header, *rows)))


def _csv_line(row: Sequence[str | float | int | None]) -> str:
    line = io.StringIO()
    csv.writer(line).writerow(map(_inert, row))  # Its default line end makes it quote both CR and LF.
    return line.getvalue().removesuffix("\r\n")


def _inert(cell: str | float | int | None) -> str:
    if isinstance(cell, str):
        return cell if _PLAIN_NUMBER.fullmatch(cell) else _FORMULA_START.sub("'", cell)
    return str(cell) if cell is not None and abs(cell) < math.inf else ""


def _digits(value: float) -> str:
    """Twelve digits keep a null far below -120 dB and hide rounding noise. Adding 0 turns -0 into 0."""
    return f"{value + 0.0:.12g}"


def _lines(*lines: str) -> str:
    return "\n".join(lines) + "\n"
