"""The user's own element, from a file or pasted text to the table of a spec."""

from typing import Any

import numpy as np

from synth.arrays.elements.gain_table import MOST_GAINS
from synth.arrays.elements.patterns import MOST_PHIS, MOST_THETAS, Table
from synth.files import Grid, PatternOptions, read_pattern
from synth.schema.errors import InputError
from synth.schema.params import Record
from synth.schema.text import Prose, Text
from synth.schema.types import Ints, Json
from synth.schema.validation import parse

#: A thousandth of a decibel, which keeps the largest table within the size of a link.
_DIGITS = 3
#: With more than two planes, a gap this wide between them is a part of the sky that the file lacks.
_WIDEST_GAP_DEG = 135
#: A peak this far from broadside more often means that the file counts its angles from elsewhere.
_FAR_FROM_BROADSIDE_DEG = 60


class ElementPattern(Record):
    """The element's pattern in a file, ready for a spec, and how it was read."""

    #: For a spec's ``array.element``.
    element: Json
    #: Which directions it covers, and where its peak is.
    summary: str
    #: Whether the gains were read as decibels, power or field.
    unit_note: str
    #: All that is worth knowing of how the file was read, those two included.
    notes: list[Prose]


def open_element(content: bytes, **options: Any) -> ElementPattern:
    """Return the element pattern in a file's content. The options are the fields of PatternOptions."""
    try:
        grid, notes, unit_note = read_pattern(content, parse(PatternOptions, options))
        theta, phi, gains = _within_limits(grid, notes)
        rows = (gains.round(_DIGITS) + 0.0).tolist()
        table = Table(theta_deg=theta.tolist(), phi_deg=phi.tolist(), gain_db=rows if phi.size else rows[0])
        notes += _what_is_filled_in(table)
    except InputError as error:
        raise InputError(error.text, code="too_large" if error.code == "too_large" else "bad_element_file") from None
    summary = summary_of(table)
    return ElementPattern(
        element=table.model_dump(mode="json", exclude={"facing"}),
        summary=summary,
        unit_note=unit_note,
        notes=[summary, *notes],
    )


def summary_of(table: Table) -> str:
    """Return two sentences on a table of gains: which directions it covers, and where its peak is."""
    planes = f"in {len(table.phi_deg)} planes φ" if table.phi_deg else "the same in every plane"
    return (
        f"{len(table.theta_deg):,} angles θ from 0° to {table.theta_deg[-1]:g}°, {planes}. "
        f"The peak is at θ = {_peak_deg(table):g}°."
    )


def _peak_deg(table: Table) -> float:
    return table.theta_deg[int(table.table.gain_db.max(axis=0).argmax())]


def _within_limits(grid: Grid, notes: list[str]) -> Grid:
    """Drops angles from whichever axis has the finer steps, until the table fits in a spec."""
    theta, phi, gains = grid
    theta_stride, phi_stride = -(-len(theta) // (MOST_THETAS - 1)), -(-len(gains) // (MOST_PHIS - 1))
    if len(theta) <= MOST_THETAS and len(phi) <= MOST_PHIS and gains.size <= MOST_GAINS:
        return grid
    while (columns := _every(theta_stride, len(theta))).size * (
        rows := _every(phi_stride, len(gains))
    ).size > MOST_GAINS:
        if theta[-1] / columns.size < np.ptp(phi) / rows.size:
            theta_stride += 1
        else:
            phi_stride += 1
    notes.append(
        f"The {gains.size:,} gains are more than a table holds, so {columns.size:,} of the {len(theta):,} angles θ "
        + (f"and {rows.size:,} of the {len(phi):,} planes φ " if rows.size < len(phi) else "")
        + "were kept."
    )
    return Grid(theta[columns], phi[rows] if phi.size else phi, gains[np.ix_(rows, columns)])


def _every(stride: int, count: int) -> Ints:
    return np.union1d(np.arange(0, count, stride), [count - 1])


def _what_is_filled_in(table: Table) -> list[str]:
    notes, given, circle = [], table.phi_deg, table.table.phi_deg
    gaps = np.diff(circle)
    if len(given) > 2 and gaps.max() >= _WIDEST_GAP_DEG:
        start, end = circle[gaps.argmax() :][:2]
        raise InputError(
            f"The file has no plane between φ = {start:g}° and {end:g}°. "
            "Give planes from 0° to 90°, from 0° to 180°, or all round."
        )
    if len(circle) - 1 > len(given) > 0:
        notes.append(f"The planes end at φ = {given[-1]:g}°, so they were mirrored into the rest of the circle.")
    if given and gaps.max() >= 45:
        notes.append(f"The planes are up to {gaps.max():g}° apart, and the gain between them is interpolated in dB.")
    if table.theta_deg[-1] < 180:
        notes.append(f"Beyond θ = {table.theta_deg[-1]:g}° the element is taken to be silent, for the directivity.")
    if _peak_deg(table) >= _FAR_FROM_BROADSIDE_DEG:
        notes.append(
            Text(
                "The peak is far from broadside, which is θ = 0°, along z. If the file's angles rise from the array's "
                "plane instead, set {--angles_from} to horizon."
            )
        )
    return notes
