"""The figures that a course asks for beside the usual ones: the second beamwidth, the phase steps and the spacing."""

import math

import numpy as np

from synth.arrays.design import Design
from synth.arrays.directions import BROADSIDE, heading
from synth.metrics.cuts import Cut
from synth.schema.types import Floats, Ints

#: Positions in wavelengths are compared to this many decimals, which allows for a file's rounding.
_DECIMALS = 4
#: The phases step evenly if their steps add up to this share of their sizes, which leaves about 2.5°.
_EVEN = 0.999
_SAMPLES = np.linspace(0, 1, 33)


def hpbw_across_deg(design: Design, peak: Floats, cut: Cut) -> float | None:
    """Return the half-power width on the great circle that crosses the cut at the peak, or None if it has none."""
    across = BROADSIDE if cut.closed else heading(cut.phi_deg + 90)
    across = across - (across @ peak) * peak
    across /= np.linalg.norm(across)
    reaches = [_half_power_angle(design, peak, side * across) for side in (-1, 1)]
    return math.degrees(sum(reaches)) if all(map(math.isfinite, reaches)) else None


def _half_power_angle(design: Design, peak: Floats, towards: Floats) -> float:
    """How far from the peak, in radians, the pattern first falls to half power on its way in this direction."""
    half = float(design.power(peak)) / 2
    low, reach = 0.0, 1 / max(design.array.extent, 1)
    narrowings = 3
    while narrowings and low < math.pi:
        angles = low + reach * _SAMPLES
        is_below = design.power(np.outer(np.cos(angles), peak) + np.outer(np.sin(angles), towards)) < half
        if is_below.any():
            low, reach, narrowings = angles[is_below.argmax() - 1], reach * _SAMPLES[1], narrowings - 1
        else:
            low += reach
    return math.inf if narrowings else low + reach / 2


def _neighbours(positions: Floats, axis: int) -> Ints:
    """The indices (2 x K) of the pairs that are one step apart along x or y. Only a line or a square grid has any."""
    places = positions.round(_DECIMALS)
    order = np.lexsort((places[:, axis], places[:, 1 - axis], places[:, 2]))
    steps = np.diff(places[order], axis=0)
    gaps = np.diff(np.unique(places[:, axis]))
    is_step = ~np.delete(steps, axis, axis=1).any(axis=1) & (steps[:, axis] < 1.01 * gaps.min(initial=np.inf))
    pairs: Ints = np.array([order[:-1], order[1:]])[:, is_step]
    return pairs if 2 * is_step.sum() >= len(positions) else pairs[:, :0]


def lattice_figures(design: Design, beam: Floats) -> dict[str, float]:
    """Return the phase steps and the largest spacing of a line or a rectangular grid, by their names in `Metrics`.

    With the beam at (u, v), the nearest repeat along x lies at |u| - 1 / d. It is out of view while d is less than
    1 / (|u| + sqrt(1 - v²)), which for a line is the usual 1 / (1 + |sin θ|) (Balanis, Antenna Theory, chapter 6).
    """
    array, weights = design.array, design.weights
    pairs = {axis: _neighbours(array.positions, axis) for axis in (0, 1) if np.ptp(array.positions[:, axis]) > 1e-9}
    if not (array.is_flat and pairs and all(each.size for each in pairs.values())):
        return {}
    figures, limits = {}, []
    for axis, (before, after) in pairs.items():
        steps = weights[after] * weights[before].conj()
        if abs(steps.sum()) > _EVEN * np.abs(steps).sum():
            figures[f"phase_step_{'xy'[axis]}_deg"] = round(float(np.angle(steps.sum(), deg=True)), 6) + 0.0
        sideways = beam[1 - axis] if len(pairs) > 1 else 0
        limits.append(abs(beam[axis]) + math.sqrt(max(1 - sideways**2, 0)))
    return {**figures, "largest_spacing": float(1 / max(limits))}
