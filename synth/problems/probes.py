"""The directions in which a search reads each candidate's field."""

from dataclasses import dataclass
from itertools import accumulate, pairwise
from typing import Self

import numpy as np

from synth.arrays.cuts import Beam
from synth.arrays.geometry import extent, heading, is_on_x_axis
from synth.problems.encoding import Encoding
from synth.problems.goal import Goal
from synth.problems.region import Region
from synth.types import Floats

#: The aim probes lie this many lobe widths from the beam. While neither is the higher, the peak is
#: within half of that: a hundredth of the beamwidth.
AIM_OFFSET = 0.02
WIDTH_STEPS = 80
_NONE = np.empty((0, 2))


@dataclass(frozen=True)
class Probes:
    #: The sidelobe region, or for a cost that averages, even steps of angle.
    outer: Floats
    #: Rays x samples x 2, from the beam outwards.
    rays: Floats
    #: The beam's direction; for a difference pattern, points on one side of it and then on the other.
    reference: Floats
    aim: Floats
    #: Even steps of angle out to the held width, on one side of the beam and then on the other.
    width: Floats
    nulls: list[Floats]

    @classmethod
    def plan(cls, goal: Goal, region: Region, encoding: Encoding) -> Self:
        beam, positions = region.beam, region.positions
        density = samples_a_lobe(positions)
        outer, rays = region.samples(density), region.rays(density)
        if goal.cost in ("chebyshev", "power"):
            outer = beam.cut.directions(even_angles(goal, region, 4))
        elif encoding.real and region.mirrors:
            outer, rays = outer[region.on_one_side(outer)], rays[region.on_one_side(rays[:, -1])]
        return cls(
            outer,
            rays,
            twins(region, 32) if beam.difference else beam.direction[None],
            _NONE if encoding.real or beam.difference else _aim(beam, positions),
            _width(beam, goal.hold_deg) if goal.hold_deg and goal.hold != "none" else _NONE,
            [null_samples(beam, positions, span, 4 * density) for span in goal.null_spans()],
        )

    def _groups(self) -> list[Floats]:
        return [self.outer, self.rays.reshape(-1, 2), self.reference, self.aim, self.width, *self.nulls]

    def directions(self) -> Floats:
        return np.concatenate(self._groups())

    def columns(self) -> list[slice]:
        """Where each field of this class, and then each null, lies among the directions."""
        return [slice(a, b) for a, b in pairwise([0, *accumulate(map(len, self._groups()))])]


def samples_a_lobe(positions: Floats) -> int:
    """Between 16 samples a peak is missed by at most 0.04 dB. Large arrays settle for 0.17 dB."""
    return 16 if extent(positions) < 110 else 8


def even_angles(goal: Goal, region: Region, density: int) -> Floats:
    """Coordinates at even steps of angle: all round the cut, or for the mean power only in the region."""
    cut, spans = region.parts[0]
    if goal.cost == "chebyshev":
        spans = [(-1, 1)]
    angles = np.array(spans) if cut.closed else np.arcsin(spans)
    found = []
    for low, high in angles:
        count = 1 + int((high - low) * density * max(cut.aperture(region.positions), 30))
        found.append(low + (high - low) * (np.arange(count) + 0.5) / count)
    return np.concatenate(found) if cut.closed else np.sin(np.concatenate(found))


def twins(region: Region, density: int) -> Floats:
    """Pairs of directions mirrored about boresight, out to the nearer edge of the main-lobe region."""
    beam = region.beam
    reach = min(abs(edge - beam.t) for edge in beam.span(beam.angle_deg, 2 * region.half_deg))
    count = int(min(max(density * reach * beam.cut.aperture(region.positions), density), 8 * density))
    offsets = np.linspace(0, reach, count + 1)[1:]
    return beam.cut.directions(beam.t + np.concatenate([offsets, -offsets]))


def null_samples(beam: Beam, positions: Floats, span: tuple[float, float], density: int) -> Floats:
    lobes = (span[1] - span[0]) * beam.cut.aperture(positions)
    count = int(min(max(density * lobes, 0.75 * density), max(8 * lobes, 256))) if span[1] > span[0] else 1
    # The ripples of a wide null crowd towards its ends, as a Chebyshev polynomial's do.
    shares = (1 - np.cos(np.linspace(0, np.pi, count))) / 2
    return beam.cut.directions(span[0] + (span[1] - span[0]) * shares)


def _aim(beam: Beam, positions: Floats) -> Floats:
    steps = np.array([-1.0, 1.0]) * AIM_OFFSET / max(extent(positions), 0.2)
    found = beam.cut.directions(beam.t + steps)
    if not (beam.cut.closed or is_on_x_axis(positions)):
        found = np.vstack([found, beam.direction + np.outer(steps, heading(beam.cut.phi_deg + 90))])
    in_view: Floats = found[(found**2).sum(axis=1) <= 1 + 1e-12]
    return in_view


def _width(beam: Beam, held_deg: float) -> Floats:
    offsets = np.linspace(0, held_deg, WIDTH_STEPS + 1)
    angles = np.radians(beam.angle_deg + np.concatenate([offsets, -offsets]))
    return beam.cut.directions(angles if beam.cut.closed else np.sin(angles))
