"""The fields of a whole population at once, by the fastest form of the response that the array allows.

A field here has one row a direction and one column a candidate. It may lack a phase factor common to all.
"""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from synth.arrays.design import Design
from synth.arrays.fields.separable import SeparableSampler, work_between_lines, work_on_grid
from synth.arrays.fields.sky_grid import SkyGrid
from synth.arrays.geometry.symmetry import Groups
from synth.arrays.response import AntennaArray, phasors, row_blocks
from synth.schema.types import Bools, Floats, Numbers

#: Takes one row a candidate to their fields.
Sampler: TypeAlias = Callable[[Numbers], Numbers]
Precision: TypeAlias = type[np.floating]

#: From this many elements an FFT is faster than the matrix product.
_FFT_FROM = 400
#: The fewest samples that it gives a lobe.
FFT_DENSITY = 8
#: Entries of a basis, at up to 16 bytes each and with room left for working copies.
MOST_BASIS_ENTRIES = 25_000_000


def fft_step(array: AntennaArray) -> float | None:
    """The step in u of the directions that an FFT gives, for arrays large enough to use one."""
    if array.spacing is None or len(array) < _FFT_FROM or array.is_coupled:
        return None
    return 1 / (array.spacing * FFT_DENSITY * (1 << (len(array) - 1).bit_length()))


def fixed_sampler(
    unit: Design, groups: Groups, directions: Floats, precision: Precision, real: bool, grid: SkyGrid | None = None
) -> Sampler:
    """A function that gives a population's fields in these directions, for elements that do not move.

    It takes a row of coefficients for each candidate, one for each group, which multiply the weights of ``unit``.
    ``real`` promises that they are real. If many of the directions lie on a ``grid``, a separable sum may be faster.
    """
    complex_type = np.result_type(precision, np.complex64)
    if grid and unit.array.is_flat and not unit.array.is_coupled:
        on_grid = grid.holds(directions)
        plain_work = groups.count * (4 if not real else 2 if groups.count == len(unit.array) else 1)
        is_faster = plain_work * on_grid.sum() > work_on_grid(grid, on_grid.sum())
        if on_grid.any() and (is_faster or len(directions) * groups.count > MOST_BASIS_ENTRIES):
            if on_grid.all() or work_between_lines(grid, precision) < plain_work:
                return _separable_sampler(unit, groups, directions, precision, grid)
            # Few elements on a large lattice are summed faster one by one, wherever the grid does not help.
            separable = _separable_sampler(unit, groups, directions[on_grid], precision, grid)
            return _merged(on_grid, separable, fixed_sampler(unit, groups, directions[~on_grid], precision, real))
    # For a few directions, such as those of a null, the matrix product is faster at any size.
    if (step := fft_step(unit.array)) and len(directions) > len(unit.array):
        return _fft_sampler(unit, groups, directions, step, complex_type)
    basis: Numbers = _basis_in_blocks(unit, groups, directions, complex_type)
    if not real:
        return lambda coefficients: (coefficients.astype(complex_type, copy=False) @ basis).T
    if (part := _only_part(basis)) is not None:
        real_basis = np.ascontiguousarray(part)
        return lambda coefficients: coefficients.astype(precision, copy=False).dot(real_basis).T
    # Viewing a complex basis as pairs of floats halves the multiplications.
    floats = basis.view(precision)
    return lambda coefficients: (coefficients.astype(precision, copy=False) @ floats).view(complex_type).T


def sliding_fields(x: Floats, weights: Floats, offsets: Floats, parity: int) -> Numbers:
    """The array factor of elements that move along x, with real weights; both have one row a candidate.

    ``offsets`` are the directions' distances in u from the beam. With a ``parity`` of 1 or -1 each element stands
    for a pair that is fed in phase or in antiphase, whose phasors add up to a cosine or a sine.
    """
    x, weights, parts = x[..., None].astype(offsets.dtype), weights[:, None].astype(offsets.dtype), []
    for columns in row_blocks(len(offsets), x.size):
        phase = x * (2 * np.pi * offsets[columns])
        if parity == 1:
            parts.append(weights @ np.cos(phase))
        elif parity == -1:
            parts.append(weights @ np.sin(phase))
        else:
            parts.append(weights @ np.cos(phase) + 1j * (weights @ np.sin(phase)))
    return np.concatenate(parts, axis=2)[:, 0].T


def _only_part(values: Numbers) -> Numbers | None:
    """The real or the imaginary part of the values if the other is zero, and otherwise None.

    Opposite pairs add up to cosines, or to sines in a difference pattern, which leaves one part zero.
    """
    real, imaginary = (np.abs(part).max(initial=0) for part in (values.real, values.imag))
    if min(real, imaginary) > 1e-10 * max(real, imaginary):
        return None
    return values.real if real >= imaginary else values.imag


def _basis_in_blocks(unit: Design, groups: Groups, directions: Floats, dtype: np.dtype[np.generic]) -> Numbers:
    matrix = np.empty((groups.count, len(directions)), dtype)
    for columns in row_blocks(len(directions), 2 * len(unit.weights)):
        matrix[:, columns] = groups.basis(unit, directions[columns]).T
    return matrix


def _fft_sampler(unit: Design, groups: Groups, directions: Floats, step: float, dtype: np.dtype[np.generic]) -> Sampler:
    """The FFT gives the directions that lie on its lattice, and a matrix product the few between."""
    from scipy import fft

    x = unit.array.positions[:, 0]
    size = round(1 / (step * (x[1] - x[0])))
    bins = np.rint(directions[:, 0] / step).astype(int)
    between = np.flatnonzero(np.abs(directions[:, 0] / step - bins) > 1e-7)
    basis = _basis_in_blocks(unit, groups, directions[between], dtype)
    first_element = (phasors(x[0] * directions[:, 0]) * unit.array.common_field(directions)).astype(dtype)
    excitation, bins = unit.weights.astype(dtype), -bins % size

    def field_of(coefficients: Numbers) -> Numbers:
        coefficients = coefficients.astype(dtype)
        field: Numbers = fft.fft(coefficients[:, groups.of_element] * excitation, size).take(bins, axis=1)
        field *= first_element
        field[:, between] = coefficients @ basis
        return field.T

    return field_of


def _separable_sampler(
    unit: Design, groups: Groups, directions: Floats, precision: Precision, grid: SkyGrid
) -> Sampler:
    complex_type = np.result_type(precision, np.complex64)
    sum_of, excitation = SeparableSampler(grid, directions, precision), unit.weights.astype(complex_type)[:, None]

    def field_of(coefficients: Numbers) -> Numbers:
        weights = coefficients.T.astype(complex_type, order="C").take(groups.of_element, axis=0)
        weights *= excitation
        return sum_of(weights)

    return field_of


def _merged(is_first: Bools, first: Sampler, second: Sampler) -> Sampler:
    """Takes the marked directions from the first sampler, whose field is complex, and the rest from the second."""
    first_rows, second_rows = np.flatnonzero(is_first), np.flatnonzero(~is_first)

    def field_of(coefficients: Numbers) -> Numbers:
        part = first(coefficients)
        field = np.empty((len(is_first), len(coefficients)), part.dtype)
        field[first_rows], field[second_rows] = part, second(coefficients)
        return field

    return field_of
