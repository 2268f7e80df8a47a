"""Grating lobes: the repeats of the beam that the layout causes.

They lie wherever the elements' paths have slipped by whole wavelengths, so that equal weights add up again. That does
not depend on the design's own weights. A second beam or a high sidelobe that those make is no grating lobe.
"""

from functools import cached_property

import numpy as np

from synth.arrays.design import Design
from synth.metrics import sky
from synth.metrics.cuts import Beam
from synth.metrics.lobes import MainLobe
from synth.metrics.trace import Trace
from synth.schema.types import Bools, Floats

#: Equal weights come within 1 dB of their beam at a repeat. On a lattice they reach it exactly.
_REPEAT_POWER = 10**-0.1
#: At the edge of the view they must come this close, or the repeat's peak is out of view and only its skirt is seen.
_EDGE_POWER = 0.9999
#: A peak on the sky's map counts as at that edge below this cos(theta).
_NEAR_HORIZON = 0.05
#: With a smaller slip, in wavelengths, a lobe is the beam itself or its mirror image.
_LEAST_SLIP = 0.5
#: A design whose array factor has no other lobe within 10 dB of its beam has no grating lobe to look for.
_HIGH_POWER = 0.1
#: An element with less field than this silences a repeat.
_FAINTEST_ELEMENT = 1e-3


class GratingLobes:
    """The grating lobes whose peaks are in view, for a design whose main lobe has been found."""

    def __init__(self, lobe: MainLobe, beam: Beam) -> None:
        self._lobe, self._beam, self._array = lobe, beam, lobe.trace.design.array
        # An element pattern may have pulled the peak away from the array factor's own, which is then on the aim.
        is_on_aim = beam.difference or (lobe.holds(beam.t) and not beam.shape)
        self._origin = beam.direction if is_on_aim else beam.cut.directions(np.array(lobe.peaks[0]))
        self._equal = Design(self._array.isotropic, self._array.steering(self._origin))

    def in_cut(self) -> list[float]:
        """Return the coordinate of each one's peak in the beam's cut."""
        trace = self._lobe.trace
        tops = {top for t in self._repeats_in_cut for top in self._lobe.lobes_at(t)}
        tops = {top for top in tops if not self._lobe.holds(trace.t[top])}
        return trace.refine(np.array(sorted(tops))).tolist() if tops else []

    def elsewhere(self) -> Floats:
        """Return the directions (K x 3) of those outside the beam's cut. This maps the whole sky."""
        known = np.vstack([self._origin, self._beam.cut.directions(self._repeats_in_cut)])
        found = sky.repeats(self._equal, sky.peaks(self._equal), known, _REPEAT_POWER * len(self._array) ** 2)
        return found[self._are_in_view(found, is_at_edge=found[:, 2] < _NEAR_HORIZON)]

    @cached_property
    def _repeats_in_cut(self) -> Floats:
        if not self._has_high_lobe():
            return np.empty(0)
        trace = Trace(self._equal, self._beam.cut)
        tops = trace.maxima[trace.power[trace.maxima] >= _REPEAT_POWER * len(self._array) ** 2]
        if not tops.size:
            return np.empty(0)
        t = trace.refine(tops)
        is_at_edge = np.isin(tops, [0, len(trace.t) - 1]) & (not trace.cut.closed)
        return t[self._are_in_view(trace.cut.directions(t), is_at_edge=is_at_edge)]

    def _has_high_lobe(self) -> bool:
        trace, (low, high) = self._lobe.trace, self._lobe.first_minima
        if not self._array.is_isotropic or self._beam.difference:
            return True
        return bool(trace.power[(trace.t < low) | (trace.t > high)].max(initial=0) >= _HIGH_POWER * self._lobe.power)

    def _are_in_view(self, directions: Floats, *, is_at_edge: Bools) -> Bools:
        slips = np.ptp((directions - self._origin) @ self._array.positions.T, axis=1)
        is_peak = ~is_at_edge | (self._equal.power(directions) >= _EDGE_POWER * len(self._array) ** 2)
        strongest = self._array.element_fields(directions).max(axis=1)
        in_view: Bools = is_peak & (slips >= _LEAST_SLIP) & (strongest > _FAINTEST_ELEMENT)
        return in_view
