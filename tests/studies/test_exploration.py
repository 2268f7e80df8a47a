import numpy as np
import pytest
from scipy.stats import rice

from synth.arrays.design import Design
from synth.metrics.given.beam import find_beam
from synth.metrics.pattern import Pattern
from synth.schema.errors import InputError
from synth.schema.validation import parse
from synth.studies.explore.exploration import Exploration
from synth.web.messages.explore import exploration_view
from tests import oracle


def view(**values):
    return exploration_view(parse(Exploration, values), thorough=True)


def test_hansen_woodyard_gains_about_the_textbook_factor():
    array = {"n": 40, "spacing": 0.25}
    ordinary = view(array=array, beam={"steer_deg": 90})["shot"]["metrics"]
    better = view(array=array, beam={"hansen_woodyard": True})["shot"]["metrics"]
    assert 10 ** (ordinary["directivity_dbi"] / 10) == pytest.approx(40)
    assert 10 ** (better["directivity_dbi"] / 10) == pytest.approx(1.8 * 40, rel=0.02)
    assert better["peak_deg"] == 90


def test_hardware_rounds_phases_and_amplitudes_and_kills_elements():
    found = view(
        taper={"name": "taylor"}, beam={"steer_deg": 17}, hardware={"phase_bits": 3, "attenuator_db": 2, "failed": [2]}
    )
    built, ideal = found["shot"], found["ideal"]
    alive = np.arange(20) != 1
    steps = np.r_[np.divide(built["phases_deg"], 45), oracle.db(np.array(built["amplitudes"])[alive]) / 2]
    assert steps == pytest.approx(steps.round(), abs=1e-6)
    assert built["amplitudes"][1] == 0
    assert np.abs((np.subtract(built["phases_deg"], ideal["phases_deg"]) + 180) % 360 - 180)[alive].max() <= 22.5
    assert built["metrics"]["sll_db"] == pytest.approx(oracle.figures(*oracle.arrays_of(built))["sll_db"], abs=0.01)


def test_the_error_band_in_a_null_follows_the_rice_distribution():
    band = view(array={"n": 64}, hardware={"phase_error_deg": 5, "amplitude_error_db": 8.686 * np.radians(5)})["band"]
    high = np.interp(30, band["angles"], band["high"])
    assert high == pytest.approx(oracle.db(rice.ppf(0.95, 0, scale=np.radians(5) / 8)), abs=1)


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"hardware": {"failed": [21]}}, "from 1 to 20"),
        ({"array": {"n": 2}, "hardware": {"failed": [1, 2]}}, "Every element"),
        ({"array": {"n": 2}, "taper": {"name": "hann"}}, "switches all"),
        ({"weights": {"positions": [[0, 0]], "amplitudes": [0], "phases_deg": [0]}}, "All the amplitudes"),
        ({"weights": {"positions": [[0, 0]], "amplitudes": [1, 1], "phases_deg": [0]}}, "one position, one amplitude"),
    ],
)
def test_bad_set_ups_are_refused(values, message):
    with pytest.raises(InputError, match=message):
        view(**values)


@pytest.mark.parametrize(
    "values",
    [
        {"taper": {"name": "bayliss"}, "beam": {"steer_deg": 12}},
        {"array": {"n": 4}, "beam": {"pattern": "difference"}},
        {"array": {"n": 6, "spacing": 1.5}, "taper": {"name": "binomial"}},
        {"array": {"n": 3, "spacing": 1.2}},
        {"array": {"kind": "circular", "n": 12, "spacing": np.pi / 6}, "beam": {"plane": "azimuth", "steer_deg": 0}},
        {"array": {"kind": "elliptical", "n": 20}, "beam": {"phi_deg": 60, "steer_deg": 25}},
    ],
    ids=str,
)
def test_analysis_finds_the_beam_from_the_weights_alone(values):
    shot = view(**values)["shot"]
    design = Design.at(*oracle.arrays_of(shot))
    metrics = Pattern(design, find_beam(design).beam).metrics()
    for name in ("sll_db", "hpbw_deg", "fnbw_deg", "directivity_dbi"):
        assert metrics[name] == pytest.approx(shot["metrics"][name], abs=0.02), name
