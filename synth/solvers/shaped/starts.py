"""Designs whose phases across the top start the local search for a shaped beam, where no programme is exact."""

from collections.abc import Iterator

import numpy as np

from synth.arrays.design import Design
from synth.arrays.response import phasors
from synth.problems.controls.shaping import spreading_turns
from synth.problems.problem import Problem
from synth.solvers.shaped.mask_programme import MaskProgramme, power_form

#: Multiples of the phases that spread the power over the top. Coupling makes the two signs differ.
_SPREADS = (1.0, 0.5, -1.0, -0.5)


def starts(problem: Problem) -> Iterator[Design]:
    """Yield designs with different phases across the top. The control need not be able to make them."""
    encoding = problem.encoding
    unit = encoding.unit
    # One element alone has an even top, with the phase that coupling gives the whole array.
    from_centre = np.abs(unit.array.positions[:, 0])
    yield Design(unit.array, unit.weights * (from_centre < from_centre.min() + 1e-9))
    if not encoding.symmetric:
        # Real weights that are not mirrored can turn the field's phase across the top, as free ones do.
        free = MaskProgramme(problem, power_form(problem))
        if (found := free.solve(None, tight=True)).z is not None:
            weights = free.form.design(found.z[:-1]).weights
            # Their common phase is arbitrary, so it is chosen to make them as nearly real as they can be.
            weights = weights * np.exp(-0.5j * np.angle(np.sum((weights * unit.weights.conj()) ** 2)))
            yield Design(unit.array, weights * (1 if np.vdot(unit.weights, weights).real >= 0 else -1))
    if not encoding.real:
        taper = np.hanning(len(unit.array) + 2)[1:-1]
        turns = spreading_turns(unit.array.positions[:, 0], taper, problem.beam)
        for spread in _SPREADS if unit.array.is_coupled else _SPREADS[:2]:
            yield Design(unit.array, unit.weights * taper * phasors(spread * turns))
