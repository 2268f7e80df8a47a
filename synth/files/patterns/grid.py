"""From samples in any order and convention to a grid, with theta from 0 and phi from 0 to under 360."""

from typing import NamedTuple

import numpy as np

from synth.files.refusals import PATTERN_SIZE
from synth.schema.errors import InputError
from synth.schema.text import Text
from synth.schema.types import Floats, Ints

#: Angles that agree to this many decimals of a degree are the same.
DIGITS = 4
#: Gains closer than this, in dB, are the same.
_SAME_DB = 0.005
#: A cut may step over broadside, if it has a sample this near on either side.
_NEAR_THE_POLE_DEG = 5


class Grid(NamedTuple):
    """Gains in dB, with a column for each theta."""

    theta_deg: Floats
    #: Empty if the pattern is the same in every plane.
    phi_deg: Floats
    #: A row for each phi, or a single row.
    gain_db: Floats


class _Cut(NamedTuple):
    theta: Floats
    gains: Floats


def grid_of(theta: Floats, phi: Floats | None, gains: Floats, lines: Ints, notes: list[str]) -> Grid:
    """Return the grid for samples whose angles are in degrees and gains in dB. ``lines`` are for the messages."""
    theta = theta.round(DIGITS)
    planes = np.zeros_like(theta) if phi is None else phi.round(DIGITS)
    refuse_repeats(theta, planes, gains, lines)
    # A negative theta, or one past 180, lies in the opposite plane.
    turned = theta % 360
    is_opposite = (turned > 180) | (theta == -180)
    is_one_cut = np.ptp(planes) == 0
    theta = np.where(is_opposite, 360 - turned, turned).round(DIGITS)
    planes = (planes + 180 * is_opposite).round(DIGITS) % 360
    cuts = _cuts(theta, planes.round(DIGITS), gains)
    cuts = {plane: _with_poles(cut, cuts.get(round((plane + 180) % 360, DIGITS))) for plane, cut in cuts.items()}
    angles = _common_angles(cuts, notes)
    rows = np.array([np.interp(angles, *cut) for cut in cuts.values()])
    if np.ptp(rows, axis=0).max() <= _SAME_DB:
        if len(cuts) > 1:
            notes.append("The two sides of the cut are equal." if is_one_cut else "All the planes are equal.")
        return Grid(angles, np.empty(0), rows[:1])
    if is_one_cut:
        near, far = float(0 if phi is None else phi[0] % 360), float(180 if phi is None else (phi[0] + 180) % 360)
        notes.append(f"The two sides of the cut differ, so they became the planes φ = {near:g}° and {far:g}°.")
    return Grid(angles, np.array(list(cuts)), rows)


def refuse_repeats(theta: Floats, phi: Floats, gains: Floats, lines: Ints) -> None:
    """Raise InputError if two samples with the same angles have different gains."""
    order = np.lexsort((theta, phi))
    clashes = (np.diff(theta[order]) == 0) & (np.diff(phi[order]) == 0) & (np.abs(np.diff(gains[order])) > _SAME_DB)
    if clashes.any():
        first, second = order[clashes.argmax() :][:2]
        where = f"Lines {lines[first]} and {lines[second]} give" if lines[first] != lines[second] else "The file gives"
        raise InputError(
            Text(
                "{} different gains for one direction, at {:g}°. Keep one frequency and one polarisation; or if a "
                "column holds the plane, name it phi in {--columns}.",
                where,
                theta[first],
            )
        )


def _cuts(theta: Floats, phi: Floats, gains: Floats) -> dict[float, _Cut]:
    """The cut in each plane, by rising phi. A direction that is given twice, as 0° and 360°, takes the mean gain."""
    order = np.argsort(phi, kind="stable")
    planes, starts = np.unique(phi[order], return_index=True)
    if len(planes) * len(np.unique(theta)) > 4 * PATTERN_SIZE.cells:
        raise InputError("The directions do not form a grid. Give the same angles θ in every plane φ.")
    cuts = {}
    for plane, members in zip(planes.tolist(), np.split(order, starts[1:]), strict=True):
        angles, places = np.unique(theta[members], return_inverse=True)
        cuts[plane] = _Cut(angles, np.bincount(places, gains[members]) / np.bincount(places))
    return cuts


def _with_poles(cut: _Cut, opposite: _Cut | None) -> _Cut:
    """Opposite planes meet at broadside and behind, where a file gives the gain only once, or steps over it."""
    if opposite is None:
        return cut
    theta, gains = cut
    for end, pole in ((0, 0), (-1, 180)):
        own, other = abs(theta[end] - pole), abs(opposite.theta[end] - pole)
        step = np.diff(theta).max(initial=0)
        if own and (own <= 1.5 * step if other == 0 else max(own, other) <= _NEAR_THE_POLE_DEG):
            gain = (gains[end] * other + opposite.gains[end] * own) / (own + other)
            place = len(theta) if pole else 0
            theta, gains = np.insert(theta, place, pole), np.insert(gains, place, gain)
    return _Cut(theta, gains)


def _common_angles(cuts: dict[float, _Cut], notes: list[str]) -> Floats:
    for plane, (theta, _) in cuts.items():
        if theta[0] > 0 or theta[-1] < 90:
            where = f"In the plane φ = {plane:g}°, θ" if len(cuts) > 1 else "θ"
            raise InputError(
                f"{where} runs from {theta[0]:g}° to {theta[-1]:g}°. "
                "It must run from 0° at broadside to 90° or further."
            )
    every = np.unique(np.concatenate([cut.theta for cut in cuts.values()]))
    angles: Floats = every[every <= min(cut.theta[-1] for cut in cuts.values())]
    if len(angles) < len(every):
        notes.append(f"Not every plane goes beyond θ = {angles[-1]:g}°, so the rest was left out.")
    if any(np.count_nonzero(cut.theta <= angles[-1]) < len(angles) for cut in cuts.values()):
        notes.append("The planes do not all have the same angles θ, so the missing gains were interpolated.")
    return angles
