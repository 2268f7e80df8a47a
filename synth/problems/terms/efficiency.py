"""The weights stay small enough not to be superdirective.

By the Cauchy-Schwarz inequality, weights of norm |w| give a beam level of at most |a| |w|, where a is the array's
response in the beam. The taper efficiency is the square of the share of that which a design reaches; for a sum
pattern it is the textbook |sum of w|² / (N sum of |w|²).
"""

from collections.abc import Sequence
from typing import Self

import numpy as np
from typing_extensions import override

from synth.problems.context import GoalContext, Measurement
from synth.problems.terms.base import Term
from synth.schema.types import Floats


class Efficiency(Term):
    """Its value is the norm of the weights over the largest norm that the least efficiency allows."""

    code, path = "efficiency", "control.min_efficiency"
    max_norm: float

    def __init__(self, context: GoalContext, least: float) -> None:
        level, self._encoding = context.beam_level, context.encoding
        largest_response = np.linalg.norm(level.signals(context.array.response(level.directions)), axis=1).max()
        if shape := context.beam.shape:
            # A top that is several lobes wide shares the power out among them.
            least /= max((shape.edges[1] - shape.edges[0]) * context.array.extent, 1)
        self.max_norm = float(1 / (largest_response * np.sqrt(least)))
        self._least = least
        self._group_norms = self._encoding.groups.norms(self._encoding.unit)
        self.note = (
            "Free weights would go superdirective on this array, so their norm is bounded: "
            f"the taper efficiency stays at {100 * least:.3g} % or more."
        )

    @classmethod
    @override
    def of(cls, context: GoalContext) -> list[Self]:
        least = context.encoding.min_efficiency
        return [cls(context, least)] if least else []

    @override
    def estimate(self, levels: Floats, beam: Floats, population: Floats) -> Floats:
        norms = np.sqrt(self._encoding.magnitudes(population) ** 2 @ self._group_norms)
        ratios: Floats = norms / (self.max_norm * beam)
        return ratios

    @override
    def measure(self, measured: Measurement) -> float:
        return float(np.linalg.norm(measured.design.weights)) / (self.max_norm * measured.beam_level)

    @override
    def keeps(self, symmetry: Floats, terms: Sequence[Term]) -> bool:
        return True

    @override
    def complaint(self, measured: Measurement) -> str:
        efficiency = self._least / self.measure(measured) ** 2
        return f"the taper efficiency is {100 * efficiency:.3g} %, not {100 * self._least:.3g} % or more"
