"""Figures of merit. They come from the pattern itself, never from a search grid."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from synth.arrays import sky
from synth.arrays.cuts import Beam, Span
from synth.arrays.design import Design, decibels
from synth.arrays.geometry import is_on_x_axis
from synth.arrays.lobes import MainLobe, find_main_lobe
from synth.arrays.trace import Trace
from synth.params import Record


class Metrics(Record):
    """Levels are in dB relative to the main lobe's peak. A figure that does not exist is None."""

    sll_db: float | None = None
    hpbw_deg: float | None = None
    fnbw_deg: float | None = None
    peak_deg: float | None = None
    directivity_dbi: float | None = None
    null_depths_db: list[float] = []
    sll_deg: float | None = None
    grating_lobes_deg: list[float] = []
    sll_all_planes_db: float | None = None
    worst_plane_deg: float | None = None
    region_level_db: float | None = None
    cut_sll_db: list[float | None] = []
    twin_lobe_deg: float | None = None
    twin_lobe_db: float | None = None
    boresight_db: float | None = None
    slope_per_deg: float | None = None
    elements_on: int = 0


class Pattern:
    """One design, read in its beam's cut."""

    def __init__(self, design: Design, beam: Beam) -> None:
        self.design, self.beam = design, beam
        self.trace = Trace(design, beam.cut, beam.t if beam.difference else None)
        self.lobe = find_main_lobe(self.trace, beam)
        #: The power that 0 dB stands for.
        self.peak_power = self.lobe.power if self.lobe else float(self.trace.power.max())

    def level_db(self, power: float) -> float:
        return decibels(power / self.peak_power) if self.peak_power else 0.0

    def highest_power(self, span: Span) -> float:
        return float(self.trace.peaks([span], keep=4)[1].max())

    def metrics(self, nulls: Sequence[Span] = (), *, all_planes: bool = True) -> Metrics:
        """Searching every plane of a ring takes far longer than all the rest, so it can be left out."""
        figures: dict[str, object] = {
            "elements_on": int(np.count_nonzero(self.design.weights)),
            "null_depths_db": [self.level_db(self.highest_power(span)) for span in nulls],
        }
        if self.lobe:
            figures |= self._cut_figures(self.lobe)
        if is_on_x_axis(self.design.positions):
            # Every other plane shows a part of the same pattern.
            figures["sll_all_planes_db"] = figures.get("sll_db")
        elif all_planes and self.peak_power and sky.is_searchable(self.design.positions) and self.worst_plane:
            # Rays from a steered beam are not planes phi.
            on_axis = self.beam.angle_deg == 0 and not self.beam.cut.closed
            figures["sll_all_planes_db"] = self.level_db(self.worst_plane[0])
            figures["worst_plane_deg"] = self.worst_plane[1] if on_axis else None
        radiated = self.design.radiated_power()
        # In an extremely superdirective design that sum cancels to rounding error.
        if self.peak_power and radiated > 1e-13 * np.abs(self.design.weights).sum() ** 2:
            figures["directivity_dbi"] = decibels(self.peak_power / radiated)
        return Metrics.model_validate(figures)

    def _cut_figures(self, lobe: MainLobe) -> dict[str, object]:
        angle = self.beam.cut.angle_deg
        figures: dict[str, object] = {
            "peak_deg": angle(lobe.peaks[0]),
            "hpbw_deg": lobe.hpbw_deg(),
            "fnbw_deg": lobe.fnbw_deg(),
        }
        if sidelobe := lobe.sidelobe:
            figures |= {"sll_deg": angle(sidelobe[0]), "sll_db": self.level_db(sidelobe[1])}
            figures["grating_lobes_deg"] = [angle(t) for t in lobe.grating_lobes()]
        if self.beam.difference:
            step = 1e-5
            t = np.array([self.beam.cut.coordinate(self.beam.angle_deg + side * step) for side in (-1, 0, 1)])
            directions = self.beam.cut.directions(t)
            field = self.design.array_factor(directions) * self.design.element.field(directions)
            figures |= {
                "twin_lobe_deg": angle(lobe.peaks[1]),
                "twin_lobe_db": self.level_db(float(self.trace.power_at(np.array(lobe.peaks[1])))),
                "boresight_db": self.level_db(abs(field[1]) ** 2),
                "slope_per_deg": float(abs(field[2] - field[0]) / (2 * step * np.sqrt(lobe.power))),
            }
        return figures

    @cached_property
    def worst_plane(self) -> tuple[float, float] | None:
        """The power of the worst sidelobe in any cut through the beam, and that cut's phi."""
        origin, skip = (self.beam.cut.directions(np.array(self.lobe.peaks[0] if self.lobe else self.beam.t)), 0.0)
        if self.beam.difference:
            origin, skip = self.beam.direction, float(np.linalg.norm(origin - self.beam.direction)) / 2
        found = [sky.worst_sidelobe(self.design, origin, sky.summits(self.design, keep=24)[0], skip)]
        if self.lobe and self.lobe.sidelobe:
            found.append((self.lobe.sidelobe[1], self.beam.cut.phi_deg % 180))
        return max(filter(None, found), default=None)
