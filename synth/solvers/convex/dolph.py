"""Dolph's closed form: the optimum of one common problem at any size, and a good guess for its neighbours."""

import numpy as np

from synth.arrays.tapers.classical import Chebyshev
from synth.problems.problem import Problem
from synth.problems.terms.aim import Aim
from synth.schema.types import Floats
from synth.solvers.convex.exchange import DEEPEST_DB

_SHALLOWEST_DB = -5.0


def level_db(problem: Problem) -> float | None:
    """Return the sidelobe level in dB of the Chebyshev pattern whose main lobe just fills the region.

    It is 1 / T_(N-1)(1 / cos(pi d u)), where u is the distance to the region's edge (Dolph, 1946). The result is None
    unless the array is an evenly spaced line with a single beam.
    """
    array, beam = problem.encoding.array, problem.beam
    if array.spacing is None or beam.difference:
        return None
    reach = min(abs(edge - beam.t) or 2 for edge in problem.context.region.edges)
    growth = (len(array) - 1) * np.arccosh(1 / np.cos(min(np.pi * array.spacing * reach, 1.5)))
    return float(np.clip(-20 * np.log10(np.cosh(min(growth, 20))), DEEPEST_DB, _SHALLOWEST_DB))


def taper(problem: Problem) -> Floats:
    """Return the N amplitudes of the pattern of ``level_db``, or equal ones where there is no such pattern."""
    level, x = level_db(problem), problem.encoding.array.positions[:, 0]
    return np.ones(len(x)) if level is None else Chebyshev(sll_db=level).across(x).clip(0, 1)


def is_optimal(problem: Problem) -> bool:
    """Return whether Dolph's design is the optimum of a problem that minimises the peak sidelobe.

    His proof holds for isotropic elements half a wavelength apart, at broadside, with no other limit to meet.
    """
    array, level = problem.encoding.array, level_db(problem)
    is_plain = array.spacing == 0.5 and array.is_isotropic_in_front and problem.beam.is_broadside
    only_aim = all(isinstance(term, Aim) for term in problem.cost.held)
    return is_plain and only_aim and level is not None and DEEPEST_DB < level < _SHALLOWEST_DB
