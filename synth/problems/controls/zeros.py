"""Genes for a shaped beam with complex weights: the zeros of the array's polynomial.

A zero on the unit circle makes a null between two sidelobes, and one inside it makes a dip in the top (Orchard, Elliott
and Stern, 1985). Levels in dB are nearly linear in the zeros' places, so deep sidelobes are no harder to find than high
ones. In the weights they lie in a valley that narrows tenfold with every 20 dB.
"""

import math

import numpy as np

from synth.arrays.design import Design
from synth.metrics.cuts import Beam
from synth.metrics.shapes import Shape
from synth.optimizers.base import Space
from synth.schema.types import Complexes, Floats

#: Multiplying the zeros out takes N² steps a candidate, so a longer line keeps `PatternSamples`.
MOST_ELEMENTS = 128
# Chosen by trials on flat tops and cosecants of 10 to 48 elements.
#: How far inside the circle a zero under the top starts, in lobe widths, for a ripple of 1 dB.
_DEPTH = 0.65
#: A gene's whole range moves such a zero sideways by this many lobe widths, or multiplies its depth by e to this power.
_SHIFT, _DEPTH_EXPONENT = 1.5, 1.5
#: The same exponent for the gaps between the nulls, and for the two gaps next to the transitions.
_GAP_EXPONENT, _END_EXPONENT = 0.5, 2.0
_MOST_GAP_GENES = 12
_SPREAD = 0.3


class PolynomialZeros:
    """Turns genes into the weights of an evenly spaced line. Angles are psi = 2 pi d sin(theta), in radians.

    A gene moves a whole row of zeros by one term of a cosine series, since a smooth change keeps the lobes even.
    """

    def __init__(self, unit: Design, beam: Beam) -> None:
        array, shape = unit.array, beam.shape
        assert shape
        assert array.spacing
        count, to_psi = len(array), 2 * np.pi * array.spacing
        self._lobe = 2 * np.pi / count
        low, high = to_psi * np.array(shape.top)
        first, last = to_psi * np.array(shape.edges)
        dips = min(_dips_in_top(shape, count * array.spacing), count - 2)
        nulls = count - 1 - dips
        self._dip_angles = low + (high - low) * _middles(dips)
        # Evenly spaced zeros at radius r make a ripple in proportion to r to the power N.
        self._depth = self._lobe * max(_DEPTH - math.log(shape.ripple_db) / (2 * np.pi), 0.1)
        self._dip_terms = _cosine_terms(dips, dips)
        # The nulls start as a Chebyshev pattern's would, on the arc that the top and its transitions leave.
        self._arc_start, self._arc = last, max(2 * np.pi - (last - first), self._lobe)
        places = 2 * np.arcsin(-np.sin(self._arc / 4) * np.cos(np.pi * _middles(nulls)))
        self._gaps = np.diff(places, prepend=-self._arc / 2, append=self._arc / 2)
        self._gap_terms = _cosine_terms(min(_MOST_GAP_GENES, nulls) + 1, nulls + 1)[1:]
        self._circle = np.exp(1j * self._lobe * np.arange(count))
        # The steering is applied afterwards, and with coupling the polynomial's coefficients are the currents.
        to_voltages = np.linalg.inv(array.currents).T if array.is_coupled else np.eye(count)
        self._to_coefficients = to_voltages * unit.weights.conj()
        self.space = Space(2 * dips + 2 + len(self._gap_terms), 0.5, _SPREAD)

    def coefficients(self, population: Floats) -> Complexes:
        """Return the weights before steering (candidates x elements), scaled so that the largest current is 1."""
        genes, dips = 2 * population.astype(float) - 1, len(self._dip_angles)
        shifts, depths, ends, gaps = np.split(genes, [dips, 2 * dips, 2 * dips + 2], axis=1)
        dip_angles = self._dip_angles + _SHIFT * self._lobe * shifts @ self._dip_terms
        dip_depths = self._depth * np.exp(_DEPTH_EXPONENT * depths @ self._dip_terms)
        widths = self._gaps * np.exp(_GAP_EXPONENT * gaps @ self._gap_terms)
        widths[:, [0, -1]] *= np.exp(_END_EXPONENT * ends)
        reached = widths.cumsum(axis=1)
        null_angles = self._arc_start + self._arc * reached[:, :-1] / reached[:, -1:]
        zeros = np.exp(np.hstack([1j * dip_angles - dip_depths, 1j * null_angles]))
        # A polynomial's coefficients are the DFT of its values round the unit circle.
        currents = np.fft.fft((self._circle - zeros[:, :, None]).prod(axis=1))
        coefficients: Complexes = (currents / np.abs(currents).max(axis=1, keepdims=True)) @ self._to_coefficients
        return coefficients


def _dips_in_top(shape: Shape, length: float) -> int:
    """How many zeros lie under the top, on a line of this length in wavelengths: about one for each lobe width.

    Wide transitions and a large ripple need fewer, and a sloping top more. The constants were fitted to optima.
    They err upwards, since one zero too many costs a few dB, while with one too few the top cannot be flat.
    """
    top = length * (shape.top[1] - shape.top[0])
    transitions = length * (shape.edges[1] - shape.edges[0]) - top
    fall = 1 - float(shape.amplitude(np.array(shape.top)).min())
    spared = 0.6 * min(transitions, 0.6 * top) + 2 * min(math.log10(shape.ripple_db), 0.15)
    return max(round(top - spared + 0.25 + 0.5 * fall), 1)


def _middles(count: int) -> Floats:
    """The middles of this many equal parts of 0 to 1."""
    return (np.arange(count) + 0.5) / max(count, 1)


def _cosine_terms(terms: int, points: int) -> Floats:
    """The first terms (rows) of a cosine series at evenly spaced points, each weaker than the one before."""
    orders = np.arange(terms)[:, None]
    series: Floats = np.cos(np.pi * orders * _middles(points)) / np.sqrt(1 + orders)
    return series
