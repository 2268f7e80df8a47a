import base64
import json

import pytest

import synth
from synth.studies.explore.exploration import Exploration
from synth.web.forms import axis_angles
from synth.web.forms.drafts import Draft


def paths(**values):
    return {field.path for field in Draft(Exploration, values).fields}


def test_each_method_shows_only_its_own_controls():
    stale = {"taper": {"name": "bayliss"}, "beam": {"hansen_woodyard": True, "steer_by": "phase"}}
    assert not {"beam.shape.kind", "beam.phase_step_deg"} & paths()
    for name, own in [("fourier", "beam.shape.kind"), ("woodward", "beam.shape.kind"), ("mvdr", "beam.steer_deg")]:
        shown = {path for path in paths(method={"name": name}, **stale) if path.startswith(("beam", "taper"))}
        assert {path for path in shown if not path.endswith(("_deg", "_db")) or path.count(".") == 1} == {own}
    assert not {"method.name", "zeros.shown", "angles_from", "beam.steer_by"} & paths(array={"kind": "circular"})


@pytest.mark.parametrize("name", ["taper", "fourier", "woodward", "mvdr"])
def test_angles_from_the_axis_change_no_figure(call, name):
    draft = {"method": {"name": name}, "beam": {"steer_deg": 20}, "zeros": {"shown": True}}
    replies = [call("preview", page="explore", draft=draft | {"angles_from": way}) for way in ("broadside", "axis")]
    first, second = ({key: reply[key] for key in reply.keys() - {"setup", "token"}} for reply in replies)
    assert "zeros" in first
    assert first == second


def test_an_imported_shaped_result_is_read_against_its_shape(call):
    goal = {"pattern": "shaped", "shape": {"kind": "cosecant"}}
    result = synth.run({"control": {"kind": "complex"}, "goal": goal, "evaluations": 200})
    opened = call("weights", content=base64.b64encode(json.dumps(result.to_dict()).encode()).decode(), options={})
    shown = call("preview", page="explore", draft={"weights": opened["weights"], "beam": opened["beam"]})
    assert shown["shot"]["metrics"]["ripple_db"] == pytest.approx(result.metrics.ripple_db)


def test_from_the_axis_a_top_still_runs_upwards():
    draft = Draft(Exploration, {"method": {"name": "fourier"}, "beam": {"shape": {"kind": "cosecant"}}})
    shown = [(field.about.label, field.value) for field in axis_angles.turned(draft.under("beam.shape"))]
    assert shown[1:] == [("From", 40), ("To", 80), ("Ripple", 1), ("Transition", 9)]


@pytest.mark.parametrize(
    ("draft", "start"),
    [
        ({"beam": {"steer_deg": -100}}, "Steer θ must be from 0 to 180°"),
        ({"method": {"name": "mvdr", "interferers": [{"angle_deg": 95}]}}, "Angle of interferer 1 must be from 0 to"),
        ({"method": {"name": "fourier"}, "beam": {"shape": {"from_deg": 20}}}, "From must be below To, and both"),
        ({"array": {"element": {"kind": "cosine"}}, "beam": {"steer_deg": 90}}, "The element does not radiate where"),
    ],
)
def test_a_refusal_quotes_no_angle_from_broadside(call, draft, start):
    assert call("preview", page="explore", draft=draft | {"angles_from": "axis"})["error"].startswith(start)
