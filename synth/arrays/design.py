"""A design: positions, complex weights and an element pattern, and the field they make.

AF = sum of w_n exp(+j 2 pi r_n . u). Directions are direction cosines (u, v) on the last axis.
"""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from synth.arrays.elements import Element, Isotropic
from synth.arrays.geometry import even_spacing
from synth.types import Complexes, Floats, Json, Numbers

#: Rounding error lives below this, so nothing lower is reported or taken for a lobe.
FLOOR_DB = -200.0
FLOOR = 10 ** (FLOOR_DB / 10)
#: The most array entries that one step holds at a time.
BLOCK = 1 << 21


def decibels(power_ratio: float) -> float:
    return float(10 * np.log10(max(power_ratio, FLOOR)))


def phasors(cycles: Numbers) -> Complexes:
    waves: Complexes = np.exp(2j * np.pi * cycles)
    return waves


def row_blocks(rows: int, row_size: int) -> list[slice]:
    """Slices that cover the rows, each about BLOCK entries large."""
    height = max(1, BLOCK // max(row_size, 1))
    return [slice(start, start + height) for start in range(0, max(rows, 1), height)]


@dataclass(frozen=True)
class Design:
    positions: Floats
    weights: Complexes
    element: Element = field(default_factory=Isotropic)

    def array_factor(self, directions: Floats) -> Complexes:
        flat = directions.reshape(-1, 2)
        blocks = row_blocks(len(flat), len(self.weights))
        parts = [phasors(flat[rows] @ self.positions.T) @ self.weights for rows in blocks]
        return np.concatenate(parts).reshape(directions.shape[:-1])

    def power(self, directions: Floats) -> Floats:
        power: Floats = (np.abs(self.array_factor(directions)) * self.element.field(directions)) ** 2
        return power

    def array_factor_along(self, start: Floats, step: Floats, count: int) -> Complexes:
        """AF at start + k step.

        Writing k = a side + b splits each phasor in two, so this is one matrix product and takes only
        2 sqrt(count) exponentials an element.
        """
        side = int(np.ceil(np.sqrt(count)))
        cycles = np.outer(np.arange(side), self.positions @ step)
        coarse = phasors(side * cycles + self.positions @ start) * self.weights
        samples: Complexes = (coarse @ phasors(cycles).T).ravel()[:count]
        return samples

    def radiated_power(self) -> float:
        """The mean of the power pattern over the whole sphere, in closed form."""
        weights, positions = self.weights, self.positions
        if even_spacing(positions) is not None:
            lags = np.correlate(weights, weights, "full")[len(weights) - 1 :].real
            terms = lags * self.element.coupling(positions - positions[0])
            return float(2 * terms.sum() - terms[0])
        total: Any = 0.0
        for rows in row_blocks(len(weights), 2 * len(weights)):
            coupling = self.element.coupling(positions[rows, None] - positions)
            total += np.vdot(weights[rows], coupling @ weights).real
        return float(total)

    def as_json(self, digits: int = 15) -> Json:
        """Positions, amplitudes (largest 1) and phases, which together reproduce the pattern."""
        amplitudes = np.abs(self.weights)
        phases = np.where(amplitudes > 0, np.degrees(np.angle(self.weights)), 0)
        return {
            "positions": (np.round(self.positions, digits) + 0.0).tolist(),
            "amplitudes": np.round(amplitudes / (amplitudes.max() or 1), digits).tolist(),
            "phases_deg": (np.round(phases, digits - 2) + 0.0).tolist(),
        }


def weights_from(amplitudes: object, phases_deg: object) -> Complexes:
    return np.asarray(amplitudes, float) * phasors(np.asarray(phases_deg, float) / 360)
