"""One design's pattern, measured exactly. What is slow to find is found once."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from synth.arrays.design import NOISE_POWER, Design, decibels
from synth.arrays.directions import angles_of, heading
from synth.arrays.elements.patterns import Table
from synth.arrays.fields.radiated import radiated_power
from synth.arrays.turned import Turned
from synth.metrics import homework, sky
from synth.metrics.behind import widths_deg
from synth.metrics.cuts import Arc, Beam, Circle, Cut, Horizontal
from synth.metrics.figures_of_merit import Metrics
from synth.metrics.grating import GratingLobes
from synth.metrics.lobes import MainLobe, find_main_lobe
from synth.metrics.rays import Ignored, Peak, Rays, worst_beside_twins
from synth.metrics.trace import Trace
from synth.schema.types import Floats, Json

#: The worst sidelobe is sought among the sky's peaks, and this many of the horizon's.
_HORIZON_PEAKS = 8
#: At most this many of them are tried, since a broad beam can have many ripples.
_MOST_TRIED = 64
#: A minimum is a null if it lies 30 dB or more below the beam.
_NULL_POWER = 1e-3
#: Of the turning points on a top, in order of level, these are measured exactly.
_EXTREMES = np.r_[:12, -12:0]


class Pattern:
    """A design's pattern, with its figures of merit.

    Levels are relative to the main lobe's peak in the beam's cut, or for a ``whole_sky`` beam wherever that peak is.
    """

    def __init__(self, design: Design, beam: Beam) -> None:
        self.design, self.beam, self._radiating = design, beam, design.radiating
        self.trace = Trace(design, beam.cut, beam.t if beam.difference else None)
        self.lobe = find_main_lobe(self.trace, beam)
        #: The main lobe's peak, or a difference pattern's two, the higher first.
        self.summits = self._summits(self.lobe) if self.lobe else []
        #: The power that 0 dB stands for.
        self.peak_power = self.summits[0].power if self.summits else float(self.trace.power.max())
        self._traces = {beam.cut: self.trace}
        self._highest: dict[Arc, float] = {}

    def trace_in(self, cut: Cut) -> Trace:
        """Return the pattern along a cut. Each cut is sampled only once."""
        if cut not in self._traces:
            self._traces[cut] = Trace(self.design, cut)
        return self._traces[cut]

    def lobe_in(self, cut: Cut) -> MainLobe | None:
        """The main lobe in any cut that passes through the beam."""
        return self.lobe if cut == self.beam.cut else find_main_lobe(self.trace_in(cut), replace(self.beam, cut=cut))

    def level_db(self, power: float) -> float:
        """Return a power in dB relative to the peak, or 0 if nothing radiates."""
        return decibels(power / self.peak_power) if self.peak_power else 0.0

    def levels_db(self, powers: Floats) -> Floats:
        """Return an array of powers in dB relative to the peak, with none below -200 dB."""
        levels: Floats = 10 * np.log10(np.maximum(powers / (self.peak_power or 1), NOISE_POWER))
        return levels

    def highest_power(self, arc: Arc) -> float:
        """Return the highest power on a part of a cut, which may be a single direction."""
        if arc not in self._highest:
            cut, (low, high) = arc
            powers = self.trace_in(cut).peaks([arc[1]], keep=4)[1] if low < high else self._power_at(cut, low)
            self._highest[arc] = float(np.max(powers))
        return self._highest[arc]

    def metrics(self, nulls: Sequence[Arc] = (), *, all_planes: bool = True, brief: bool = False) -> Metrics:
        """Return the figures of merit, with the depth of each null.

        Searching ``all_planes`` is slow, so it is optional. ``brief`` leaves out what a running search does not show.
        """
        figures = self._figures | {"null_depths_db": [self.level_db(self.highest_power(arc)) for arc in nulls]}
        figures |= {} if brief else self._further_figures
        if self.design.array.lies_along_x or isinstance(self.beam.cut, Horizontal):
            # Every other plane shows a part of the same pattern, unless the element is stronger there.
            figures["sll_all_planes_db"] = (
                None if isinstance(self.design.array.element, Table | Turned) else figures.get("sll_db")
            )
        elif all_planes and self.peak_power and sky.is_searchable(self.design.array) and self.worst_sidelobe:
            for name, more in zip(("grating_lobes_deg", "grating_lobes_phi_deg"), self._repeats_elsewhere, strict=True):
                figures[name] = [*figures.get(name, []), *more]
            theta, phi = angles_of(self.worst_sidelobe.direction)
            figures |= {
                "sll_all_planes_db": self.level_db(self.worst_sidelobe.power),
                "worst_sidelobe_deg": theta,
                "worst_sidelobe_phi_deg": phi,
                # Rays from a steered beam are not planes phi.
                "worst_plane_deg": phi if self.beam.is_broadside else None,
            }
        if self.beam.whole_sky:
            figures |= {"sll_db": figures.get("sll_all_planes_db"), "cut_sll_db": [figures.get("sll_db")]}
        return Metrics.model_validate(figures)

    @cached_property
    def top_range(self) -> tuple[float, float]:
        """The lowest and the highest power on a shaped beam's top, each over the shape's own power there."""
        shape, trace = self.beam.shape, self.trace
        assert shape

        def ratios(t: Floats) -> Floats:
            return trace.power_at(t) / shape.amplitude(t) ** 2

        (low, high), step = shape.top, trace.t[1] - trace.t[0]
        inside = (trace.t > low) & (trace.t < high)
        t, sampled = trace.t[inside], trace.power[inside] / shape.amplitude(trace.t[inside]) ** 2
        turns = t[1:-1][np.diff(sampled)[:-1] * np.diff(sampled)[1:] <= 0]
        if turns.size > _EXTREMES.size:
            turns = turns[np.argsort(np.interp(turns, t, sampled))[_EXTREMES]]
        near = np.append(turns, [low, high])
        found = ratios((near[:, None] + step * np.linspace(-1, 1, 17)).clip(low, high))
        return float(found.min()), float(found.max())

    @cached_property
    def sky_peaks(self) -> tuple[Floats, Floats]:
        """The directions (K x 3) and powers of the highest local maxima in view, the highest first."""
        return sky.peaks(self._radiating)

    @cached_property
    def worst_sidelobe(self) -> Peak | None:
        """The highest sidelobe in any cut through the beam, or None if there is none."""
        found = self.worst_sidelobe_apart_from(None)
        if self.lobe and self.lobe.sidelobe and (not found or self.lobe.sidelobe[1] >= found.power * (1 - 1e-9)):
            return Peak(self.lobe.sidelobe[1], self.beam.cut.directions(np.array(self.lobe.sidelobe[0])))
        return found

    def worst_sidelobe_apart_from(self, ignored: Ignored | None) -> Peak | None:
        """Return the highest sidelobe over the sky outside the ``ignored`` directions, or None if there is none."""
        design, beam, horizon = self._radiating, self.beam, self.trace_in(Circle())
        t, on_horizon = horizon.peaks([(0, 2 * np.pi)], keep=_HORIZON_PEAKS * (4 if ignored else 1))
        directions = np.vstack([self.sky_peaks[0], horizon.cut.directions(t)])
        powers = np.append(self.sky_peaks[1], on_horizon) * (~ignored(directions) if ignored else 1)
        peaks = [Peak(float(powers[at]), directions[at]) for at in np.argsort(-powers)[:_MOST_TRIED]]
        if beam.difference and self.summits:
            twins = np.array([sky.summit(design, twin.direction) for twin in self.summits])
            return worst_beside_twins(design, twins, peaks)
        is_off_aim = self.summits and design.power(beam.direction) < self.peak_power / 2
        return Rays(design, self.summits[0].direction if is_off_aim else beam.direction, ignored).worst_sidelobe(peaks)

    def _power_at(self, cut: Cut, t: float) -> float:
        return float(self.design.power(cut.directions(np.array(t))))

    def _summits(self, lobe: MainLobe) -> list[Peak]:
        design, cut = self._radiating, self.beam.cut
        powers = [lobe.power, *(self._power_at(cut, t) for t in lobe.peaks[1:])]
        summits = [Peak(power, cut.directions(np.array(t))) for power, t in zip(powers, lobe.peaks, strict=True)]
        if not self.beam.whole_sky or design.array.is_collinear:
            return summits
        for index, in_cut in enumerate(summits):
            top = sky.summit(design, in_cut.direction)
            # A peak that is in the cut but for rounding keeps its exact place there.
            if (power := float(design.power(top))) > in_cut.power * (1 + 1e-9):
                summits[index] = Peak(power, top)
        return summits[::-1] if summits[-1].power > summits[0].power * (1 + 1e-6) else summits

    @cached_property
    def _grating_lobes(self) -> GratingLobes:
        assert self.lobe
        return GratingLobes(self.lobe, self.beam)

    @cached_property
    def _repeats_elsewhere(self) -> tuple[list[float], list[float]]:
        """The theta and phi of the grating lobes outside the beam's cut."""
        array = self.design.array
        stands_high = self.worst_sidelobe and self.worst_sidelobe.power >= self.peak_power / 4
        if not self.lobe or array.is_collinear or (array.is_isotropic and not stands_high):
            return [], []
        angles = [angles_of(direction, 90 - 0.005) for direction in self._grating_lobes.elsewhere()]
        return [theta for theta, _ in angles], [round(phi, 2) + 0.0 for _, phi in angles]

    @cached_property
    def _further_figures(self) -> Json:
        if not self.lobe:
            return {}
        cut, peak = self.beam.cut, self.summits[0].direction
        nulls = self.trace.minima(_NULL_POWER * self.peak_power)
        figures: Json = {"nulls_deg": sorted(round(cut.angle_deg(t), 3) + 0.0 for t in nulls.tolist())}
        if not self.design.array.is_collinear:
            figures["hpbw_across_deg"] = homework.hpbw_across_deg(self._radiating, peak, cut)
        if not self.beam.shape:
            figures |= homework.lattice_figures(
                self.design, self.beam.direction if self.lobe.holds(self.beam.t) else peak
            )
        return figures

    @cached_property
    def _figures(self) -> Json:
        weights = self.design.weights
        figures: Json = {"elements_on": int(np.count_nonzero(weights))}
        if self.lobe:
            figures |= self._cut_figures(self.lobe)
        if self.beam.shape and self.peak_power:
            figures["ripple_db"] = -decibels(self.top_range[0] / (self.top_range[1] or 1))
        radiated = radiated_power(self.design)
        # In an extremely superdirective design that sum cancels to rounding error.
        if self.peak_power and radiated and radiated > 1e-13 * np.abs(weights).sum() ** 2:
            figures["directivity_dbi"] = decibels(self.peak_power / radiated)
        return figures

    def _cut_figures(self, lobe: MainLobe) -> Json:
        angle, (theta, phi) = self.beam.cut.angle_deg, self._angles(self.summits[0].direction)
        figures: Json = {"peak_deg": theta, "peak_phi_deg": phi}
        figures |= dict(zip(("hpbw_deg", "fnbw_deg"), widths_deg(lobe), strict=True))
        if sidelobe := lobe.sidelobe:
            figures |= {"sll_deg": angle(sidelobe[0]), "sll_db": self.level_db(sidelobe[1])}
            figures["grating_lobes_deg"] = [angle(t) for t in self._grating_lobes.in_cut()]
            figures["grating_lobes_phi_deg"] = [None] * len(figures["grating_lobes_deg"])
        if self.beam.difference:
            step = 1e-5
            t = np.array([self.beam.cut.coordinate(self.beam.angle_deg + side * step) for side in (-1, 0, 1)])
            field = self.design.field(self.beam.cut.directions(t))
            figures |= {
                "twin_lobe_deg": self._angles(self.summits[1].direction)[0],
                "twin_lobe_db": self.level_db(self.summits[1].power),
                "boresight_db": self.level_db(abs(field[1]) ** 2),
                "slope_per_deg": float(abs(field[2] - field[0]) / (2 * step * np.sqrt(self.peak_power))),
            }
        return figures

    def _angles(self, direction: Floats) -> tuple[float, float]:
        """A direction's angle as the beam's cut counts it, and its phi."""
        if self.beam.cut.closed:
            return (azimuth := self.beam.cut.angle_deg(math.atan2(direction[1], direction[0]))), azimuth
        if isinstance(cut := self.beam.cut, Horizontal):
            angle = cut.angle_deg(float(direction @ heading(cut.phi_deg)))
            return angle, cut.phi_deg + 90 - angle
        return angles_of(direction, self.beam.cut.phi_deg)
