import json
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given, settings

import synth
from synth.spec import load_spec
from tests import strategies

RING = {"kind": "circular", "n": 12}
REFUSALS = [
    ({"arrey": {}}, "arrey is not a field; allowed here: version, array"),
    ({"array": {"eccentricity": 0.5}}, "array.eccentricity is not a field"),
    ({"version": 2}, "version is 2; allowed: 1"),
    ({"array": {"n": 2001}}, "array.n .* 2001.* from 2 to 2,000"),
    ({"array": {"n": True}}, "array.n .* whole number"),
    ({"array": {"n": 20.5}}, "array.n .* whole number"),
    ({"array": {"n": None}}, "array.n .* is empty"),
    ({"array": {"spacing": 0.04}}, "array.spacing .* from 0.05 to 5"),
    ({"array": {"spacing": float("nan")}}, "array.spacing .* finite"),
    ({"array": {"kind": "square"}}, "array.kind is 'square'; allowed: 'linear'"),
    ({"array": {"kind": "elliptical", "eccentricity": 1}}, "from 0 to 0.99"),
    ({"algorithm": {"population": 1001}}, "algorithm.population .* 1,000"),
    ({"algorithm": {"name": "pso", "f": 1}}, "algorithm.f is not a field"),
    ({"algorithm": {"name": "ga", "population": 4, "elites": 4}}, "below the population"),
    ({"evaluations": 2_000_001}, "2,000,000"),
    ({"goal": {"nulls": [{"angle_deg": 40}] * 17}}, "goal.nulls .* at most 16"),
    ({"goal": {"nulls": [{"angle_deg": 40, "depth_db": 60}]}}, r"goal.nulls\[0\].depth_db"),
    ({"goal": {"nulls": [{"angle_deg": 3}]}}, "inside the main lobe"),
    ({"goal": {"steer_deg": 30, "nulls": [{"angle_deg": 45, "width_deg": 20}]}}, "inside the main lobe"),
    ({"goal": {"nulls": [{"angle_deg": 120}]}}, "out of view"),
    ({"array": {"spacing": 2}, "goal": {"nulls": [{"angle_deg": 30}]}}, "grating lobe"),
    ({"goal": {"steer_deg": 100}}, "from -90 to 90"),
    ({"goal": {"mainlobe_deg": 180}}, "no sidelobe region"),
    ({"goal": {"cuts_deg": [0, 90]}}, "not for a line"),
    ({"array": RING, "control": {"kind": "position"}}, "needs a linear array"),
    ({"array": RING, "control": {"kind": "mom"}}, "needs a linear array"),
    ({"array": {**RING, "n": 11}, "control": {"symmetric": True}}, "even N"),
    ({"control": {"kind": "mom"}, "goal": {"pattern": "difference"}}, "single beam"),
    ({"control": {"kind": "position", "aperture": 5, "min_spacing": 0.5}}, "need 9.5"),
    ({"control": {"kind": "thinning", "fill": [0.6, 0.4]}}, "low to high"),
    ({"control": {"kind": "thinning", "fill": [0.45, 0.45]}}, "even"),
    ({"control": {"kind": "phase"}, "algorithm": {"name": "optimum"}}, "not convex"),
    ({"array": {"element": {"kind": "cosine"}}, "goal": {"steer_deg": 90}}, "does not radiate"),
    ({"array": {**RING, "n": 2000, "spacing": 5}}, "1 GB"),
    ({"array": {**RING, "n": 2000}, "goal": {"coverage": "hemisphere"}}, "1 GB"),
    ({"array": {"n": 2000, "spacing": 0.6}, "control": {"kind": "complex"}, "algorithm": {"name": "optimum"}}, "1 GB"),
    ([], "must be an object"),
]


@pytest.mark.parametrize(("spec", "message"), REFUSALS)
def test_a_refusal_names_its_cause(spec, message):
    with pytest.raises(synth.InputError, match=message):
        synth.run(spec)


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="uses Linux's resource limits")
def test_refusals_come_under_a_cap_on_memory_and_time():
    script = """
import json, resource, sys
resource.setrlimit(resource.RLIMIT_DATA, (600 << 20, 600 << 20))
resource.setrlimit(resource.RLIMIT_CPU, (20, 20))
import synth
for spec in json.load(sys.stdin):
    try:
        synth.run(spec)
    except synth.InputError:
        print("refused")
"""
    huge = [{"array": {"n": 10**12}}, {"evaluations": 10**18}, {"algorithm": {"population": 10**9}}]
    specs = [spec for spec, _ in REFUSALS] + huge
    done = subprocess.run([sys.executable, "-c", script], input=json.dumps(specs), capture_output=True, text=True)
    assert done.stdout.split() == ["refused"] * len(specs), done.stderr


def test_the_empty_spec_is_filled_in_completely_and_only_once():
    spec = load_spec({})
    assert (spec.array.n, spec.control.symmetric, spec.algorithm.name, spec.seed) == (20, True, "de", 1)
    assert spec.goal.mainlobe_deg == pytest.approx(2 * np.degrees(np.arcsin(0.15)), abs=0.01)
    assert load_spec(spec.model_dump(mode="json")) == spec


def test_numpy_values_and_tuples_are_accepted():
    spec = load_spec(
        {"array": {"n": np.int64(12)}, "control": {"kind": "thinning", "fill": (0.5, 1)}, "evaluations": 1e3}
    )
    assert (spec.array.n, spec.control.fill, spec.evaluations) == (12, [0.5, 1], 1000)


@pytest.mark.parametrize("array", [{"n": 64}, {"n": 9, "spacing": 0.7}, {"kind": "elliptical", "n": 50}])
@pytest.mark.parametrize("steer", [0, 35])
def test_the_default_region_follows_the_beamwidth(array, steer):
    spec = load_spec({"array": array, "goal": {"steer_deg": steer}})
    assert 1.45 < spec.goal.mainlobe_deg / spec.problem().reference.metrics.fnbw_deg < 2


@pytest.mark.slow
@settings(max_examples=10 * settings().max_examples)
@given(strategies.specs)
def test_any_combination_gives_a_result_or_a_refusal(spec):
    try:
        result = synth.run(spec)
    except synth.InputError as error:
        assert str(error).endswith(".")  # noqa: PT017
    else:
        assert synth.Result.model_validate(json.loads(json.dumps(result.to_dict(), allow_nan=False))) == result
        assert max(result.amplitudes) == 1


@settings(max_examples=10 * settings().max_examples)
@given(strategies.spoiled(load_spec({"control": {"kind": "phase"}, "goal": {"nulls": [{}]}}).model_dump()))
def test_junk_anywhere_in_a_spec_is_refused_or_harmless(spec):
    try:
        assert load_spec(spec).goal.mainlobe_deg > 0
    except synth.InputError as error:
        assert 10 < len(str(error)) < 1000  # noqa: PT017
