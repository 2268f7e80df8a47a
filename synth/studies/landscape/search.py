"""Run one algorithm on a landscape, and keep every generation."""

from dataclasses import dataclass
from itertools import islice

import numpy as np

from synth.optimizers.base import Settings
from synth.schema.types import Floats
from synth.studies.landscape.ending import Ending, judge
from synth.studies.landscape.landscapes import Landscape
from synth.studies.landscape.recording import Generation, RecordedStep, recorded_steps


@dataclass(frozen=True)
class RecordedSearch:
    """A whole search. Step k leads from generation k to generation k + 1."""

    generations: list[Generation]
    steps: list[RecordedStep]
    #: The best point tried up to each generation, one a row, and its cost in dB.
    best_places: Floats
    best_costs: Floats
    ending: Ending


def run_search(landscape: Landscape, algorithm: Settings, seed: int, step_count: int) -> RecordedSearch:
    """The first population and this many steps after it. The algorithm's automatic values must be filled in."""
    steps = list(islice(recorded_steps(landscape.costs, algorithm, seed), step_count))
    first = steps[0].before
    generations = [first, *(step.after for step in steps)]
    tried = np.concatenate([first.places, *(step.candidates for step in steps)])
    costs = np.concatenate([first.costs, *(step.costs for step in steps)])
    spent = np.cumsum([len(first.costs), *(len(step.costs) for step in steps)])
    best = [int(costs[:evaluations].argmin()) for evaluations in spent]
    ending = judge(landscape.survey, tried[best[-1]], costs.item(best[-1]), generations)
    return RecordedSearch(generations, steps, tried[best], costs[best], ending)
