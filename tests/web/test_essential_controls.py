"""The controls that a lecture keeps, and the ranges of sliders that depend on other choices."""

import pytest

from synth.spec import Spec
from synth.studies.explore.exploration import Exploration
from synth.web.forms import controls
from synth.web.forms.drafts import Draft


def essential(model, draft):
    fields = [field for field in Draft(model, draft).fields if field.kind != "list"]
    return [field.about.label for field in fields if "essential" in controls.row(field).className.split()]


@pytest.mark.parametrize(
    ("kind", "labels"),
    [
        ("linear", ["Elements", "Spacing", "Steer θ"]),
        ("circular", ["Elements", "Spacing", "Steer θ", "Steer φ"]),
        ("rectangular", ["Elements along x", "Elements along y", "Spacing", "Steer θ", "Steer φ"]),
        ("concentric", ["Rings", "Spacing", "Steer θ", "Steer φ"]),
    ],
)
def test_a_lecture_keeps_each_arrays_size_spacing_and_steering(kind, labels):
    assert essential(Spec, {"array": {"kind": kind}, "goal": {"nulls": [{}]}}) == [*labels, "Algorithm"]


@pytest.mark.parametrize(
    ("draft", "labels"),
    [
        ({"taper": {"name": "taylor"}}, ["Taper", "Design level", "Steer θ"]),
        ({"beam": {"steer_by": "phase"}}, ["Taper", "Phase step β"]),
        ({"method": {"name": "woodward"}}, ["From", "To"]),
    ],
)
def test_on_explore_it_keeps_whatever_makes_and_aims_the_beam(draft, labels):
    assert essential(Exploration, draft) == ["Elements", "Spacing", "Method", *labels]


@pytest.mark.parametrize(("kind", "span"), [("circular", (0, 360)), ("linear", (-90, 90))])
def test_an_azimuths_slider_goes_all_the_way_round(kind, span):
    draft = Draft(Spec, {"array": {"kind": kind}, "goal": {"coverage": "azimuth", "nulls": [{}]}})
    assert [field.about.usual for field in draft.under("goal.steer_deg", "goal.nulls.0.angle_deg")] == [span, span]
