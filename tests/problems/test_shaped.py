"""Flat-top and cosecant-squared beams, against published optima and brute force."""

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import synth
from synth.solvers.lower_bound import find_lower_bound
from synth.solvers.shaped import spectral
from synth.spec import load_spec
from tests import oracle
from tests.strategies import ALGORITHMS

approx = pytest.approx
FLAT, COSECANT = {"kind": "flat"}, {"kind": "cosecant"}


def shaped(n, shape, control="complex", algorithm="optimum", array=None, **goal):
    return {
        "array": {"n": n} | (array or {}),
        "control": control if isinstance(control, dict) else {"kind": control},
        "goal": {"pattern": "shaped", "shape": shape, **goal},
        "algorithm": {"name": algorithm},
    }


def by_brute_force(result):
    """The ripple and the sidelobe level."""
    shape = result.spec.goal.shape
    low, high = shape.from_deg - shape.transition_deg, shape.to_deg + shape.transition_deg
    theta = np.union1d(oracle.THETA, np.clip([low, shape.from_deg, shape.to_deg, high], -90, 90))
    field = oracle.sky_field(result, oracle.towards(theta, 0))
    on_top = (theta >= shape.from_deg) & (theta <= shape.to_deg)
    top = field[on_top] * (np.abs(np.sin(np.radians(theta[on_top]))) if shape.kind == "cosecant" else 1)
    beyond = ((theta <= low) & (low > -90)) | ((theta >= high) & (high < 90))
    return oracle.db(top.max() / top.min()), oracle.db(field[beyond].max() / field[~beyond].max())


@pytest.mark.parametrize(
    ("n", "shape", "control", "level"),
    [
        (20, FLAT, "complex", -38.68),
        (32, FLAT | {"from_deg": 12.5, "to_deg": 37.5, "ripple_db": 1.2, "transition_deg": 6}, "complex", -41.32),
        (16, COSECANT, "complex", -27.79),
        (16, COSECANT | {"from_deg": -50, "to_deg": -10}, "complex", -27.79),
        (20, FLAT, "amplitude", -30.07),
    ],
)
def test_the_optimum_has_its_reference_level(n, shape, control, level):
    result = synth.run(shaped(n, shape, control))
    ripple, sidelobes = by_brute_force(result)
    assert (result.optimal, result.missed) == (True, [])
    assert (sidelobes, result.cost) == (approx(level, abs=0.04), approx(sidelobes, abs=0.005))
    assert ripple <= result.spec.goal.shape.ripple_db + 0.001


@given(st.integers(2, 24), st.integers(0, 999))
def test_factorising_a_power_pattern_gives_it_back(n, seed):
    rng, psi = np.random.default_rng(seed), np.linspace(0, 2 * np.pi, 200)
    weights = rng.standard_normal(n) + 1j * rng.standard_normal(n)
    lags = np.correlate(weights, weights, "full")[n - 1 :]
    lags = np.concatenate([lags.real, lags.imag[1:]])
    waves = np.exp(1j * np.outer(psi, np.arange(n)))
    power = np.abs(waves @ weights) ** 2
    assert spectral.power_rows(n, psi) @ lags == approx(power)
    assert np.abs(waves @ spectral.weights_with_power(lags)) ** 2 == approx(power, abs=1e-4 * power.max())


@st.composite
def masks(draw):
    start, kind = draw(st.sampled_from([8, -25, 20, -60])), draw(st.sampled_from(["flat", "cosecant"]))
    shape = {"kind": kind, "from_deg": start, "to_deg": start + draw(st.sampled_from([18, 30, 45]))}
    assume(kind == "flat" or start * shape["to_deg"] > 0)
    return shape | {"ripple_db": draw(st.sampled_from([1, 0.5, 2])), "transition_deg": draw(st.sampled_from([12, 7]))}


ARRAYS = st.sampled_from([{}, {"spacing": 0.4}, {"element": {"kind": "cosine"}}])


@settings(max_examples=20)
@given(
    st.integers(6, 20), masks(), st.sampled_from(["complex", "phase", "amplitude"]), st.sampled_from(ALGORITHMS), ARRAYS
)
def test_every_search_reports_its_true_ripple_and_sidelobes(n, shape, control, algorithm, array):
    result = synth.run(shaped(n, shape, control, algorithm, array) | {"evaluations": 1500})
    ripple, sidelobes = by_brute_force(result)
    assert result.metrics.sll_db == approx(sidelobes, abs=0.01)
    assert result.metrics.ripple_db == approx(ripple, abs=0.01) or min(result.metrics.ripple_db, ripple) > 25
    assert ripple <= shape["ripple_db"] + 0.002 or "ripple" in [miss.code for miss in result.misses]


@pytest.mark.slow
@settings(max_examples=8)
@given(st.integers(10, 16), masks(), ARRAYS)
def test_the_optimum_is_the_lower_bound_under_every_control(n, shape, array):
    lower_bound = find_lower_bound(load_spec(shaped(n, shape, array=array)).problem())
    assume(lower_bound.cost is not None)
    for control, algorithm in (("complex", "cmaes"), ("phase", "de"), ("amplitude", "de")):
        result = synth.run(shaped(n, shape, control, algorithm, array) | {"evaluations": 5000})
        assert result.cost >= lower_bound.cost - 0.08


def test_nulls_hold_beside_a_shaped_beam():
    nulls = [{"angle_deg": 50, "depth_db": -100}, {"angle_deg": -40, "width_deg": 8, "depth_db": -55}]
    result = synth.run(shaped(20, FLAT, nulls=nulls))
    assert result.missed == []
    assert oracle.null_depth(*oracle.arrays_of(result), 50) <= -99.99
    assert oracle.null_depth(*oracle.arrays_of(result), -40, 8) <= -54.99
    assert -38.68 < result.cost < -33


@pytest.mark.parametrize("angle", [40, 46, 66, 81])
def test_one_null_leaves_the_optimum_within_its_ripple(angle):
    result = synth.run(shaped(20, FLAT, nulls=[{"angle_deg": angle}]))
    assert (result.optimal, result.missed) == (True, [])
    assert by_brute_force(result)[0] <= 1.0005


@pytest.mark.parametrize(("start", "end", "spacing"), [(20, 90, 0.5), (-85, 20, 0.5), (50, 80, 0.5), (-38, 38, 0.68)])
def test_a_tops_own_repeat_is_left_out_whatever_its_width(start, end, spacing):
    result = synth.run(shaped(24, FLAT | {"from_deg": start, "to_deg": end}, array={"spacing": spacing}))
    assert result.cost < -12
    assert by_brute_force(result)[0] <= 1.001


def test_what_is_only_a_local_optimum_is_not_called_optimal():
    result = synth.run(shaped(12, FLAT, {"kind": "complex", "symmetric": True}))
    assert (result.optimal, result.missed) == (False, [])
    assert "not proved" in " ".join(result.notes)


def test_best_is_not_refused_because_less_freedom_would_be(monkeypatch):
    monkeypatch.setattr("synth.solvers.shaped.optimum.PROVED_DB", 0)
    monkeypatch.setattr("synth.solvers.shaped.optimum._MOST_BRANCHES", 1)
    monkeypatch.setattr("synth.solvers.best._MOST_EVALUATIONS", 1000)
    result = synth.run(shaped(12, COSECANT, algorithm="best"))
    assert (result.optimal, result.missed) == (False, [])


def test_amplitudes_flip_only_where_they_may():
    plain = {"kind": "amplitude", "signed": False}
    result = synth.run(shaped(12, FLAT | {"transition_deg": 25}, plain))
    assert set(result.phases_deg) == {0}
    assert result.cost > synth.run(shaped(12, FLAT | {"transition_deg": 25}, "amplitude")).cost + 10


@pytest.mark.parametrize(
    ("spec", "words"),
    [
        (shaped(16, COSECANT, "amplitude"), "impossible.*use complex control"),
        (shaped(4, FLAT | {"ripple_db": 0.1, "transition_deg": 1}, algorithm="best"), "impossible.*ripple_db"),
        (shaped(16, FLAT | {"from_deg": 20}), "must be below"),
        (shaped(16, COSECANT | {"from_deg": -10}), "infinite at broadside"),
        (shaped(16, FLAT | {"transition_deg": 80}), "no sidelobe region"),
        (shaped(16, FLAT, nulls=[{"angle_deg": 20}]), "inside the main lobe"),
        (shaped(16, FLAT, steer_deg=10), "leave goal.steer_deg at 0"),
        (shaped(16, FLAT, "thinning", "de"), "needs control.kind"),
        (shaped(16, FLAT, array={"kind": "circular"}), "needs a linear array"),
        (shaped(16, FLAT | {"to_deg": 90}, array={"element": {"kind": "cosine"}}), "does not radiate towards 90°"),
        (shaped(16, FLAT | {"from_deg": -45, "to_deg": 45}, array={"spacing": 0.7}), "Reduce array.spacing"),
        (shaped(16, FLAT, array={"spacing": 1}, nulls=[{"angle_deg": 85}]), "null lies on a grating lobe"),
        (shaped(201, FLAT), "up to 200 elements"),
        ({"goal": {"shape": COSECANT}}, "needs goal.pattern 'shaped'"),
        ({"control": {"signed": True}}, "control.signed is for"),
    ],
)
def test_a_mask_that_cannot_be_met_is_refused_with_what_to_change(spec, words):
    with pytest.raises(synth.InputError, match=words):
        synth.run(spec)
