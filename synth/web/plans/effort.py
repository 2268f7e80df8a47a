"""Which work may take more than about a second, told from its spec alone. The queue keeps a worker free of it."""

from collections.abc import Sequence

from synth.arrays.geometry.base import Linear
from synth.solvers.choices import Best, Optimum
from synth.spec import Spec

#: Elements times evaluations, for a line's amplitudes.
_MOST_SHORT_EFFORT = 2_600_000
#: Below this many elements an evaluation gets no cheaper.
_FEWEST_ELEMENTS = 20
#: How much dearer an evaluation is than with amplitudes. Any other control moves the elements.
_CONTROL_FACTORS = {"amplitude": 1, "thinning": 1, "phase": 2, "complex": 2}
_MOVING_FACTOR = 4
_MOST_SOLVED_QUICKLY = 128
_MOST_ENUMERATED_QUICKLY = 24


def is_long_run(specs: Sequence[Spec]) -> bool:
    """Whether one task that makes all of these runs may take more than about a second."""
    return sum(map(_effort, specs)) > _MOST_SHORT_EFFORT


def is_long_optimum(spec: Spec) -> bool:
    """Whether finding the lower bound of this spec's problem may take more than about a second."""
    most = _MOST_ENUMERATED_QUICKLY if spec.control.kind == "thinning" else _MOST_SOLVED_QUICKLY
    return spec.array.count > most or spec.goal.pattern == "shaped"


def _effort(spec: Spec) -> float:
    if isinstance(spec.algorithm, Optimum | Best):
        is_solved = isinstance(spec.algorithm, Optimum) or spec.control.kind in ("amplitude", "complex")
        return _MOST_SHORT_EFFORT * (0.25 if is_solved and not is_long_optimum(spec) else 2)
    factor = _CONTROL_FACTORS.get(spec.control.kind, _MOVING_FACTOR) * (1 if isinstance(spec.array, Linear) else 2)
    return factor * max(spec.array.count, _FEWEST_ELEMENTS) * spec.evaluations
