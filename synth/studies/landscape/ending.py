"""Judge how a search ended: whether it found the global minimum, and if not, what kept it from it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np

from synth.schema.types import Floats
from synth.studies.landscape.recording import Generation
from synth.studies.landscape.valleys import Survey

#: found: the best design is at the global minimum.
#: short: it is higher up in the deepest valley.
#: undecided: it is in another valley, but some members are in the deepest.
#: trapped: no member is in the deepest valley, and the population has closed in or stalled.
#: unfinished: no member is in the deepest valley, and the population is still moving.
Outcome: TypeAlias = Literal["found", "short", "trapped", "unfinished", "undecided"]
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
    #: The valley that the population has moved on to, if it has left that one. A method that keeps no elite can.
    moved_to: int | None = None


def judge(survey: Survey, best: Floats, cost: float, generations: Sequence[Generation]) -> Ending:
    """The ending of a search whose best design is the point ``best``, with this cost in dB."""
    last = generations[-1]
    valley, excess = int(survey.valley_of(best[None])[0]), float(cost - survey.minimum_costs[0])
    if excess <= _AT_THE_MINIMUM_DB:
        return Ending("found", cost, excess, valley)
    occupied = survey.valley_of(np.concatenate([last.kept, last.places]))
    has_left = valley not in occupied
    if 0 in occupied:
        return Ending("short" if valley == 0 else "undecided", cost, excess, valley, 0 if has_left else None)
    is_trapped = _has_closed_in(survey, last) or _has_stalled(generations)
    moved_to = int(occupied[last.kept_costs.argmin()]) if has_left else None
    return Ending("trapped" if is_trapped else "unfinished", cost, excess, valley, moved_to)


def _has_closed_in(survey: Survey, last: Generation) -> bool:
    """Whether the members are close together at a local minimum. A tight cluster on a slope may only be setting out."""
    (valley,) = survey.valley_of(last.kept[[last.kept_costs.argmin()]])
    is_tight = np.ptp(np.concatenate([last.kept, last.places]), axis=0).max() <= _CLOSED_IN
    return bool(is_tight and last.kept_costs.min() - survey.minimum_costs[valley] <= _AT_THE_MINIMUM_DB)


def _has_stalled(generations: Sequence[Generation]) -> bool:
    if len(generations) <= _STALLED_GENERATIONS:
        return False
    recent = [generation.kept_costs for generation in generations[-_STALLED_GENERATIONS - 1 :]]
    return bool(np.ptp(np.quantile(recent, [0, 0.5], axis=1), axis=1).max() <= _STALLED_DB)
