"""The textbook methods as Explore offers them, and what can be read from the design that each makes."""

from dataclasses import dataclass
from typing import ClassVar, Literal

import numpy as np

from synth.arrays.design import Design
from synth.arrays.response import AntennaArray
from synth.metrics.pattern import Pattern
from synth.schema.params import Variant
from synth.schema.types import Floats
from synth.textbook.adaptive import Mvdr
from synth.textbook.shaping import Fourier, WoodwardLawson

_HORIZON = 1 + 1e-12


class ByTaper(Variant):
    """A classical amplitude taper, steered where you choose."""

    title: ClassVar[str] = "Taper"
    name: Literal["taper"] = "taper"


Method = ByTaper | Fourier | WoodwardLawson | Mvdr


@dataclass(frozen=True)
class VisibleSamples:
    """Woodward and Lawson's samples that are in view, with the pattern's level at each. A sample of 0 has no level."""

    angles_deg: list[float]
    levels_db: list[float | None]


@dataclass(frozen=True)
class Adaptation:
    """What adaptive weights achieve, all in dB."""

    #: The array gain in signal to interference and noise, as built and with the weights for noise alone.
    gain_db: float
    unadapted_gain_db: float
    #: The pattern's level towards the signal, and towards each interferer.
    signal_db: float
    interferers_db: list[float]


def visible_samples(method: WoodwardLawson, ideal: Pattern) -> VisibleSamples:
    """The samples through which ``ideal``, the pattern of the method's own design, passes."""
    shape, cut = ideal.beam.shape, ideal.beam.cut
    assert shape
    array = ideal.design.array
    assert array.spacing
    sines = method.sample_sines(array, shape)
    # A sample beyond one horizon may have its repeat in view at the other.
    u = np.where(np.abs(sines) > _HORIZON, sines - np.sign(sines) / array.spacing, sines)
    in_view = np.abs(u) <= _HORIZON
    sines, u = sines[in_view], u[in_view].clip(-1, 1)
    # The pattern passes through the samples, so it has their levels on the plot's own scale.
    powers = zip(method.wanted(shape, sines), ideal.design.power(cut.directions(u)), strict=True)
    levels = [ideal.level_db(power) if wanted > 0 else None for wanted, power in powers]
    return VisibleSamples([cut.angle_deg(t) for t in u], levels)


def unadapted(array: AntennaArray, signal: Floats) -> Design:
    """The MVDR design for noise alone, with no interferers. ``signal`` is a unit vector."""
    return Mvdr(interferers=[]).design(array, signal)


def adaptation(method: Mvdr, built: Pattern) -> Adaptation:
    """How well the design as built keeps the signal and rejects the method's interferers."""
    design, signal = built.design, built.beam.direction
    return Adaptation(
        gain_db=method.gain_db(design, signal),
        unadapted_gain_db=method.gain_db(unadapted(design.array, signal), signal),
        signal_db=built.level_db(float(design.power(signal))),
        interferers_db=[built.level_db(power) for power in design.power(method.directions(design.array))],
    )
