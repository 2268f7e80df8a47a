"""Controls that set each element's amplitude, its phase, or both."""

from typing import ClassVar, Literal

import numpy as np

from synth.arrays.cuts import Beam
from synth.arrays.design import Design, phasors
from synth.arrays.geometry import Geometry
from synth.arrays.tapers import Taper, Taylor
from synth.optimizers.base import Space
from synth.params import choice, param
from synth.problems.encoding import BaseControl, Encoding
from synth.problems.field import basis
from synth.types import Floats, Numbers

#: Phases range over the full circle but start within this share of it: random phases make no beam at all.
_PHASE_SPREAD = 0.15
#: How far the genes may move across a null's valley before the null is missed.
_VALLEY_WIDTH = 0.3


class Amplitude(BaseControl):
    """Set each element's amplitude, as attenuators would."""

    title: ClassVar[str] = "Amplitude"
    kind: Literal["amplitude"] = "amplitude"
    mirrored_on_a_line: ClassVar[bool] = True

    def encoding(self, array: Geometry, beam: Beam) -> Encoding:
        return AmplitudeEncoding(array, beam, bool(self.symmetric))


class Complex(BaseControl):
    """Set each element's amplitude and phase: the most freedom, and the costliest hardware."""

    title: ClassVar[str] = "Complex"
    kind: Literal["complex"] = "complex"
    min_efficiency: float = param(
        0.1,
        "Least efficiency",
        "On rings and below half-wave spacing, this bounds the weights so that they cannot go superdirective.",
        (0.001, 0.5),
        usual=(0.01, 0.5),
        step=0.01,
        expert=True,
    )

    def encoding(self, array: Geometry, beam: Beam) -> Encoding:
        return ComplexEncoding(array, beam, bool(self.symmetric))


class Phase(BaseControl):
    """Set only the phases, over a fixed amplitude taper."""

    title: ClassVar[str] = "Phase only"
    kind: Literal["phase"] = "phase"
    taper: Taper = choice(Taper, Taylor(), "Taper")
    region_factor: ClassVar[float] = 1.05

    def encoding(self, array: Geometry, beam: Beam) -> Encoding:
        return PhaseEncoding(array, beam, bool(self.symmetric), self.taper)


class FreeWeights(Encoding):
    """Weights that the field is linear in.

    A deep null is a valley far narrower than any algorithm's steps, and a population that falls into it
    cannot move along it. So the genes pass through a fixed linear map that shrinks just those
    combinations of weights that radiate into the nulls, which widens the valley.
    """

    _widen: Numbers | None = None

    def expect_nulls(self, nulls: list[tuple[Floats, float]]) -> None:
        typical_beam = 0.5 * len(self.positions) * self.element.field(self.beam.direction)
        fields: Numbers = np.hstack(
            [
                basis(self.unit, self.groups, sector) / (typical_beam * 10 ** (depth / 20) * np.sqrt(len(sector)))
                for sector, depth in nulls
            ]
        )
        if self.real:
            fields = np.hstack([fields.real, fields.imag])
        combinations, gains, _ = np.linalg.svd(fields, full_matrices=False)
        loud = gains * _VALLEY_WIDTH > 1
        self._widen = combinations[:, loud] * np.sqrt(1 - 1 / (gains[loud] * _VALLEY_WIDTH))

    def _widened(self, weights: Numbers) -> Numbers:
        if self._widen is None:
            return weights
        widened: Numbers = weights - (weights @ self._widen) @ self._widen.conj().T
        return widened


class AmplitudeEncoding(FreeWeights):
    def __init__(self, array: Geometry, beam: Beam, symmetric: bool) -> None:
        super().__init__(array, beam, symmetric)
        self.space = Space(self.groups.count)

    def coefficients(self, population: Floats) -> Numbers:
        return population if self._widen is None else np.maximum(self._widened(population), 0)

    def guess(self, taper: Floats) -> Floats:
        return taper[self.groups.first]


class ComplexEncoding(FreeWeights):
    """All the amplitudes, then all the phases."""

    real = False

    def __init__(self, array: Geometry, beam: Beam, symmetric: bool) -> None:
        super().__init__(array, beam, symmetric)
        count = self.groups.count
        self.space = Space(2 * count, np.repeat([0, 0.5], count), np.repeat([1, _PHASE_SPREAD], count))

    def coefficients(self, population: Floats) -> Numbers:
        count = self.groups.count
        return self._widened(population[:, :count] * phasors(population[:, count:] - 0.5))

    def guess(self, taper: Floats) -> Floats:
        return np.concatenate([taper[self.groups.first], np.full(self.groups.count, 0.5)])


class PhaseEncoding(Encoding):
    real = False

    def __init__(self, array: Geometry, beam: Beam, symmetric: bool, taper: Taper) -> None:
        super().__init__(array, beam, symmetric)
        self.amplitudes = taper.across(self.positions @ beam.split)[self.groups.first]
        self.space = Space(self.groups.count, 0.5, _PHASE_SPREAD)

    def coefficients(self, population: Floats) -> Numbers:
        return self.amplitudes * phasors(population - 0.5)

    def reference(self) -> Design:
        return self.design_with(self.amplitudes)
