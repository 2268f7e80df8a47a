"""The sidelobe region: every direction in the goal's coverage that lies outside a cone round the beam."""

from functools import cached_property

import numpy as np

from synth.arrays.directions import heading
from synth.arrays.fields.sampler import FFT_DENSITY, fft_step
from synth.arrays.fields.sky_grid import SkyGrid
from synth.metrics.cuts import Circle, Cut, Elevation, Span
from synth.metrics.pattern import Pattern
from synth.problems.controls.encoding import Encoding
from synth.problems.goal import Goal
from synth.problems.region.grating import find_grating_lobes
from synth.problems.region.sky_repeats import find_sky_repeats
from synth.schema.types import Bools, Floats

#: A region that reaches further than this many lobes from a beam, or from a twin lobe, allows sidelobes below
#: about -60 dB. Those are narrow, and single precision would blur them by more than 0.001 dB.
_WIDE_LOBES, _TWIN_OFFSET_LOBES = 2.4, 0.8
#: A small array is sampled as if it were this long, since deep sidelobes are narrow at any size.
_LEAST_APERTURE = 4
#: The hemisphere's grid thins past this many directions. Where symmetry leaves less than half to read, it has more.
_SKY_DIRECTIONS = 8000
#: Samples a lobe on the rim round a grating lobe, which put its highest point right to 0.005 dB.
_EXACT_DENSITY = 48
#: The most peaks in one cut that are tried for being a grating lobe.
_MOST_REPEATS = 48


class Region:
    """The sidelobe region of a filled goal. It gives the samples for a search, and a design's exact peaks."""

    def __init__(self, goal: Goal, encoding: Encoding) -> None:
        assert goal.mainlobe_deg
        self.beam = encoding.beam
        self.array = array = encoding.widest()
        self.half_deg = goal.mainlobe_deg / 2
        #: The main-lobe region's ends in the beam's cut.
        self.edges = self.beam.span(self.beam.angle_deg, goal.mainlobe_deg)
        self.hemisphere = goal.coverage == "hemisphere"
        #: The grating lobes in the beam's cut that are left out of the region.
        self.grating = None if self.hemisphere else find_grating_lobes(encoding, self.half_deg)
        if self.grating:
            below, above = self.grating.reach
            self.edges = max(self.beam.t - below, -1), min(self.beam.t + above, 1)
        #: How far the further edge is from the beam, in lobe widths.
        self.reach_lobes = max(abs(edge - self.beam.t) for edge in self.edges) * array.extent
        self.is_wide = self.reach_lobes - _TWIN_OFFSET_LOBES * self.beam.difference > _WIDE_LOBES
        #: A search's samples a lobe. Between 16 a peak is missed by at most 0.04 dB, and between 8 by 0.17 dB.
        self.density = 16 if array.extent < 110 else 8
        if self.is_wide and array.extent < 110 and not self.hemisphere:
            self.density *= 2
        others = [Elevation(phi) for phi in goal.planes_deg[1:] if goal.coverage == "cuts"]
        #: The goal's cuts, the beam's own first, and the region's parts in each.
        self.cuts: list[tuple[Cut, list[Span]]] = [(self.beam.cut, self._own_spans())]
        self.cuts += [(cut, self._plane_spans(cut)) for cut in others]
        #: The cuts in which there is a main lobe to find. Any other is sidelobe wherever it is outside the cone.
        self.cuts_through_beam: list[Cut] = [self.beam.cut]
        if self.beam.is_broadside and not self.beam.difference:
            self.cuts_through_beam += others
        self._borders = self._hemisphere_borders() if self.hemisphere else []
        #: The grating lobes that are left out of the hemisphere, and of any other cut that they touch.
        self.repeats = find_sky_repeats(encoding, self.half_deg)
        self.cuts_with_repeats = self._leave_repeats_out()
        if not (self.hemisphere or self.cuts_with_repeats):
            self.repeats = None
        self._sky_budget = _SKY_DIRECTIONS * max(len(encoding.symmetries) / 2, 1)
        #: What a search reads of the hemisphere.
        self.grid = SkyGrid.within(array, self.density, self._sky_budget) if self.hemisphere else None

    @property
    def leaves_lobes_out(self) -> bool:
        """Whether any grating lobe is left out of the region."""
        return bool(self.grating or self.repeats)

    @property
    def main_planes_deg(self) -> list[float]:
        """The planes phi in which the main lobe is watched: the beam's, and over the hemisphere the one across it."""
        own = self.beam.cut.phi_deg
        return [own, own + 90] if self.hemisphere else [own]

    def holds(self, directions: Floats) -> Bools:
        """Return whether each direction lies outside the main-lobe cone and the discs round the sky's grating lobes."""
        outside = self.is_outside_cone(directions)
        return outside & ~self.repeats.covers(directions) if self.repeats else outside

    def sample_counts(self) -> tuple[float, float]:
        """About how many directions a search reads on the sky's grid and along lines, without making them."""
        if not self.grid:
            return 0, self.density * self.array.extent * (2 * np.pi if self.beam.cut.closed else 2 * len(self.cuts))
        discs = len(self.repeats.centres) * self.repeats.radius if self.repeats else 0
        borders = 2 * np.pi * (1 + discs + np.sin(np.radians(self.half_deg))) + 2
        return self.grid.count, borders * self.array.extent * self._border_density(self.grid)

    def samples(self, density: int) -> Floats:
        """Return directions (M x 3) that cover the region, about ``density`` to a lobe."""
        grid = SkyGrid.within(self.array, density, self._sky_budget) if self.hemisphere else None
        parts, density = self.cuts + self._borders, min(density, self._border_density(grid)) if grid else density
        found = [cut.directions(self._along(cut, span, density)) for cut, spans in parts for span in spans]
        if grid:
            directions = grid.directions()
            found += [directions[self.holds(directions)], *self._rims(density)]
        return np.concatenate(found)

    def peaks(self, pattern: Pattern, keep: int | None) -> tuple[Floats, Floats]:
        """The exact directions and powers of a design's (``keep``) highest points in each part of the region."""
        found = []
        for cut, spans in self.cuts + self._borders:
            t, power = pattern.trace_in(cut).peaks(spans, keep)
            found.append((cut.directions(t), power))
        if self.hemisphere:
            directions, power = pattern.sky_peaks
            found.append((directions[self.holds(directions)], power[self.holds(directions)]))
        for rim in self._exact_rims:
            around = np.pad(power := pattern.design.power(rim), 1)
            is_peak = (power >= around[:-2]) & (power >= around[2:])
            found.append((rim[is_peak], power[is_peak]))
        return np.concatenate([directions for directions, _ in found]), np.concatenate([power for _, power in found])

    def peaks_in_repeats(self, pattern: Pattern) -> tuple[Floats, Floats]:
        """Directions and powers that include the highest point of each disc, as far as the goal covers it."""
        found = [pattern.sky_peaks] if self.hemisphere else []
        for cut in [Circle()] if self.hemisphere else self.cuts_with_repeats:
            t, power = pattern.trace_in(cut).peaks([(0, 2 * np.pi) if cut.closed else (-1, 1)], _MOST_REPEATS)
            found.append((cut.directions(t), power))
        return np.concatenate([directions for directions, _ in found]), np.concatenate([power for _, power in found])

    def leaves_out(self, directions: Floats) -> Bools:
        """Whether each direction lies on a grating lobe that is left out."""
        covered = self.repeats.covers(directions) if self.repeats else np.zeros(len(directions), bool)
        along = directions @ heading(self.beam.cut.phi_deg)
        is_in_cut = np.abs(directions - self.beam.cut.directions(along))[:, :2].max(axis=1) < 1e-9
        for low, high in self.grating.spans if self.grating else ():
            covered |= (along >= low) & (along <= high) & is_in_cut
        return covered

    def is_outside_cone(self, directions: Floats) -> Bools:
        """Return whether each direction is at least half the main-lobe region's width from the beam."""
        outside: Bools = directions @ self.beam.direction <= np.cos(np.radians(self.half_deg))
        return outside

    def _border_density(self, grid: SkyGrid) -> int:
        """Peaks gather on the borders, which are short, so those are sampled twice as finely as a thinned grid."""
        return min(self.density, int(2 * grid.density))

    def _leave_repeats_out(self) -> set[Cut]:
        """Shorten the spans of the cuts and borders, and say which of them changed."""
        changed: set[Cut] = set()
        for parts in (self.cuts, self._borders):
            for index, (cut, spans) in enumerate(parts):
                if self.repeats and not (self.grating and cut == self.beam.cut):
                    parts[index] = cut, self.repeats.outside(cut, spans)
                    changed |= {cut} if parts[index][1] != spans else set()
        return changed

    def _rims(self, density: int) -> list[Floats]:
        if not (self.repeats and self.hemisphere):
            return []
        return self.repeats.rims(1 / (density * max(self.array.extent, _LEAST_APERTURE)), self.is_outside_cone)

    @cached_property
    def _exact_rims(self) -> list[Floats]:
        return self._rims(_EXACT_DENSITY)

    def _along(self, cut: Cut, span: Span, density: int) -> Floats:
        """Coordinates that cover one part of a cut."""
        low, high = span
        step = 1 / (density * max(cut.aperture(self.array), _LEAST_APERTURE))
        if not (cut.closed or self.array.is_flat):
            # Heights make lobes that are evenly wide in the angle.
            first, last = np.arcsin(span)
            return np.sin(np.linspace(first, last, max(2 + int(2 * (last - first) / step), density))).clip(low, high)
        if cut not in self.cuts_through_beam or cut in self.cuts_with_repeats:
            return np.linspace(low, high, max(2 + int((high - low) / step), density))
        if cut.closed:
            return self.beam.t + np.outer([1, -1], _crowded(low - self.beam.t, np.pi, step)).ravel()
        if self.grating and cut == self.beam.cut:
            return self._between_repeats(span, step, density)
        near, far = sorted((low - self.beam.t, high - self.beam.t), key=abs)
        t: Floats = self.beam.t + np.sign(far) * _crowded(abs(near), abs(far), step)
        if density >= FFT_DENSITY and (lattice := fft_step(self.array)):
            # The FFT gives its own lattice for nothing, which is fine enough after the first few lobes.
            return np.concatenate(
                [t[: 3 * density], t[-1:], np.arange(np.ceil(low / lattice), high / lattice) * lattice]
            )
        return t

    def _between_repeats(self, span: Span, step: float, density: int) -> Floats:
        """Coordinates that crowd towards the beam and each of its repeats alike."""
        assert self.grating
        (low, high), period = span, self.grating.period
        before = self.beam.t + period * np.floor(((low + high) / 2 - self.beam.t) / period)
        below, above = self.grating.reach
        t = np.concatenate(
            [before + _crowded(above, period / 2, step), before + period - _crowded(below, period / 2, step)]
        )
        if density >= FFT_DENSITY and (lattice := fft_step(self.array)):
            near_ends = t[np.minimum(t - low, high - t) < 2 * density * step]
            t = np.concatenate([near_ends, np.arange(np.ceil(low / lattice), high / lattice) * lattice])
        return np.concatenate([[low, high], t[(t > low) & (t < high)]])

    def _own_spans(self) -> list[Span]:
        if self.beam.cut.closed:
            return [(self.edges[1], self.edges[0] + 2 * np.pi)]
        if not self.grating:
            return _outside(self.beam.angle_deg, self.half_deg)
        ends = [-1.0, *(end for span in sorted([self.edges, *self.grating.spans]) for end in span), 1.0]
        # Where two copies touch, the point between them is all the region that there is.
        return [(low, max(low, high)) for low, high in zip(ends[::2], ends[1::2], strict=True) if high > -1 and low < 1]

    def _plane_spans(self, cut: Elevation) -> list[Span]:
        """The cosine of the angle to the beam is A cos(theta - nearest) in any plane."""
        along, up = float(self.beam.direction @ heading(cut.phi_deg)), self.beam.direction[2]
        ratio = np.cos(np.radians(self.half_deg)) / max(np.hypot(along, up), 1e-12)
        if ratio >= 1:
            return [(-1, 1)]
        return _outside(np.degrees(np.arctan2(along, up)), np.degrees(np.arccos(max(ratio, -1))))

    def _hemisphere_borders(self) -> list[tuple[Cut, list[Span]]]:
        """The rim of the cone above the horizon, and the horizon outside the cone."""
        phi = self.beam.cut.phi_deg + (180 if self.beam.angle_deg < 0 else 0)
        theta, half = np.radians([abs(self.beam.angle_deg), self.half_deg])
        limits = [np.cos(theta) * np.cos(half) / np.sin(half), np.cos(half)] / np.maximum(np.sin(theta), 1e-12)
        rim, horizon = np.arccos(limits.clip(-1, 1))
        return [
            (Circle(abs(self.beam.angle_deg), phi, self.half_deg), [(rim, 2 * np.pi - rim)]),
            (Circle(0, phi), [(horizon, 2 * np.pi - horizon)]),
        ]


def _crowded(near: float, far: float, step: float) -> Floats:
    """Distances from the beam, as many as even steps from it to ``far`` would be.

    A wide main lobe squeezes the sidelobes next to it: the k-th of a Chebyshev pattern lies at the root of
    near² + k² (van der Maas, 1954). Steps that crowd in the same way give each sidelobe equally many.
    """
    distances: Floats = np.sqrt(near**2 + (far**2 - near**2) * np.linspace(0, 1, 2 + int(far / step)) ** 2)
    return distances


def _outside(centre_deg: float, half_deg: float) -> list[Span]:
    sides, cut = [(-90, centre_deg - half_deg), (centre_deg + half_deg, 90)], Elevation()
    return [(cut.coordinate(a), cut.coordinate(b)) for a, b in sides if a < b - 1e-9]
