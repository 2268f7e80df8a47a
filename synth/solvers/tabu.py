"""Tabu search for thinning: always take the best single flip, but none that was made lately.

A flip adds or removes one row of the basis, so all the neighbours' fields cost one addition each. The
search follows a high p-norm of the sidelobes, which unlike their peak also rewards lowering the others.
"""

from collections.abc import Iterator

import numpy as np

from synth.problems.controls.thinning import ThinningEncoding
from synth.problems.cost import to_db
from synth.problems.field import field_sampler
from synth.problems.problem import Problem
from synth.solvers.step import Step
from synth.types import Floats, Numbers

_LARGEST_BASIS = 12_000_000
#: Field samples in one iteration; past this only some of the flips are tried.
_NEIGHBOURHOOD = 400_000
#: Field samples in the whole search, and what an iteration's overhead is worth in them.
_WORK, _OVERHEAD = 2.6e9, 75_000
_STEPS = 200
_PATIENCE = 1500


def suits(problem: Problem) -> bool:
    fits = problem.encoding.groups.count * problem.columns[-1].stop <= _LARGEST_BASIS
    return isinstance(problem.encoding, ThinningEncoding) and fits


def _softening_db(field: Numbers) -> Floats:
    """How far the 16-norm of each row lies above its peak."""
    levels = np.abs(field)
    levels /= np.maximum(levels.max(axis=1, keepdims=True), 1e-20)
    # The floor keeps the powers clear of subnormal numbers, which are very slow.
    np.maximum(levels, 0.01, out=levels)
    for _ in range(3):
        levels *= levels
    return to_db(np.einsum("ij,ij->i", levels, levels)) / 16


def search(problem: Problem, rng: np.random.Generator) -> Iterator[Step]:
    encoding = problem.encoding
    assert isinstance(encoding, ThinningEncoding)
    count, sizes = encoding.groups.count, encoding.groups.sizes
    basis = field_sampler(encoding.unit, encoding.groups, problem.probes.directions(), np.float32, True)(
        np.eye(count)
    )
    tried = min(count, max(8, _NEIGHBOURHOOD // basis.shape[1]))
    iterations = int(min(_WORK / (tried * basis[0].nbytes / 4 + _OVERHEAD), 20 * count**2))
    best = encoding.coefficients(rng.random((1, count)))[0]
    best_cost, evaluations, stale = float(problem.costs(best[None])[0]), 1, _PATIENCE
    for iteration in range(iterations):
        if stale >= _PATIENCE:
            on = encoding.coefficients(np.where(rng.random(count) < 0.15, 1 - best, best)[None])[0]
            # Row g is what flipping g adds to the field.
            changes = basis * (1 - 2 * on[:, None]).astype(np.float32)
            field, free_from, stale = on.astype(np.float32) @ basis, np.zeros(count), 0
        counts = on @ sizes + (1 - 2 * on) * sizes
        # One flip past the fill's limits is allowed, since a fixed fill can change only in pairs.
        beyond = np.maximum(encoding.fewest - counts, counts - encoding.most)
        flips = np.flatnonzero((beyond <= sizes.max()) & (counts >= 1))
        if flips.size > tried:
            flips = rng.choice(flips, tried, replace=False)
        fields = changes[flips]
        fields += field
        costs = problem.costs_of(fields, on[None])
        evaluations += flips.size
        stale += 1
        allowed = np.where(beyond[flips] <= 0, costs, np.inf)
        if allowed.min() < best_cost - 1e-4:
            best, best_cost, stale = on.copy(), float(allowed.min()), 0
            best[flips[allowed.argmin()]] = 1 - on[flips[allowed.argmin()]]
        guide = np.minimum(costs, 1e3) + _softening_db(fields[:, problem.columns[0]][:, ::3])
        choice = int((guide + 1e4 * (free_from[flips] > iteration)).argmin())
        flip, field = flips[choice], fields[choice]
        on[flip], changes[flip] = 1 - on[flip], -changes[flip]
        free_from[flip] = iteration + 2 + rng.integers(1, 3 + min(count // 8, 8))
        if iteration % max(iterations // _STEPS, 1) == 0 or iteration == iterations - 1:
            yield Step(evaluations, (iteration + 1) / iterations, best_cost, best)
