"""The field of each group of elements in some directions. It is computed on demand, as all would take gigabytes."""

import numpy as np
from typing_extensions import override

from synth.arrays.response import phasors, row_blocks
from synth.problems.controls.encoding import Encoding
from synth.schema.types import Floats, Ints, Numbers

#: Entries of the rows that are kept for another use, at up to 8 bytes each.
_KEPT_ENTRIES = 12_000_000


class ElementFields:
    """The fields in single precision, for groups of one element or of an opposite pair, whose field is real."""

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
        self._gains = array.common_field(directions).astype(np.float32)
        self._kept: dict[int, Numbers] = {}

    def row(self, group: int) -> Numbers:
        """Return one group's field in each direction. It is cached, so the caller must not change it."""
        if group not in self._kept:
            if len(self._kept) * len(self._gains) > _KEPT_ENTRIES:
                self._kept.clear()
            self._kept[group] = self.rows(np.array([group]))[0]
        return self._kept[group]

    def rows(self, groups: Ints) -> Numbers:
        """Return the fields of these groups: groups x directions."""
        turns = self._places[groups, :4] @ self._directions
        fields: Numbers = np.cos(2 * np.pi * turns) if self.is_real else phasors(turns)
        fields *= self._amplitudes[groups, None] * self._gains
        return fields

    def total(self, groups: Ints) -> Numbers:
        """Return the field in each direction when these groups are on."""
        blocks = row_blocks(len(groups), 8 * len(self._gains))
        field: Numbers = np.sum([self.rows(groups[block]).sum(axis=0) for block in blocks], axis=0)
        return field

    def along(self, groups: Ints, samples: Ints, angles: Floats, scale: float, out: Floats) -> Floats:
        """Return ``scale`` times the part of each field that has the phase ``angles``: groups x samples.

        The angles are in radians, one a sample. ``out`` is working memory, which the result may share.
        """
        columns = np.vstack([2 * np.pi * self._directions[:, samples], -angles])
        parts = out[: len(groups) * len(samples)].reshape(len(groups), len(samples))
        np.cos(np.matmul(self._places[groups], columns, out=parts), out=parts)
        parts *= (scale * self._amplitudes[groups])[:, None]
        parts *= self._gains[samples]
        return parts


class StoredElementFields(ElementFields):
    """For coupled or outward elements, whose fields differ by more than a phase. Such arrays are small."""

    def __init__(self, encoding: Encoding, directions: Floats) -> None:
        super().__init__(encoding, directions)
        self.is_real = False
        blocks = row_blocks(len(directions), len(encoding.array))
        parts = [encoding.groups.basis(encoding.unit, directions[block]).astype(np.complex64) for block in blocks]
        self._basis = np.ascontiguousarray(np.concatenate(parts).T)

    @override
    def rows(self, groups: Ints) -> Numbers:
        return self._basis[groups]

    @override
    def along(self, groups: Ints, samples: Ints, angles: Floats, scale: float, out: Floats) -> Floats:
        parts: Floats = (self._basis[np.ix_(groups, samples)] * (scale * np.exp(-1j * angles))).real.astype(np.float32)
        return parts


def element_fields_of(encoding: Encoding, directions: Floats) -> ElementFields:
    """Return the fields of the encoding's groups in these directions, by the fastest way that the array allows."""
    return (ElementFields if encoding.array.has_alike_responses else StoredElementFields)(encoding, directions)
