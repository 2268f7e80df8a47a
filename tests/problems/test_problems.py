import json
from importlib.resources import files

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.signal import windows

import synth
from synth.arrays.design import Design
from synth.problems.controls.mom import impedance, voltages
from synth.spec import load_spec
from tests import oracle

ELLIPSE = {"kind": "elliptical", "n": 24}


def random_designs(spec, count=5):
    problem = load_spec(spec).problem()
    population = problem.encoding.space.first_population(count, np.random.default_rng(0))
    return problem, population, [problem.encoding.design(x) for x in population]


@pytest.mark.parametrize(
    "spec",
    [
        {"array": {"n": 15}},
        {"array": {"n": 500}},
        {"array": {"n": 401, "spacing": 0.7}, "control": {"kind": "complex"}, "goal": {"steer_deg": 10}},
        {"array": {"n": 450}, "goal": {"pattern": "difference"}},
        {"array": {"n": 21, "element": {"kind": "cosine"}}, "goal": {"steer_deg": 30}},
        {"array": {"n": 21}, "goal": {"pattern": "difference", "steer_deg": -20}},
        {"control": {"symmetric": False}, "goal": {"pattern": "difference"}},
        {"control": {"kind": "phase"}, "goal": {"nulls": [{"angle_deg": 40, "width_deg": 8}]}},
        {"control": {"kind": "position"}, "goal": {"steer_deg": 15}},
        {"control": {"kind": "position", "symmetric": False}, "goal": {"pattern": "difference"}},
        {"array": {"n": 15}, "control": {"kind": "mom", "search_spacing": True}},
        {"goal": {"cost": "power", "nulls": [{"angle_deg": 30}]}},
        {"goal": {"cost": "chebyshev"}},
        {"goal": {"cost": "gain", "hold_deg": 5.2, "tolerance": 0.3}},
        {"array": ELLIPSE, "goal": {"cuts_deg": [20, 90]}},
        {"array": ELLIPSE, "goal": {"cuts_deg": [0, 70], "steer_deg": 25}},
        {"array": ELLIPSE, "goal": {"coverage": "hemisphere", "steer_deg": -20}},
        {"array": ELLIPSE, "control": {"kind": "complex"}, "goal": {"coverage": "azimuth", "steer_deg": 350}},
    ],
    ids=str,
)
def test_the_batched_cost_agrees_with_the_exact_one(spec):
    problem, population, designs = random_designs(spec)
    exact = [problem.cost.exact(problem.measure(design)) for design in designs]
    assert problem.costs(population) == pytest.approx(exact, abs=0.2)


@given(st.integers(4, 30), st.floats(-40, 40), st.floats(0.3, 0.55))
def test_the_cost_is_the_peak_outside_the_region_or_a_sidelobe_inside(n, steer, spacing):
    problem, _, (design,) = random_designs({"array": {"n": n, "spacing": spacing}, "goal": {"steer_deg": steer}}, 1)
    outside = oracle.region_level(design.array.positions, design.weights, problem.goal.mainlobe_deg, steer)
    sidelobe = oracle.figures(design.array.positions, design.weights)["sll_db"]
    assert problem.cost.exact(problem.measure(design)) == pytest.approx(max(outside, sidelobe or -999), abs=0.01)


def test_a_sidelobe_hiding_in_a_wide_region_is_charged_for():
    problem = load_spec({"goal": {"mainlobe_deg": 80}}).problem()
    assert problem.costs(np.ones((1, 10)))[0] == pytest.approx(-13.19, abs=0.05)


def test_a_beam_that_points_elsewhere_is_charged_for():
    problem = load_spec({"control": {"kind": "phase"}, "goal": {"mainlobe_deg": 30}}).problem()
    design = problem.encoding.reference()
    tilted = Design(design.array, design.weights * np.exp(-2j * np.pi * design.array.positions[:, 0] * 0.02))
    assert problem.cost.exact(problem.measure(tilted)) > problem.cost.exact(problem.reference) + 5


def test_the_hemisphere_level_matches_a_dense_grid():
    result = synth.run(
        {"array": {**ELLIPSE, "n": 16}, "goal": {"coverage": "hemisphere", "steer_deg": 20}, "evaluations": 500}
    )
    positions, weights = oracle.arrays_of(result)
    theta, phi = np.meshgrid(np.radians(np.arange(0, 90.1, 0.2)), np.radians(np.arange(0, 360, 0.4)))
    u, v = np.sin(theta) * np.cos(phi), np.sin(theta) * np.sin(phi)
    level = np.abs(np.exp(2j * np.pi * np.stack([u, v], -1) @ positions.T) @ weights)
    cosine = u * np.sin(np.radians(20)) + np.cos(theta) * np.cos(np.radians(20))
    outside = cosine <= np.cos(np.radians(result.spec.goal.mainlobe_deg / 2))
    assert result.metrics.region_level_db == pytest.approx(oracle.db(level[outside].max() / level.max()), abs=0.03)


def test_several_cuts_report_each_and_the_worst():
    result = synth.run({"array": ELLIPSE, "goal": {"cuts_deg": [0, 90]}, "evaluations": 2000})
    levels = [oracle.figures(*oracle.arrays_of(result), phi)["sll_db"] for phi in (0, 90)]
    assert result.metrics.cut_sll_db == pytest.approx(levels, abs=0.01)
    assert result.metrics.sll_all_planes_db >= result.metrics.sll_db == pytest.approx(max(levels), abs=0.01)


@pytest.mark.parametrize("name", ["de", "ga", "pso"])
def test_point_and_wide_nulls_are_met_on_a_steered_odd_line(name):
    nulls = [{"angle_deg": -20, "depth_db": -90}, {"angle_deg": 50, "depth_db": -55, "width_deg": 8}]
    result = synth.run({"array": {"n": 25}, "goal": {"steer_deg": 10, "nulls": nulls}, "algorithm": {"name": name}})
    depths = [oracle.null_depth(*oracle.arrays_of(result), n["angle_deg"], n.get("width_deg", 0)) for n in nulls]
    assert result.metrics.null_depths_db == pytest.approx(depths, abs=0.01)
    assert (result.missed, result.metrics.peak_deg) == ([], pytest.approx(10))
    assert depths[0] <= -90
    assert depths[1] <= -55
    assert result.metrics.sll_db < -25


def test_a_missed_null_is_reported_as_missed():
    goal = {"nulls": [{"angle_deg": 40, "depth_db": -100, "width_deg": 20}]}
    result = synth.run({"control": {"kind": "thinning"}, "goal": goal, "evaluations": 500})
    assert "Missed: the null at 40°" in result.summary
    assert result.cost > result.metrics.sll_db + 50


@given(st.integers(3, 30), st.floats(0.1, 1), st.booleans())
def test_positions_keep_the_aperture_and_the_minimum_spacing(n, closest, symmetric):
    control = {"kind": "position", "aperture": n - 1, "min_spacing": closest, "symmetric": symmetric}
    encoding = load_spec({"array": {"n": n}, "control": control}).problem().encoding
    genes = np.random.default_rng(n).random((3, encoding.space.size))
    for x in encoding.places(np.vstack([genes, genes.round(), 0 * genes])):
        assert (x[0], x[-1]) == pytest.approx((-(n - 1) / 2, (n - 1) / 2))
        assert np.diff(x).min() >= closest - 1e-9
        assert not symmetric or x == pytest.approx(-x[::-1])


@given(st.integers(4, 41), st.data(), st.booleans())
def test_thinning_keeps_the_fill(n, data, symmetric):
    fewest = data.draw(st.integers(2, n - 1))
    most = data.draw(st.integers(fewest + (symmetric and n % 2 == 0), n))
    control = {"kind": "thinning", "fill": [fewest / n, most / n], "symmetric": symmetric}
    encoding = load_spec({"array": {"n": n}, "control": control}).problem().encoding
    genes = np.random.default_rng(n).random((4, encoding.space.size))
    for x in np.vstack([genes, genes.round(), 0 * genes, 0 * genes + 1]):
        on = np.abs(encoding.design(x).weights)
        assert fewest <= on.sum() <= most
        assert set(on) <= {0, 1}
        assert not symmetric or (on == on[::-1]).all()


def test_phase_control_leaves_the_taper_alone():
    result = synth.run({"control": {"kind": "phase", "taper": {"sll_db": -35, "nbar": 5}}, "evaluations": 200})
    taper = windows.taylor(20, 5, 35)
    assert result.amplitudes == pytest.approx(taper / taper.max())


def test_a_difference_pattern_has_its_half_turn_in_the_phases():
    result = synth.run({"array": {"n": 21}, "goal": {"pattern": "difference"}, "evaluations": 3000})
    figures = oracle.figures(*oracle.arrays_of(result), difference=True)
    assert np.abs(result.phases_deg[:10]) == pytest.approx(180)
    assert result.amplitudes[10] == 0
    assert (result.metrics.sll_db, result.metrics.fnbw_deg) == pytest.approx(
        (figures["sll_db"], figures["fnbw_deg"]), abs=0.01
    )


@pytest.mark.parametrize(("hold", "width"), [("hpbw", 6.0), ("fnbw", 14.0)])
def test_a_held_beamwidth_stays_within_its_tolerance(hold, width):
    result = synth.run({"goal": {"mainlobe_deg": 30, "hold": hold, "hold_deg": width, "tolerance": 0.02}})
    assert oracle.figures(*oracle.arrays_of(result))[f"{hold}_deg"] == pytest.approx(width, rel=0.021)
    assert not any(hold.upper() in missed for missed in result.missed)


@pytest.mark.filterwarnings("ignore:This window is not suitable")
def test_the_chebyshev_cost_finds_the_chebyshev_taper():
    result = synth.run({"array": {"n": 12}, "goal": {"cost": "chebyshev", "chebyshev_db": -28}})
    assert result.amplitudes == pytest.approx(windows.chebwin(12, 28), abs=1e-3)


def test_the_power_cost_is_mean_sidelobe_power_plus_the_nulls():
    goal = {"cost": "power", "mainlobe_deg": 20, "nulls": [{"angle_deg": 33}]}
    result = synth.run({"goal": goal, "evaluations": 50})
    level = oracle.field(*oracle.arrays_of(result))
    power = (level / level.max()) ** 2
    expected = power[np.abs(oracle.THETA) > 10].mean() + power[np.abs(oracle.THETA - 33).argmin()]
    assert result.cost == pytest.approx(10 * np.log10(expected), abs=0.01)


def test_the_method_of_moments_gives_the_printed_weights_scale_included():
    claims = json.loads((files("synth.studies.papers") / "claims.json").read_text(encoding="utf-8"))
    printed = next(case["amplitudes"] for case in claims if case["case"] == "N = 24, d = 0.56")
    spacing, h, exponent, window = np.array([[0.56], [12], [1.1], [12.25]])
    weights = np.linalg.solve(impedance(24, spacing)[0], voltages(24, spacing, h, exponent, window)[0])
    assert weights == pytest.approx(printed, abs=0.01 * max(printed))
