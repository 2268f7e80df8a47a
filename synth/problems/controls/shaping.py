"""Genes and starting points for a shaped beam.

Weights near those of a pencil beam are nowhere near a shaped one, and a search that starts among them stays there.
"""

import numpy as np

from synth.arrays.design import Design
from synth.arrays.geometry.symmetry import Groups
from synth.metrics.cuts import Beam
from synth.optimizers.base import Space
from synth.schema.types import Floats, Numbers

#: A sample's genes range this far either way: on the top and in the transitions, and among the sidelobes.
_BEAM_RANGE, _SIDELOBE_RANGE = 1.5, 0.3
#: The first population lies within this share of the cube, round the wanted samples.
_SPREAD = 0.25
#: An element is taken to have at least this much field, so that a silent direction asks for no huge sample.
_WEAKEST_ELEMENT = 0.05


class PatternSamples:
    """The genes are the array factor at one direction a lobe, as in Woodward and Lawson's method.

    An evenly spaced line has as many such directions as elements, so they fix its weights by a linear map.
    """

    def __init__(self, unit: Design, groups: Groups, beam: Beam, real: bool) -> None:
        array, shape = unit.array, beam.shape
        assert shape
        assert array.spacing
        count = len(array)
        # Real or mirrored weights fix the samples on one side of the beam by those on the other.
        orders = np.arange(count // 2 + 1) if real or groups.count < count else np.arange(count) - count // 2
        u = beam.t + orders / (count * array.spacing)
        factors = groups.basis(Design(array.isotropic, unit.weights), beam.cut.directions(u))
        columns = factors if real else np.hstack([factors, 1j * factors])
        rows = np.vstack([columns.real, columns.imag])
        used = np.abs(rows).max(axis=1) > 1e-9
        is_on_top = (u >= shape.top[0]) & (u <= shape.top[1]) | (orders == 0)
        gains = np.maximum(array.common_field(beam.cut.directions(u)), _WEAKEST_ELEMENT)
        wanted = shape.amplitude(u) * is_on_top / gains
        ranges = np.tile(np.where((u > shape.edges[0]) & (u < shape.edges[1]), _BEAM_RANGE, _SIDELOBE_RANGE), 2)[used]
        inverse = np.linalg.pinv(rows[used]) * (2 * ranges * count / 2)
        self._map = (inverse if real else inverse[: groups.count] + 1j * inverse[groups.count :]).T
        start = np.append(wanted / wanted.max(), np.zeros(len(u)))[used]
        self.space = Space(len(ranges), 0.5 + start / (2 * ranges), _SPREAD)

    def coefficients(self, population: Floats) -> Numbers:
        """Return the weights (candidates x groups) whose array factor has the samples that the genes give."""
        coefficients: Numbers = (population - 0.5) @ self._map
        return coefficients


def spreading_turns(x: Floats, amplitudes: Floats, beam: Beam) -> Floats:
    """Phases, in turns and before steering, that spread a line's power over the shape.

    By stationary phase each part of the line radiates where its phase slope points. So the first share of the
    line's power is sent to the first share of the shape's (Chakraborty, Das and Sanyal, 1982).
    """
    assert beam.shape
    u = np.linspace(*beam.shape.top, 200)
    given, wanted = (
        (np.cumsum(power) - power / 2) / power.sum() for power in (amplitudes**2, beam.shape.amplitude(u) ** 2)
    )
    slopes = beam.t - np.interp(given, wanted, u)
    turns: Floats = np.append(0, np.cumsum(np.diff(x) * (slopes[1:] + slopes[:-1]) / 2))
    return turns - float(turns[len(x) // 2])
