"""Grating lobes anywhere in the sky that no weights can remove.

If a flat layout lies on a lattice, its array factor repeats at each point of the reciprocal lattice in (u, v).
Each repeat of the beam gets a disc as wide as the main-lobe region, which the sidelobe region leaves out.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from synth.arrays.directions import in_front, in_view
from synth.arrays.response import AntennaArray, phasors
from synth.metrics.cuts import Cut, Span
from synth.problems.controls.encoding import Encoding
from synth.problems.region.grating import MOST_OF_A_PERIOD, near_horizon, remedies
from synth.schema.types import Bools, Floats

#: Positions that were rounded for a file still make repeats within 0.1 dB of the beam.
_REPEAT_LEVEL = 0.99
#: No repeat that is further from the beam than this, in (u, v), can be near the visible region.
_FURTHEST = 3
#: A lattice with more repeats than this in reach is taken for none.
_MOST_PERIODS = 3000


def reciprocal_lattice(array: AntennaArray) -> Floats:
    """The steps in (u, v), K x 2, after which the array factor repeats. Most layouts have none."""
    if not array.is_flat or array.is_collinear:
        return np.empty((0, 2))
    # Each step turns the phase between any two elements by whole cycles, so two short offsets give all candidates.
    places = array.positions[:, :2]
    offsets = places - places[np.linalg.norm(places - places.mean(axis=0), axis=1).argmin()]
    offsets = offsets[np.linalg.norm(offsets, axis=1).argsort()[1:]]
    areas = np.abs(offsets @ [offsets[0, 1], -offsets[0, 0]]) / np.linalg.norm(offsets, axis=1)
    cell = offsets[[0, int((areas > 0.5 * min(areas.max(), 0.5 * np.linalg.norm(offsets[0]))).argmax())]]
    most = (_FURTHEST * np.linalg.norm(cell, axis=1)).astype(int)
    if (2 * most + 1.0).prod() > _MOST_PERIODS:
        return np.empty((0, 2))
    cycles = np.mgrid[-most[0] : most[0] + 1, -most[1] : most[1] + 1].reshape(2, -1)
    steps: Floats = np.linalg.solve(cell, cycles[:, cycles.any(axis=0)]).T
    steps = steps[np.linalg.norm(steps, axis=1) < _FURTHEST]
    periods: Floats = steps[np.abs(phasors(steps @ offsets.T).sum(axis=1) + 1) >= _REPEAT_LEVEL * len(array)]
    return periods


@dataclass(frozen=True, eq=False)
class SkyRepeats:
    """The discs in (u, v), one round each grating lobe, that the sidelobe region leaves out."""

    #: Where each lies in (u, v). One may be just out of view.
    centres: Floats
    radius: float

    def covers(self, directions: Floats) -> Bools:
        """Return whether each direction lies inside one of the discs."""
        covered = np.zeros(directions.shape[:-1], bool)
        for u, v in self.centres:
            covered |= (directions[..., 0] - u) ** 2 + (directions[..., 1] - v) ** 2 < self.radius**2 * (1 - 1e-9)
        return covered

    def outside(self, cut: Cut, spans: list[Span]) -> list[Span]:
        """The parts of these spans that no disc covers."""
        return [
            part for span in spans for part in _where(lambda t: ~self.covers(cut.directions(t)), span, self.radius / 16)
        ]

    def rims(self, step: float, wanted: Callable[[Floats], Bools]) -> list[Floats]:
        """The directions along each part of a disc's rim that is in view and wanted, this far apart at most."""
        found = []
        for centre in self.centres:

            def on_rim(t: Floats, centre: Floats = centre) -> Floats:
                return centre + self.radius * np.column_stack([np.cos(t), np.sin(t)])

            for low, high in _where(lambda t: in_view(on_rim(t)) & wanted(in_front(on_rim(t))), (0, 2 * np.pi), 0.02):
                found.append(in_front(on_rim(np.linspace(low, high, 2 + int((high - low) * self.radius / step)))))
        return found


def clearance(encoding: Encoding) -> float:
    """How far beyond the horizon the nearest repeat lies, in first-null distances. It is negative in view."""
    centres = encoding.beam.direction[:2] + reciprocal_lattice(encoding.array)
    return (float(np.linalg.norm(centres, axis=1).min(initial=np.inf)) - 1) / _first_null(encoding)


def find_sky_repeats(encoding: Encoding, half_deg: float) -> SkyRepeats | None:
    """Return the discs to leave out, for a main-lobe region of this half-width, or None if there are none."""
    if clearance(encoding) >= near_horizon(encoding.beam):
        return None
    periods = reciprocal_lattice(encoding.array)
    # The chord of the cone's half-angle is the furthest that the region reaches in (u, v).
    chord = 2 * math.sin(math.radians(half_deg) / 2)
    radius = min(chord, MOST_OF_A_PERIOD * float(np.linalg.norm(periods, axis=1).min()))
    centres = encoding.beam.direction[:2] + periods
    centres = centres[np.linalg.norm(centres, axis=1) < 1 + radius]
    return SkyRepeats(centres, radius) if centres.size else None


def remedy(encoding: Encoding) -> str:
    """What would move every repeat out of view as far as its first null, as the subject of a clause."""
    periods, first_null = reciprocal_lattice(encoding.array), _first_null(encoding)
    shares = np.arange(1, 1001) / 1000
    moved = encoding.beam.direction[:2] + periods / shares[:, None, None]
    is_clear = np.linalg.norm(moved, axis=2).min(axis=1) >= 1 + first_null / shares
    share = is_clear.argmin() / 1000 if not is_clear.all() else 1.0
    return remedies(encoding, float(share), float(np.linalg.norm(periods, axis=1).min()) - first_null)


def _first_null(encoding: Encoding) -> float:
    return encoding.uniform_first_null(encoding.geometry.principal_planes_deg())


def _where(holds: Callable[[Floats], Bools], span: Span, step: float) -> list[Span]:
    """The parts of a span in which something holds. Samples find their ends, and bisection pins those down."""
    t = np.linspace(*span, 2 + int((span[1] - span[0]) / step))
    sampled = holds(t)
    changes = np.flatnonzero(sampled[1:] != sampled[:-1])
    inside, outside = t[changes + ~sampled[changes]], t[changes + sampled[changes]]
    for _ in range(30 * bool(changes.size)):
        middle = (inside + outside) / 2
        is_inside = holds(middle)
        inside, outside = np.where(is_inside, middle, inside), np.where(is_inside, outside, middle)
    ends = [*t[:1][sampled[:1]].tolist(), *inside.tolist(), *t[-1:][sampled[-1:]].tolist()]
    return list(zip(ends[::2], ends[1::2], strict=True))
