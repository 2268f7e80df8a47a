"""A goal's beam is its aimed lobe, before synthesis and after, and the figures and the verdict agree on it."""

import json
import re

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import synth
from tests import oracle

OPTIMUM = {"algorithm": {"name": "optimum"}}
COMPLEX = {"control": {"kind": "complex"}, **OPTIMUM}


def codes(result):
    return [miss.code for miss in result.misses]


@st.composite
def ordinary_specs(draw):
    element = draw(st.sampled_from([{"kind": "isotropic"}, {"kind": "cosine"}, {"kind": "dipole", "axis": "y"}]))
    null = {"angle_deg": draw(st.integers(-85, 85)), "depth_db": draw(st.sampled_from([-35, -60]))}
    return {
        "array": {"n": draw(st.integers(8, 24)), "spacing": draw(st.integers(8, 17)) / 20, "element": element},
        "control": {"kind": draw(st.sampled_from(["amplitude", "complex", "phase"]))},
        "goal": {"steer_deg": draw(st.integers(-60, 60)), "nulls": [null] * draw(st.booleans())},
        "evaluations": 1500,
    }


def run_unless_the_null_is_on_a_beam(spec):
    try:
        return synth.run(spec)
    except synth.InputError as error:
        if error.code not in ("null_in_main_lobe", "null_on_grating_lobe"):
            raise
        return synth.run({**spec, "goal": {**spec["goal"], "nulls": []}})


def aimed_lobe(positions, weights, spec):
    """By brute force: the pattern over THETA relative to the lobe that is uphill from the aim, and its directivity."""
    element = spec.array.element.model_dump()
    level = oracle.field(positions, weights) * oracle.element_field(element, np.sin(np.radians(oracle.THETA)), 0)
    at = int(np.abs(oracle.THETA - spec.goal.steer_deg).argmin())
    while level[step := max(at - 1, min(at + 1, len(level) - 1), key=level.__getitem__)] > level[at]:
        at = step

    def gain(u, v, w):
        return oracle.element_field(element, u, v) * (w > 0 if element["kind"] == "cosine" else 1)

    return level / level[at], oracle.directivity(positions, weights, gain, level[at])


@pytest.mark.slow
@given(ordinary_specs())
def test_the_summary_and_the_nulls_verdict_are_those_of_brute_force(spec):
    result = run_unless_the_null_is_on_a_beam(spec)
    (positions, weights), filled = oracle.arrays_of(result), result.spec
    level, after = aimed_lobe(positions, weights, filled)
    amplitudes = np.abs(weights) if filled.control.kind == "phase" else 1
    steering = np.exp(-2j * np.pi * positions[:, 0] * np.sin(np.radians(filled.goal.steer_deg)))
    _, before = aimed_lobe(positions, amplitudes * steering, filled)
    claim = re.search(r"([\d.]+) dB (more|less) directivity", result.summary)
    claimed = float(claim[1]) * (1 if claim[2] == "more" else -1) if claim else 0
    assert claimed == pytest.approx(after - before, abs=0.08)
    for null, depth in zip(filled.goal.nulls, result.metrics.null_depths_db, strict=True):
        assert 10 ** (depth / 20) == pytest.approx(np.interp(null.angle_deg, oracle.THETA, level), abs=2e-4)
        assert ("null" in codes(result)) == (depth > null.depth_db + 0.01)
    if level.max() > 1.01:
        assert {"grating_lobe", "high_sidelobe", "narrow_region"} & set(codes(result))
    assert np.count_nonzero(np.abs(weights) > 1e-3) > 2
    assert result.metrics.directivity_dbi > 0


def test_a_grating_lobe_that_the_element_lifts_above_the_beam_is_not_the_beam():
    array = {"n": 8, "spacing": 0.7, "element": {"kind": "cosine"}}
    result = synth.run({"array": array, "control": {"kind": "phase"}, "goal": {"steer_deg": 60}})
    assert (result.metrics.peak_deg, result.metrics.sll_db) == pytest.approx((56.5, 4.1), abs=0.1)
    assert "0.2 dB less directivity" in result.summary


@pytest.mark.parametrize(("pattern", "angle"), [("difference", -50), ("difference", -46), ("sum", -47)])
def test_a_null_on_the_beams_repeat_is_refused(pattern, angle):
    goal = {"pattern": pattern, "steer_deg": 30, "nulls": [{"angle_deg": angle}]}
    with pytest.raises(synth.InputError, match="on a grating lobe"):
        synth.run({"array": {"n": 20, "spacing": 0.8}, "goal": goal, **COMPLEX})


def test_one_row_is_judged_in_the_plane_that_it_is_steered_in():
    spec = {"array": {"kind": "rectangular", "nx": 12, "ny": 1}, "goal": {"steer_deg": 60, "steer_phi_deg": 45}}
    assert synth.run(spec).metrics.sll_db == pytest.approx(-34, abs=0.5)


def test_a_lobe_above_the_beam_in_another_plane_is_a_miss():
    result = synth.run({"array": {"kind": "circular"}, **COMPLEX})
    assert codes(result) == ["lobe_above_beam"]
    assert result.metrics.grating_lobes_deg == []


def test_a_failed_shape_on_a_half_wave_line_has_no_grating_lobe():
    assert synth.run({"goal": {"pattern": "shaped", "shape": {"kind": "cosecant"}}}).metrics.grating_lobes_deg == []


def test_the_optimum_of_a_coupled_flat_top_is_no_worse_than_a_search():
    spec = {"array": {"element": {"kind": "dipole", "axis": "y", "coupled": True}}, "goal": {"pattern": "shaped"}}
    assert synth.run({**spec, **OPTIMUM}).cost <= synth.run(spec).cost


def test_the_automatic_region_gives_way_to_a_null_outside_the_real_main_lobe():
    def run(*angles):
        goal = {"steer_deg": 32, "nulls": [{"angle_deg": angle} for angle in angles]}
        return synth.run({"array": {"n": 8}, "goal": goal, **COMPLEX})

    result = run(-40, 0, 65)
    assert (result.missed, result.spec.goal.mainlobe_deg) == ([], 64)
    assert "to make room for a null" in result.notes[0]
    # The first null of equal weights is where sin θ is 1/4 less than the beam's, at 16.3°.
    assert "null" not in codes(run(16))
    with pytest.raises(synth.InputError, match="inside the main lobe"):
        run(18)


def test_a_saved_result_opens_even_if_its_goal_is_now_refused(tmp_path):
    spec = {"array": {"n": 10, "spacing": 0.7}, "goal": {"steer_deg": 45, "nulls": [{"angle_deg": -10}]}}
    saved = synth.run({**spec, "evaluations": 100}).to_dict()
    saved["spec"]["goal"]["nulls"][0]["angle_deg"] = -45
    (tmp_path / "result.json").write_text(json.dumps(saved))
    analysis = synth.analyze(tmp_path / "result.json")
    depth = oracle.null_depth(*oracle.arrays_of(saved), -45)
    assert analysis.metrics.null_depths_db == pytest.approx([depth], abs=0.01)


def test_a_peak_that_no_dip_parts_from_the_beam_is_a_miss_too():
    array = {"kind": "circular", "n": 9, "spacing": 0.4, "element": {"kind": "dipole", "axis": "z"}}
    result = synth.run({"array": array, "goal": {"steer_deg": 30}, **COMPLEX})
    (positions, weights), theta = oracle.arrays_of(result), np.linspace(1, 90, 891)
    dipole = np.cos(np.pi / 2 * np.cos(np.radians(theta))) / np.sin(np.radians(theta))
    level = oracle.field(positions, weights, theta, 30) * dipole
    assert f"stands {oracle.db(level.max() / level[-1]):.1f} dB above the beam" in result.summary


@pytest.mark.parametrize("steer_deg", [90, 80, -60])
def test_a_stack_along_z_is_refused_and_not_misjudged(steer_deg):
    array = {"kind": "custom", "positions": [[0, 0, z / 2] for z in range(8)]}
    with pytest.raises(synth.InputError, match="Lay it along x"):
        synth.run({"array": array, "goal": {"steer_deg": steer_deg}})
