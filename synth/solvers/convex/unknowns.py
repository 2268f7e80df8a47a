"""The convex problem's unknowns: real numbers z, with the weights linear in them."""

import numpy as np

from synth.arrays.design import Design
from synth.arrays.geometry.symmetry import Groups, first_images
from synth.arrays.response import row_blocks
from synth.problems.problem import Problem
from synth.problems.symmetries import kept_symmetries
from synth.schema.types import Bools, Complexes, Floats


class Unknowns:
    """The fewest unknowns that still hold an optimum, given the problem's symmetries.

    If the array is symmetric about its centre, mirroring and conjugating the weights changes neither the field's
    magnitude in any direction nor their norm, and so no convex term. The mean of a design and that image is no worse
    than either, so some optimum is its own image and has a real field (Lebret and Boyd, 1997). That makes a linear
    programme, and one half as large. The same goes for the mirrors and turns that every term keeps, which leave fewer
    directions to impose as well.
    """

    def __init__(self, problem: Problem) -> None:
        encoding, self._context = problem.encoding, problem.context
        unit, opposites = encoding.unit, encoding.array.opposites
        #: Real weights are amplitudes, and never negative.
        self.real = real = encoding.real
        self._symmetries = kept_symmetries(problem.context, problem.terms)
        self.has_symmetries = len(self._symmetries) > 1
        # Coupling is not conjugated in the mirror, and opposite outward elements look apart. Both spoil that image.
        self.mirrored = opposites is not None and (real or not encoding.symmetric) and unit.array.has_alike_responses
        self._groups = groups = Groups.of(unit.array, self.mirrored or encoding.symmetric, self._symmetries)
        sign = np.ones(len(unit.array))
        if self.mirrored:
            leaders = first_images(unit.array, self._symmetries)
            sign = np.sign(leaders[opposites] - leaders)
        #: What a unit of a group's first unknown adds to each element's weight, and of its second if it has one.
        self._parts = [unit] if real else [unit, Design(unit.array, 1j * sign * unit.weights)]
        norms = np.concatenate([groups.norms(part) for part in self._parts])
        self._used = np.flatnonzero(norms)
        #: The norm of the weights is the norm of z times these.
        self.norm_scales = np.sqrt(norms[self._used])
        self.count = len(self._used)

    def needs_imposing(self, directions: Floats) -> Bools:
        """Return for each direction of the sidelobe region whether it is needed, or repeats another by symmetry."""
        return self._context.needs_sampling(directions, self._symmetries)

    def fields(self, directions: Floats) -> Complexes:
        """Return the matrix, directions x unknowns, whose product with z is the field."""
        blocks = [
            np.hstack([self._groups.basis(part, directions[rows]) for part in self._parts])[:, self._used]
            for rows in row_blocks(len(directions), len(self._groups.of_element))
        ]
        return np.concatenate(blocks)

    def design(self, z: Floats) -> Design:
        """Return the design that these values of the unknowns stand for."""
        values = np.zeros((len(self._parts), self._groups.count))
        values.flat[self._used] = np.maximum(z, 0) if self.real else z
        weights = [own[self._groups.of_element] * part.weights for own, part in zip(values, self._parts, strict=True)]
        return Design(self._parts[0].array, np.sum(weights, axis=0))
