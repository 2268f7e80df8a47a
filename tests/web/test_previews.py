"""What a preview of a planar array measures at once, and what a run's frames leave out."""

import numpy as np
import pytest

from synth.spec import load_spec
from synth.web.plans.watch import watch


def grid(side, **more):
    return {"kind": "rectangular", "nx": side, "ny": side, **more}


@pytest.mark.parametrize("page", ["synthesis", "explore"])
def test_a_small_grid_is_measured_at_once_and_a_large_one_on_request(call, page):
    def level(side, thorough):
        reply = call("preview", page=page, draft={"array": grid(side)}, thorough=thorough)
        shot = reply["scene"]["reference"] if page == "synthesis" else reply["shot"]
        assert shot["peak"] == pytest.approx(side**2)
        return shot["metrics"]["sll_db"], reply["partial"]

    assert level(16, False) == (pytest.approx(-13.15, abs=0.01), False)
    assert level(32, False) == (None, True)
    assert level(32, True) == (pytest.approx(-13.23, abs=0.01), False)


def test_the_diagram_has_every_period_of_a_lattice_in_its_reach_and_rings_have_none(call):
    periods = call("preview", page="explore", draft={"array": grid(4, spacing=0.3, spacing_y=1)})["periods"]
    every = [(u / 0.3, v) for u in range(-2, 3) for v in range(-5, 6) if 0 < np.hypot(u / 0.3, v) < 4.5]
    assert np.array(sorted(periods)) == pytest.approx(np.array(sorted(every)), abs=1e-5)
    assert call("preview", page="explore", draft={"array": {"kind": "concentric"}})["periods"] == []


@pytest.mark.parametrize(("control", "moves"), [("amplitude", False), ("position", True)])
def test_frames_have_positions_only_if_they_move(control, moves):
    spec = load_spec({"control": {"kind": control}, "evaluations": 300})
    (track,) = watch([spec], spec.problem(), lambda _: None, lambda: False)["tracks"]
    assert {"positions" in frame["shot"] for frame in track["frames"][:-1]} == {moves}
