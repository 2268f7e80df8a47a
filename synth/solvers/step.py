"""What every solver yields as it goes."""

from typing import NamedTuple

from synth.arrays.design import Design
from synth.schema.types import Floats


class Step(NamedTuple):
    """A solver's state after one generation or round. Costs are in dB."""

    evaluations: int
    #: How much of the work is done, from 0 to 1.
    progress: float
    cost: float
    #: The best so far: a point in the unit cube, or a design that was found some other way.
    best: Floats | Design
    #: The costs of the present population, where there is one.
    population: Floats | None = None
    #: Whether the design is proved to be the best possible.
    optimal: bool = False
    #: A cost that no design can go below, where one was proved.
    bound_db: float | None = None
    #: The present population's genes, a row a member. The search goes on to change them, so copy what you keep.
    members: Floats | None = None
    #: Whether a user's own search began without the narrower region that our algorithms start in.
    started_outside: bool = False
