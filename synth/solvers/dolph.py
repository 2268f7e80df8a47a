"""Dolph's closed form: the optimum of one common problem at any size, and a good guess for its neighbours."""

import numpy as np

from synth.arrays.geometry import even_spacing
from synth.arrays.tapers import Chebyshev
from synth.problems.problem import Problem
from synth.types import Floats

#: Below this level rounding and a solver's tolerance decide, not the problem.
DEEPEST_DB = -140.0
_SHALLOWEST_DB = -5.0


def level_db(problem: Problem) -> float | None:
    """The sidelobes of the Chebyshev pattern whose main lobe just fills the region, on an even line."""
    positions, beam = problem.encoding.positions, problem.beam
    spacing = even_spacing(positions)
    if spacing is None or beam.difference:
        return None
    reach = min(abs(edge - beam.t) or 2 for edge in beam.span(beam.angle_deg, 2 * problem.region.half_deg))
    growth = (len(positions) - 1) * np.arccosh(1 / np.cos(min(np.pi * spacing * reach, 1.5)))
    return float(np.clip(-20 * np.log10(np.cosh(min(growth, 20))), DEEPEST_DB, _SHALLOWEST_DB))


def taper(problem: Problem) -> Floats:
    """That pattern's amplitudes, or equal ones where there is none."""
    level, x = level_db(problem), problem.encoding.positions[:, 0]
    return np.ones(len(x)) if level is None else Chebyshev(sll_db=level).across(x).clip(0, 1)


def is_optimal(problem: Problem) -> bool:
    """Dolph's proof holds for isotropic elements half a wavelength apart, at broadside, without nulls."""
    array, goal, level = problem.array, problem.goal, level_db(problem)
    plain = array.spacing == 0.5 and array.element.kind == "isotropic" and not (goal.steer_deg or goal.nulls)
    return plain and level is not None and DEEPEST_DB < level < _SHALLOWEST_DB
