"""The field of a whole population at once: one matrix product on a fixed basis, or one FFT."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Self

import numpy as np

from synth.arrays.design import Design, phasors, row_blocks
from synth.arrays.geometry import even_spacing, opposites
from synth.types import Complexes, Floats, Ints, Numbers

#: From this many elements an FFT is faster than the matrix product.
FFT_FROM = 400
#: The fewest samples that it gives a lobe.
FFT_DENSITY = 8


@dataclass(frozen=True)
class Groups:
    """Elements that share a weight: mirror pairs, or each on its own."""

    of_element: Ints
    first: Ints
    second: Ints

    @classmethod
    def of(cls, positions: Floats, symmetric: bool) -> Self:
        index = np.arange(len(positions))
        partner = np.array((opposites(positions) if symmetric else None) or index)
        first, of_element = np.unique(np.minimum(index, partner), return_inverse=True)
        return cls(of_element, first, partner[first])

    @property
    def count(self) -> int:
        return len(self.first)

    @property
    def sizes(self) -> Ints:
        return np.bincount(self.of_element)


def lattice_step(positions: Floats) -> float | None:
    """The step in sin(theta) of the directions that an FFT gives, for arrays large enough to use one."""
    spacing = even_spacing(positions)
    if spacing is None or len(positions) < FFT_FROM:
        return None
    return 1 / (spacing * FFT_DENSITY * (1 << (len(positions) - 1).bit_length()))


def basis(unit: Design, groups: Groups, directions: Floats) -> Complexes:
    """The field of each group (rows) in each direction (columns) when its coefficient is 1."""
    fields = phasors(unit.positions @ directions.T) * unit.weights[:, None]
    paired = (groups.first != groups.second)[:, None]
    summed: Complexes = fields[groups.first] + paired * fields[groups.second]
    return summed * unit.element.field(directions)


def real_part_if_only(values: Numbers) -> Numbers:
    """Mirror pairs add up to cosines (or sines, in a difference pattern), so one part can be dropped."""
    tiny = 1e-10 * np.abs(values).max(initial=0)
    for kept, dropped in ((values.real, values.imag), (values.imag, values.real)):
        if np.abs(dropped).max(initial=0) <= tiny:
            return np.ascontiguousarray(kept)
    return values


def field_sampler(
    unit: Design, groups: Groups, directions: Floats, precision: type[np.floating], real: bool
) -> Callable[[Numbers], Numbers]:
    """A function from coefficients to fields, up to one phase factor common to all."""
    complex_type = np.result_type(precision, np.complex64)
    if (step := lattice_step(unit.positions)) is not None:
        return _fft_sampler(unit, groups, directions, step, complex_type)
    matrix: Numbers = _basis_in_blocks(unit, groups, directions, complex_type)
    if not real:
        return lambda coefficients: coefficients.astype(complex_type) @ matrix
    matrix = real_part_if_only(matrix)
    if not np.iscomplexobj(matrix):
        # With each direction's values side by side in memory, the maxima taken later are much faster.
        transposed = np.ascontiguousarray(matrix.T)
        return lambda coefficients: (transposed @ coefficients.astype(precision).T).T
    # Viewing a complex basis as pairs of floats halves the multiplications.
    floats = matrix.view(precision)
    return lambda coefficients: (coefficients.astype(precision) @ floats).view(complex_type)


def _basis_in_blocks(unit: Design, groups: Groups, directions: Floats, dtype: np.dtype[np.generic]) -> Numbers:
    matrix = np.empty((groups.count, len(directions)), dtype)
    for columns in row_blocks(len(directions), 2 * len(unit.weights)):
        matrix[:, columns] = basis(unit, groups, directions[columns])
    return matrix


def _fft_sampler(
    unit: Design, groups: Groups, directions: Floats, step: float, dtype: np.dtype[np.generic]
) -> Callable[[Numbers], Numbers]:
    from scipy import fft

    x = unit.positions[:, 0]
    size = round(1 / (step * (x[1] - x[0])))
    bins = np.rint(directions[:, 0] / step).astype(int)
    between = np.flatnonzero(np.abs(directions[:, 0] / step - bins) > 1e-7)
    matrix = _basis_in_blocks(unit, groups, directions[between], dtype)
    gains = (phasors(x[0] * directions[:, 0]) * unit.element.field(directions)).astype(dtype)
    excitation, bins = unit.weights.astype(dtype), -bins % size

    def field_of(coefficients: Numbers) -> Numbers:
        coefficients = coefficients.astype(dtype)
        field: Numbers = fft.fft(coefficients[:, groups.of_element] * excitation, size).take(bins, axis=1)
        field *= gains
        field[:, between] = coefficients @ matrix
        return field

    return field_of
