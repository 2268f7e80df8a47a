"""Nulls: |field| <= depth x the beam's level, at one angle or over a sector."""

from typing import Self

from typing_extensions import override

from synth.problems.context import GoalContext, Measurement
from synth.problems.terms.base import Sector

BORESIGHT_DB = -60.0


class Null(Sector):
    """One of the goal's nulls."""

    code = "null"

    def __init__(self, context: GoalContext, index: int) -> None:
        self._null = null = context.goal.nulls[index]
        super().__init__(context, null.angle_deg, null.width_deg, null.depth_db, null.arc(context.goal.first_cut)[0])
        self.path = f"goal.nulls[{index}]"
        # The mean-power cost has the nulls in its own sum.
        self.role = "report" if context.goal.cost == "power" else "hold"

    @classmethod
    @override
    def of(cls, context: GoalContext) -> list[Self]:
        return [cls(context, index) for index in range(len(context.goal.nulls))]

    @override
    def complaint(self, measured: Measurement) -> str:
        cause = ", as it lies on a grating lobe" if self.is_on_grating_lobe else ""
        return f"the null at {self._null.place} {self.shortfall(measured)}{cause}"

    @property
    def is_on_grating_lobe(self) -> bool:
        """Whether any part of it lies on a grating lobe that the sidelobe region leaves out."""
        return bool(self.context.region.leaves_out(self.directions).any())


class Boresight(Sector):
    """The null between a difference pattern's lobes."""

    code, path = "boresight", "goal.pattern"

    def __init__(self, context: GoalContext) -> None:
        super().__init__(context, context.beam.angle_deg, 0, BORESIGHT_DB)
        # Opposite elements with equal weights cancel there exactly.
        self.role = "report" if context.encoding.symmetric and context.array.has_alike_responses else "hold"

    @classmethod
    @override
    def of(cls, context: GoalContext) -> list[Self]:
        return [cls(context)] if context.beam.difference else []

    @override
    def complaint(self, measured: Measurement) -> str:
        return f"the boresight null {self.shortfall(measured)}"
