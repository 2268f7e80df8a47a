"""Judge how a search ended: whether it found the global minimum, and if not, what kept it from it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np

from synth.schema.types import Floats
from synth.studies.landscape.recording import Generation
from synth.studies.landscape.valleys import Survey

#: found: the best design is at the global minimum.
#: trapped: no member is in the deepest valley or remembers a place there, and the population has closed in or stalled.
#: unfinished: neither of those.
Outcome: TypeAlias = Literal["found", "trapped", "unfinished"]
#: A cost this near to a local minimum's counts as reaching it.
_AT_THE_MINIMUM_DB = 0.1
#: A population has closed in when it spans no more than this share of either gene's range.
_CLOSED_IN = 0.05
#: It has stalled when its lowest and its median cost have kept within this, for so many generations.
_STALLED_DB, _STALLED_GENERATIONS = 0.1, 10


@dataclass(frozen=True)
class Ending:
    """How a search ended. Valleys are numbered by depth, and 0 is the deepest."""

    outcome: Outcome
    #: The best design's cost, and how far that is above the global minimum, in dB.
    cost: float
    excess_db: float
    #: The valley that the best design lies in.
    valley: int
    #: How many members the last generation has, and how many of them stand in the deepest valley.
    population: int
    in_deepest: int


def judge(survey: Survey, best: Floats, cost: float, generations: Sequence[Generation]) -> Ending:
    """The ending of a search whose best design is the point ``best``, with this cost in dB.

    Members are counted where they stand, which is where a map draws them, and not at the best places they remember.
    """
    last = generations[-1]
    valley, excess = int(survey.valley_of(best[None])[0]), float(cost - survey.minimum_costs[0])
    in_deepest = int(np.count_nonzero(survey.valley_of(last.places) == 0))
    # A particle's own best place can still pull it back into the deepest valley.
    has_lost_deepest = not in_deepest and 0 not in survey.valley_of(last.kept)
    outcome: Outcome = "unfinished"
    if excess <= _AT_THE_MINIMUM_DB:
        outcome = "found"
    elif has_lost_deepest and (_has_closed_in(survey, last) or _has_stalled(generations)):
        outcome = "trapped"
    return Ending(outcome, cost, excess, valley, len(last.places), in_deepest)


def _has_closed_in(survey: Survey, last: Generation) -> bool:
    """Whether the members are close together at a local minimum. A tight cluster on a slope may only be setting out."""
    (valley,) = survey.valley_of(last.places[[last.costs.argmin()]])
    is_tight = np.ptp(np.concatenate([last.kept, last.places]), axis=0).max() <= _CLOSED_IN
    return bool(is_tight and last.costs.min() - survey.minimum_costs[valley] <= _AT_THE_MINIMUM_DB)


def _has_stalled(generations: Sequence[Generation]) -> bool:
    if len(generations) <= _STALLED_GENERATIONS:
        return False
    recent = [generation.costs for generation in generations[-_STALLED_GENERATIONS - 1 :]]
    return bool(np.ptp(np.quantile(recent, [0, 0.5], axis=1), axis=1).max() <= _STALLED_DB)
