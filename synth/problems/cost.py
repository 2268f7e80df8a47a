"""The cost, in dB: the term that is minimised, plus a penalty for each that should hold and does not."""

from functools import cached_property
from itertools import accumulate, pairwise

import numpy as np

from synth.arrays.fields.sampler import Sampler
from synth.problems.context import GoalContext, Measurement
from synth.problems.terms.base import Term
from synth.problems.terms.shape import BeyondTransitions
from synth.problems.terms.sidelobes import Sidelobes
from synth.schema.types import Floats, Numbers

#: With a strict cost, this much penalty forfeits half of what the sidelobes have gained.
_DB_THAT_HALVE_THE_GAIN = 2
#: Weights are of order 1, so a beam level below this is rounding error.
_NO_BEAM = 1e-12


class Cost:
    """Adds a problem's terms up into one cost: from samples for a whole population, or exactly for one design."""

    def __init__(self, context: GoalContext, terms: list[Term]) -> None:
        self._context, self._beam_level = context, context.beam_level
        (self.objective,) = (term for term in terms if term.role == "minimise")
        self.held = [term for term in terms if term.role == "hold"]
        is_sidelobe_level = isinstance(self.objective, Sidelobes) and not self.objective.is_gain
        #: Whether the level that is minimised is that of the highest sidelobe, relative to the beam.
        self.minimises_peak = is_sidelobe_level or isinstance(self.objective, BeyondTransitions)
        # Near the limit of what is possible a dB of null buys many dB of sidelobe. Where there is an optimum,
        # missing a limit must not be a way to beat it.
        self._strict = (context.encoding.linear and self.minimises_peak) or bool(context.beam.shape)
        parts = [context.beam_level.directions, *(term.directions for term in (self.objective, *self.held))]
        #: The search's grid: everywhere that it reads the field, with the beam level's directions first.
        self.directions = np.concatenate(parts)
        self.beam_rows, *rows = (slice(*ends) for ends in pairwise([0, *accumulate(map(len, parts))]))
        #: Where in the grid each term's directions lie.
        self.rows = dict(zip((self.objective, *self.held), rows, strict=True))

    @property
    def sidelobe_rows(self) -> slice:
        """The part of the grid whose level is to be lowered."""
        rows = self.rows[self.objective]
        return slice(rows.start, rows.start + self.objective.outside) if isinstance(self.objective, Sidelobes) else rows

    @cached_property
    def sampler(self) -> Sampler:
        """The function from genes to the field on the grid: directions x candidates.

        Single precision is twice as fast, so only the directions of deep terms are computed in double.
        """
        encoding, grid = self._context.encoding, self._context.region.grid
        if self.objective.is_deep:
            return self.precise_sampler
        single = encoding.sampler(self.directions, np.float32, grid)
        deep = [row for term in self.held if term.is_deep for row in range(len(self.directions))[self.rows[term]]]
        if not deep:
            return single
        rows, double = np.array(deep), encoding.sampler(self.directions[deep], np.float64)

        def mixed(population: Floats) -> Numbers:
            field = single(population)
            field[rows] = np.abs(double(population))
            return field

        return mixed

    @cached_property
    def precise_sampler(self) -> Sampler:
        """The function from genes to the field on the grid, all in double precision."""
        return self._context.encoding.sampler(self.directions, np.float64, self._context.region.grid)

    def of_fields(self, field: Numbers, population: Floats, *, at_least: bool = False) -> Floats:
        """Return each candidate's cost in dB from its field on the grid (a column), which is overwritten.

        A candidate with no beam costs infinity. With ``at_least``, each result is a lower bound on the exact cost.
        """
        beam = self._beam_level.estimate(field)
        if not beam.item(beam.argmin()) > _NO_BEAM:
            has_beam, costs = beam > _NO_BEAM, np.full(len(beam), np.inf)
            if has_beam.any():
                costs[has_beam] = self.of_fields(field[:, has_beam], population[has_beam], at_least=at_least)
            return costs
        levels, parts = np.abs(field) if field.dtype.kind == "c" else np.abs(field, out=field), []
        for term, rows in self.rows.items():
            if at_least:
                parts.append(term.least_db(levels[rows], beam, population))
            else:
                parts.append(term.in_db(term.estimate(levels[rows], beam, population)))
        return self.penalised(parts[0], sum(parts[2:], parts[1])) if self.held else parts[0]

    def exact(self, measured: Measurement) -> float:
        """Return a design's exact cost in dB. It is infinite with no beam, or with fewer than two elements on."""
        if np.count_nonzero(measured.design.weights) < 2 or not measured.beam_level:
            return np.inf
        level = np.array(self.objective.exact_db(measured))
        return float(self.penalised(level, np.array(self.penalty(measured))))

    def penalty(self, measured: Measurement) -> float:
        """Return the sum of a design's exact penalties in dB, which is 0 if it meets every limit."""
        return sum(term.exact_db(measured) for term in self.held)

    def penalised(self, level: Floats, penalty: Floats) -> Floats:
        """Return the costs in dB for these levels and penalties. A cost never falls when either of them rises."""
        if self._strict:
            level = np.maximum(level, level / (1 + penalty / _DB_THAT_HALVE_THE_GAIN))
        return level + penalty
