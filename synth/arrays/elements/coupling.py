"""Mutual coupling of parallel half-wave dipoles, by the induced-EMF method (Balanis, Antenna Theory, chapter 8).

Each dipole is taken to be thin and to carry a sine current. Its source has the impedance that would match it alone.
"""

import numpy as np

from synth.schema.errors import InputError
from synth.schema.text import Text
from synth.schema.types import Complexes, Floats

MOST_COUPLED = 512
_FREE_SPACE_OHMS = 376.730313
_HALF_LENGTH = 0.25
#: The formula's logarithms cancel on the axis, so a dipole on it is put this far off.
_OFF_AXIS = 1e-9
#: Wires this close, in wavelengths, are not thin beside their distance.
_CLOSEST = 0.02


def mutual_impedance(across: Floats, along: Floats) -> Complexes:
    """The mutual impedance in ohms of two dipoles whose centres are this many wavelengths apart, across and along them.

    With both 0 it is one dipole's own. One dipole's field is that of two spherical waves from its ends. Each, times the
    other's current, integrates to Ci(v) - j Si(v) between limits of v = k (R ± s), with s the distance along the wire
    from that end.
    """
    from scipy.special import sici

    across, total = np.maximum(across, _OFF_AXIS), np.zeros(np.shape(along), complex)
    for end in (-_HALF_LENGTH, _HALF_LENGTH):
        for limit in (-1, 1):
            s = along + limit * _HALF_LENGTH - end
            far = np.hypot(across, s) + np.abs(s)
            for sign in (-1, 1):
                # R - |s| is written so that it does not cancel.
                sine, cosine = sici(2 * np.pi * np.where(sign * s >= 0, far, across**2 / far))
                total += limit * sign * np.exp(-2j * np.pi * sign * (end - along)) * (cosine - 1j * sine)
    return 1j * _FREE_SPACE_OHMS / (8 * np.pi) * total


def impedances(positions: Floats, axis: int) -> Complexes:
    """The N x N impedance matrix Z in ohms, for dipoles along x (axis 0), y (1) or z (2)."""
    return mutual_impedance(*_offsets(positions, axis))


def currents_for_voltages(z: Complexes) -> Complexes:
    """The matrix (Z + conj(Z11) I)^-1, scaled so that a dipole on its own would have a current of 1 for a volt."""
    own = z[0, 0]
    matrix: Complexes = 2 * own.real * np.linalg.inv(z + own.conj() * np.eye(len(z)))
    return matrix


def check_wires(positions: Floats, axis: int) -> None:
    """Raise InputError if there are too many dipoles to couple, or if two of them would touch."""
    if len(positions) > MOST_COUPLED:
        message = Text(
            "{array.element.coupled} takes at most {} elements, and this array has {:,}.", MOST_COUPLED, len(positions)
        )
        raise InputError(message, code="too_large", path="array.element.coupled")
    across, along = _offsets(positions, axis)
    touching = np.argwhere(np.triu((across < _CLOSEST) & (along < 2 * _HALF_LENGTH - 1e-9), 1))
    if touching.size:
        first, second = touching[0] + 1
        raise InputError(
            Text(
                "Dipoles {} and {} would run into each other: each is 0.5 λ long. Space them further apart, or turn "
                "them with {array.element.axis}.",
                first,
                second,
            ),
            code="overlap",
            path="array.element.axis",
        )


def _offsets(positions: Floats, axis: int) -> tuple[Floats, Floats]:
    offsets = positions[:, None] - positions
    return np.linalg.norm(np.delete(offsets, axis, axis=2), axis=2), np.abs(offsets[..., axis])
