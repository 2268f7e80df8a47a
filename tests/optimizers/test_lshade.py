"""L-SHADE against a plain statement of the rules of Tanabe and Fukunaga (2014), and random search against its own."""

import math
from fractions import Fraction

import numpy as np
import pytest
from scipy.stats import cauchy, norm

import synth
from synth.optimizers import LSHADE, RandomSearch
from synth.optimizers.base import Space
from synth.solvers.history import History
from synth.solvers.step import Step
from synth.spec import load_spec

TERMINAL = None


def started(population, size, budget, seed=0):
    """The optimizer, and the dict in which it records the random draws of its latest step."""
    optimizer = (
        LSHADE(population=population).filled(Space(size), budget).start(Space(size), np.random.default_rng(seed))
    )
    drawn = {}
    optimizer.record = lambda **named: drawn.update({name: np.array(value).tolist() for name, value in named.items()})
    return optimizer, drawn


def rounded(value):
    return math.floor(value + Fraction(1, 2))


def lehmer(values, gains):
    weighted = [(gain / sum(gains), value) for gain, value in zip(gains, values, strict=True)]
    return sum(w * value**2 for w, value in weighted) / sum(w * value for w, value in weighted)


def corner(row):
    """Its lowest point is near two walls, which steps then cross. It is stepped, so that trials tie."""
    return round(sum(abs(gene - goal) for gene, goal in zip(row, (0.02, 0.97, 0.5), strict=True)), 3)


@pytest.mark.parametrize(("first_cr", "seed"), [([0.5] * 6, 0), ([TERMINAL, 0.5] * 3, 1), ([-1] * 6, 2)])
def test_every_generation_follows_the_published_rules(first_cr, seed):
    """Only the random draws are taken from the optimizer. A remembered CR of -1 draws only 0, so it turns terminal."""
    first, budget = 30, 1200
    optimizer, drawn = started(first, 3, budget, seed)
    assert optimizer.memory_f.tolist() == optimizer.memory_cr.tolist() == [0.5] * 6
    optimizer.memory_cr[:] = np.array(first_cr, float)
    x = optimizer.ask().tolist()
    costs = list(map(corner, x))
    optimizer.tell(np.array(x), np.array(costs))
    memory_f, memory_cr, k, archive, spent, seen = [0.5] * 6, list(first_cr), 0, [], first, set()
    while spent < budget:
        trials, old, old_costs, old_archive = optimizer.ask().tolist(), list(x), list(costs), list(archive)
        successes = []
        for i, target in enumerate(old):
            f, cr, leader, r1, r2 = (drawn[name][i] for name in ("f", "cr", "leaders", "r1", "r2"))
            assert 0 < f <= 1
            assert 0 <= cr <= (0 if memory_cr[drawn["slots"][i]] is TERMINAL else 1)
            assert old_costs[leader] <= sorted(old_costs)[max(rounded(Fraction(11, 100) * len(old)), 2) - 1]
            assert len({i, r1, r2}) == 3
            assert any(drawn["from_donor"][i])
            for j, gene in enumerate(target):
                donor = gene + f * (old[leader][j] - gene) + f * (old[r1][j] - (old + old_archive)[r2][j])
                inside = gene / 2 if donor < 0 else (1 + gene) / 2 if donor > 1 else donor
                assert abs(trials[i][j] - (inside if drawn["from_donor"][i][j] else gene)) < 1e-12
                seen |= {"below"} if donor < 0 else {"above"} if donor > 1 else set()
            cost = corner(trials[i])
            if cost < old_costs[i]:
                archive.append(target)
                successes.append((f, cr, old_costs[i] - cost))
            if cost <= old_costs[i]:
                x[i], costs[i] = trials[i], cost
            seen |= {"tie"} if cost == old_costs[i] else {"archive"} if r2 >= len(old) else set()
        if successes:
            fs, crs, gains = zip(*successes, strict=True)
            memory_f[k] = lehmer(fs, gains)
            memory_cr[k] = TERMINAL if memory_cr[k] is TERMINAL or max(crs) == 0 else lehmer(crs, gains)
            k = (k + 1) % 6
        spent += len(old)
        while len(x) > max(rounded(Fraction(4 - first, budget) * spent + first), 4):
            worst = max(range(len(x)), key=lambda i: (costs[i], i))
            del x[worst], costs[worst]

        optimizer.tell(np.array(trials), np.array(list(map(corner, trials))))
        assert (optimizer.x.tolist(), optimizer.costs.tolist()) == (x, costs)
        assert optimizer.memory_f == pytest.approx(memory_f)
        assert optimizer.memory_cr == pytest.approx(np.array(memory_cr, float), nan_ok=True)
        assert len(optimizer.archive) == min(len(archive), rounded(Fraction(26, 10) * len(x)))
        for row in optimizer.archive.tolist():
            archive.remove(row)
        archive = optimizer.archive.tolist()
    assert len(x) == 4
    assert seen == {"below", "above", "tie", "archive"}
    assert all(last is TERMINAL for last, start in zip(memory_cr, first_cr, strict=True) if start != 0.5)


def test_f_and_cr_are_drawn_round_one_slot_of_the_memory():
    optimizer, drawn = started(1000, 20, 10**6)
    optimizer.tell(optimizer.ask(), np.arange(1000.0))
    centres_f, centres_cr = [0.05, 0.2, 0.4, 0.6, 0.8, 0.95], [0.95, 0.7, 0.5, 0.3, 0.05, np.nan]
    optimizer.memory_f[:], optimizer.memory_cr[:] = centres_f, centres_cr
    steps = [(optimizer.ask(), dict(drawn))[1] for _ in range(15)]
    slots, f, cr, leaders, from_donor = (
        np.concatenate([step[name] for step in steps]) for name in ("slots", "f", "cr", "leaders", "from_donor")
    )
    assert np.bincount(slots) / len(slots) == pytest.approx([1 / 6] * 6, abs=0.015)
    assert set(leaders) == set(range(110))
    levels = np.linspace(0, 0.999, 21)
    for slot, (centre_f, centre_cr) in enumerate(zip(centres_f, centres_cr, strict=True)):
        own = slots == slot
        positive = 1 - cauchy.sf(levels, centre_f, 0.1) / cauchy.sf(0, centre_f, 0.1)
        assert (f[own, None] <= levels).mean(axis=0) == pytest.approx(positive, abs=0.04)
        normal = 1 if np.isnan(centre_cr) else norm.cdf(levels, centre_cr, 0.1)
        assert (cr[own, None] <= levels).mean(axis=0) == pytest.approx(normal, abs=0.04)
        assert from_donor[own].mean() == pytest.approx((1 + 19 * cr[own].mean()) / 20, abs=0.01)


def test_partners_are_drawn_evenly_and_only_the_second_from_the_archive():
    optimizer, drawn = started(4, 1, 100)
    optimizer.tell(optimizer.ask(), np.zeros(4))
    optimizer.archive = np.zeros((2, 1))
    counts = np.zeros((4, 4, 6))
    for _ in range(1500):
        optimizer.ask()
        counts[range(4), drawn["r1"], drawn["r2"]] += 1
    i, r1, r2 = np.indices(counts.shape)
    assert counts / 1500 == pytest.approx(((i != r1) & (i != r2) & (r1 != r2)) / 12, abs=0.03)


def test_an_escape_from_an_infinite_cost_takes_all_the_weight():
    optimizer, drawn = started(4, 2, 100)
    optimizer.tell(optimizer.ask(), np.array([np.inf, np.inf, 5, 5]))
    optimizer.tell(optimizer.ask(), np.array([1, np.inf, 1, 9]))
    assert (optimizer.memory_f[0], optimizer.memory_cr[0]) == pytest.approx((drawn["f"][0], drawn["cr"][0]))


@pytest.mark.parametrize(("genes", "budget", "first"), [(10, 100_000, 180), (10, 20_000, 100), (10, 500, 20)])
def test_the_first_population_is_the_authors_where_the_budget_affords_it(genes, budget, first):
    assert LSHADE().filled(Space(genes), budget).population == first


def test_a_stopped_run_is_repeated_by_its_filled_spec_with_a_smaller_budget():
    whole = synth.run({"algorithm": {"name": "lshade"}, "evaluations": 600})
    part = synth.run(whole.spec.model_dump() | {"evaluations": 300})
    medians = dict(whole.median_history)
    assert all(medians[spent] == cost for spent, cost in part.median_history[:-1])
    assert len(part.median_history) > 15


def test_the_history_has_the_medians_of_populations_of_any_sizes():
    history = History()
    for spent, costs in enumerate([[9, 1, 2, 3, 4], [8, 1, 2, 3], [8, 1, 2, 5], [7, 1, 2]]):
        history.add(Step(spent, 0, 1, np.zeros(1), np.array(costs, float)))
    assert history.median() == [[0, 3], [1, 2.5], [2, 3.5], [3, 2]]


@pytest.mark.parametrize("control", ["amplitude", "phase", "complex", "thinning"])
def test_random_search_tries_one_long_first_population_whatever_the_costs(control):
    space = load_spec({"control": {"kind": control}}).problem().space
    optimizer, tried = RandomSearch(population=5).start(space, np.random.default_rng(3)), []
    for _ in range(4):
        tried.append(optimizer.ask().copy())
        optimizer.tell(tried[-1], tried[-1].sum(axis=1))
    rng = np.random.default_rng(3)
    assert np.array_equal(tried, [space.first_population(5, rng) for _ in range(4)])
    assert np.array_equal(optimizer.x, tried[-1])
