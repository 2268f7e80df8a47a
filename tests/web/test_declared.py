"""What the scripts are told of the pages and the figures agrees with the rest of the server."""

from synth.studies.sweep import FIGURES
from synth.web.messages.declared import declared


def test_a_sweep_offers_each_of_its_figures_by_name():
    told = declared()
    assert sorted(told["outcomes"]) == sorted(FIGURES)
    assert set(FIGURES) <= told["figures"].keys()


def test_the_steering_has_the_same_labels_on_both_pages():
    paths = ("goal.steer_deg", "goal.steer_phi_deg", "beam.steer_deg", "beam.phi_deg")
    assert [declared()["fields"][path] for path in paths] == ["Steer θ", "Steer φ"] * 2
