"""A difference pattern's lobes are twins: neither stands much above their mean.

An element pattern lifts the lobe nearer its own peak, and amplitudes cannot undo that. So, as for the aim, the
limit is raised by the element's own tilt for every control, and the verdict still reports unequal lobes.
"""

from collections.abc import Sequence
from typing import Self

import numpy as np
from typing_extensions import override

from synth.problems.beam_level import DifferenceLevel
from synth.problems.context import GoalContext, Measurement
from synth.problems.symmetries import keeps_planes
from synth.problems.terms.base import Mask, Term
from synth.schema.errors import Notice
from synth.schema.types import Floats

#: The taller lobe may stand this far above the mean, which keeps the two within 1 dB of each other.
_TALLER_DB = 0.4
_NOTICEABLE_DB = 1.0


class TwinLobes(Mask):
    """Limits the level on both lobes of a difference pattern, relative to their mean height."""

    code, path = "twin_lobes", "goal.pattern"
    # Steeper than what the sidelobes gain from a lopsided pattern.
    steepness = 3.0

    def __init__(self, context: GoalContext) -> None:
        pairs, encoding = DifferenceLevel(context.region, density=12), context.encoding
        self.directions, self._plane_deg = pairs.directions, context.beam.split_deg
        self.limit = 10 ** (_TALLER_DB / 20) * np.maximum(pairs.tilts, 1)[:, None]
        # Real, mirrored weights make an array factor that is odd in u.
        is_odd = encoding.is_cophasal and encoding.symmetric and context.array.is_flat and not context.beam.cut.closed
        self.role = "report" if is_odd else "hold"

    @classmethod
    @override
    def of(cls, context: GoalContext) -> list[Self]:
        return [cls(context)] if context.beam.difference else []

    @override
    def keeps(self, symmetry: Floats, terms: Sequence[Term]) -> bool:
        return keeps_planes(symmetry, [self._plane_deg])

    @override
    def misses(self, measured: Measurement) -> list[Notice]:
        lower = measured.metrics.twin_lobe_db
        if lower is not None and lower < -_NOTICEABLE_DB:
            return [self.notice(f"the twin lobes differ by {-lower:.1f} dB")]
        return super().misses(measured)

    @override
    def complaint(self, measured: Measurement) -> str:
        return "the twin lobes are not mirror images in opposite phase"
