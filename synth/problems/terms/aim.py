"""The beam points where it was aimed: round the aim, the level is no higher than on it.

An element pattern pulls a steered beam towards its own peak, and amplitudes cannot pull it back. So the limit
on each side is raised by the element's own rise there, for every control: the weights may not add to that pull.
A control with more freedom can then always do what one with less does. The verdict still reports the pull.
"""

from collections.abc import Sequence
from typing import Self

import numpy as np
from typing_extensions import override

from synth.arrays.directions import heading, in_front, in_view
from synth.metrics.cuts import Elevation, Horizontal
from synth.problems.context import GoalContext, Measurement
from synth.problems.symmetries import keeps_planes
from synth.problems.terms.base import Mask, Term
from synth.schema.errors import Notice
from synth.schema.types import Floats

#: The level is read this many lobe widths from the aim. While it holds, the peak is within half of that.
_OFFSET = 0.02
#: A broad beam can have a ripple on the aim and its peak elsewhere, so these shares of the region are read too.
_SHARES = np.arange(1, 7) / 8
#: The penalty for each lobe width off the aim is steeper than what sidelobes gain by squinting. It levels out,
#: so that a first population with no beam is still ranked by its sidelobes.
_DB_A_LOBE, _MOST_DB = 60, 20
#: A beam further from its aim than this share of its half-power width points elsewhere, whatever the cause.
_NOTICEABLE_SHARE = 0.05


class Aim(Mask):
    """Keeps a sum beam's peak on its aim. Its directions lie close round the aim and across the main-lobe region."""

    code, path = "aim", "goal.steer_deg"
    # Near a peak, the level rises by about 2 x _OFFSET for each lobe width that it is off the aim.
    steepness = _DB_A_LOBE / (2 * _OFFSET) * np.log(10) / 20

    def __init__(self, context: GoalContext) -> None:
        beam, array = context.beam, context.array
        self._beam, self._is_isotropic = beam, array.is_isotropic_in_front
        self._region = context.region
        steps = np.array([-1.0, 1.0]) * _OFFSET / max(array.extent, 0.2)
        if beam.cut.closed:
            self.directions = beam.cut.directions(beam.t + steps)
        elif isinstance(beam.cut, Horizontal):
            self.directions = beam.cut.directions(beam.t + steps[np.abs(beam.t + steps) <= 1])
        else:
            planes = [0] if array.lies_along_x else [0, 90]
            offsets = np.concatenate([np.outer(steps, heading(beam.cut.phi_deg + plane)) for plane in planes])
            beside = (beam.direction + offsets)[:, :2]
            self.directions = in_front(beside[in_view(beside)])
        further = beam.t + np.outer([edge - beam.t for edge in context.region.edges if edge != beam.t], _SHARES)
        self.directions = np.concatenate([self.directions, beam.cut.directions(further.ravel())])
        if context.region.hemisphere:
            reach = np.sin(np.radians(min(context.region.half_deg, 90))) * np.concatenate([-_SHARES, _SHARES])
            across = (beam.direction + np.outer(reach, heading(beam.cut.phi_deg + 90)))[:, :2]
            self.directions = np.concatenate([self.directions, in_front(across[in_view(across)])])
        if grating := context.region.grating:
            # What lies beyond the horizon on one side of the beam shows in its repeats.
            offsets = np.concatenate([steps, np.outer([-grating.reach[0], grating.reach[1]], _SHARES).ravel()])
            repeated = np.add.outer(grating.centres, offsets[np.abs(beam.t + offsets) > 1]).ravel()
            self.directions = np.concatenate([self.directions, beam.cut.directions(repeated[np.abs(repeated) <= 1])])
        self.limit = np.maximum(array.common_field(self.directions) / array.common_field(beam.direction), 1)[:, None]
        self.role = "report" if context.encoding.real else "hold"

    @classmethod
    @override
    def of(cls, context: GoalContext) -> list[Self]:
        return [] if context.beam.difference or context.beam.shape else [cls(context)]

    @override
    def keeps(self, symmetry: Floats, terms: Sequence[Term]) -> bool:
        return keeps_planes(symmetry, self._region.main_planes_deg)

    @override
    def in_db(self, values: Floats) -> Floats:
        lobes_off = np.maximum(values - 1, 0) / (2 * _OFFSET)
        penalty: Floats = _MOST_DB * np.tanh(lobes_off * (_DB_A_LOBE / _MOST_DB))
        return penalty

    @override
    def misses(self, measured: Measurement) -> list[Notice]:
        summits, width = measured.pattern.summits, measured.metrics.hpbw_deg
        offset = np.degrees(np.arccos(min(float(summits[0].direction @ self._beam.direction), 1))) if summits else 0
        if offset > _NOTICEABLE_SHARE * (width or 180):
            on_aim = abs(measured.design.array_factor(self._beam.direction)) ** 2
            # Within 0.01 dB of its peak, the array factor itself is on the aim.
            is_pulled = not self._is_isotropic and on_aim >= 0.9977 * measured.pattern.trace.highest_factor_power
            cause = "the element pattern pulls the beam" if is_pulled else "the beam points"
            if measured.design.array.is_coupled and self.role == "report":
                cause = "coupling pulls the beam"
            return [self.notice(f"{cause} to {self._place(measured, 1)}")]
        # Real weights are not held against the pull of coupling or of outward elements, so a slight one is no miss.
        is_excused = self.role == "report" and not measured.design.array.has_alike_responses
        return [] if is_excused else super().misses(measured)

    @override
    def complaint(self, measured: Measurement) -> str:
        worst = (measured.design.power(self.directions) / np.ravel(self.limit) ** 2).argmax()
        leaves_plane = abs(self.directions[worst] @ heading(self._beam.cut.phi_deg + 90)) > 1e-12
        if measured.metrics.peak_deg is None or (leaves_plane and type(self._beam.cut) is Elevation):
            return f"the beam leans out of the plane φ = {self._beam.cut.phi_deg:g}°"
        return f"the beam points to {self._place(measured, 2)}"

    def _place(self, measured: Measurement, digits: int) -> str:
        """Where the peak is and where it should be, with their planes if those differ."""
        beam, theta, phi = self._beam, measured.metrics.peak_deg, measured.metrics.peak_phi_deg
        found, wanted = f"{theta:.{digits}f}°", f"{beam.angle_deg:g}°"
        if beam.whole_sky and phi is not None and abs(phi - beam.cut.phi_deg) >= 0.05:
            found += f" in the plane φ = {phi:.1f}°"
            wanted += "" if beam.is_broadside else f" in φ = {beam.cut.phi_deg:g}°"
        return f"{found}, not {wanted}"
