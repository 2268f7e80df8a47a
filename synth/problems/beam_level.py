"""The beam's level: the amplitude that every term's levels are relative to."""

from itertools import pairwise

import numpy as np

from synth.arrays.design import Design
from synth.problems.region.sidelobes import Region
from synth.schema.types import Floats, Numbers

#: An element with less field than this does not radiate in that direction.
FAINTEST_ELEMENT = 1e-3


class SumLevel:
    """A sum pattern's level: the field in the aimed direction. Unlike the peak, that is linear in the weights."""

    def __init__(self, region: Region) -> None:
        self.directions = region.beam.direction[None]

    def signals(self, field: Numbers) -> Numbers:
        """Return the quantities, linear in the weights, whose largest magnitude is the level. Here that is the field.

        ``field`` has a row for each of ``directions``, and both it and the result have a column a candidate.
        """
        return field

    def estimate(self, field: Numbers) -> Floats:
        """Return the level of each candidate (column), from a field whose first rows are at ``directions``."""
        level: Floats = np.abs(field[0])
        return level

    def measure(self, design: Design) -> float:
        """Return one design's level, as an amplitude."""
        return float(abs(design.field(self.directions)[0]))

    @property
    def exact(self) -> "SumLevel":
        """The level itself, since one direction needs no finer sampling."""
        return self


class DifferenceLevel:
    """The mean height of the twin lobes.

    Take pairs of directions mirrored about boresight, out to the nearer edge of the main-lobe region. Half the
    difference of the array factor across a pair, times the pair's mean element gain, is linear in the weights,
    and its largest value is that height.
    """

    def __init__(self, region: Region, density: int = 32) -> None:
        beam, self._region = region.beam, region
        reach = min(abs(edge - beam.t) for edge in region.edges)
        lobes = reach * beam.cut.aperture(region.array)
        count = int(min(max(density * lobes, density), 8 * density))
        offsets = np.linspace(0, reach, count + 1)[1:]
        pairs = beam.cut.directions(beam.t + np.array([offsets, -offsets]))
        gains = region.array.common_field(pairs)
        # The array factor cannot be read where the element is silent.
        heard = gains.min(axis=0) >= min(FAINTEST_ELEMENT, gains[:, 0].min())
        #: Each pair's distance from boresight, in lobe widths.
        self.lobes_out = (offsets * lobes / reach)[heard]
        #: All those on one side, then those on the other.
        self.directions = pairs[:, heard].reshape(-1, 3)
        #: The element's gain in each direction, over the mean of its pair.
        self.tilts = (gains[:, heard] / np.maximum(gains[:, heard].mean(axis=0), 1e-300)).ravel()
        self._scales = 0.5 / np.maximum(self.tilts[:, None], 1e-300)
        self._finer: DifferenceLevel | None = None

    def signals(self, field: Numbers) -> Numbers:
        """Return the half difference across each pair (rows) for each candidate (columns), from the field."""
        scaled, count = field * self._scales.astype(field.real.dtype), len(self.lobes_out)
        signals: Numbers = (
            -1j * (scaled[:count] - scaled[count:]) if np.iscomplexobj(field) else scaled[:count] - scaled[count:]
        )
        return signals

    def estimate(self, field: Numbers) -> Floats:
        """Return the level of each candidate (column), from a field whose first rows are at ``directions``."""
        level: Floats = np.abs(self.signals(field[: len(self.directions)])).max(axis=0)
        return level

    def measure(self, design: Design) -> float:
        """Return one design's level, as an amplitude, from the finely spaced pairs."""
        return float(self.exact.estimate(design.field(self.exact.directions)[:, None])[0])

    @property
    def exact(self) -> "DifferenceLevel":
        """This level on pairs so close together that it is right to 0.001 dB."""
        self._finer = self._finer or DifferenceLevel(self._region, 256)
        return self._finer


class ShapedLevel:
    """The peak of a shaped beam: the highest field on its top or in its transitions."""

    def __init__(self, region: Region, density: int = 24) -> None:
        beam, shape = region.beam, region.beam.shape
        assert shape
        self._region, step = region, 1 / (density * max(region.array.extent, 4))
        ends = shape.edges[0], *shape.top, shape.edges[1]
        parts = [np.linspace(low, high, 2 + int((high - low) / step)) for low, high in pairwise(ends)]
        self.t = np.concatenate([parts[0][:-1], parts[1], parts[2][1:]])
        self.directions = beam.cut.directions(self.t)
        #: Which of them lie on the top.
        self.on_top = slice(len(parts[0]) - 1, len(parts[0]) - 1 + len(parts[1]))
        #: The mask's upper edge in each: the shape on the top, and its highest value in the transitions.
        self.upper_edge = np.ones(len(self.t))
        self.upper_edge[self.on_top] = shape.amplitude(parts[1])

    def signals(self, field: Numbers) -> Numbers:
        """Return the field as it is: the level is its largest magnitude over ``directions`` (rows)."""
        return field

    def estimate(self, field: Numbers) -> Floats:
        """Return the level of each candidate (column), from a field whose first rows are at ``directions``."""
        level: Floats = np.abs(field[: len(self.directions)]).max(axis=0)
        return level

    @property
    def exact(self) -> "ShapedLevel":
        """This level on 256 samples a lobe."""
        return ShapedLevel(self._region, 256)

    def measure(self, design: Design) -> float:
        """Return one design's level, as an amplitude, from the fine samples."""
        return float(np.abs(design.field(self.exact.directions)).max())


BeamLevel = SumLevel | DifferenceLevel | ShapedLevel


def beam_level(region: Region) -> BeamLevel:
    """Return the kind of level that suits the region's beam: sum, difference or shaped."""
    return (ShapedLevel if region.beam.shape else DifferenceLevel if region.beam.difference else SumLevel)(region)
