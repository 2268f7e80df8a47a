"""The context that a goal's terms are made in, and the exact measurement of one design in that context."""

import math
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from synth.arrays.design import Design
from synth.arrays.geometry.symmetry import HALF_TURN, leads_its_images
from synth.metrics.figures_of_merit import Metrics
from synth.metrics.pattern import Pattern
from synth.problems.beam_level import beam_level
from synth.problems.controls.encoding import Encoding
from synth.problems.goal import Goal
from synth.problems.region.sidelobes import Region
from synth.problems.symmetries import keeps_element
from synth.schema.types import Bools, Floats

#: A peak on a mirror line may be found this far to the wrong side of it.
_MIRROR_SLACK = 1e-3
#: Sidelobes above -10 dB are high.
_HIGH_POWER = 0.1


class GoalContext:
    """What all terms of a problem share: the goal, the encoding, the beam, the sidelobe region and the beam's level."""

    def __init__(self, goal: Goal, encoding: Encoding) -> None:
        """The goal must have its defaults filled in."""
        self.goal, self.encoding, self.beam = goal, encoding, encoding.beam
        self.region = Region(goal, encoding)
        #: The array at its widest.
        self.array = self.region.array
        self.beam_level = beam_level(self.region)

    @cached_property
    def reference(self) -> "Measurement":
        """The measurement of the array before synthesis."""
        return Measurement(self, self.encoding.reference())

    @cached_property
    def repeats_after_half_turn(self) -> bool:
        """Whether opposite halves of the sky have equal levels, as with real weights at broadside on a flat array."""
        is_even = self.encoding.is_cophasal and self.beam.is_broadside and self.array.is_flat
        return is_even and keeps_element(self.array, HALF_TURN)

    def needs_sampling(self, directions: Floats, symmetries: Sequence[Floats] | None = None) -> Bools:
        """Return for each direction whether it must be sampled, or only repeats the level in another by symmetry.

        The symmetries are the encoding's unless others are given.
        """
        symmetries = [np.eye(3), *(self.encoding.symmetries if symmetries is None else symmetries)]
        if self.repeats_after_half_turn:
            symmetries += [HALF_TURN @ symmetry for symmetry in symmetries]
        return leads_its_images(directions, symmetries[1:], _MIRROR_SLACK if self.region.hemisphere else 1e-12)


class Measurement:
    """One design, measured exactly. The cost, the figures and the verdict share it, so nothing is computed twice."""

    def __init__(self, context: GoalContext, design: Design) -> None:
        self.context, self.design = context, design
        self.pattern = Pattern(design, context.beam)

    @cached_property
    def beam_level(self) -> float:
        """The amplitude that the terms' levels are relative to."""
        if self.context.beam.shape:
            return math.sqrt(self.pattern.peak_power)
        return self.context.beam_level.measure(self.design)

    @cached_property
    def region_power(self) -> float:
        """The highest power outside the main-lobe region."""
        return float(self.context.region.peaks(self.pattern, keep=4)[1].max(initial=0))

    @cached_property
    def sidelobe_power(self) -> float:
        """The power of the highest sidelobe in all that the goal covers, inside the main-lobe region too, or 0."""
        worst = self.pattern.worst_sidelobe if self.context.region.hemisphere else None
        return max(*self._sidelobe_powers, worst.power if worst else 0.0)

    @cached_property
    def counted_sidelobe_power(self) -> float:
        """The power of the highest sidelobe, apart from the grating lobes that the region leaves out."""
        region, pattern = self.context.region, self.pattern
        if not (region.leaves_lobes_out and pattern.lobe):
            return self.sidelobe_power
        if region.beam.shape:
            return self.region_power
        if region.repeats and region.hemisphere:
            worst = pattern.worst_sidelobe_apart_from(region.repeats.covers)
            return worst.power if worst else 0.0
        powers = list(self._sidelobe_powers)
        for index, (cut, spans) in enumerate(region.cuts):
            if region.grating and cut == region.beam.cut:
                found = pattern.lobe.sidelobe_apart_from([region.beam.t, *region.grating.centres])
            elif region.repeats and cut in region.cuts_with_repeats:
                lobe = pattern.lobe_in(cut) if cut in region.cuts_through_beam else None
                beyond = region.repeats.outside(cut, lobe.beyond()) if lobe else spans
                found = pattern.trace_in(cut).highest(beyond)
            else:
                continue
            powers[index] = found[1] if found else 0.0
        return max(powers)

    @cached_property
    def is_squeezed(self) -> bool:
        """Whether the main-lobe region is so narrow that it has forced the sidelobes above those of equal weights."""
        context, level = self.context, self.counted_sidelobe_power / (self.pattern.peak_power or 1)
        if level < _HIGH_POWER or self is context.reference:
            return False
        before = context.reference.counted_sidelobe_power / (context.reference.pattern.peak_power or 1)
        reaches = [
            abs(edge - context.beam.t) for edge in context.region.edges if context.beam.cut.closed or abs(edge) < 1
        ]
        first_null = context.encoding.uniform_first_null([context.beam.split_deg])
        return level > 1.25 * before and min(reaches, default=np.inf) < 0.9 * first_null

    @cached_property
    def metrics(self) -> Metrics:
        """The pattern's figures, with the sidelobe level taken over all that the goal covers."""
        return self._metrics(all_planes=True, region_level_db=self.pattern.level_db(self.region_power))

    @cached_property
    def quick_metrics(self) -> Metrics:
        """The figures without the slow ones, for a frame of a running search."""
        return self._metrics(all_planes=self.context.region.hemisphere, region_level_db=None)

    def _metrics(self, all_planes: bool, region_level_db: float | None) -> Metrics:
        metrics = self.pattern.metrics(
            self.context.goal.null_arcs(), all_planes=all_planes, brief=region_level_db is None
        )
        overall, *by_cut = (
            self.pattern.level_db(power) if power else None for power in (self.sidelobe_power, *self._sidelobe_powers)
        )
        # The beam's own plane comes first, and need not be one of the chosen.
        by_cut = by_cut[-len(self.context.goal.cuts_deg) :]
        update = {"sll_db": overall, "cut_sll_db": by_cut, "region_level_db": region_level_db}
        if self.context.region.leaves_lobes_out and self.counted_sidelobe_power:
            update["other_sll_db"] = self.pattern.level_db(self.counted_sidelobe_power)
        return metrics.model_copy(update=update)

    @cached_property
    def _sidelobe_powers(self) -> list[float]:
        """The highest sidelobe of each of the goal's cuts, or 0."""
        region, powers = self.context.region, []
        for cut, spans in region.cuts:
            if cut in region.cuts_through_beam:
                lobe = self.pattern.lobe_in(cut)
                found = lobe.sidelobe if lobe else None
            else:
                found = self.pattern.trace_in(cut).highest(spans)
            powers.append(found[1] if found else 0.0)
        return powers
