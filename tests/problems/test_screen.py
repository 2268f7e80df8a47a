"""The screen rules out only trials that lose, and gives every other its full cost."""

import numpy as np
import pytest

from synth.optimizers.de import DE
from synth.problems.screen import Screen
from synth.spec import load_spec


@pytest.mark.parametrize(
    ("control", "goal"),
    [
        ("thinning", {}),
        ("complex", {"steer_deg": 20, "nulls": [{"angle_deg": -30}]}),
        ("complex", {"pattern": "difference"}),
    ],
)
def test_no_winner_is_ruled_out(control, goal):
    array = {"kind": "rectangular", "nx": 12, "ny": 11}
    problem = load_spec({"array": array, "control": {"kind": control, "symmetric": False}, "goal": goal}).problem()
    assert Screen.suits(problem)
    screen, ruled_out = Screen(problem), 0
    optimizer = DE().filled(problem.space, 1000).start(problem.space, np.random.default_rng(0))
    optimizer.tell(optimizer.x, problem.costs(optimizer.x))
    for _ in range(20):
        trials = optimizer.ask()
        screened, full = screen.costs(trials, optimizer.costs), problem.costs(trials)
        is_out = np.isinf(screened)
        assert (full[is_out] > optimizer.costs[is_out]).all()
        assert screened[~is_out] == pytest.approx(full[~is_out], abs=0.005)
        ruled_out += is_out.sum()
        optimizer.tell(trials, screened)
    assert ruled_out > 200
