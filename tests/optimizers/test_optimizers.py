import tracemalloc
from itertools import islice
from statistics import median

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import synth
from synth.optimizers import GA, MDE
from synth.optimizers.base import Space
from synth.optimizers.de import three_others
from synth.optimizers.draws import Draws
from synth.problems.problem import Problem
from synth.spec import load_spec
from tests import oracle
from tests.strategies import ALGORITHMS, CONTROLS

VARIANTS = [
    *({"name": name} for name in ALGORITHMS),
    *({"name": "de", "strategy": strategy} for strategy in ("rand/1", "best/1")),
    *({"name": "ga", "selection": selection} for selection in ("rank", "cost")),
    *({"name": "ga", "crossover": kind, "mutation": 0.2} for kind in ("uniform", "one_point", "two_point")),
    {"name": "ga", "encoding": "binary"},
    {"name": "ga", "selection": "cost", "pool_db": -200},
]


def started(algorithm, size, budget=5000, seed=0, binary=False):
    settings, space = synth.Spec.model_validate({"algorithm": algorithm}).algorithm, Space(size, binary=binary)
    return settings.filled(space, budget).start(space, np.random.default_rng(seed))


def drawn(stream, generations=2000):
    return np.array(list(islice(stream, generations)))


def rugged(x):
    """Costs that tell designs apart, with no slope to follow, and some infinite."""
    costs = np.sin(1000 * x + np.arange(x.shape[1])).sum(axis=1)
    return np.where(costs > 0.8, np.inf, costs)


@pytest.mark.parametrize("algorithm", VARIANTS, ids=str)
@given(population=st.integers(4, 12), size=st.integers(1, 6), binary=st.booleans(), seed=st.integers(0, 2**32))
def test_each_cost_belongs_to_its_member_and_best_is_the_lowest(algorithm, population, size, binary, seed):
    optimizer = started({**algorithm, "population": population}, size, seed=seed, binary=binary)
    optimizer.x[0] = 0.3
    for _ in range(8):
        candidates = optimizer.ask()
        assert (candidates.shape, candidates.dtype) == ((population, size), np.float64)
        optimizer.tell(candidates, rugged(candidates))
        assert optimizer.costs == pytest.approx(rugged(optimizer.x))
        assert rugged(optimizer.best[None])[0] == pytest.approx(optimizer.costs.min())


@pytest.mark.parametrize(
    "algorithm", [{"name": "pso"}, *({"name": "ga", "encoding": kind, "mutation": 0} for kind in ("real", "binary"))]
)
def test_the_search_goes_on_from_a_first_population_that_the_caller_wrote(algorithm):
    optimizer = started({**algorithm, "population": 50}, 3)
    optimizer.x[:] = 0.3
    optimizer.tell(optimizer.ask(), np.zeros(50))
    assert optimizer.ask() == pytest.approx(0.3, abs=0.001)


@pytest.mark.parametrize("name", sorted(set(ALGORITHMS) - {"apso", "lshade"}))
def test_a_smaller_budget_gives_the_start_of_the_same_search(name):
    """APSO and L-SHADE fit a schedule to the budget, so they are left out. Others fit only their population."""
    short, long = (started({"name": name, "population": 20}, 5, budget) for budget in (500, 50_000))
    for _ in range(70):
        x, same = short.ask(), long.ask()
        assert (x == same).all()
        short.tell(x, rugged(x))
        long.tell(same, rugged(same))


@pytest.mark.parametrize("name", ["de", "ga", "pso", "csa"])
def test_the_largest_search_holds_only_a_few_populations(name):
    tracemalloc.start()
    try:
        optimizer = started({"name": name, "population": 1000}, 4096)
        for _ in range(3):
            optimizer.tell(optimizer.ask(), np.zeros(1000))
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert peak < 12 * optimizer.x.nbytes


@pytest.mark.parametrize("algorithm", [each for each in VARIANTS if each["name"] != "random"], ids=str)
def test_each_finds_the_bottom_of_a_bowl_and_stays_in_the_cube(algorithm):
    optimizer, bottom, lowest = started(algorithm, 5), np.array([0.2, 0.9, 0.5, 1.0, 0.35]), np.inf
    for _ in range(150):
        x = optimizer.ask()
        assert 0 <= x.min() <= x.max() <= 1
        costs = np.where(x[:, 0] > 0.8, np.inf, np.linalg.norm(x - bottom, axis=1))
        optimizer.tell(x, costs)
        lowest = min(lowest, costs.min())
    # As many random points come no closer than about 0.12.
    assert lowest < 0.03


@pytest.mark.parametrize("algorithm", VARIANTS, ids=str)
def test_each_survives_a_generation_with_no_finite_cost(algorithm):
    optimizer = started({**algorithm, "population": 4}, 1)
    for _ in range(5):
        x = optimizer.ask()
        assert np.isfinite(x).all()
        optimizer.tell(x, np.full(4, np.inf))


@pytest.mark.slow
@pytest.mark.parametrize("control", CONTROLS)
@pytest.mark.parametrize("name", ALGORITHMS)
def test_every_algorithm_improves_every_control_and_repeats(name, control):
    spec = {
        "array": {"n": 33},
        "control": {"kind": control},
        "algorithm": {"name": name, "population": 12},
        "evaluations": 1001,
    }
    result, again = synth.run(spec), synth.run(spec)
    assert result.evaluations == result.history[-1][0] == 1001
    assert result.cost == result.history[-1][1] < result.history[0][1]
    assert (again.amplitudes, again.phases_deg, again.history) == (result.amplitudes, result.phases_deg, result.history)
    assert synth.run({**spec, "seed": 2}).history != result.history
    assert result.metrics.sll_db == pytest.approx(oracle.figures(*oracle.arrays_of(result))["sll_db"], abs=0.01)


@given(st.sampled_from(ALGORITHMS), st.integers(4, 40), st.integers(1, 150))
def test_the_budget_is_spent_exactly(name, population, budget):
    counted, costs = [], Problem.costs
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Problem, "costs", lambda problem, x: counted.append(len(x)) or costs(problem, x))
        result = synth.run({"algorithm": {"name": name, "population": population}, "evaluations": budget})
    assert sum(counted) == result.evaluations == budget


@pytest.mark.parametrize(("name", "slack"), [("de", 0.1), ("ga", 1), ("pso", 1)])
def test_defaults_come_close_to_dolph_chebyshev(name, slack):
    runs = [synth.run({"goal": {"mainlobe_deg": 17}, "algorithm": {"name": name}, "seed": seed}) for seed in range(11)]
    assert 0 <= median(run.cost for run in runs) - oracle.chebyshev_level(20, 17) <= slack


def test_a_run_stops_at_its_target():
    result = synth.run({"target_cost": -25})
    assert result.ended_by == "target"
    assert result.cost <= -25 < result.history[-2][1]
    assert result.evaluations < 5000


def test_the_history_stays_short_whatever_the_budget():
    result = synth.run({"array": {"n": 6}, "algorithm": {"population": 4}, "evaluations": 20_000})
    spent, costs = np.transpose(result.history)
    assert len(spent) < 260
    assert (np.diff(spent) > 0).all()
    assert (np.diff(costs) <= 0).all()


def test_undefined_and_beamless_designs_never_win():
    problem = load_spec({"array": {"n": 5}, "control": {"symmetric": False}}).problem()
    assert problem.costs(np.array([[0.0] * 5, [0, 0, 1, 0, 0], [np.nan] * 5])).tolist() == [np.inf] * 3


def test_de_partners_differ_from_each_other_and_from_the_member_and_are_drawn_evenly():
    partners = drawn(three_others(Draws(np.random.default_rng(0), 4, 1)))
    for member in range(4):
        others = [other for other in range(4) if other != member]
        assert (np.sort(partners[:, :, member]) == others).all()
        assert (partners[:, :, member, None] == others).mean(axis=0) == pytest.approx(1 / 3, abs=0.04)


@pytest.mark.parametrize("name", ["de", "mde"])
@pytest.mark.parametrize("cr", [0, 0.5, 1])
def test_binomial_crossover_takes_cr_of_the_genes_and_always_one(name, cr):
    optimizer = started({"name": name, "cr": cr}, 5)
    optimizer.tell(optimizer.ask(), np.zeros(50))
    from_donor = np.array([optimizer.ask() != optimizer.x for _ in range(200)])
    assert from_donor.any(axis=2).all()
    assert from_donor.mean(axis=(0, 1)) == pytest.approx(cr + (1 - cr) / 5, abs=0.02)


@pytest.mark.parametrize("chance", [0, 0.03, 0.5, 1])
def test_each_gene_flips_with_its_chance(chance):
    draws = Draws(np.random.default_rng(0), 5, 3)
    for stream in (draws.flips(chance), draws.rare_flips(chance), draws.rare_normal(chance, 1, np.float32)):
        assert (drawn(stream) != 0).mean(axis=0) == pytest.approx(chance, abs=0.2 * np.sqrt(chance * (1 - chance)))


def test_draws_have_their_spread_and_do_not_repeat():
    draws = Draws(np.random.default_rng(0), 5, 3)
    uniform = drawn(draws.uniform(-0.5, 1.5, np.float32))
    assert np.quantile(uniform, [0, 0.25, 0.5, 1]) == pytest.approx([-0.5, 0, 0.5, 1.5], abs=0.02)
    assert len(np.unique(uniform, axis=0)) == len(uniform)
    assert drawn(draws.rare_normal(1, 0.05, np.float32)).std() == pytest.approx(0.05, rel=0.02)


@pytest.mark.parametrize(("crossover", "cuts"), [("one_point", 1), ("two_point", 2)])
def test_ga_children_change_parent_only_at_the_cuts(crossover, cuts):
    optimizer = started({"name": "ga", "population": 50, "crossover": crossover, "mutation": 0}, 8)
    optimizer.x[:] = np.linspace(0, 1, 50)[:, None]
    optimizer.tell(optimizer.ask(), np.zeros(50))
    assert np.count_nonzero(np.diff(optimizer.ask()), axis=1).max() == cuts


def test_mde_scatters_each_gene_by_f_times_its_value():
    optimizer = MDE(population=1000, f=0.2, cr=1).start(Space(2, origin=0.5), np.random.default_rng(0))
    optimizer.tell(np.tile([0.6, 0.2], (1000, 1)), np.zeros(1000))
    assert optimizer.ask().std(axis=0) == pytest.approx([0.02, 0.06], rel=0.1)


def test_apso_noise_has_zero_mean():
    optimizer = started({"name": "apso", "population": 1000, "alpha": 0.05, "decay": 1}, 4)
    optimizer.tell(np.full((1000, 4), 0.5), np.zeros(1000))
    assert optimizer.ask().mean() == pytest.approx(0.5, abs=0.003)


@pytest.mark.parametrize(
    ("settings", "shares"),
    [
        ({"selection": "rank"}, [0.4, 0.3, 0.2, 0.1]),
        ({"selection": "tournament"}, [7 / 16, 5 / 16, 3 / 16, 1 / 16]),
        ({"selection": "cost"}, np.array([25, 15, 10, 5]) / 55),
        ({"selection": "rank", "pool_db": -15}, [1 / 2, 1 / 3, 1 / 6, 0]),
        ({"selection": "rank", "pool_db": -99}, [2 / 3, 1 / 3, 0, 0]),
    ],
)
def test_ga_selection_has_the_textbook_odds(settings, shares):
    ga = GA(population=4, crossover="uniform", mutation=0, **settings)
    optimizer = ga.filled(Space(1), 1).start(Space(1), np.random.default_rng(0))
    members = optimizer.ask()
    optimizer.tell(members, np.array([-30.0, -20, -15, -10]))
    children = np.concatenate([optimizer.ask()[:, 0] for _ in range(2000)])
    assert (children == members).mean(axis=1) == pytest.approx(shares, abs=0.02)
