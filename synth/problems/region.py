"""The sidelobe region: every direction in the goal's coverage that lies outside a cone round the beam."""

import numpy as np

from synth.arrays import sky
from synth.arrays.cuts import Circle, Cut, Elevation, Span
from synth.arrays.geometry import extent, heading
from synth.arrays.metrics import Pattern
from synth.arrays.trace import Trace
from synth.problems.field import FFT_DENSITY, lattice_step
from synth.problems.goal import Goal
from synth.types import Bools, Floats

_MOST_ON_A_RAY = 512


class Region:
    def __init__(self, goal: Goal, positions: Floats) -> None:
        assert goal.mainlobe_deg
        self.beam, self.positions = goal.beam(), positions
        self.half_deg = goal.mainlobe_deg / 2
        self.hemisphere = goal.coverage == "hemisphere"
        self._other_cuts = [Elevation(phi) for phi in goal.cuts_deg[1:] if goal.coverage == "cuts"]
        #: The region cut by cut, the beam's own first. For the hemisphere the others are its borders.
        self.parts: list[tuple[Cut, list[Span]]] = [(self.beam.cut, self._own_spans())]
        self.parts += [(cut, self._plane_spans(cut)) for cut in self._other_cuts]
        if self.hemisphere:
            self.parts += self._borders()

    @property
    def mirrors(self) -> bool:
        """Whether the region is the same either side of broadside."""
        return self.beam.angle_deg == 0 and not self.beam.cut.closed

    def sky_step(self, density: int) -> float:
        """The hemisphere's grid. Past about 8,000 points it thins, though never to under 4 a lobe."""
        size = max(extent(self.positions), 1)
        return 1 / (size * min(max(50 / size, 4), density))

    def samples(self, density: int) -> Floats:
        """Directions that cover the region, about ``density`` to a lobe."""
        found = [cut.directions(self._along(cut, span, density)) for cut, spans in self.parts for span in spans]
        if self.hemisphere:
            steps = int(1 / self.sky_step(density))
            axis = np.arange(-steps, steps + 1) * self.sky_step(density)
            grid = np.stack(np.meshgrid(axis, axis), axis=-1).reshape(-1, 2)
            found.append(grid[self.holds(grid)])
        return np.concatenate(found)

    @staticmethod
    def on_one_side(directions: Floats) -> Bools:
        """One of each mirrored pair. Any line through broadside will do, if no direction lies on it."""
        side: Bools = directions @ heading(0.123456) >= 0
        return side

    def holds(self, directions: Floats) -> Bools:
        off_axis = (directions**2).sum(axis=1)
        height = np.sqrt(np.maximum(1 - off_axis, 0)) * np.cos(np.radians(self.beam.angle_deg))
        outside: Bools = directions @ self.beam.direction + height <= np.cos(np.radians(self.half_deg))
        outside &= off_axis <= 1
        return outside

    def rays(self, density: int) -> Floats:
        """Paths from the beam to the region's edge, on which a hidden sidelobe shows as a rise."""
        beam = self.beam
        edges = list(beam.span(beam.angle_deg, 2 * self.half_deg))
        reach = max(abs(edge - beam.t) for edge in edges) * extent(self.positions)
        shares = np.linspace(0, 1, int(min(max(density * reach, 16), _MOST_ON_A_RAY)))
        rays = [beam.cut.directions(beam.t + (edge - beam.t) * shares) for edge in edges if edge != beam.t]
        ends = [cut.directions(np.array(edges)) for cut in self.cuts_through_beam()[1:]]
        if self.hemisphere and not beam.difference:
            rim = Circle(beam.angle_deg, beam.cut.phi_deg, min(self.half_deg, 90 - abs(beam.angle_deg)))
            ends.append(rim.directions(np.arange(16) * np.pi / 8))
        rays += [beam.direction + np.outer(shares, end - beam.direction) for pair in ends for end in pair]
        return np.array(rays)

    def cuts_through_beam(self) -> list[Cut]:
        """The goal's cuts in which there is a main lobe to find."""
        return [self.beam.cut, *(self._other_cuts if self.mirrors and not self.beam.difference else [])]

    def peaks(self, pattern: Pattern, keep: int | None) -> list[tuple[Floats, Floats]]:
        """The exact directions and powers of a design's highest points in each part of the region."""
        found = []
        for cut, spans in self.parts:
            trace = pattern.trace if cut == self.beam.cut else Trace(pattern.design, cut)
            t, power = trace.peaks(spans, keep)
            found.append((cut.directions(t), power))
        if self.hemisphere:
            directions, power = sky.summits(pattern.design, 400)
            found.append((directions[self.holds(directions)], power[self.holds(directions)]))
        return found

    def _along(self, cut: Cut, span: Span, density: int) -> Floats:
        low, high = span
        lattice = lattice_step(self.positions) if density >= FFT_DENSITY else None
        step = lattice or min(1 / (density * max(cut.aperture(self.positions), 1)), max(high - low, 1e-9) / 24)
        inner = np.arange(np.ceil(low / step), high / step) * step
        # The first sidelobes of a strong taper are narrow, so the ends are sampled twice as finely.
        halves = inner + step / 2
        near_beam = np.abs(halves - self.beam.t) < min(abs(low - self.beam.t), abs(high - self.beam.t)) + density * step
        return np.concatenate([[low, high], inner, halves[near_beam & (halves < high)]])

    def _own_spans(self) -> list[Span]:
        if not self.beam.cut.closed:
            return _outside(self.beam.angle_deg, self.half_deg)
        half = np.radians(self.half_deg)
        return [(self.beam.t + half, self.beam.t + 2 * np.pi - half)]

    def _plane_spans(self, cut: Elevation) -> list[Span]:
        """The cosine of the angle to the beam is A cos(theta - nearest) in any plane."""
        along = float(self.beam.direction @ heading(cut.phi_deg))
        up = np.cos(np.radians(self.beam.angle_deg))
        ratio = np.cos(np.radians(self.half_deg)) / max(np.hypot(along, up), 1e-12)
        if ratio >= 1:
            return [(-1, 1)]
        return _outside(np.degrees(np.arctan2(along, up)), np.degrees(np.arccos(max(ratio, -1))))

    def _borders(self) -> list[tuple[Cut, list[Span]]]:
        """The rim of the cone above the horizon, and the horizon outside the cone."""
        phi = self.beam.cut.phi_deg + (180 if self.beam.angle_deg < 0 else 0)
        theta, half = np.radians([abs(self.beam.angle_deg), self.half_deg])
        limits = [np.cos(theta) * np.cos(half) / np.sin(half), np.cos(half)] / np.maximum(np.sin(theta), 1e-12)
        rim, horizon = np.arccos(limits.clip(-1, 1))
        return [
            (Circle(abs(self.beam.angle_deg), phi, self.half_deg), [(rim, 2 * np.pi - rim)]),
            (Circle(0, phi), [(horizon, 2 * np.pi - horizon)]),
        ]


def _outside(centre_deg: float, half_deg: float) -> list[Span]:
    sides = [(-90, centre_deg - half_deg), (centre_deg + half_deg, 90)]
    return [(Elevation().coordinate(a), Elevation().coordinate(b)) for a, b in sides if a < b - 1e-9]
