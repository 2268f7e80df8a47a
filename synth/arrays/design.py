"""A design: an array with complex weights, and the field that they make."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from typing_extensions import TypedDict

from synth.arrays.elements.patterns import Element, Isotropic
from synth.arrays.response import AntennaArray, phasors, row_blocks
from synth.schema.types import Complexes, Floats

#: Rounding error lives below this, so nothing lower is reported or taken for a lobe.
NOISE_DB = -200.0
NOISE_POWER = 10 ** (NOISE_DB / 10)


def decibels(power_ratio: float) -> float:
    """10 log10 of a ratio of powers, but never below `NOISE_DB`."""
    return float(10 * np.log10(max(power_ratio, NOISE_POWER)))


class Excitation(TypedDict):
    """A design as plain data. The largest amplitude is 1, and positions have a z only if some z is not 0."""

    positions: list[list[float]]
    amplitudes: list[float]
    phases_deg: list[float]


@dataclass(frozen=True, eq=False)
class Design:
    """An array with one complex weight for each element. With coupling the weights are source voltages."""

    array: AntennaArray
    weights: Complexes

    @classmethod
    def at(cls, positions: Floats, weights: Complexes, element: Element | None = None) -> Self:
        """The design with elements at these positions in wavelengths: N x 3, or N x 2 in the xy plane."""
        placed = np.zeros((len(positions), 3))
        placed[:, : positions.shape[1]] = positions
        # A common height changes no level, and would only hide that the layout is flat.
        origin = np.array([0, 0, placed[0, 2] if np.ptp(placed[:, 2]) == 0 else 0])
        return cls(AntennaArray(placed - origin, element or Isotropic(), origin), weights)

    @property
    def radiating(self) -> "Design":
        """The uncoupled design with the same field, whose weights are the currents. Every shortcut applies to it."""
        return self._currents if self.array.is_coupled else self

    @cached_property
    def _currents(self) -> "Design":
        return Design(self.array.uncoupled, self.array.currents @ self.weights)

    def field(self, directions: Floats) -> Complexes:
        """The complex far field in each direction, not normalised. Directions of shape (..., 3) give shape (...)."""
        flat, array, weights = directions.reshape(-1, 3), self.radiating.array, self.radiating.weights
        parts = [array.response(flat[rows]) @ weights for rows in row_blocks(len(flat), len(weights))]
        return (parts[0] if len(parts) == 1 else np.concatenate(parts)).reshape(directions.shape[:-1])

    def power(self, directions: Floats) -> Floats:
        """The squared magnitude of `field`, in the same shape."""
        power: Floats = np.abs(self.field(directions)) ** 2
        return power

    def array_factor(self, directions: Floats) -> Complexes:
        """The field without the pattern that the elements have in common, in the same shape as `field`."""
        return self.factor.field(directions)

    @property
    def factor(self) -> "Design":
        """The design whose field is this one's array factor. With outward elements that is the whole field."""
        return self if self.array.faces_outward else Design(self.array.isotropic, self.radiating.weights)

    def as_json(self, digits: int = 15) -> Excitation:
        """The positions in the user's own coordinates, and the weights, rounded to about this many decimals."""
        amplitudes = np.abs(self.weights)
        phases = np.where(amplitudes > 0, np.degrees(np.angle(self.weights)), 0)
        positions = self.array.positions
        if self.array.origin.any():
            positions = np.round(positions + self.array.origin, 11)
        return {
            "positions": (np.round(positions[:, : 3 if positions[:, 2].any() else 2], digits) + 0.0).tolist(),
            "amplitudes": np.round(amplitudes / (amplitudes.max() or 1), digits).tolist(),
            "phases_deg": (np.round(phases, digits - 2) + 0.0).tolist(),
        }


def weights_from(amplitudes: object, phases_deg: object) -> Complexes:
    """The complex weights that have these linear amplitudes and these phases in degrees."""
    return np.asarray(amplitudes, float) * phasors(np.asarray(phases_deg, float) / 360)
