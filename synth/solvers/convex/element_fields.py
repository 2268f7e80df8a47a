"""Each group's field in some directions, made when it is asked for, since a large sky's basis would take gigabytes."""

import numpy as np

from synth.arrays.response import phasors, row_blocks
from synth.problems.controls.encoding import Encoding
from synth.schema.types import Floats, Ints, Numbers

#: Entries of the rows that are kept for another use, at up to 8 bytes each.
_KEPT_ENTRIES = 12_000_000


class Waves:
    """In single precision, for groups that are lone elements or opposite pairs. A pair's field is a real cosine."""

    def __init__(self, encoding: Encoding, directions: Floats) -> None:
        groups, array = encoding.groups, encoding.array
        weights = encoding.unit.weights[groups.first]
        self.is_real = encoding.symmetric
        # A pair in antiphase gives a sine, which is the cosine of a quarter turn less.
        turns = np.angle(weights) / (2 * np.pi) - (0.25 if self.is_real and encoding.beam.difference else 0)
        # The product of a row of each is a phase, in turns.
        self._places = np.column_stack([array.positions[groups.first], turns, np.ones(groups.count)]).astype(np.float32)
        self._directions = np.vstack([directions.T, np.ones(len(directions))]).astype(np.float32)
        self._amplitudes = (np.abs(weights) * groups.sizes).astype(np.float32)
        self._gains = array.element.field(directions).astype(np.float32)
        self._kept: dict[int, Numbers] = {}

    def row(self, group: int) -> Numbers:
        if group not in self._kept:
            if len(self._kept) * len(self._gains) > _KEPT_ENTRIES:
                self._kept.clear()
            self._kept[group] = self.rows(np.array([group]))[0]
        return self._kept[group]

    def rows(self, groups: Ints) -> Numbers:
        turns = self._places[groups, :4] @ self._directions
        waves: Numbers = np.cos(2 * np.pi * turns) if self.is_real else phasors(turns)
        waves *= self._amplitudes[groups, None] * self._gains
        return waves

    def total(self, groups: Ints) -> Numbers:
        blocks = row_blocks(len(groups), 8 * len(self._gains))
        field: Numbers = np.sum([self.rows(groups[block]).sum(axis=0) for block in blocks], axis=0)
        return field

    def along(self, groups: Ints, samples: Ints, angles: Floats, scale: float, out: Floats) -> Floats:
        """The part of each group's field (rows) that has the phase ``angles`` at these samples, times the scale."""
        columns = np.vstack([2 * np.pi * self._directions[:, samples], -angles])
        parts = out[: len(groups) * len(samples)].reshape(len(groups), len(samples))
        np.cos(np.matmul(self._places[groups], columns, out=parts), out=parts)
        parts *= (scale * self._amplitudes[groups])[:, None]
        parts *= self._gains[samples]
        return parts


class CoupledWaves(Waves):
    """A source drives currents in every dipole, so its field is no single wave. So few fit in memory whole."""

    def __init__(self, encoding: Encoding, directions: Floats) -> None:
        super().__init__(encoding, directions)
        self.is_real = False
        blocks = row_blocks(len(directions), len(encoding.array))
        parts = [encoding.groups.basis(encoding.unit, directions[block]).astype(np.complex64) for block in blocks]
        self._basis = np.ascontiguousarray(np.concatenate(parts).T)

    def rows(self, groups: Ints) -> Numbers:
        return self._basis[groups]

    def along(self, groups: Ints, samples: Ints, angles: Floats, scale: float, out: Floats) -> Floats:
        parts: Floats = (self._basis[np.ix_(groups, samples)] * (scale * np.exp(-1j * angles))).real.astype(np.float32)
        return parts


def waves_of(encoding: Encoding, directions: Floats) -> Waves:
    return (CoupledWaves if encoding.array.is_coupled else Waves)(encoding, directions)
