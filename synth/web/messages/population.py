"""Some of a search's members, for a browser to draw beside the best."""

from typing import NotRequired

import numpy as np
from typing_extensions import TypedDict

from synth.arrays.design import Design
from synth.problems.problem import Problem
from synth.schema.types import Floats
from synth.solvers.step import Step

#: More curves than this hide each other, and a browser draws about this many weights' worth in a frame.
_MOST_MEMBERS, _FEWEST_MEMBERS, _MOST_WEIGHTS = 20, 4, 1_200
#: Enough for a member's nulls to be drawn below -100 dB.
_DIGITS = 6
#: A gene is only a place on an axis.
_GENE_DIGITS = 3


class Member(TypedDict):
    """One candidate of a population: its genes, and the design that they stand for."""

    genes: list[float]
    #: The currents that radiate, which with coupling are not the weights.
    amplitudes: list[float]
    phases_deg: list[float]
    #: There if the elements move.
    positions: NotRequired[list[list[float]]]


class Population(TypedDict):
    """A sample of a population that has ``size`` members in all."""

    size: int
    members: list[Member]
    #: The genes of the best so far.
    best: list[float]
    #: There if the genes are switches: the share of all members in which each is on.
    shares_on: NotRequired[list[float]]


def members_shown(problem: Problem) -> int:
    """How many members a frame holds: 20 for a small array, falling to 4 for a large one."""
    return min(_MOST_MEMBERS, max(_FEWEST_MEMBERS, _MOST_WEIGHTS // problem.geometry.count))


def population(problem: Problem, step: Step, most: int) -> Population | None:
    """Up to ``most`` of a step's members, or None if the solver has no population.

    They are taken at even steps, whatever their costs, so that they are a fair sample.
    """
    if step.members is None or isinstance(step.best, Design):
        return None
    size = len(step.members)
    rows = np.linspace(0, size - 1, min(most, size)).round().astype(int)
    found: Population = {
        "size": size,
        "members": [_member(problem, genes) for genes in step.members[rows]],
        "best": _brief(step.best, _GENE_DIGITS),
    }
    if problem.space.binary:
        found["shares_on"] = _brief((step.members > 0.5).mean(axis=0), _GENE_DIGITS)
    return found


def _member(problem: Problem, genes: Floats) -> Member:
    design = problem.design(genes)
    currents = design.radiating.weights
    member: Member = {
        "genes": _brief(genes, _GENE_DIGITS),
        "amplitudes": _brief(np.abs(currents), _DIGITS),
        "phases_deg": _brief(np.angle(currents, deg=True), _DIGITS - 2),
    }
    if not problem.encoding.fixed:
        member["positions"] = design.as_json(_DIGITS)["positions"]
    return member


def _brief(values: Floats, digits: int) -> list[float]:
    return list(values.astype(float).round(digits).tolist())
