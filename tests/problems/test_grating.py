"""Grating lobes: named where they are, left out of the sidelobe region, and sought over the whole sky."""

import re

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import synth
from synth.arrays.design import Design
from synth.metrics.cuts import Beam
from synth.metrics.pattern import Pattern
from synth.solvers.lower_bound import find_lower_bound
from synth.spec import load_spec
from tests import oracle


def miss(result):
    (found,) = (miss.text for miss in result.misses if miss.code == "grating_lobe")
    return found


def repeats(spacing, steer):
    u = np.sin(np.radians(steer)) + np.array([order for order in range(-12, 13) if order]) / spacing
    return np.degrees(np.arcsin(u[np.abs(u) <= 1 + 1e-12].clip(-1, 1)))


@pytest.mark.parametrize("algorithm", ["de", "optimum"])
@pytest.mark.parametrize("control", ["amplitude", "complex"])
@pytest.mark.parametrize(("n", "spacing", "steer"), [(10, 0.7, 45), (10, 1, 0), (10, 0.5, 90), (15, 1.6, -20)])
def test_the_real_lobe_is_named_and_the_rest_fall_to_dolphs_level(n, spacing, steer, control, algorithm):
    spec = {"array": {"n": n, "spacing": spacing}, "control": {"kind": control}, "goal": {"steer_deg": steer}}
    result = synth.run(spec | {"algorithm": {"name": algorithm}})
    half = np.radians(result.spec.goal.mainlobe_deg / 2)
    edges = np.sin(np.clip(np.radians(steer) + np.array([-half, half]), -np.pi / 2, np.pi / 2))
    reach = min(each for each in np.abs(edges - np.sin(np.radians(steer))) if each > 1e-9)
    dolph = -oracle.db(np.cosh((n - 1) * np.arccosh(1 / np.cos(np.pi * spacing * reach))))
    # Complex weights can use the room on the region's wider side as well.
    slack = 0.05 if algorithm == "optimum" else 2.5
    assert dolph - (3 if control == "complex" else 0.02) <= result.metrics.other_sll_db <= dolph + slack
    assert result.metrics.sll_db == pytest.approx(0, abs=0.01)
    found, expected = (np.sin(np.radians(at)) for at in (result.metrics.grating_lobes_deg, repeats(spacing, steer)))
    assert found == pytest.approx(expected, abs=2e-3 if control == "complex" else 1e-6)
    assert all(f"{angle:.1f}°" in miss(result) for angle in repeats(spacing, steer))
    assert result.summary.startswith("Grating lobes aside, sidelobes fell")


@given(
    st.integers(6, 24), st.floats(0.45, 2.5), st.floats(-90, 90), st.sampled_from(["amplitude", "phase", "thinning"])
)
def test_what_is_said_to_remove_a_grating_lobe_does(n, spacing, steer, control):
    assume(repeats(spacing, steer).size)
    spec = {"array": {"n": n, "spacing": spacing}, "control": {"kind": control}, "goal": {"steer_deg": steer}}
    advice = miss(synth.run(spec | {"evaluations": 1}))
    cures = [(float(re.search(r"spacing of ([\d.]+)", advice)[1]), steer)]
    cures += [(spacing, float(angle)) for angle in re.findall(r"within (\d+)°", advice)]
    for new_spacing, new_steer in cures:
        x = np.arange(n) * new_spacing
        theta = oracle.THETA[np.abs(np.sin(np.radians(oracle.THETA)) - np.sin(np.radians(new_steer))) > 1 / x[-1]]
        weights = np.exp(-2j * np.pi * x * np.sin(np.radians(new_steer)))
        assert oracle.db(oracle.field(np.c_[x, 0 * x], weights, theta).max(initial=0) / n) < -12


@given(st.integers(8, 24), st.floats(0.5, 2), st.floats(-80, 80))
def test_no_spacing_or_steering_makes_the_optimum_wreck_a_line(n, spacing, steer):
    spec = {"array": {"n": n, "spacing": spacing}, "goal": {"steer_deg": steer}, "algorithm": {"name": "optimum"}}
    result = synth.run(spec)
    assert -60 < result.cost < -10
    assert result.metrics.directivity_dbi > result.reference_metrics.directivity_dbi - 4
    assert result.cost < -20 or "grating lobe" in " ".join(result.notes)


@given(st.integers(5, 14), st.floats(0.5, 2), st.floats(-80, 80), st.sampled_from(["sum", "difference"]))
def test_the_copies_always_leave_a_sidelobe_region_and_a_wider_one_is_never_worse(n, spacing, steer, pattern):
    assume(repeats(spacing, steer).size)
    spec = {"array": {"n": n, "spacing": spacing}, "goal": {"steer_deg": steer, "pattern": pattern}}
    assert synth.run(spec | {"goal": spec["goal"] | {"cost": "power"}, "evaluations": 50}).cost > -100
    reaches = [
        load_spec(spec | {"goal": spec["goal"] | {"mainlobe_deg": width}}).problem().context.region.grating.reach
        for width in (10, 30, 60, 90, 150)
    ]
    assert (np.diff(reaches, axis=0) >= 0).all()
    assert sum(reaches[-1]) < 1 / spacing


@pytest.mark.parametrize(
    ("array", "goal"),
    [
        ({"n": 10, "spacing": 1, "element": {"kind": "cosine"}}, {}),
        ({"n": 12, "spacing": 1}, {"pattern": "difference"}),
        ({"n": 7, "spacing": 0.8, "element": {"kind": "dipole"}}, {"steer_deg": -35}),
    ],
)
def test_a_lobe_is_named_where_the_pattern_has_it(array, goal):
    result = synth.run({"array": array, "goal": goal, "algorithm": {"name": "optimum"}})
    angles, field = oracle.own_cut(result)
    other_side = angles > 0 if goal.get("steer_deg") else angles < -45
    assert f"at {angles[(field * other_side).argmax()]:.1f}°" in miss(result)


def test_a_null_on_a_grating_lobe_is_blamed_on_it():
    null = {"angle_deg": -29, "width_deg": 20, "depth_db": -120}
    spec = {"array": {"n": 10, "spacing": 0.7}, "goal": {"steer_deg": 45, "nulls": [null]}}
    assert "it lies on a grating lobe" in synth.run(spec | {"evaluations": 200}).summary
    with pytest.raises(synth.InputError, match="a null lies on a grating lobe"):
        synth.run(spec | {"algorithm": {"name": "optimum"}})


def test_a_region_that_forces_the_sidelobes_up_is_named_as_the_cause():
    result = synth.run({"array": {"n": 12}, "goal": {"mainlobe_deg": 6}, "algorithm": {"name": "optimum"}})
    assert result.cost == pytest.approx(oracle.chebyshev_level(12, 6), abs=0.01)
    assert [each.code for each in result.misses] == ["narrow_region"]


def test_ripples_on_a_repeat_are_one_grating_lobe():
    x = np.arange(-7, 8) * 0.9
    design = Design.at(np.c_[x, 0 * x], np.sinc(0.5 * x) * np.exp(-2j * np.pi * 0.3 * x))
    assert len(Pattern(design, Beam(angle_deg=17.5)).metrics().grating_lobes_deg) == 1


def test_moving_the_elements_removes_the_lobe_so_it_stays_in_the_region():
    result = synth.run({"array": {"n": 16, "spacing": 1}, "control": {"kind": "position"}, "evaluations": 4000})
    assert (result.reference_metrics.sll_db, result.metrics.other_sll_db) == (pytest.approx(0, abs=1e-6), None)
    assert oracle.figures(*oracle.arrays_of(result))["sll_db"] < -7


def test_there_is_no_gap_to_an_optimum_that_has_a_second_beam():
    spec = {"array": {"kind": "circular", "n": 5, "spacing": 3}, "goal": {"coverage": "hemisphere"}}
    lower_bound = find_lower_bound(load_spec(spec).problem())
    assert (lower_bound.cost, lower_bound.reason.code) == (None, "hopeless")
    assert {entry["gap_db"] for entry in synth.compare(spec | {"evaluations": 50}, runs=1).entries} == {None}


@pytest.mark.parametrize(("dx", "dy", "steer"), [(0.5, 1.25, 0), (0.5, 1, 0), (0.8, 1.2, 30), (0.6, 0.6, 10)])
def test_a_grids_grating_lobes_are_found_in_every_plane(dx, dy, steer):
    x, y = (axis.ravel() for axis in np.meshgrid(np.arange(5) * dx, np.arange(4) * dy))
    aim = np.sin(np.radians(steer))
    metrics = Pattern(Design.at(np.c_[x, y], np.exp(-2j * np.pi * x * aim)), Beam(angle_deg=steer)).metrics()
    theta = np.radians(metrics.grating_lobes_deg)
    phi = np.radians([plane or 0 for plane in metrics.grating_lobes_phi_deg])
    found = np.c_[np.sin(theta) * np.cos(phi), np.sin(theta) * np.sin(phi)]
    lattice = [(aim + i / dx, j / dy) for i in range(-2, 3) for j in range(-2, 3) if i or j]
    expected = [point for point in lattice if np.hypot(*point) <= 1]
    assert len(found) == len(expected)
    assert all(np.linalg.norm(found - point, axis=1).min() < 2e-3 for point in expected)


@pytest.mark.parametrize("taps", [15, 21, 40])
def test_ripples_on_one_broad_beam_are_no_lobes(taps):
    x = (np.arange(taps) - (taps - 1) / 2) / 2
    positions, weights = np.c_[x, 0 * x], np.sinc(0.8 * x) + 0j
    metrics = Pattern(Design.at(positions, weights), Beam()).metrics()
    level = oracle.field(positions, weights)
    beam = np.flatnonzero(level > level.max() / np.sqrt(2))
    left, right = oracle.first_minima(level, beam[0], beam[-1])
    highest = oracle.db(max(level[:left].max(), level[right:].max()) / level.max())
    assert (metrics.sll_db, metrics.fnbw_deg) == pytest.approx((highest, (right - left) * 0.005), abs=0.011)
    assert metrics.grating_lobes_deg == []
