"""A problem: costs for a whole population on a grid, and the same cost for one design without one."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from synth.arrays import sky
from synth.arrays.design import BLOCK, Design, row_blocks
from synth.arrays.geometry import Geometry, Linear, extent
from synth.arrays.metrics import Metrics, Pattern
from synth.arrays.tapers import Chebyshev
from synth.problems import readings
from synth.problems.controls import Complex, Control
from synth.problems.controls.weights import FreeWeights
from synth.problems.cost import BORESIGHT_DB, Cost
from synth.problems.encoding import Sampler
from synth.problems.goal import Goal
from synth.problems.probes import Probes, even_angles, twins
from synth.problems.readings import Readings
from synth.problems.region import Region
from synth.types import Floats, Numbers

#: In the distance to a Chebyshev pattern, the sidelobe region counts this many times the main lobe.
_SIDELOBE_WEIGHT = 10


class Problem:
    def __init__(self, array: Geometry, control: Control, goal: Goal) -> None:
        """The control and the goal have their defaults filled in."""
        self.array, self.control, self.goal = array, control, goal
        self.beam = goal.beam()
        self.encoding = control.encoding(array, self.beam)
        self.region = Region(goal, self.encoding.widest())
        self.probes = Probes.plan(goal, self.region, self.encoding)
        self.columns = self.probes.columns()
        can_go_superdirective = not isinstance(array, Linear) or array.spacing < 0.5
        self.min_efficiency = control.min_efficiency if isinstance(control, Complex) and can_go_superdirective else None
        groups = self.encoding.groups
        self._active_sizes = groups.sizes * np.abs(self.beam.signs(self.encoding.positions)[groups.first])
        #: Only phases can make a difference pattern's lobes unequal.
        self.watches_twins = self.beam.difference and not self.encoding.real
        self.watches_boresight = self.beam.difference and not control.symmetric
        nulls = [*zip(self.probes.nulls, (null.depth_db for null in goal.nulls), strict=True)] * (goal.cost != "power")
        if self.watches_boresight:
            nulls.append((self.beam.direction[None], BORESIGHT_DB))
        if nulls:
            self.encoding.expect_nulls(nulls)
        self._starts_at_peak = self.encoding.real and not self.beam.difference and array.element.kind == "isotropic"
        reference_sll = self.reference.metrics(all_planes=False).sll_db if goal.cost == "gain" else None
        self._flat_costs_zero = goal.cost == "peak" and array.element.kind == "isotropic"
        strict = isinstance(self.encoding, FreeWeights) and goal.cost == "peak"
        self._cost = Cost(goal, self.min_efficiency, reference_sll or 0.0, strict=strict)

    @cached_property
    def reference(self) -> Pattern:
        return Pattern(self.encoding.reference(), self.beam)

    @cached_property
    def reference_metrics(self) -> Metrics:
        return self.metrics(self.reference)

    def notes(self) -> list[str]:
        """What a reader of any result of this problem should know."""
        notes = []
        if self.min_efficiency:
            notes.append(
                "Free weights would go superdirective on this array, so their norm is bounded: "
                f"the taper efficiency stays at {100 * self.min_efficiency:g} % or more."
            )
        if not (isinstance(self.array, Linear) or sky.is_searchable(self.encoding.positions)):
            notes.append("The ring is too large to search every plane, so its worst sidelobe is not given.")
        return notes

    def costs(self, population: Floats) -> Floats:
        """One cost a candidate. Anything undefined costs infinity, so it never wins."""
        row_size = max(self.columns[-1].stop, 16 * self.array.n)
        if len(population) > 1 and len(population) * row_size > BLOCK:
            return np.concatenate([self.costs(population[rows]) for rows in row_blocks(len(population), row_size)])
        costs = self.costs_of(self._sampler(population), population)
        # A single element makes no beam, and must not win. Its flat pattern cannot if another is below 0 dB.
        if isinstance(self.encoding, FreeWeights) and not (self._flat_costs_zero and costs.min() < -0.01):
            costs[(self.encoding.coefficients(population) != 0) @ self._active_sizes < 2] = np.inf
        return costs

    def costs_of(self, field: Numbers, population: Floats) -> Floats:
        """The costs of candidates whose fields at the probes are already known."""
        with np.errstate(all="ignore"):
            return np.fmin(self._cost(self._read(field, population)), np.inf)

    def exact_cost(self, pattern: Pattern) -> float:
        design, goal = pattern.design, self.goal
        if np.count_nonzero(design.weights) < 2 or not (beam := self.beam_level(design)):
            return np.inf
        if goal.cost in ("peak", "gain"):
            level: Floats = np.sqrt([max(self.region_power(pattern), *self._sidelobe_powers(pattern))]) / beam
        else:
            directions = self.beam.cut.directions(even_angles(goal, self.region, 16))
            level = self._mean_level(np.sqrt(design.power(directions))[None] / beam, self._desired(directions))
        found = Readings(level)
        if goal.nulls:
            found.nulls = np.sqrt([[pattern.highest_power(span) for span in goal.null_spans()]]) / beam
        if self.probes.aim.size:
            found.beside = np.sqrt(design.power(self.probes.aim).max(keepdims=True)) / beam
        if self.watches_boresight:
            found.boresight = np.sqrt(design.power(self.beam.direction[None])) / beam
        if self.watches_twins:
            found.taller_lobe = np.sqrt([design.power(self.probes.rays).max()]) / beam
        if self.probes.width.size:
            width = pattern.lobe.width_deg(goal.hold) if pattern.lobe else None
            found.width_deg = np.array([width or 360.0])
        if self.min_efficiency:
            found.efficiency = self._efficiency(np.array([beam]), (np.abs(design.weights) ** 2).sum())
        return float(self._cost(found, exact=True)[0])

    def beam_levels(self, reference: Numbers) -> Floats:
        """The same as ``beam_level``, from fields at the reference probes."""
        return readings.difference_signal(reference) if self.beam.difference else np.abs(reference[:, 0])

    def beam_level(self, design: Design) -> float:
        """The amplitude that the cost's levels are relative to."""
        if not self.beam.difference:
            return float(np.sqrt(design.power(self.beam.direction)))
        directions = twins(self.region, 256)
        field = design.array_factor(directions) * design.element.field(directions)
        return float(readings.difference_signal(field[None])[0])

    def region_power(self, pattern: Pattern) -> float:
        return max(float(power.max(initial=0)) for _, power in self.region.peaks(pattern, keep=4))

    def metrics(self, pattern: Pattern, *, thorough: bool = True) -> Metrics:
        """The pattern's figures, with the sidelobe level taken over all that the goal covers.

        The slow ones that a frame can do without are left out unless ``thorough``.
        """
        metrics = pattern.metrics(self.goal.null_spans(), all_planes=thorough or self.region.hemisphere)
        levels = [metrics.sll_db]
        if self.goal.coverage == "cuts" and len(self.region.parts) > 1:
            levels = [pattern.level_db(power) if power else None for power in self._sidelobe_powers(pattern)]
        covered = [*levels, metrics.sll_all_planes_db] if self.region.hemisphere else levels
        update = {
            "sll_db": max((level for level in covered if level is not None), default=None),
            "cut_sll_db": levels,
            "region_level_db": pattern.level_db(self.region_power(pattern)) if thorough else None,
        }
        return metrics.model_copy(update=update)

    def _sidelobe_powers(self, pattern: Pattern) -> list[float]:
        """The highest sidelobe of each of the goal's cuts, or 0. A cut that misses the beam is all sidelobe."""
        through_beam, powers = self.region.cuts_through_beam(), []
        for cut, spans in self.region.parts[: 1 if self.region.hemisphere else None]:
            seen = pattern if cut == self.beam.cut else Pattern(pattern.design, replace(self.beam, cut=cut))
            found = (seen.lobe and seen.lobe.sidelobe) if cut in through_beam else seen.trace.highest(spans)
            powers.append(found[1] if found else 0.0)
        if self.region.hemisphere and pattern.worst_plane:
            powers.append(pattern.worst_plane[0])
        return powers

    @cached_property
    def _sampler(self) -> Sampler:
        # Single precision is twice as fast, and its rounding error lies near -130 dB.
        deep_nulls = any(null.depth_db < -90 for null in self.goal.nulls)
        lobes_inside = np.sin(np.radians(min(self.region.half_deg, 90))) * extent(self.region.positions)
        precision = np.float64 if deep_nulls or lobes_inside > 3.5 else np.float32
        return self.encoding.sampler(self.probes.directions(), precision)

    def _read(self, field: Numbers, population: Floats) -> Readings:
        outer, rays, reference, aim, width, *nulls = self.columns
        goal, size = self.goal, np.abs(field)
        beam = self.beam_levels(field[:, reference])
        if goal.cost in ("peak", "gain"):
            on_rays = size[:, rays].reshape(len(size), len(self.probes.rays), -1)
            hidden = readings.hidden_sidelobe(on_rays, beam, self._starts_at_peak)
            found = Readings(np.maximum(size[:, outer].max(axis=1), hidden) / beam)
        else:
            found = Readings(self._mean_level(size[:, outer] / beam[:, None], self._desired_at_probes))
        if nulls:
            found.nulls = np.maximum.reduceat(size, [null.start for null in nulls], axis=1) / beam[:, None]
        if self.probes.aim.size:
            found.beside = size[:, aim].max(axis=1) / beam
        if self.watches_boresight:
            found.boresight = size[:, rays.start] / beam
        if self.watches_twins:
            found.taller_lobe = size[:, rays].max(axis=1) / beam
        if goal.hold_deg and self.probes.width.size:
            measure = readings.half_power_width if goal.hold == "hpbw" else readings.first_null_width
            found.width_deg = measure((size[:, width] / beam[:, None]).reshape(len(size), 2, -1), goal.hold_deg)
        if self.min_efficiency:
            norms = np.abs(self.encoding.coefficients(population)) ** 2 @ self._active_sizes
            found.efficiency = self._efficiency(beam, norms)
        return found

    def _efficiency(self, beam: Floats, norms: Numbers) -> Floats:
        """The power in the beam, as a share of the most that weights of this norm can put there."""
        gain = self.array.element.field(self.beam.direction)
        efficiency: Floats = (beam / gain) ** 2 / (self.array.n * norms)
        return efficiency

    def _mean_level(self, levels: Floats, desired: tuple[Floats, Floats] | None) -> Floats:
        mean: Floats = np.abs(levels - desired[0]) @ desired[1] if desired else np.sqrt((levels**2).mean(axis=1))
        return mean

    @cached_property
    def _desired_at_probes(self) -> tuple[Floats, Floats] | None:
        return self._desired(self.probes.outer)

    def _desired(self, directions: Floats) -> tuple[Floats, Floats] | None:
        """The Chebyshev pattern in these directions, and each one's weight in the distance to it."""
        if self.goal.cost != "chebyshev":
            return None
        positions = self.encoding.positions
        taper = Chebyshev(sll_db=self.goal.chebyshev_db).across(positions[:, 0])
        design = Design(positions, taper * self.beam.steering(positions), self.array.element)
        weights = np.where(self.region.holds(directions), _SIDELOBE_WEIGHT, 1.0)
        return np.sqrt(design.power(directions)) / self.beam_level(design), weights / weights.sum()
