"""What is drawn of a step, in the unit square. A page draws any operator from these, and knows none of them."""

from typing import Literal, NotRequired, TypeAlias

import numpy as np
from typing_extensions import TypedDict

from synth.schema.types import Floats
from synth.studies.landscape.recording import RecordedStep

#: The first three join their points up, a wheel stands beside the map, and the rest stand at each of their points.
Symbol: TypeAlias = Literal["arrow", "guide", "curve", "wheel", "ring", "square", "triangle", "diamond", "cross"]
#: An "outcome" has one colour if the member's candidate is kept, and another if not.
Tone: TypeAlias = Literal["ink", "first", "second", "third", "outcome"]

#: Far finer than a pixel, even in a close-up.
_DIGITS = 5


class OperatorMark(TypedDict):
    """One named symbol in the drawing of a step, and the sentence that introduces it."""

    name: str
    symbol: Symbol
    tone: Tone
    #: For each member its points, or one list of points that is the same for all.
    points: list[list[list[float]]]
    #: For each member its sentence, or one for all. A member whose sentence is empty does not have this mark.
    sentences: list[str]
    #: A wheel has the chance of drawing each of its points, which are the members that may mate, the best first.
    chances: NotRequired[list[float]]
    #: A parent that the wheel drew has the number of its slice, for each child.
    slices: NotRequired[list[int]]


class OperatorView(TypedDict):
    """How one generation leads to the next. Each list has an item for each member."""

    #: What one of those is called, such as "Particle".
    noun: str
    #: In the order in which they are revealed.
    marks: list[OperatorMark]
    #: Where each one sets out from for the next generation.
    starts: list[list[float]]
    candidates: list[list[float]]
    costs: list[float]
    #: Whether the candidate took a place in the population.
    kept: list[bool]
    #: There if the population can shrink: for each member of the next generation, its number in this one.
    survivors: NotRequired[list[int]]


def listed(points: Floats) -> list[list[float]]:
    """Points as a list of [across, up] pairs, rounded for sending."""
    rounded: list[list[float]] = points.round(_DIGITS).tolist()
    return rounded


def mark(name: str, symbol: Symbol, tone: Tone, *points: Floats, says: str | list[str]) -> OperatorMark:
    """A mark through these points. Each point, and what the mark says, is one for all members or one for each."""
    by_member = np.stack(np.broadcast_arrays(*map(np.atleast_2d, points)), axis=1)
    return _mark(name, symbol, tone, by_member, says)


def shared_mark(name: str, symbol: Symbol, tone: Tone, points: Floats, *, says: str | list[str]) -> OperatorMark:
    """A mark whose points, one a row, are the same whichever member is followed."""
    return _mark(name, symbol, tone, points[None], says)


def _mark(name: str, symbol: Symbol, tone: Tone, by_member: Floats, says: str | list[str]) -> OperatorMark:
    points, sentences = by_member.round(_DIGITS).tolist(), [says] if isinstance(says, str) else says
    return {"name": name, "symbol": symbol, "tone": tone, "points": points, "sentences": sentences}


def operator_view(
    step: RecordedStep, noun: str, marks: list[OperatorMark], starts: Floats | None = None
) -> OperatorView:
    """A step's view with these marks. Without ``starts``, each member sets out from its own place."""
    return {
        "noun": noun,
        "marks": marks,
        "starts": listed(step.before.places if starts is None else starts),
        "candidates": listed(step.candidates),
        "costs": step.costs.round(_DIGITS).tolist(),
        "kept": step.is_kept.tolist(),
    }


def in_db(level: float) -> str:
    """A level as text, with two decimals, a true minus sign and its unit."""
    return f"{level:z.2f}\N{NO-BREAK SPACE}dB".replace("-", "−")
