"""A shaped beam: its top follows the shape within the ripple, and the sidelobes lie beyond its transitions."""

from typing import Self

import numpy as np
from typing_extensions import override

from synth.metrics.shapes import Cosecant
from synth.problems.beam_level import ShapedLevel
from synth.problems.context import GoalContext, Measurement
from synth.problems.terms.base import TOLERANCE_DB, Mask, Term, to_db
from synth.schema.errors import Notice
from synth.schema.types import Floats

#: Twice the ripple lowers the sidelobes by up to 6 dB, so it costs 12.
_STEEPNESS = 2
#: Between the search's samples the ripple can be this much larger.
_MARGIN = 1.01
#: A ripple counts as met up to this many times its limit.
RIPPLE_TOLERANCE = 1.0005
#: A dip this deep is a null on the top, whose depth means nothing.
_GAP_DB = 25


class Ripple(Term):
    """Keeps the top within its ripple. Its value is the ripple in dB, divided by the ripple that is allowed.

    The mask's upper edge continues at a constant level over the transitions. Without that, a tall lobe in a transition
    would raise the peak, and the sidelobes would seem lower than they are.
    """

    code, path = "ripple", "goal.shape.ripple_db"

    def __init__(self, context: GoalContext) -> None:
        assert isinstance(context.beam_level, ShapedLevel)
        self.shape, level = context.goal.shape, context.beam_level
        self.directions, self._on_top = level.directions, level.on_top
        self._scales = (1 / level.upper_edge[:, None]).astype(np.float32)
        if context.encoding.real and isinstance(self.shape, Cosecant):
            self.note = "Amplitudes make a symmetric beam, so a cosecant needs complex or phase control."

    @classmethod
    @override
    def of(cls, context: GoalContext) -> list[Self]:
        return [cls(context)] if context.beam.shape else []

    @override
    def estimate(self, levels: Floats, beam: Floats, population: Floats) -> Floats:
        scaled = levels * self._scales
        ripples: Floats = -to_db(scaled[self._on_top].min(axis=0) / scaled.max(axis=0))
        return ripples * (_MARGIN / self.shape.ripple_db)

    @override
    def measure(self, measured: Measurement) -> float:
        lowest, highest = measured.pattern.top_range
        return -float(to_db(np.sqrt(np.array(lowest / max(highest, measured.beam_level**2))))) / self.shape.ripple_db

    @override
    def in_db(self, values: Floats) -> Floats:
        return _STEEPNESS * to_db(np.maximum(values, 1))

    @override
    def complaint(self, measured: Measurement) -> str:
        allowed, ripple = self.shape.ripple_db, measured.metrics.ripple_db or 0.0
        if ripple > _GAP_DB:
            return f"the top has a gap in it, where its ripple should be {allowed:g} dB"
        if ripple > allowed * RIPPLE_TOLERANCE:
            return f"the ripple is {ripple:.{2 if ripple > allowed + 0.01 else 3}f} dB, not {allowed:g} dB"
        return f"the beam overshoots its mask in a transition, at {measured.metrics.peak_deg:.1f}°"


class BeyondTransitions(Mask):
    """A shaped beam's peak sidelobe: the highest level beyond its transitions, relative to its peak."""

    code, path, role = "sidelobes", "goal.shape.transition_deg", "minimise"

    def __init__(self, context: GoalContext) -> None:
        self._region = context.region
        self.directions = self._region.samples(self._region.density)

    @classmethod
    @override
    def of(cls, context: GoalContext) -> list[Self]:
        return [cls(context)] if context.beam.shape else []

    @override
    def peaks(self, measured: Measurement) -> tuple[Floats, Floats]:
        return self._region.peaks(measured.pattern, keep=4)

    @override
    def misses(self, measured: Measurement) -> list[Notice]:
        level = self.exact_db(measured)
        height = f"{level:.1f} dB above" if level > 0.05 else "as high as"
        return [self.notice(f"a sidelobe stands {height} the beam", "high_sidelobe")] if level > -TOLERANCE_DB else []
