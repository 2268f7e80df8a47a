"""What a watched run records for its playback."""

import numpy as np
import pytest

from synth.spec import load_spec
from synth.web.plans import watch
from tests import oracle
from tests.strategies import ALGORITHMS


def track_of(data, **options):
    spec = load_spec({"array": {"n": 12}, "evaluations": 1500} | data)
    playback = watch.watch([spec], spec.problem(), lambda _: None, lambda: False, **options)
    (track,) = playback["tracks"]
    return track, playback["scene"]["reference"]["positions"], spec.problem()


def field_of(drawn, positions):
    return oracle.field(*oracle.arrays_of({"positions": positions} | drawn), oracle.THETA[::10])


@pytest.mark.slow
@pytest.mark.parametrize("name", ALGORITHMS)
def test_recording_the_population_changes_no_run_and_shows_the_members_that_the_search_has(name):
    data = {"algorithm": {"name": name, "population": 15}}
    track, positions, problem = track_of(data, with_population=True)
    plain = track_of(data)[0]
    assert track["result"]["amplitudes"] == plain["result"]["amplitudes"]
    assert not any("population" in frame for frame in plain["frames"])
    # With every member in the sample, the middle one's sidelobes are the median that the search itself reports.
    frame, medians = track["frames"][4], dict(track["median"])
    members = frame["population"]["members"]
    width = problem.goal.mainlobe_deg
    levels = [oracle.region_level(*oracle.arrays_of({"positions": positions} | each), width) for each in members]
    assert len(members) == frame["population"]["size"]
    assert len(members) < 15 if name == "lshade" else len(members) == 15
    assert np.median(levels) == pytest.approx(medians[frame["evaluations"]], abs=0.2)


def test_members_of_a_thinning_are_counted_and_those_that_move_bring_their_places():
    data = {"control": {"kind": "thinning"}, "algorithm": {"name": "ga", "population": 16}}
    first = track_of(data, with_population=True)[0]["frames"][0]["population"]
    genes = np.array([member["genes"] for member in first["members"]])
    assert first["shares_on"] == pytest.approx((genes > 0.5).mean(axis=0), abs=1e-3)
    moving = track_of({"control": {"kind": "position"}}, with_population=True)[0]["frames"][0]["population"]
    assert len({str(member["positions"]) for member in moving["members"]}) == len(moving["members"]) > 1


def test_a_solver_has_no_population():
    track = track_of({"algorithm": {"name": "optimum"}}, with_population=True)[0]
    assert not any("population" in frame for frame in track["frames"])


def test_a_frame_whose_figures_are_not_its_own_says_so_and_still_peaks_at_0_db(monkeypatch):
    monkeypatch.setattr(watch, "_MEASURING_SECONDS", -1e3)
    track, positions, _ = track_of({})
    frames = track["frames"]
    assert sum("passing" in frame for frame in frames) > 10
    for frame in frames:
        shot = frame["shot"]
        assert oracle.db(field_of(shot, positions).max() / shot["peak"]) == pytest.approx(0, abs=0.01)
        if "passing" not in frame:
            true = oracle.figures(*oracle.arrays_of({"positions": positions} | shot))["sll_db"]
            assert shot["metrics"]["sll_db"] == pytest.approx(true, abs=0.01)
    assert "passing" not in frames[0] | frames[-1]
