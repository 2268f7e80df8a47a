"""Rule out trials that cannot win, without reading the whole sky.

Most trials are worse than the member that they challenge, and their highest sidelobes recur in a few places. The level
in those places is a lower bound on the level over the sky. A trial that loses even by that bound needs no more work.
"""

import numpy as np

from synth.arrays.fields.sampler import Sampler
from synth.arrays.response import row_blocks
from synth.problems.problem import Problem
from synth.problems.terms.sidelobes import Sidelobes
from synth.schema.types import Floats

#: Below this many directions times groups, the whole sky takes no longer than the screen.
_LEAST_WORK = 500_000
#: How many directions are watched. More rule out few more trials.
_WATCHED = 160
#: Changing them takes as long as some dozens of evaluations, so it waits until this many losers have got through.
_LOSERS_A_CHANGE = 150
#: The bound and the cost are rounded differently, so a trial must lose by this much.
_MARGIN_DB = 0.02


class Screen:
    """Gives the costs of trials. It learns from the losers that it lets through, so each search has its own."""

    def __init__(self, problem: Problem) -> None:
        self._problem, self._cost = problem, problem.cost
        #: Rows of the sidelobe region where losers had their peaks, the latest first.
        self._peaks: list[int] = []
        self._losers = 0
        self._sampler: Sampler | None = None

    @staticmethod
    def suits(problem: Problem) -> bool:
        """Return whether the problem lowers the peak of a sky that is large enough for a screen to pay."""
        if not (problem.context.region.hemisphere and isinstance(problem.cost.objective, Sidelobes)):
            return False
        return len(problem.cost.directions) * problem.encoding.groups.count > _LEAST_WORK

    def costs(self, trials: Floats, to_beat: Floats) -> Floats:
        """Return each trial's cost in dB, or infinity if that is surely above its entry in ``to_beat``."""
        hopeful = np.arange(len(trials))
        if self._sampler:
            hopeful = hopeful[~(self._least_costs(self._sampler, trials) > to_beat + _MARGIN_DB)]
        costs = np.full(len(trials), np.inf, to_beat.dtype)
        for block in row_blocks(len(hopeful), 2 * len(self._cost.directions)) if hopeful.size else ():
            rows = hopeful[block]
            field = self._cost.sampler(trials[rows])
            costs[rows] = self._problem.costs_of_fields(field, trials[rows])
            lost = costs[rows] > to_beat[rows] + _MARGIN_DB
            self._learn(np.abs(field[self._cost.sidelobe_rows].T[lost]).argmax(axis=1).tolist())
        return costs

    def _learn(self, peaks: list[int]) -> None:
        """Note the peaks of some losers, and once there have been enough, watch the latest of them."""
        self._peaks, self._losers = peaks + self._peaks, self._losers + len(peaks)
        if self._losers < _LOSERS_A_CHANGE:
            return
        self._peaks, self._losers = list(dict.fromkeys(self._peaks))[:_WATCHED], 0
        cost, rows = self._cost, self._cost.rows[self._cost.objective]
        watched = cost.directions[cost.sidelobe_rows][self._peaks]
        directions = np.concatenate([cost.directions[: rows.start], cost.directions[rows.stop :], watched])
        self._sampler = self._problem.encoding.sampler(directions, self._problem.space.dtype)

    def _least_costs(self, sampler: Sampler, trials: Floats) -> Floats:
        """The costs with only the watched sidelobes, whose rows follow the beam's and those of each held term."""
        cost, field = self._cost, sampler(trials)
        beam, levels = self._problem.context.beam_level.estimate(field), np.abs(field)
        # This avoids a division by zero, and can only lower the bound.
        beam = np.maximum(beam, 1e-6)
        start, penalty = cost.beam_rows.stop, np.zeros_like(beam)
        for term in cost.held:
            stop = start + len(term.directions)
            start, penalty = stop, penalty + term.in_db(term.estimate(levels[start:stop], beam, trials))
        return cost.penalised(cost.objective.in_db(levels[start:].max(axis=0) / beam), penalty)
