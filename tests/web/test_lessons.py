"""Every figure that a lesson quotes, and the numbers behind its picture."""

import math

import numpy as np
import pytest

import synth
from synth.schema.validation import parse
from synth.studies.explore.exploration import Exploration
from synth.web.lessons import LESSONS, picture_named
from synth.web.messages.explore import exploration_view
from tests import oracle

FACTOR, GRATING, TRADE, NULLS, THINNING, MONOPULSE, PLANAR, SHAPED, COUPLING, MOVES, SEEDS = (
    lesson.setup for lesson in LESSONS
)


def figures(setup, **changes):
    return exploration_view(parse(Exploration, setup | changes), thorough=True)["shot"]["metrics"]


def test_more_elements_narrow_the_beam_and_leave_the_sidelobe():
    few, many = figures(FACTOR), figures(FACTOR, array={"n": 32})
    assert few["hpbw_deg"] / many["hpbw_deg"] == pytest.approx(4, abs=0.05)
    assert (few["sll_db"], many["sll_db"]) == pytest.approx((-13, -13), abs=0.3)


def test_the_grating_lobe_and_where_it_leaves():
    assert figures(GRATING)["grating_lobes_deg"] == pytest.approx([-46.2], abs=0.05)
    assert figures(GRATING, array={"n": 10, "spacing": 0.587})["sll_db"] == pytest.approx(0, abs=1e-6)
    assert figures(GRATING, array={"n": 10, "spacing": 0.585})["sll_db"] < -1e-4


def test_forty_decibels_cost_beamwidth():
    deep = figures(TRADE, taper={"name": "chebyshev", "sll_db": -60})
    assert deep["hpbw_deg"] / figures(TRADE)["hpbw_deg"] == pytest.approx(1.6, abs=0.03)


def test_five_bits_ruin_the_null():
    result = synth.run(NULLS).to_dict()
    weights = {name: result[name] for name in ("positions", "amplitudes", "phases_deg")}
    built = figures({"weights": weights, "nulls": NULLS["goal"]["nulls"], "hardware": {"phase_bits": 5}})
    assert result["metrics"]["null_depths_db"][0] <= -100
    assert built["null_depths_db"][0] > -50


def test_thinning_takes_its_gain_from_the_other_planes():
    result = synth.run(THINNING)
    assert result.metrics.sll_db < -17
    assert oracle.figures(*oracle.arrays_of(result), phi=90)["sll_db"] > result.reference_metrics.sll_db
    assert round(math.log10(math.comb(100, 50))) == 29


def test_bayliss_trades_slope_for_sidelobes():
    bayliss = figures(MONOPULSE, taper={"name": "bayliss"})
    assert bayliss["sll_db"] == pytest.approx(-30, abs=1)
    assert bayliss["slope_per_deg"] < figures(MONOPULSE)["slope_per_deg"]


def test_a_round_outline_is_a_taper():
    square, disc = figures(PLANAR), figures(PLANAR, array=PLANAR["array"] | {"outline": "circle"})
    assert square["sll_db"] == pytest.approx(figures({"array": {"n": 16}})["sll_db"], abs=0.005)
    assert (square["sll_db"], disc["sll_db"]) == pytest.approx((-13.1, -17.3), abs=0.05)
    assert square["directivity_dbi"] - disc["directivity_dbi"] == pytest.approx(0.9, abs=0.05)


def test_a_narrow_transition_costs_more_than_a_small_ripple():
    def best(**changes):
        result = synth.run(SHAPED | {"goal": SHAPED["goal"] | {"shape": SHAPED["goal"]["shape"] | changes}})
        assert result.optimal
        return result.metrics.sll_db

    level = best()
    assert (level, best(transition_deg=4)) == pytest.approx((-38.7, -17.2), abs=0.05)
    assert level < best(ripple_db=0.5) < level + 3


def test_coupling_spoils_a_taper_more_when_it_is_steered():
    array = COUPLING["array"] | {"element": COUPLING["array"]["element"] | {"coupled": True}}
    ideal, coupled = figures(COUPLING), figures(COUPLING, array=array)
    assert (ideal["sll_db"], ideal["peak_deg"]) == pytest.approx((-40, 30), abs=0.005)
    assert (coupled["sll_db"], coupled["peak_deg"]) == pytest.approx((-36.6, 29.3), abs=0.05)
    assert figures(COUPLING, array=array, beam={"steer_deg": 0})["sll_db"] == pytest.approx(-40 + 1.1, abs=0.05)


def test_a_small_scale_factor_collapses_early():
    assert synth.run(MOVES | {"algorithm": {"f": 0.2}}).cost > synth.run(MOVES).cost + 5


def test_an_algorithm_cannot_be_told_from_itself():
    (test,) = synth.compare(SEEDS["spec"], [entry["algorithm"] for entry in SEEDS["lineup"]["entries"]]).tests
    assert "cannot tell them apart" in test["sentence"]


def frames_of(name):
    (picture,) = (lesson.picture for lesson in LESSONS if lesson.picture.name == name)
    return dict(zip(picture.values, picture_named(name)["frames"], strict=True))


def sidelobes_of(shot, phi=0):
    weights = np.multiply(shot["amplitudes"], np.exp(1j * np.radians(shot["phases_deg"])))
    return oracle.figures(np.array(shot["positions"]), weights, phi=phi)["sll_db"]


def test_the_thinning_picture_follows_the_lessons_run_and_measures_both_planes():
    frames = frames_of("thinning")
    for frame in (frames[0], frames[100]):
        levels = [frame["shot"]["metrics"]["sll_db"], frame["across_sll_db"]]
        assert levels == pytest.approx([sidelobes_of(frame["shot"], phi) for phi in (0, 90)], abs=0.02)
    assert frames[100]["across_sll_db"] > frames[0]["across_sll_db"]
    result = synth.run(THINNING)
    assert min(abs(cost - frames[100]["shot"]["metrics"]["sll_db"]) for _, cost in result.history) < 0.1


def test_the_corners_are_cut_from_the_square_to_the_circle():
    square, *_, disc = (frame["shot"] for frame in frames_of("outline").values())
    assert all(square["amplitudes"])
    assert disc["amplitudes"] == [float(math.hypot(*place) <= 4) for place in disc["positions"]]


def test_the_population_closes_in_on_the_design_that_the_lessons_run_finds():
    first, *_, last = frames_of("population").values()
    assert last["step"] < first["step"] / 20
    end, centre = np.mean(last["members"], axis=0)
    amplitudes = synth.run(MOVES).amplitudes
    assert end / centre == pytest.approx(amplitudes[0] / amplitudes[14], abs=0.05)


def test_the_seeds_picture_has_the_runs_of_a_short_comparison():
    found = synth.compare(SEEDS["spec"] | {"evaluations": 1000}, ["ga", "ga"], runs=5)
    frame = frames_of("seeds")[5]
    assert np.allclose(frame["costs"], [entry["final_costs"] for entry in found.entries])
    assert (frame["p_value"], frame["differ"]) == (found.tests[0]["p_value"], False)


@pytest.mark.parametrize("name", ["phasors", "nonsense"])
def test_a_picture_that_the_server_does_not_compute_is_refused(name):
    with pytest.raises(synth.InputError, match=name):
        picture_named(name)
