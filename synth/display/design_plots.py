"""The plots of one design: its cut, its sky, and its weights or its layout."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from synth.arrays.design import NOISE_DB
from synth.arrays.directions import in_front, in_view
from synth.display.panels import Panel, Panels, colour, faded, line
from synth.metrics.chart import Chart
from synth.metrics.curve import Curve
from synth.metrics.cuts import Horizontal
from synth.metrics.figures_of_merit import Metrics
from synth.metrics.pattern import Pattern
from synth.problems.problem import Problem
from synth.schema.types import Floats, Json

_EVEN_STEPS = 1440
#: From broadside to the horizon. A layout that is not flat has no FFT, and gets the fewest.
_MAP_STEPS = (80, 250)
#: From -180 to 180 degrees, so the two ends meet.
_PHASE_COLOURS = ["#cc79a7", "#0072b2", "#8d99a6", "#e69f00", "#cc79a7"]


@dataclass(frozen=True)
class DesignPlots:
    """Makes each panel of one design. ``name`` is its curve's label in the legend."""

    pattern: Pattern
    metrics: Metrics
    name: str
    #: The name of a colour in the stylesheet.
    tone: str = "accent"
    #: With it come the array before synthesis, the sidelobe region and the nulls.
    problem: Problem | None = None

    def panels(self) -> Panels:
        """Return by name the panels that suit the array: a line has its weights, any other its sky and layout."""
        if self.pattern.design.array.lies_along_x:
            return {"pattern": self.cut, "polar": self.polar, "weights": self.bars}
        return {"map": self.sky, "layout": self.layout, "pattern": self.cut, "polar": self.polar}

    def cut(self) -> Panel:
        """Return the level in dB against the angle in the beam's cut, with the goal's region, mask and nulls."""
        cut, (first, last) = self.pattern.beam.cut, self._ends
        curves = [line(x, y, name, *style, hovertemplate="%{y:.2f} dB") for x, y, name, style in self._curves]
        axis = "Azimuth φ (°)" if cut.closed else "Angle from broadside θ (°)"
        plane = " in the array's plane" if cut.closed else f" at φ = {cut.phi_deg:g}°"
        if isinstance(cut, Horizontal):
            axis, plane = "Angle from broadside, in the horizontal plane (°)", " in the horizontal plane"
        return Panel(
            "Pattern" if self.pattern.design.array.lies_along_x else f"Pattern{plane}",
            [*self._region(), *self._mask(), *curves, *self._nulls()],
            {"title_text": axis, "range": [first, last], "dtick": (last - first) / 6},
            {"title_text": "Level (dB)", "range": self._levels},
        )

    def polar(self) -> Panel:
        """Return the beam's cut as a polar plot."""
        is_ring, (bottom, top) = self.pattern.beam.cut.closed, self._levels
        traces = [
            {"type": "scatterpolar", "mode": "lines", "theta": x, "r": np.maximum(y, bottom), "name": name}
            | {"line": {"color": color, "width": width}, "showlegend": False}
            for x, y, name, (color, width) in self._curves
        ]
        traces[-1] |= {"fill": "toself", "fillcolor": faded(colour(self.tone), 0.14)}
        turn = {} if is_ring else {"rotation": 90, "direction": "clockwise"}
        rings = {"range": [bottom, top - 3], "tick0": 0, "dtick": 10 * math.ceil(-bottom / 40), "tickangle": 0}
        sector = [0, 360 if is_ring else 180]
        polar = {"sector": sector, "radialaxis": rings | {"ticks": ""}, "angularaxis": {"dtick": 30, **turn}}
        return Panel("Polar pattern", traces, polar=polar)

    def bars(self) -> Panel:
        """Return a line's amplitudes as bars against position, with the phases as dots if any is not 0."""
        x, amplitudes, phases = self._elements[0][:, 0], *self._elements[1:]
        has_phases = bool(np.abs(phases).max() > 1e-6)
        marker = {"color": faded(colour(self.tone), 0.6 if has_phases else 1)}
        traces: list[Json] = [{"type": "bar", "x": x, "y": amplitudes, "name": "Amplitude", "marker": marker}]
        if has_phases:
            dots = {"type": "scatter", "mode": "markers", "marker": {"color": colour("ink")}, "secondary_y": True}
            traces.append(dots | {"x": x[amplitudes > 0], "y": phases[amplitudes > 0], "name": "Phase"})
        return Panel(
            "Source voltages" if self.pattern.design.array.is_coupled else "Weights",
            traces,
            {"title_text": "Position x (λ)", "showgrid": False},
            {"title_text": "Amplitude", "range": [0, 1.05]},
            {"title_text": "Phase (°)", "range": [-195, 195], "dtick": 90} if has_phases else None,
        )

    def layout(self) -> Panel:
        """Return the elements seen from above. A dot's area shows its amplitude, and its colour any phase."""
        positions, amplitudes, phases = self._elements
        on, size = amplitudes > 0, float(np.clip(200 / math.sqrt(len(amplitudes)), 3, 14))
        fed: Json = {"size": np.maximum(size * np.sqrt(amplitudes[on]), 2), "color": colour(self.tone), "opacity": 1}
        if np.abs(phases).max() > 1e-6:
            scale = {"colorscale": _PHASE_COLOURS, "cmin": -180, "cmax": 180, "showscale": True}
            fed |= scale | {"color": phases[on], "colorbar": {"title": {"text": "Phase (°)"}, "dtick": 180}}
        off = {"size": 0.65 * size, "symbol": "circle-open", "color": colour("reference")}
        dots = {"type": "scatter", "mode": "markers", "showlegend": False}
        traces = [
            dots | {"x": positions[rows, 0], "y": positions[rows, 1], "name": name, "marker": marker}
            for rows, name, marker in ((~on, "Off", off), (on, "On", fed | {"line": {"width": 0}}))
        ]
        title = f"Layout: {on.sum()} of {len(on)} on"
        return Panel(title, traces, {"title_text": "x (λ)"}, {"title_text": "y (λ)"}, is_square=True)

    def sky(self) -> Panel:
        """Return the level in dB over the visible part of the (u, v) plane, as a heat map."""
        design, (fewest, most) = self.pattern.design.radiating, _MAP_STEPS
        steps = int(np.clip(4 * design.array.extent, fewest, most)) if design.array.is_flat else fewest
        axis = np.linspace(-1, 1, 2 * steps + 1)
        uv = np.stack(np.meshgrid(axis, axis, indexing="ij"), axis=-1)
        if design.array.is_flat:
            power = Chart(design.array).level_map(design, steps).astype(float) ** 2
        else:
            power = design.power(in_front(uv))
        levels = np.where(in_view(uv), self.pattern.levels_db(power), np.nan).astype(np.float32)
        image = {"type": "heatmap", "x": axis, "y": axis, "z": levels.T, "name": "Level (dB)", "zsmooth": "best"}
        scale = {
            "zmin": self._levels[0] + 10,
            "zmax": 0,
            "colorscale": "Viridis",
            "colorbar": {"title": {"text": "dB"}},
        }
        return Panel(
            "Whole sky" if steps >= design.array.extent else "Whole sky (too many lobes to resolve)",
            [image | scale],
            {"title_text": "u = sin θ cos φ", "showgrid": False},
            {"title_text": "v = sin θ sin φ", "showgrid": False},
            is_square=True,
        )

    @cached_property
    def _elements(self) -> tuple[Floats, Floats, Floats]:
        found = self.pattern.design.as_json()
        return np.array(found["positions"]), np.array(found["amplitudes"]), np.array(found["phases_deg"])

    @cached_property
    def _ends(self) -> tuple[float, float]:
        """A ring's own plane is centred on the beam."""
        beam = self.pattern.beam
        centre = 30 * round(beam.angle_deg / 30)
        return (centre - 180, centre + 180) if beam.cut.closed else (-90, 90)

    @cached_property
    def _curves(self) -> list[tuple[Floats, Floats, str, tuple[str, float]]]:
        """Angles, levels, a name and a style for each, the design's own last."""
        curves = [(*self._curve(self.pattern), self.name, (colour(self.tone), 2.2))]
        # A narrow beam is no yardstick for a shaped one.
        if self.problem and not self.pattern.beam.shape:
            curves.insert(0, (*self._curve(self.problem.reference.pattern), "Before", (colour("reference"), 1.3)))
        return curves

    def _curve(self, pattern: Pattern) -> tuple[Floats, Floats]:
        """Even steps would cut each null off wherever they fell, so every peak and minimum is a point too."""
        cut, (first, last) = self.pattern.beam.cut, self._ends
        turns = Curve(pattern.design, cut).turning_points()
        turns = (np.degrees(turns) - first) % 360 + first if cut.closed else np.degrees(np.arcsin(turns))
        angles = np.union1d(np.linspace(first, last, _EVEN_STEPS + 1), turns)
        t = np.radians(angles % 360) if cut.closed else np.sin(np.radians(angles))
        return angles, pattern.levels_db(pattern.design.power(cut.directions(t)))

    @cached_property
    def _levels(self) -> tuple[float, float]:
        """The level axis, in round numbers."""
        sidelobe = self.metrics.other_sll_db or self.metrics.sll_db or 0
        nulls = [null.depth_db - 10 for null in self.problem.goal.nulls] if self.problem else []
        highest = max(levels.max() for _, levels, _, _ in self._curves)
        bottom = max(10 * math.floor(min(-40, sidelobe - 20, *nulls) / 10), NOISE_DB)
        return bottom, 3 + 10 * math.ceil(max(highest - 2, 0) / 10)

    def _region(self) -> list[Json]:
        if not self.problem:
            return []
        cut, spans = self.problem.context.region.cuts[0]
        ends = [np.degrees(span if cut.closed else np.arcsin(np.clip(span, -1, 1))) for span in spans]
        if cut.closed:
            ends = [span + 360 * turn for span in ends for turn in range(-2, 3)]
        first, last = self._ends
        x = [
            angle
            for low, high in np.clip(np.reshape(ends, (-1, 2)), first, last)
            for angle in (low, low, high, high, None)
            if low < high
        ]
        y = [NOISE_DB, 100, 100, NOISE_DB, None] * (len(x) // 5)
        return [line(x, y, "Sidelobe region", colour("region"), 0, fill="toself", fillcolor=colour("region"))]

    def _mask(self) -> list[Json]:
        """The band that the ripple allows, centred on the top as it came out."""
        if not (shape := self.pattern.beam.shape) or not self.pattern.peak_power:
            return []
        angles = np.linspace(shape.from_deg, shape.to_deg, 61)
        middle = self.pattern.levels_db(np.array(self.pattern.top_range)).mean()
        levels = middle + 20 * np.log10(shape.amplitude(np.sin(np.radians(angles))))
        x, y = np.r_[angles, angles[::-1]], np.r_[levels + shape.ripple_db / 2, levels[::-1] - shape.ripple_db / 2]
        return [line(x, y, "Allowed ripple", colour("good"), 0, fill="toself", fillcolor=faded(colour("good"), 0.3))]

    def _nulls(self) -> list[Json]:
        """Those that lie in the beam's cut."""
        if not self.problem:
            return []
        goal, cut, first = self.problem.goal, self.pattern.beam.cut, self._ends[0]
        nulls = [null for null, arc in zip(goal.nulls, goal.null_arcs(), strict=True) if arc[0] == cut]
        x = [(null.angle_deg - first) % 360 + first for null in nulls]
        spans = {"array": [null.width_deg / 2 for null in nulls], "color": colour("bad"), "width": 0}
        marker = {"symbol": "triangle-down", "color": colour("bad"), "size": 9}
        trace = {"type": "scatter", "mode": "markers", "name": "Nulls", "marker": marker, "error_x": spans}
        return [trace | {"x": x, "y": [null.depth_db for null in nulls]}] if nulls else []
