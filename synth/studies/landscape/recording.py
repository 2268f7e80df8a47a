"""Run an optimizer on the unit square, and keep what it records of each step."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from synth.optimizers.base import Optimizer, Settings
from synth.optimizers.pso import ParticleSwarm
from synth.schema.types import Bools, Floats, Numbers
from synth.studies.landscape.setup import SQUARE


@dataclass(frozen=True)
class Generation:
    """A population at one moment, with a row for each member. Costs are in dB."""

    #: Where the members are, and their costs.
    places: Floats
    costs: Floats
    #: What the optimizer keeps: the same, except that a swarm keeps each particle's best place.
    kept: Floats
    kept_costs: Floats


@dataclass(frozen=True)
class RecordedStep:
    """One step of an optimizer: the candidates that it tried, their costs, and the generations before and after."""

    before: Generation
    #: The optimizer's own quantities, by the names that it gave them.
    working: dict[str, Numbers]
    candidates: Floats
    costs: Floats
    after: Generation

    @property
    def is_kept(self) -> Bools:
        """Whether each candidate took a place in the population. One that shrinks may drop it again at once."""
        if "wins" in self.working:
            return self.working["wins"].astype(bool)
        return np.asarray((self.after.places == self.candidates).all(axis=1))


def recorded_steps(cost: Callable[[Floats], Floats], settings: Settings, seed: int) -> Iterator[RecordedStep]:
    """Yield each step after the first population, without end. The settings' automatic values must be filled in."""
    optimizer = settings.start(SQUARE, np.random.default_rng(seed))
    working: dict[str, Numbers] = {}
    optimizer.record = lambda **named: working.update({name: np.array(value) for name, value in named.items()})
    before = None
    while True:
        working.clear()
        candidates = optimizer.ask()
        costs = cost(candidates)
        optimizer.tell(candidates, costs)
        after = _generation(optimizer, candidates, costs)
        if before:
            yield RecordedStep(before, dict(working), candidates.copy(), costs.copy(), after)
        before = after


def _generation(optimizer: Optimizer[Settings], candidates: Floats, costs: Floats) -> Generation:
    kept = optimizer.x.copy(), optimizer.costs.copy()
    if isinstance(optimizer, ParticleSwarm):
        return Generation(candidates.copy(), costs.copy(), *kept)
    return Generation(*kept, *kept)
