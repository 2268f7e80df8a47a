import itertools

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from scipy.optimize import linprog

import synth
from synth.solvers import descent
from synth.solvers.lower_bound import find_lower_bound
from synth.solvers.thinning import tabu
from synth.spec import load_spec
from tests import oracle
from tests.strategies import arrays

NULLS = [{"angle_deg": 70}, {"angle_deg": -80, "depth_db": -40, "width_deg": 6}, {"angle_deg": 50, "width_deg": 12}]
OPTIMUM, BEST = {"algorithm": {"name": "optimum"}}, {"algorithm": {"name": "best"}}


@pytest.mark.parametrize(("n", "width"), [(20, 17), (40, 9), (100, 4), (7, 50), (33, 25), (3, 100)])
@pytest.mark.parametrize("control", ["amplitude", "complex"])
def test_the_optimum_of_a_half_wave_line_is_dolph_chebyshev(n, width, control):
    result = synth.run({"array": {"n": n}, "control": {"kind": control}, "goal": {"mainlobe_deg": width}, **OPTIMUM})
    assert result.optimal
    assert (result.cost, result.metrics.sll_db) == pytest.approx([oracle.chebyshev_level(n, width)] * 2, abs=0.01)


@pytest.mark.parametrize(("n", "width"), [(40, 13.8), (50, 11)])
def test_the_optimum_difference_pattern_has_the_reference_level(n, width):
    result = synth.run({"array": {"n": n}, "goal": {"pattern": "difference", "mainlobe_deg": width}, **OPTIMUM})
    assert result.optimal
    assert result.metrics.sll_db == pytest.approx(-39.3, abs=0.1)


def test_the_optimum_with_nulls_matches_a_dense_linear_programme():
    nulls = [{"angle_deg": 45, "depth_db": -60, "width_deg": 10}, {"angle_deg": -30, "depth_db": -90}]
    goal = {"steer_deg": 10, "mainlobe_deg": 20, "nulls": nulls}
    result = synth.run({"array": {"n": 18, "spacing": 0.55}, "goal": goal, **OPTIMUM})

    def rows(theta):
        return np.cos(
            2 * np.pi * np.outer(np.sin(np.radians(theta)) - np.sin(np.radians(10)), (np.arange(9) + 0.5) * 0.55)
        )

    parts = [
        (np.r_[np.linspace(-90, 0, 1500), np.linspace(20, 90, 1200)], -1, 0),
        (np.linspace(40, 50, 300), 0, 1e-3),
        ([-30], 0, 10**-4.5),
    ]
    matrix = np.vstack([np.c_[sign * rows(theta), np.full(len(theta), t)] for theta, t, _ in parts for sign in (1, -1)])
    limits = np.concatenate([np.full(2 * len(theta), limit) for theta, _, limit in parts])
    level = linprog(np.eye(10)[9], matrix, limits, [[1] * 9 + [0]], [1]).fun
    assert (result.cost, result.missed) == (pytest.approx(oracle.db(level), abs=0.02), [])


def test_an_infeasible_goal_is_reported_as_infeasible():
    spec = {
        "array": {"n": 6},
        "goal": {"mainlobe_deg": 20, "nulls": [{"angle_deg": 45, "depth_db": -100, "width_deg": 60}]},
    }
    with pytest.raises(synth.InputError, match="infeasible"):
        synth.run(spec | OPTIMUM)
    assert find_lower_bound(load_spec(spec).problem()).reason.code == "infeasible"


def test_free_weights_below_half_wave_spacing_are_bounded_and_say_so():
    result = synth.run(
        {"array": {"spacing": 0.2}, "control": {"kind": "complex"}, "goal": {"mainlobe_deg": 20}, **OPTIMUM}
    )
    _, weights = oracle.arrays_of(result)
    assert abs(weights.sum()) ** 2 / (20 * np.sum(np.abs(weights) ** 2)) == pytest.approx(0.1, abs=1e-3)
    assert "superdirective" in result.notes[0]


@pytest.mark.slow
@given(
    arrays,
    st.sampled_from(["amplitude", "complex"]),
    st.sampled_from(["sum", "sum", "difference"]),
    st.sampled_from([0, 0, 12, -35]),
    st.lists(st.sampled_from(NULLS), max_size=1),
    st.sampled_from(["de", "pso", "apso"]),
)
def test_no_run_ends_below_the_optimum(array, control, pattern, steer, nulls, name):
    goal = {"pattern": pattern, "steer_deg": steer, "nulls": nulls}
    spec = {
        "array": array,
        "control": {"kind": control},
        "goal": goal,
        "algorithm": {"name": name},
        "evaluations": 8000,
    }
    try:
        lower_bound = find_lower_bound(load_spec(spec).problem()).cost
    except synth.InputError:
        lower_bound = None
    assume(lower_bound is not None)
    assert synth.run(spec).cost >= lower_bound - 0.02


def test_best_is_the_optimum_where_there_is_one():
    result = synth.run({"goal": {"mainlobe_deg": 17}, **BEST})
    assert result.optimal
    assert result.cost == pytest.approx(-32.65, abs=0.01)


@pytest.mark.parametrize("spacing", [0.5, 0.6])
def test_best_on_a_line_too_long_for_the_solver_is_chebyshev_and_optimal_only_where_that_is_proved(spacing):
    width = 2 * np.degrees(np.arcsin(np.sin(np.radians(0.125)) * 0.5 / spacing))
    spec = {"array": {"n": 1500, "spacing": spacing}, "goal": {"mainlobe_deg": width}, **BEST}
    result = synth.run(spec | {"target_cost": None if spacing == 0.5 else 0})
    assert result.optimal == (spacing == 0.5)
    assert result.cost == pytest.approx(oracle.chebyshev_level(1500, 0.25), abs=0.02)


def test_tabu_search_finds_what_enumeration_finds():
    spec = {"array": {"n": 24}, "control": {"kind": "thinning", "fill": [0.5, 0.75]}, "goal": {"mainlobe_deg": 14}}
    problem = load_spec(spec).problem()
    every = np.array([bits for bits in itertools.product([0.0, 1.0], repeat=12) if 6 <= sum(bits) <= 9])
    *_, found = tabu.search(problem, np.random.default_rng(0))
    assert found.cost == pytest.approx(problem.costs(every).min(), abs=0.05)


def test_best_puts_deep_phase_only_nulls_with_the_beam_on_boresight():
    nulls = [{"angle_deg": angle, "depth_db": -100} for angle in (20, 22.5, 32)]
    result = synth.run(
        {"array": {"n": 28}, "control": {"kind": "phase"}, "goal": {"mainlobe_deg": 13, "nulls": nulls}, **BEST}
    )
    design = oracle.arrays_of(result)
    assert max(oracle.null_depth(*design, null["angle_deg"]) for null in nulls) <= -100
    assert abs(oracle.figures(*design)["peak_deg"]) <= 0.2
    assert oracle.region_level(*design, 13) <= -29.51 + 0.3


def test_best_places_seventeen_elements():
    control = {"kind": "position", "aperture": 9.744, "min_spacing": 0.5}
    result = synth.run({"array": {"n": 17}, "control": control, "goal": {"mainlobe_deg": 13}, **BEST})
    assert oracle.region_level(*oracle.arrays_of(result), 13) <= -19.85


@pytest.mark.slow
def test_best_thins_the_long_line_below_haupt():
    result = synth.run({"array": {"n": 200}, "control": {"kind": "thinning"}, "goal": {"mainlobe_deg": 1.6}, **BEST})
    assert oracle.region_level(*oracle.arrays_of(result), 1.6) <= -23.2


@pytest.mark.slow
@pytest.mark.parametrize("control", ["phase", "position", "thinning", "mom"])
def test_best_repeats_from_its_seed(control, monkeypatch):
    monkeypatch.setattr(descent, "_USUAL_WORK", 3e7)
    monkeypatch.setattr(tabu, "_WORK", 3e7)
    spec = {
        "array": {"n": 50 if control == "thinning" else 12},
        "control": {"kind": control},
        "goal": {"nulls": [{"angle_deg": 50, "depth_db": -40}]},
        **BEST,
    }
    first, second = (synth.run(spec).model_dump(exclude={"seconds"}) for _ in range(2))
    assert first == second
    assert not first["optimal"]


def test_missing_a_hard_null_is_no_way_below_the_optimum():
    goal = {"pattern": "difference", "mainlobe_deg": 50, "nulls": [{"angle_deg": 30, "width_deg": 8}]}
    spec = {"array": {"n": 12}, "goal": goal}
    assert synth.run(spec).cost >= synth.run(spec | OPTIMUM).cost - 0.02


@pytest.mark.parametrize("steer", [30, 45])
def test_a_steered_complex_difference_optimum_has_twin_lobes(steer):
    goal = {"pattern": "difference", "steer_deg": steer}
    level = oracle.field(*oracle.arrays_of(synth.run({"control": {"kind": "complex"}, "goal": goal, **OPTIMUM})))
    assert oracle.db(level[steer > oracle.THETA].max() / level[steer < oracle.THETA].max()) == pytest.approx(0, abs=1)


@pytest.mark.parametrize("steer", [60, -57.77, 71.3])
def test_a_beam_near_the_horizon_is_not_its_own_sidelobe(steer):
    result = synth.run({"array": {"spacing": 0.25}, "goal": {"steer_deg": steer}, **OPTIMUM})
    assert result.cost < result.reference_metrics.sll_db - 10


def test_where_only_a_bound_is_proved_it_says_so_and_best_searches_on():
    spec = {"array": {"kind": "elliptical", "eccentricity": 0.8}, "goal": {"cuts_deg": [0, 90]}}
    solved = synth.run(spec | OPTIMUM)
    assert not solved.optimal
    assert "not proved optimal" in solved.notes[-1]
    assert synth.run(spec | BEST).cost <= synth.run(spec).cost + 0.2
    assert synth.compare(spec | {"evaluations": 100}, runs=1).optimum_db is None


def test_directivity_is_the_beams_even_when_another_plane_has_a_higher_lobe():
    result = synth.run({"array": {"kind": "circular"}, "control": {"kind": "complex"}, **OPTIMUM})
    peak = oracle.directivity(*oracle.arrays_of(result))
    assert result.metrics.directivity_dbi == pytest.approx(peak - max(result.metrics.sll_all_planes_db, 0), abs=0.02)
