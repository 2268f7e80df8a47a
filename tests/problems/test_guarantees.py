"""What holds on every ordinary problem, between the cost, the solvers and the verdict."""

import clarabel
import numpy as np
import pytest
from hypothesis import assume, example, given, settings
from hypothesis import strategies as st

import synth
from synth.arrays.design import Design
from synth.runner import Run
from synth.solvers import best, descent
from synth.solvers.convex.cones import Programme
from synth.solvers.lower_bound import find_lower_bound
from synth.solvers.thinning import tabu
from synth.spec import load_spec
from tests import oracle
from tests.strategies import CONTROLS, ordinary_problems

fewer = settings(max_examples=settings().max_examples // 2)
SIXTEEN = {"kind": "circular", "n": 16}
DEEP_NULL = {
    "array": {"n": 40},
    "goal": {"mainlobe_deg": 30, "nulls": [{"angle_deg": -40, "depth_db": -100, "width_deg": 2}]},
}
DIPOLE_TWINS = {"array": SIXTEEN | {"element": {"kind": "dipole"}}, "goal": {"pattern": "difference", "steer_deg": 45}}
COSINE_TWINS = {"array": SIXTEEN | {"element": {"kind": "cosine"}}, "goal": {"pattern": "difference", "steer_deg": 60}}
SMALL_ELLIPSE = {"array": {"kind": "elliptical", "n": 12}, "goal": {"coverage": "hemisphere"}}
TWO_CUTS = {"array": SIXTEEN | {"element": {"kind": "cosine"}}, "goal": {"steer_deg": 30, "cuts_deg": [0, 90]}}


def spec_for(problem, control, algorithm="de", **more):
    try:
        return load_spec({**problem, "control": {"kind": control}, "algorithm": {"name": algorithm}, **more})
    except synth.InputError:
        assume(False)


def finished(spec):
    run = Run(spec)
    while run.advance():
        pass
    return run


def optimum(problem, control):
    """None if it is refused as infeasible, which only nulls may cause."""
    try:
        return synth.run(spec_for(problem, control, "optimum"))
    except synth.InputError as error:
        assert (error.code, error.path) == ("infeasible", "goal.nulls[0]")  # noqa: PT017
        return None


@pytest.mark.slow
@fewer
@given(ordinary_problems(), st.sampled_from(["amplitude", "complex"]))
@example(DEEP_NULL, "complex")
@example(DIPOLE_TWINS, "complex")
def test_a_bound_is_never_above_a_design_that_meets_the_goal(problem, control):
    spec = spec_for(problem, control)
    posed = spec.problem()
    lower_bound = find_lower_bound(posed)
    bound = np.inf if lower_bound.reason and lower_bound.reason.code == "infeasible" else lower_bound.cost
    found = [synth.run(spec_for(problem, "amplitude", evaluations=6000)), optimum(problem, "amplitude")]
    for result in filter(None, [*found, optimum(problem, control)]):
        measured = posed.measure(Design(posed.encoding.array, oracle.arrays_of(result)[1]))
        if bound is not None and not posed.cost.penalty(measured):
            assert bound <= posed.cost.exact(measured) + 0.02


@pytest.mark.parametrize("iterations", [1, 2, 3, 5, 8])
def test_a_solve_that_is_cut_short_claims_no_more_than_is_true(iterations, monkeypatch):

    solver = clarabel.DefaultSolver

    def hurried(*arguments):
        arguments[-1].max_iter = iterations
        return solver(*arguments)

    monkeypatch.setattr(clarabel, "DefaultSolver", hurried)
    result = synth.run({"goal": {"mainlobe_deg": 17}, "algorithm": {"name": "optimum"}})
    lower_bound, truth = find_lower_bound(result.spec.problem()), oracle.chebyshev_level(20, 17)
    assert lower_bound.cost is None or lower_bound.cost <= truth + 0.015
    assert not result.optimal or result.cost == pytest.approx(truth, abs=0.015)
    assert result.cost <= result.reference_metrics.sll_db + 0.01


def test_the_bound_of_a_programme_is_its_closed_form():
    # With z1 + z2 = 1, the larger of |z1| and |3 z2| is least at 3/4.
    programme = Programme(np.array([1.0, 1.0]))
    programme.minimise_peak(np.diag([1, 3 + 0j]))
    assert 0.75 - 1e-5 < programme.solve().bound <= 0.75
    programme.cap(np.eye(2) + 0j, np.array([0.4, 0.4]))
    assert programme.solve().bound == np.inf


@pytest.mark.slow
@fewer
@given(ordinary_problems())
@example(DIPOLE_TWINS)
@example(COSINE_TWINS)
def test_more_freedom_is_never_worse(problem):
    amplitudes, free = optimum(problem, "amplitude"), optimum(problem, "complex")
    assume(amplitudes)
    assert free.cost <= amplitudes.cost + 0.02 or amplitudes.cost < -140


@pytest.mark.slow
@settings(max_examples=settings().max_examples // 3)
@given(ordinary_problems(), st.sampled_from(CONTROLS))
@example(SMALL_ELLIPSE, "amplitude")
@example(TWO_CUTS, "phase")
def test_best_and_the_optimum_lose_neither_to_the_starting_array_nor_best_to_the_defaults(problem, control):
    spec = spec_for(problem, control, "best")
    posed = spec.problem()
    start = posed.cost.exact(posed.reference) if control != "mom" else np.inf
    with pytest.MonkeyPatch.context() as patch:
        # The guarantee does not rest on the effort.
        patch.setattr(descent, "_USUAL_WORK", 1e7)
        patch.setattr(descent, "_ITERATIONS_A_START", 12)
        patch.setattr(tabu, "_WORK", 1e7)
        patch.setattr(best, "_MOST_EVALUATIONS", 1000)
        try:
            found = synth.run(spec)
        except synth.InputError as error:
            assume(error.code != "infeasible")
            raise
    assert found.cost <= min(start, synth.run(spec_for(problem, control)).cost) + 0.02
    if control in ("amplitude", "complex"):
        assert optimum(problem, control).cost <= start + 0.02


@pytest.mark.slow
@settings(max_examples=3 * settings().max_examples)
@given(ordinary_problems(), st.sampled_from(CONTROLS), st.sampled_from([20, 300, 2000]))
@example(COSINE_TWINS, "amplitude", 2000)
@example({"array": {"n": 6, "element": {"kind": "cosine"}}, "goal": {"steer_deg": 60}}, "amplitude", 2000)
@example({"array": SIXTEEN | {"element": {"kind": "cosine"}}, "goal": {"steer_deg": 70}}, "phase", 300)
def test_a_design_with_nothing_missed_pays_no_penalty_and_is_what_was_asked_for(problem, control, evaluations):
    result = synth.run(spec_for(problem, control, evaluations=evaluations))
    goal, metrics = result.spec.goal, result.metrics
    assert [miss.text for miss in result.misses] == result.missed
    assert all(miss.code and miss.path and miss.text in result.summary for miss in result.misses)
    if result.missed:
        return
    # A difference pattern's cost is relative to the mean of its lobes, and its figures to the higher.
    level = max(metrics.region_level_db, -200 if metrics.sll_db is None else metrics.sll_db)
    angles, field = oracle.own_cut(result)
    # Over the hemisphere that peak may stand beside the cut.
    beside = oracle.db(oracle.sky_figures(result)["peak"] / field.max()) if goal.coverage == "hemisphere" else 0
    assert level - 0.01 <= result.cost <= level + beside + (0.6 if goal.pattern == "difference" else 0.05)
    inside = np.abs(angles - goal.steer_deg) <= goal.mainlobe_deg / 2
    assert field[inside].max() == field.max()
    if goal.pattern == "sum":
        assert abs(angles[field.argmax()] - goal.steer_deg) <= 0.05 * (metrics.hpbw_deg or 180) + 0.01
    else:
        assert abs(oracle.db(field[angles < goal.steer_deg].max() / field[angles > goal.steer_deg].max())) <= 1.01
    for null in goal.nulls:
        nearest = np.abs((angles - null.angle_deg + 180) % 360 - 180) <= null.width_deg / 2 + 1e-6
        assert oracle.db(field[nearest].max() / field.max()) <= null.depth_db + 0.02


@pytest.mark.parametrize(
    ("spec", "code", "words"),
    [
        (COSINE_TWINS, "twin_lobes", "the twin lobes differ by"),
        ({"array": {"n": 6, "element": {"kind": "cosine"}}, "goal": {"steer_deg": 60}}, "aim", "element pattern pulls"),
        (
            {"array": SIXTEEN | {"element": {"kind": "cosine", "power": 4}}, "goal": {"steer_deg": 70}},
            "high_sidelobe",
            "above",
        ),
        (
            {
                "array": {"spacing": 0.1},
                "control": {"kind": "complex", "min_efficiency": 0.5},
                "goal": {"nulls": [{"angle_deg": 12, "width_deg": 10}], "mainlobe_deg": 10},
            },
            "efficiency",
            "%",
        ),
    ],
)
def test_the_verdict_names_what_was_missed(spec, code, words):
    misses = {miss.code: miss.text for miss in synth.run({**spec, "evaluations": 50}).misses}
    assert words in misses[code]


@pytest.mark.slow
@given(
    ordinary_problems(),
    st.sampled_from(CONTROLS),
    st.sampled_from([{}, {}, {"hold": "hpbw"}, {"hold": "fnbw"}, {"cost": "power"}, {"cost": "chebyshev"}]),
    st.sampled_from(["de", "pso", "apso"]),
)
def test_a_converged_design_costs_the_same_in_any_batch_and_without_the_grid(problem, control, more, algorithm):
    run = finished(spec_for({**problem, "goal": problem["goal"] | more}, control, algorithm, evaluations=10_000))
    posed, genes = run.problem, run.step.best
    assert run.step.cost == pytest.approx(run.result().cost, abs=0.3)
    lone = np.eye(1, genes.size)[0]
    batch = np.vstack([posed.encoding.space.first_population(5, np.random.default_rng(0)), lone, 0 * lone, genes])
    assert posed.costs(batch) == pytest.approx([posed.costs(row[None])[0] for row in batch], abs=0.003)


def test_one_element_never_wins_whatever_else_is_in_its_batch():
    problem = load_spec({"array": {"n": 5}, "control": {"symmetric": False}}).problem()
    assert problem.costs(np.array([[0, 0, 1, 0, 0], [0.4, 0.8, 1, 0.8, 0.4]]))[0] == np.inf
