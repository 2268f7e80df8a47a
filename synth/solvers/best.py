"""``best``: pick the strongest method that this problem allows.

Each method's effort follows from the problem's size and not from a clock, so a seed repeats it exactly.
"""

from collections.abc import Iterator

import numpy as np

from synth.arrays.geometry import even_spacing
from synth.arrays.tapers import Chebyshev
from synth.optimizers import DE
from synth.problems.problem import Problem
from synth.solvers import descent, tabu
from synth.solvers.convex import ConvexSolver, why_no_optimum
from synth.solvers.population import evolve
from synth.solvers.step import Step
from synth.types import Floats

#: Field samples that the general-purpose search may compute.
_SAMPLES = 3e8


def best_steps(problem: Problem, rng: np.random.Generator) -> Iterator[Step]:
    if why_no_optimum(problem) is None:
        return iter(ConvexSolver(problem))
    if tabu.suits(problem):
        return tabu.search(problem, rng)
    if descent.suits(problem):
        return descent.search(problem, rng)
    encoding = problem.encoding
    samples = problem.columns[-1].stop * (1 if encoding.fixed else encoding.groups.count / 4)
    budget = int(min(max(_SAMPLES / samples, 1000), 5000 * encoding.space.size, 200_000))
    return evolve(problem, DE(f=0.65), budget, rng, encoding.guess(_classical_taper(problem)))


def _classical_taper(problem: Problem) -> Floats:
    """On a line, the Chebyshev taper whose main lobe just fills the region."""
    positions, beam = problem.encoding.positions, problem.beam
    spacing = even_spacing(positions)
    if spacing is None or beam.difference:
        return np.ones(len(positions))
    edges = beam.span(beam.angle_deg, 2 * problem.region.half_deg)
    reach = min(abs(edge - beam.t) or 2 for edge in edges)
    growth = (len(positions) - 1) * np.arccosh(1 / np.cos(min(np.pi * spacing * reach, 1.5)))
    level = -20 * np.log10(np.cosh(min(growth, 17)))
    return Chebyshev(sll_db=float(min(level, -5))).across(positions[:, 0]).clip(0, 1)
