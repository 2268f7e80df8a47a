"""A small thinning's optimum, and the warning that goes with a region that a choice has moved."""

import itertools

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import synth
from synth.solvers.lower_bound import find_lower_bound
from synth.spec import load_spec
from tests import oracle
from tests.strategies import ordinary_problems

THINNING = {"control": {"kind": "thinning"}}


def test_the_default_thinning_has_the_optimum_that_brute_force_finds():
    spec = load_spec(THINNING)
    x, theta, levels = (np.arange(20) - 9.5) / 2, np.linspace(0, 90, 9001), []
    theta = np.sort(np.append(theta, spec.goal.mainlobe_deg / 2))
    waves = np.cos(2 * np.pi * np.outer(np.sin(np.radians(theta)), x[10:]))
    for bits in itertools.product([0, 1], repeat=10):
        if sum(bits) >= 3:
            field = np.abs(waves @ bits) / sum(bits)
            _, edge = oracle.first_minima(field, 0, 0)
            levels.append(oracle.db(field[(theta >= spec.goal.mainlobe_deg / 2) | (theta > theta[edge])].max()))
    lower_bound, best = find_lower_bound(spec.problem()), synth.run(THINNING | {"algorithm": {"name": "best"}})
    assert (lower_bound.cost, best.cost) == pytest.approx([min(levels)] * 2, abs=0.01)
    assert lower_bound.attained
    assert best.optimal
    assert synth.compare(THINNING | {"evaluations": 100}, runs=1).optimum_db == lower_bound.cost


@pytest.mark.slow
@given(ordinary_problems(), st.sampled_from([{}, {"hold": "fnbw"}, {"cost": "power"}]), st.sampled_from([0.3, 0.7]))
def test_the_sifted_optimum_is_the_least_exact_cost_of_all_designs(problem, more, fewest):
    assume(problem["goal"].get("coverage") != "hemisphere")
    array = problem["array"] | {"n": 12 if problem["array"]["kind"] == "linear" else 7}
    spec = {"array": array, "goal": problem["goal"] | more, "control": {"kind": "thinning", "fill": [fewest, 1]}}
    try:
        result = synth.run(spec | {"algorithm": {"name": "best"}})
    except synth.InputError:
        assume(False)
    posed = result.spec.problem()
    every = np.array(list(itertools.product([0.0, 1.0], repeat=posed.space.size)))
    assert result.cost == pytest.approx(min(posed.cost.exact(posed.measure(bits)) for bits in every), abs=0.011)
    assert result.optimal


def test_too_many_designs_have_no_lower_bound_and_say_why():
    reason = find_lower_bound(load_spec(THINNING | {"array": {"n": 60}}).problem()).reason
    assert (reason.code, "2^30 designs" in reason.text) == ("not_convex", True)


@pytest.mark.parametrize(
    ("spec", "cause"),
    [
        ({"control": {"kind": "mom"}}, "method of moments control"),
        ({"control": {"kind": "phase", "taper": {"sll_db": -45}}}, "phase only control"),
        ({"goal": {"cost": "gain"}}, "the gain cost"),
        ({"goal": {"pattern": "difference"}}, "the difference pattern"),
        ({"array": {"kind": "elliptical"}, "goal": {"cuts_deg": [0, 90]}}, "the choice of planes"),
    ],
)
def test_a_result_says_which_choice_moved_its_automatic_region(spec, cause):
    result = synth.run(spec | {"evaluations": 1})
    plain = load_spec({"array": spec.get("array", {})}).goal.mainlobe_deg
    (note,) = result.notes
    assert (
        f"With {cause} the automatic main-lobe region is {result.spec.goal.mainlobe_deg:.1f}°, not {plain:.1f}°" in note
    )
    given_width = {**spec, "goal": spec.get("goal", {}) | {"mainlobe_deg": 50}, "evaluations": 1}
    assert synth.run(given_width).notes == []


def test_the_plain_choices_need_no_such_note():
    assert synth.run({"control": {"kind": "complex"}, "goal": {"steer_deg": 20}, "evaluations": 1}).notes == []


@pytest.mark.parametrize(
    ("array", "goal"),
    [
        ({"kind": "circular", "n": 10, "spacing": 1.4}, {"pattern": "difference", "mainlobe_deg": 25, "hold": "fnbw"}),
        ({"n": 8, "spacing": 0.3, "element": {"kind": "dipole"}}, {"mainlobe_deg": 100, "hold": "hpbw"}),
    ],
)
def test_a_held_width_does_not_hide_the_best_thinning(array, goal):
    control = {"kind": "thinning", "symmetric": True, "fill": [0, 1]}
    spec = {"array": array, "control": control, "goal": goal | {"steer_deg": -60}}
    problem = load_spec(spec).problem()
    designs = np.array(list(itertools.product([0.0, 1.0], repeat=problem.space.size)))
    least = min(problem.cost.exact(problem.measure(genes)) for genes in designs)
    assert synth.run(spec | {"algorithm": {"name": "best"}}).cost == pytest.approx(least, abs=0.011)
