"""The sweep form offers only what has an effect, with values that run."""

import pytest

from synth.studies.setup import StudySetup
from synth.web.forms.drafts import Draft
from synth.web.forms.sweeps import offered


def offered_for(spec):
    return offered(Draft(StudySetup, {"mode": "sweep", "spec": spec}))


@pytest.mark.parametrize(
    ("path", "idle", "effective"),
    [
        ("goal.tolerance", {}, {"goal": {"hold": "hpbw"}}),
        ("goal.hold_deg", {}, {"goal": {"cost": "gain"}}),
        ("goal.chebyshev_db", {}, {"goal": {"cost": "chebyshev"}}),
        ("goal.mainlobe_factor", {"goal": {"mainlobe_deg": 20}}, {}),
        ("array.rings", {"array": {"kind": "concentric", "radii": [1, 2]}}, {"array": {"kind": "concentric"}}),
        ("goal.shape.transition_deg", {}, {"goal": {"pattern": "shaped"}}),
        ("goal.steer_deg", {"goal": {"pattern": "shaped"}}, {}),
        ("evaluations", {"algorithm": {"name": "optimum"}}, {}),
        ("algorithm.mutation_size", {"algorithm": {"name": "ga", "encoding": "binary"}}, {"algorithm": {"name": "ga"}}),
    ],
)
def test_a_number_is_offered_only_where_it_has_an_effect(path, idle, effective):
    assert path not in offered_for(idle)
    assert path in offered_for(effective)


@pytest.mark.slow
@pytest.mark.parametrize(
    "spec",
    [
        {"goal": {"nulls": [{"angle_deg": 25}], "hold": "hpbw"}, "algorithm": {"name": "ga"}},
        {"array": {"kind": "elliptical", "n": 40}, "control": {"kind": "thinning"}, "algorithm": {"name": "pso"}},
        {"control": {"kind": "position"}},
        {"array": {"kind": "rectangular", "nx": 6, "ny": 5, "lattice": "triangular"}},
        {"array": {"kind": "concentric", "rings": 3}, "control": {"kind": "thinning"}},
        {"array": {"n": 300}, "control": {"kind": "phase"}},
    ],
)
def test_every_field_on_offer_starts_with_values_that_run(call, spec):
    for path in offered_for(spec):
        draft = {"mode": "sweep", "spec": spec, "sweep": {"parameter": path}}
        values = draft["sweep"]["values"] = call("sweep_values", axis="parameter", draft=draft)["values"]
        assert len(set(values)) >= 3, path
        assert call("preview", page="compare", draft=draft).get("error") is None


def test_the_second_fields_values_suit_all_of_the_firsts(call):
    spec = {"goal": {"nulls": [{"angle_deg": 30}]}}
    draft = {"mode": "sweep", "spec": spec, "sweep": {"series": "goal.steer_deg"}}
    draft["sweep"]["series_values"] = call("sweep_values", axis="series", draft=draft)["values"]
    assert call("preview", page="compare", draft=draft)["runs"] == 4 * 3 * 5
