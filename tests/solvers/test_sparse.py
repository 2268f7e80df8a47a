"""The searches that ``best`` has for thinning and for long lines, against brute force."""

import itertools

import numpy as np
import pytest

import synth
from synth.solvers import best
from synth.solvers.positions import basin_hopping
from synth.solvers.positions.objective import PositionObjective, genes_of
from synth.solvers.thinning import tabu
from synth.solvers.thinning.element_fields import ElementFields
from synth.solvers.thinning.swaps import Walk
from synth.spec import load_spec

BEST = {"algorithm": {"name": "best"}}
COSINE = {"element": {"kind": "cosine"}}
NULLS = [{"angle_deg": 25, "depth_db": -70}, {"angle_deg": -40, "depth_db": -40, "width_deg": 4}]


@pytest.fixture(autouse=True)
def _little_work(monkeypatch):
    monkeypatch.setattr(tabu, "_WORK", 3e8)
    monkeypatch.setattr(basin_hopping, "_WORK", 4e8)


def grid(side, **more):
    return {"kind": "rectangular", "nx": side, "ny": side, **more}


def thinning(array, goal=None, **control):
    return {"array": array, "control": {"kind": "thinning", **control}, "goal": goal or {}}


def positions(n, goal=None, array=None, **control):
    return {
        "array": {"n": n, "spacing": 0.7, **(array or {})},
        "control": {"kind": "position", **control},
        "goal": goal or {},
    }


def searched(solver, spec):
    problem = load_spec(spec).problem()
    *_, last = solver.search(problem, np.random.default_rng(0))
    return problem, problem.design(last.best)


def levels_db(design, u, v=0.0):
    """Of isotropic elements in the xy plane, relative to broadside."""
    x, y, _ = design.array.positions.T
    field = np.exp(2j * np.pi * (np.multiply.outer(u, x) + np.multiply.outer(v, y))) @ design.weights
    return 20 * np.log10(np.abs(field / design.weights.sum()) + 1e-12)


def sky_level_db(design, width_deg):
    radii, angles = np.linspace(np.sin(np.radians(width_deg / 2)), 1, 120), np.linspace(0, np.pi, 400)
    return max(levels_db(design, radius * np.cos(angles), radius * np.sin(angles)).max() for radius in radii)


@pytest.mark.parametrize("symmetric", [False, True])
@pytest.mark.parametrize("pattern", ["sum", "difference"])
def test_the_element_fields_add_up_to_the_design(symmetric, pattern):
    spec = thinning(grid(5, **COSINE), {"pattern": pattern, "steer_deg": 20}, symmetric=symmetric)
    problem = load_spec(spec).problem()
    directions, on = problem.cost.directions[::37], np.arange(problem.space.size) % 3 != 1
    field = ElementFields(problem.encoding, directions).total(np.flatnonzero(on))
    assert np.abs(field) == pytest.approx(np.abs(problem.encoding.design_with(on * 1.0).field(directions)), abs=1e-4)


def test_the_few_swaps_that_rank_first_hold_one_of_the_very_best():
    problem = load_spec(thinning(grid(10), {"mainlobe_deg": 32}, fill=[0.5, 0.5], symmetric=False)).problem()
    walk, on = Walk(problem), np.random.default_rng(0).permutation(100) < 50
    walk.start(on)
    every = np.repeat(on[None], 2500, axis=0).astype(float)
    for genes, swap in zip(every, itertools.product(np.flatnonzero(on), np.flatnonzero(~on)), strict=True):
        genes[list(swap)] = 0, 1
    moves = walk.ranked(np.ones(100, bool), 6)
    costs = problem.costs(walk.designs(moves))
    assert costs.min() <= np.sort(problem.costs(every))[5]
    assert walk.after(moves)[0] == pytest.approx(costs, abs=0.4)


def test_best_thins_a_grid_over_the_whole_sky():
    spec = thinning(grid(12), {"mainlobe_deg": 28}, fill=[70 / 144] * 2, symmetric=False)
    result, again = (synth.run(spec | BEST) for _ in range(2))
    assert result.model_dump(exclude={"seconds"}) == again.model_dump(exclude={"seconds"})
    problem, design = searched(tabu, spec)
    assert np.count_nonzero(design.weights) == result.metrics.elements_on == 70
    assert sky_level_db(design, 28) == pytest.approx(problem.cost.exact(problem.measure(design)), abs=0.05)
    assert max(sky_level_db(design, 28), result.cost) <= -21.5


def test_a_large_sky_is_judged_between_the_samples_of_its_grid():
    problem = load_spec(thinning(grid(28), {"mainlobe_deg": 13}, fill=[0.5, 0.5], symmetric=True)).problem()
    *_, last = tabu.search(problem, np.random.default_rng(0))
    assert last.cost == pytest.approx(problem.cost.exact(problem.measure(last.best)), abs=0.08)


@pytest.mark.parametrize(
    "spec",
    [
        thinning(grid(9, lattice="triangular", outline="circle", **COSINE), {"steer_deg": 30}),
        thinning(grid(8), {"pattern": "difference"}, symmetric=False),
        thinning(grid(9), {"mainlobe_deg": 75}, fill=[0.6, 0.8], symmetric=True),
        thinning(grid(9), {"nulls": [{"angle_deg": 50, "phi_deg": 30, "depth_db": -50}]}),
        thinning({"n": 61}, {"cost": "chebyshev"}, fill=[0.7, 0.9]),
    ],
    ids=["steered", "difference", "wide region", "null", "another cost"],
)
def test_tabu_search_keeps_every_limit_and_beats_a_population_search(spec):
    problem, design = searched(tabu, spec)
    measured = problem.measure(design)
    assert not problem.cost.penalty(measured)
    assert problem.encoding.fewest <= np.count_nonzero(design.weights) <= problem.encoding.most
    assert problem.cost.exact(measured) < synth.run(spec | {"evaluations": 1500}).cost


def test_a_fill_that_allows_no_move_gives_the_full_array():
    assert searched(tabu, thinning({"n": 60}, fill=[1, 1]))[1].weights.all()


@pytest.mark.parametrize(
    "spec",
    [
        positions(20, symmetric=False),
        positions(21, {"steer_deg": 30, "nulls": [{"angle_deg": -20, "width_deg": 3}]}, COSINE),
        positions(20, {"pattern": "difference", "steer_deg": 10}, COSINE, symmetric=False),
        positions(20, {"mainlobe_deg": 40}),
        positions(20, {"steer_deg": 90}, {"spacing": 0.35}),
    ],
    ids=["plain", "steered with a null", "difference", "wide region", "end-fire"],
)
def test_the_norm_has_the_right_gradient_and_tends_to_the_level(spec):
    problem = load_spec(spec).problem()
    norm, roots = PositionObjective(problem, 24), np.random.default_rng(0).uniform(0.8, 1.2, problem.space.size)
    norm.aim(roots)
    slopes = [(norm(roots + step, 8)[0] - norm(roots - step, 8)[0]) / 2e-6 for step in 1e-6 * np.eye(len(roots))]
    assert norm(roots, 8)[1] == pytest.approx(slopes, rel=1e-4, abs=1e-6)
    if not problem.cost.held:
        level = problem.cost.exact(problem.measure(genes_of(roots)))
        assert norm(roots, 5000)[0] * 10 / np.log(10) == pytest.approx(level, abs=0.05)


def test_basin_hopping_places_a_long_line():
    spec = positions(132, {"mainlobe_deg": 1.72}, aperture=90.5, min_spacing=0.5, symmetric=False)
    design = searched(basin_hopping, spec)[1]
    gaps = np.diff(design.array.positions[:, 0])
    assert gaps.min() >= 0.5 - 1e-9
    assert gaps.sum() == pytest.approx(90.5)
    assert levels_db(design, np.linspace(np.sin(np.radians(0.86)), 1, 8000)).max() <= -26.5


def test_a_region_far_narrower_than_a_lobe_does_not_make_the_scan_finer():
    problem = load_spec(positions(40, {"steer_deg": 90, "mainlobe_deg": 0.1})).problem()
    assert PositionObjective(problem, 6).samples < 5 * 6 * problem.encoding.array.extent


def test_basin_hopping_meets_nulls():
    design = searched(basin_hopping, positions(40, {"nulls": NULLS}))[1]
    assert levels_db(design, np.sin(np.radians(25))) <= -70
    assert levels_db(design, np.sin(np.radians(np.linspace(-42, -38, 400)))).max() <= -40


@pytest.mark.parametrize(
    ("spec", "runs_it"),
    [(thinning(grid(12)), False), (positions(80), False), (thinning({"n": 100}), True), (positions(32), True)],
)
def test_the_default_search_is_left_out_only_where_it_is_slow_and_outclassed(spec, runs_it, monkeypatch):
    def refuse(*_):
        raise InterruptedError

    monkeypatch.setattr(best, "evolve", refuse)
    steps = best.best_steps(load_spec(spec).problem(), 1)
    if runs_it:
        with pytest.raises(InterruptedError):
            next(steps)
    else:
        *earlier, last = steps
        assert [step.progress for step in earlier] == sorted(step.progress for step in earlier)
        assert earlier[-1].progress < last.progress == 1
