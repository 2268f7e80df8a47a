"""Controls that set each element's amplitude, its phase, or both."""

from collections.abc import Sequence
from typing import ClassVar, Literal, Self

import numpy as np
from typing_extensions import override

from synth.arrays.design import Design
from synth.arrays.elements.patterns import faces_outward
from synth.arrays.geometry.base import Geometry
from synth.arrays.response import AntennaArray, phasors
from synth.arrays.tapers.classical import Taper, Taylor
from synth.metrics.cuts import Beam, Elevation
from synth.metrics.pattern import Pattern
from synth.optimizers.base import Space
from synth.problems.controls import sharing, zeros
from synth.problems.controls.encoding import BaseControl, Encoding
from synth.problems.controls.shaping import PatternSamples, spreading_turns
from synth.problems.goal import Goal
from synth.schema.errors import InputError
from synth.schema.params import choice, param
from synth.schema.text import Text
from synth.schema.types import Floats, Numbers

#: Phases range over the full circle but start within this share of it: random phases make no beam at all.
_PHASE_SPREAD = 0.15
#: How far the genes may move across a null's valley before the null is missed.
_VALLEY_WIDTH = 0.3


class FreeControl(BaseControl):
    """A control that sets each weight freely, and whose search can therefore move whole groups of them together."""

    shared: bool | None = param(
        None,
        "Share genes",
        "On a planar array, a search sets a smooth taper through a few points instead of every element. The optimum is "
        "not affected. Automatic shares unless Symmetric is No.",
        expert=True,
    )

    @override
    def filled(self, geometry: Geometry) -> Self:
        by_default = geometry.fills_area and self.symmetric is not False
        return (
            super().filled(geometry).model_copy(update={"shared": by_default if self.shared is None else self.shared})
        )


class Amplitude(FreeControl):
    """Set each element's amplitude, as attenuators would."""

    title: ClassVar[str] = "Amplitude"
    kind: Literal["amplitude"] = "amplitude"
    signed: bool | None = param(
        None,
        "Allow 180° flips",
        "Lets amplitudes go negative, without which no top can be flat. Automatic allows it for a shaped beam.",
        expert=True,
    )

    @override
    def is_symmetric_by_default(self, geometry: Geometry) -> bool:
        """The mean of some amplitudes and their image is no worse than either, so symmetry loses nothing here."""
        if geometry.is_coupled or faces_outward(geometry.element):
            return False
        return geometry.build().opposites is not None if geometry.fills_area else geometry.mirrored_by_default

    @override
    def encoding(self, geometry: Geometry, goal: Goal) -> Encoding:
        beam = goal.beam()
        if beam.shape and self.signed is not False:
            return SignedSamples(geometry, beam, bool(self.symmetric))
        if self.signed:
            message = Text(
                "{control.signed} is for {goal.pattern} {goal.pattern=shaped}; for other patterns use complex control."
            )
            raise InputError(message, code="does_not_apply", path="control.signed")
        return AmplitudeEncoding(geometry, beam, bool(self.symmetric), is_shared=bool(self.shared))


class Complex(FreeControl):
    """Set each element's amplitude and phase: the most freedom, and the costliest hardware."""

    title: ClassVar[str] = "Complex"
    kind: Literal["complex"] = "complex"
    min_efficiency: float = param(
        0.1,
        "Least efficiency",
        "Keeps the weights from going superdirective. A line spaced half a wavelength or more needs no such bound.",
        (0.001, 0.5),
        usual=(0.01, 0.5),
        step=0.01,
        expert=True,
    )

    @override
    def narrower(self, geometry: Geometry) -> Amplitude:
        return Amplitude(symmetric=self.symmetric or None, shared=self.shared).filled(geometry)

    @override
    def encoding(self, geometry: Geometry, goal: Goal) -> Encoding:
        beam = goal.beam()
        if beam.shape:
            return ComplexShape(geometry, beam, bool(self.symmetric), self.min_efficiency)
        return ComplexEncoding(geometry, beam, bool(self.symmetric), self.min_efficiency, is_shared=bool(self.shared))


class Phase(BaseControl):
    """Set only the phases, over a fixed amplitude taper."""

    title: ClassVar[str] = "Phase only"
    kind: Literal["phase"] = "phase"
    taper: Taper = choice(Taper, Taylor(), "Taper")
    region_factor: ClassVar[float] = 1.05

    @override
    def encoding(self, geometry: Geometry, goal: Goal) -> Encoding:
        return PhaseEncoding(geometry, goal.beam(), bool(self.symmetric), self.taper)


class FreeWeights(Encoding):
    """Weights that the field is linear in.

    A deep null is a valley far narrower than any algorithm's steps, and a population that falls into it
    cannot move along it. So the genes pass through a fixed linear map that shrinks just those
    combinations of weights that radiate into the nulls, which widens the valley.
    """

    linear = True
    _widen: Numbers | None = None

    def __init__(self, geometry: Geometry, beam: Beam, symmetric: bool, symmetries: Sequence[Floats] = ()) -> None:
        super().__init__(geometry, beam, symmetric, symmetries)
        self._elements_fed = self.groups.norms(self.unit).round()
        self._has_singles = bool((self._elements_fed == 1).any())

    @override
    def lone_elements(self, population: Floats) -> Numbers | None:
        # Where all come in pairs, the only such design has none on, and it has no beam level either.
        return (self.magnitudes(population) != 0) @ self._elements_fed < 2 if self._has_singles else None

    @override
    def expect_nulls(self, nulls: list[tuple[Floats, float]]) -> None:
        typical_beam = 0.5 * self.array.element_fields(self.beam.direction).sum()
        fields: Numbers = np.hstack(
            [
                self.groups.basis(self.unit, sector).T / (typical_beam * limit * np.sqrt(len(sector)))
                for sector, limit in nulls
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


class SharedWeights(FreeWeights):
    """Weights that have a gene for each group of elements, or that are interpolated between fewer, shared genes."""

    def __init__(
        self, geometry: Geometry, beam: Beam, symmetric: bool, symmetries: Sequence[Floats] = (), *, is_shared: bool
    ) -> None:
        super().__init__(geometry, beam, symmetric, symmetries)
        self._is_shared, self._shares = is_shared, None
        genes = self.groups.count * (1 if self.real else 2)
        if is_shared and genes > sharing.MOST_FREE_GENES and sharing.can_share(self.array, beam):
            shares = sharing.shares(self.array, geometry.aperture_outline(), beam)[:, self.groups.first]
            self._shares = shares if len(shares) < self.groups.count else None
        #: How many weights the genes set directly.
        self.free_count = self.groups.count if self._shares is None else len(self._shares)
        self.space = Space(self.free_count)
        if self._shares is not None:
            self.note = Text(
                "A search shares its genes, so that {:,} free weights set all {:,} elements. "
                "To free them, switch off the expert setting {control.shared}.",
                self.free_count,
                len(self.array),
            )

    def _of_groups(self, weights: Numbers) -> Numbers:
        return weights if self._shares is None else weights @ self._shares.astype(weights.real.dtype)

    def _nearest(self, taper: Floats) -> Floats:
        """The free amplitudes that come nearest to these, which are one an element."""
        wanted = taper[self.groups.first]
        return wanted if self._shares is None else np.linalg.lstsq(self._shares.T, wanted)[0].clip(0, 1)


class AmplitudeEncoding(SharedWeights):
    """Each gene is one free amplitude."""

    shares_genes = True

    @override
    def sharing(self, symmetries: Sequence[Floats]) -> Self:
        return type(self)(self.geometry, self.beam, self.symmetric, symmetries, is_shared=self._is_shared)

    @override
    def coefficients(self, population: Floats) -> Numbers:
        amplitudes = self._of_groups(population)
        return amplitudes if self._widen is None else np.maximum(self._widened(amplitudes), 0)

    @override
    def guess(self, taper: Floats) -> Floats:
        return self._nearest(taper)


class ComplexEncoding(SharedWeights):
    """The genes are the amplitudes of all free weights, and then their phases."""

    real = False

    def __init__(
        self, geometry: Geometry, beam: Beam, symmetric: bool, min_efficiency: float, *, is_shared: bool
    ) -> None:
        super().__init__(geometry, beam, symmetric, is_shared=is_shared)
        self.min_efficiency = min_efficiency if self.array.can_be_superdirective else None
        count = self.free_count
        self.space = Space(2 * count, np.repeat([0, 0.5], count), np.repeat([1, _PHASE_SPREAD], count))

    @override
    def coefficients(self, population: Floats) -> Numbers:
        count = self.free_count
        return self._widened(self._of_groups(population[:, :count] * phasors(population[:, count:] - 0.5)))

    @override
    def magnitudes(self, population: Floats) -> Floats:
        is_direct = self._shares is None and self._widen is None
        return population[:, : self.free_count] if is_direct else super().magnitudes(population)

    @override
    def guess(self, taper: Floats) -> Floats:
        return np.concatenate([self._nearest(taper), np.full(self.free_count, 0.5)])


class SignedSamples(FreeWeights):
    """For a shaped beam with real weights of either sign. The genes are samples of the array factor."""

    signed = True

    def __init__(self, geometry: Geometry, beam: Beam, symmetric: bool) -> None:
        super().__init__(geometry, beam, symmetric)
        self._genes = self._chosen_genes()
        self.space = self._genes.space

    def _chosen_genes(self) -> PatternSamples | zeros.PolynomialZeros:
        return PatternSamples(self.unit, self.groups, self.beam, self.real)

    @override
    def coefficients(self, population: Floats) -> Numbers:
        return self._widened(self._genes.coefficients(population))

    @override
    def guess(self, taper: Floats) -> Floats:
        return np.broadcast_to(self.space.origin, self.space.size)


class ComplexShape(SignedSamples):
    """For a shaped beam with complex weights. The genes are its polynomial's zeros, or else complex samples."""

    real = False

    def __init__(self, geometry: Geometry, beam: Beam, symmetric: bool, min_efficiency: float) -> None:
        super().__init__(geometry, beam, symmetric)
        self.min_efficiency = min_efficiency if self.array.can_be_superdirective else None

    @override
    def _chosen_genes(self) -> PatternSamples | zeros.PolynomialZeros:
        if self.symmetric or len(self.array) > zeros.MOST_ELEMENTS:
            return super()._chosen_genes()
        return zeros.PolynomialZeros(self.unit, self.beam)


class PhaseEncoding(Encoding):
    """Each gene is one group's phase in turns, over the taper's fixed amplitudes."""

    real, smooth = False, True

    def __init__(self, geometry: Geometry, beam: Beam, symmetric: bool, taper: Taper) -> None:
        super().__init__(geometry, beam, symmetric)
        amplitudes, first = taper.over(self.array, geometry.aperture_outline(), beam.split_deg), self.groups.first
        self.amplitudes = amplitudes[first]
        #: The gene that stands for no phase. For a shaped beam the middle of the cube is a spread beam instead.
        self._no_phase = (
            0.5 - spreading_turns(self.array.positions[:, 0], amplitudes, beam)[first] if beam.shape else 0.5
        )
        self.space = Space(self.groups.count, 0.5, _PHASE_SPREAD)

    @override
    def coefficients(self, population: Floats) -> Numbers:
        return self.amplitudes * phasors(population - self._no_phase)

    @override
    def reference(self) -> Design:
        return self.design_with(self.amplitudes)

    @override
    def first_null(self, planes_deg: list[float]) -> float:
        """The taper widens the beam, so its pattern is measured, at broadside."""
        if self.array.faces_outward:
            return self.measured_first_null(self.reference()) or super().first_null(planes_deg)
        weights = self.amplitudes[self.groups.of_element] * self.beam.signs(self.array) + 0j
        is_tapered_all_round = self.geometry.aperture_outline() != "line" and not self.beam.difference
        # Heights do not show in the array's own plane, and unsteered they could put a null at broadside.
        positions = self.array.positions * [1, 1, not self.beam.cut.closed]
        design = Design(AntennaArray(positions), weights)
        planes = planes_deg if is_tapered_all_round else [self.beam.split_deg]
        lobes = [Pattern(design, Beam(Elevation(phi), 0, self.beam.difference)).lobe for phi in planes]
        reaches = [lobe.first_minima[1] for lobe in lobes if lobe and lobe.first_minima[1] > 0]
        return max(reaches, default=super().first_null(planes_deg))
