"""A problem: an array, a control and a goal's terms. It turns a whole population into costs with one call."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from synth.arrays.design import Design
from synth.arrays.fields.sampler import Sampler
from synth.arrays.geometry.base import Geometry
from synth.arrays.response import BLOCK, AntennaArray, row_blocks
from synth.metrics import sky
from synth.metrics.cuts import Horizontal
from synth.problems.context import GoalContext, Measurement
from synth.problems.controls.encoding import BaseControl, Encoding
from synth.problems.cost import Cost
from synth.problems.goal import Goal
from synth.problems.region.automatic import moved_region_note
from synth.problems.symmetries import kept_symmetries
from synth.problems.terms import TERMS
from synth.problems.terms.base import Sector, Term
from synth.schema.errors import Notice
from synth.schema.types import Floats, Numbers

#: A sky's products are slow for fewer candidates than fill one of the processor's vectors.
_FEWEST_IN_A_BLOCK = 8


def with_shared_genes(encoding: Encoding, goal: Goal, kinds: Sequence[type[Term]] = TERMS) -> Encoding:
    """Return the encoding with its genes shared by the symmetries that every term keeps, if it is one that shares."""
    if not (encoding.shares_genes and encoding.symmetric and encoding.geometry.fills_area):
        return encoding
    context = GoalContext(goal, encoding)
    return encoding.sharing(kept_symmetries(context, _terms_of(context, kinds)))


def _terms_of(context: GoalContext, kinds: Sequence[type[Term]]) -> list[Term]:
    return [term for kind in kinds for term in kind.of(context)]


class Problem:
    """What every solver is given. ``kinds`` are the classes of term that the goal is turned into."""

    def __init__(
        self, geometry: Geometry, control: BaseControl, goal: Goal, kinds: Sequence[type[Term]] = TERMS
    ) -> None:
        """The control and the goal have their defaults filled in."""
        self.geometry, self.control, self.goal, self.kinds = geometry, control, goal, kinds
        self.beam = goal.beam()
        self.encoding = with_shared_genes(control.encoding(geometry, goal), goal, kinds)
        self.context = GoalContext(goal, self.encoding)
        self.terms = _terms_of(self.context, kinds)
        self.cost = Cost(self.context, self.terms)
        nulls = [term for term in self.cost.held if isinstance(term, Sector)]
        if nulls:
            self.encoding.expect_nulls([(null.directions, null.limit) for null in nulls])
        is_deep = any(term.is_deep for term in self.cost.rows)
        #: Where an optimizer searches.
        self.space = replace(self.encoding.space, dtype=np.float64 if is_deep else np.float32)
        self._row_size = max(len(self.cost.directions), 16 * len(self.encoding.array))
        if self.context.region.hemisphere:
            # Double precision takes twice the memory.
            self._row_size *= 2 if self.cost.objective.is_deep else 1
            self._row_size = min(self._row_size, BLOCK // _FEWEST_IN_A_BLOCK)

    @property
    def reference(self) -> Measurement:
        """The measurement of the array before synthesis."""
        return self.context.reference

    def narrower(self) -> "Problem | None":
        """Return the same goal under a control with less freedom, or None. Its designs are all possible here too."""
        control = self.control.narrower(self.geometry)
        return Problem(self.geometry, control, self.goal, self.kinds) if control else None

    def costs(self, population: Floats) -> Floats:
        """Return the cost in dB of each row of genes, from the search's grid of directions."""
        return self._costs(population, self.cost.sampler)

    def precise_costs(self, population: Floats) -> Floats:
        """Return ``costs`` in double precision, for a library that takes a gradient from steps of 1e-8."""
        return self._costs(population, self.cost.precise_sampler)

    def _costs(self, population: Floats, sampler: Sampler) -> Floats:
        if len(population) * self._row_size > BLOCK:
            blocks = row_blocks(len(population), self._row_size)
            return np.concatenate([self._costs_of_block(population[rows], sampler) for rows in blocks])
        return self._costs_of_block(population, sampler)

    def _costs_of_block(self, population: Floats, sampler: Sampler) -> Floats:
        if len(population) == 1:
            # BLAS rounds a single row differently, and a converged design may lie on an edge where that shows.
            return self._costs_of_block(population.repeat(2, axis=0), sampler)[:1]
        return self.costs_of_fields(sampler(population), population)

    def costs_of_fields(self, field: Numbers, population: Floats) -> Floats:
        """Return the cost in dB of each row of genes, from its field (a column). A real field loses its signs."""
        costs = self.cost.of_fields(field, population)
        # A single element makes no beam, and must not win.
        if (lone := self.encoding.lone_elements(population)) is not None:
            costs[lone] = np.inf
        return costs

    def least_costs(self, population: Floats) -> Floats:
        """Return for each row of genes a lower bound on its exact cost, in dB."""
        return self.cost.of_fields(self.cost.sampler(population), population, at_least=True)

    def design(self, found: Design | Floats) -> Design:
        """The design that some genes stand for, in full precision."""
        return found if isinstance(found, Design) else self.encoding.design(found.astype(float))

    def adopted(self, design: Design) -> Design:
        """A design from a file, with its positions taken from this array's own origin."""
        array, origin = design.array, self.encoding.array.origin
        if not origin.any():
            return design
        positions = np.round(array.positions + array.origin - origin, 11)
        return Design(AntennaArray(positions, array.element, origin), design.weights)

    def measure(self, found: Design | Floats) -> Measurement:
        """Return the exact measurement of a design, or of the one that a row of genes stands for."""
        return Measurement(self.context, self.design(found))

    def misses(self, measured: Measurement) -> list[Notice]:
        """Return a notice for each part of the goal that a design does not meet."""
        if not measured.beam_level:
            return [Notice(code="no_beam", path="goal.steer_deg", text="there is no beam where it was aimed")]
        return [miss for term in self.terms for miss in term.misses(measured)]

    @cached_property
    def notes(self) -> list[str]:
        """What a reader of any result of this problem should know."""
        notes = [*(term.note for term in self.terms), moved_region_note(self.goal, self.control, self.encoding)]
        notes.append(self.encoding.note)
        array = self.encoding.array
        if not (array.lies_along_x or sky.is_searchable(array)):
            notes.append("The array is too large to search every plane, so its worst sidelobe is not given.")
        if array.dimensions == 2 and array.positions[:, 2].any() and not array.faces_outward:
            notes.append(
                "The elements lie in a tilted plane, so the beam has a mirror image behind it that no weights can "
                "remove. If that is in view, give the layout in the xy plane instead."
            )
        if isinstance(self.beam.cut, Horizontal):
            notes.append(
                "Upright dipoles are silent overhead, so angles are measured in the horizontal plane, from the row's "
                "broadside. The other side of the row has the mirror image of this pattern."
            )
        return [note for note in notes if note]
