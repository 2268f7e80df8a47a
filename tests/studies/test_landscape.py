"""The landscapes against brute force, and the steps that are drawn against those that the optimizers take."""

import re
from functools import cache
from itertools import islice, pairwise
from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from scipy.ndimage import label
from scipy.signal.windows import chebwin
from scipy.stats import poisson

from synth.optimizers import CMAES, DE
from synth.schema.validation import parse
from synth.solvers.population import evolve
from synth.studies.landscape.ending import judge
from synth.studies.landscape.landscapes import LANDSCAPES
from synth.studies.landscape.recording import Generation, recorded_steps
from synth.studies.landscape.setup import SQUARE, LandscapeSetup
from synth.studies.landscape.valleys import LEAST_CLIMB_DB, survey
from synth.web.messages.landscape.operators import explain
from synth.web.messages.landscape.search import ending_in_words, landscape_preview
from synth.web.messages.landscape.terrain import terrain
from tests import oracle

#: The most that the search's own cost differs from the exact one.
GRID_DB = 0.04
#: Points are sent with five decimals.
NEAR = {"atol": 5e-5}
ALGORITHMS = [
    *({"name": "de", "strategy": strategy, "cr": 0.5} for strategy in ("rand/1", "best/1", "current-to-best/1")),
    *({"name": "ga", "crossover": crossover} for crossover in ("blend", "uniform", "one_point")),
    *({"name": "ga", "selection": selection} for selection in ("rank", "cost")),
    *({"name": name} for name in ("mde", "pso", "apso", "cmaes", "lshade", "random")),
    {"name": "csa", "pa": 0.5},
]


def described(name, points):
    """The right half of each array, from the landscape's description and not from its genes."""
    x, y = np.transpose(points)
    ones = np.ones_like(x)
    if name == "one":
        return np.outer(ones, [0.25, 0.75, 1.25]), np.c_[ones, y, x]
    if name == "several":
        return np.c_[0.25 + 1.75 * x, 2.25 * ones, 2.5 + 2.25 * y, 5 * ones], np.c_[ones, ones, ones, ones]
    return np.c_[0.25 + 1.5 * x, 2 + 2.75 * y, 5 * ones], np.c_[ones, ones, ones]


def brute_costs(name, points):
    """The highest level beyond the main-lobe region or the first minimum, whichever comes first."""
    edge = np.sin(np.radians(LANDSCAPES[name].mainlobe_deg / 2))
    u = np.r_[np.linspace(0, edge, 80), np.linspace(edge, 1, 420)[1:]].astype(np.float32)
    positions, amplitudes = (values.T.astype(np.float32) for values in described(name, points))
    level = np.abs(
        sum(a[:, None] * np.cos(2 * np.pi * np.outer(x, u)) for x, a in zip(positions, amplitudes, strict=True))
    )
    has_risen = np.logical_or.accumulate(np.diff(level, prepend=np.inf) > 0, axis=1)
    return oracle.db((level * (has_risen | (u >= u[79]))).max(axis=1) / level[:, 0])


def searches(name="several", **setup):
    return landscape_preview(parse(LandscapeSetup, {"landscape": name, **setup}), "")["searches"]


def filled(algorithm):
    return parse(LandscapeSetup, {"first": {"algorithm": algorithm}}).filled().first.algorithm


@cache
def frames_of(index):
    return searches(first={"algorithm": ALGORITHMS[index]}, generations=12, seed=3)[0]["frames"]


def told(view):
    """For each member, all that its marks say, in their order."""
    count = len(view["costs"])
    columns = [np.broadcast_to(mark["sentences"], count) for mark in view["marks"]]
    return [" ".join(filter(None, sentences)) for sentences in zip(*columns, strict=True)]


def steps_of(name):
    """Each step as it is sent: the settings, its marks by name, and the members before and after."""
    for index, algorithm in enumerate(ALGORITHMS):
        frames = frames_of(index) if algorithm["name"] == name else []
        for frame, following in pairwise(frames):
            view = frame["operator"]
            yield SimpleNamespace(
                settings=filled(algorithm),
                marks={mark["name"]: np.array(mark["points"]).swapaxes(0, 1) for mark in view["marks"]},
                x=np.array(frame["members"]),
                old_costs=np.array(frame["costs"]),
                after=np.array(following["members"]),
                sentences=told(view),
                **{key: np.array(view[key]) for key in ("candidates", "costs", "kept")},
            )


def vector(ends):
    return ends[1] - ends[0]


def are_members(points, step):
    return all(point in step.x.tolist() for point in points.tolist())


def assert_the_better_is_kept(step):
    decided = step.costs != step.old_costs
    assert np.array_equal(step.kept[decided], (step.costs < step.old_costs)[decided])
    assert np.array_equal(step.after, np.where(step.kept[:, None], step.candidates, step.x))


@pytest.mark.parametrize("name", LANDSCAPES)
def test_the_map_and_the_arrays_are_those_that_the_axes_describe(name):
    sent, points = terrain(name), np.random.default_rng(0).integers(0, 161, (400, 2))
    costs = np.array(sent["costs"])[points[:, 1], points[:, 0]]
    assert costs == pytest.approx(brute_costs(name, points / 160), abs=GRID_DB)
    for key, halves in zip(("positions", "amplitudes"), described(name, points / 160), strict=True):
        origin, *others = (np.array(corner[key]) for corner in sent["corners"])
        values = origin + points / 160 @ (others - origin)
        assert values == pytest.approx(np.c_[halves[:, ::-1] * (-1 if key == "positions" else 1), halves], abs=1e-9)
        for axis, shares in zip(sent["axes"], points.T / 160, strict=True) if key.startswith(sent["quantity"]) else ():
            wanted = axis["low"] + shares * (axis["high"] - axis["low"])
            assert np.abs(values[:, axis["elements"]]) == pytest.approx(np.c_[wanted, wanted], abs=1e-9)


@pytest.mark.filterwarnings("ignore:This window is not suitable")
def test_the_one_valley_has_dolphs_design_for_its_floor():
    (valley,) = terrain("one")["valleys"]
    level = oracle.chebyshev_level(6, 56)
    assert valley["cost"] == pytest.approx(level, abs=GRID_DB)
    assert valley["floor"] == pytest.approx(chebwin(6, -level)[:2], abs=0.003)


@pytest.mark.parametrize(("name", "least"), [("several", 4), ("many", 10)])
def test_the_valleys_are_those_that_flooding_a_brute_force_map_finds(name, least):
    steps = np.linspace(0, 1, 181)
    costs = np.array([brute_costs(name, np.c_[steps, np.full_like(steps, y)]) for y in steps])
    found = LANDSCAPES[name].survey
    cells = [tuple(cell) for cell in np.rint(found.minima[:, ::-1] * 180).astype(int)]
    assert len(cells) >= least
    assert brute_costs(name, found.minima) == pytest.approx(found.minimum_costs, abs=GRID_DB)
    assert found.minimum_costs[0] < min(costs.min() + GRID_DB, found.minimum_costs[1] - 1)
    # Each is the bottom of a pool of its own.
    for cell, floor in zip(cells, found.minimum_costs, strict=True):
        pools, _ = label(costs < floor + 0.8 * LEAST_CLIMB_DB, np.ones((3, 3)))
        assert pools[cell]
        assert costs[pools == pools[cell]].min() > floor - GRID_DB
    # And no pool that is clearly deep enough is without one.
    for level in np.arange(costs.min(), 0, 0.1):
        pools, count = label(costs < level, np.ones((3, 3)))
        for pool in set(range(1, count + 1)) - {pools[cell] for cell in cells}:
            assert level - costs[pools == pool].min() < 1.3 * LEAST_CLIMB_DB


def two_cones(points):
    """Floors of 0 dB at (0.2, 0.5) and 1 dB at (0.8, 0.5), a ridge at 0.55, and a dent too small to count."""
    cones = [(0, (0.2, 0.5)), (1, (0.8, 0.5)), (3.9, (0.2, 0.9))]
    return np.min([floor + 10 * np.linalg.norm(points - centre, axis=1) for floor, centre in cones], axis=0)


def verdict_on(found, best, cost, generations):
    ending = judge(found, best, cost, generations)
    return ending.outcome, ending_in_words(ending, len(found.minima))


def generation_at(places):
    places = np.array(places)
    return Generation(places, two_cones(places), places, two_cones(places))


@pytest.mark.parametrize(
    ("best", "other", "outcome", "words"),
    [
        ((0.205, 0.5), (0.8, 0.5), "found", "bottom of the deepest valley, at 0.05 dB. 1 of its 2 members is in"),
        ((0.2, 0.9), (0.2, 0.9), "unfinished", "deepest valley at 3.90 dB, 3.90 dB above the lowest cost. All of"),
        ((0.8, 0.5), (0.57, 0.5), "trapped", "valley 2 at 1.00 dB, 1.00 dB above the lowest cost. None of"),
        ((0.8, 0.5), (0.53, 0.5), "unfinished", "valley 2 at 1.00 dB, 1.00 dB above the lowest cost. 1 of"),
    ],
)
def test_a_search_is_trapped_only_if_no_member_is_left_in_the_deepest_valley(best, other, outcome, words):
    found, places = survey(two_cones), np.array([best, other])
    assert found.minima == pytest.approx(np.array([[0.2, 0.5], [0.8, 0.5]]), abs=1e-4)
    costs = two_cones(places)
    verdict = verdict_on(found, places[0], costs[0], [generation_at(places)] * 11)
    assert verdict[0] == outcome
    assert words in " ".join(verdict[1].split())


def test_a_search_that_has_left_its_best_design_behind_is_judged_by_where_it_is():
    outcome, words = verdict_on(survey(two_cones), np.array([0.25, 0.5]), 0.5, [generation_at([[0.8, 0.5]])])
    assert outcome == "trapped"
    assert words.startswith("was trapped, with its best design in the deepest valley")
    assert "None of its 1 members" in words


def test_a_particle_that_only_remembers_the_deepest_valley_is_neither_in_it_nor_trapped():
    places, bests = np.array([[0.8, 0.5], [0.9, 0.5]]), np.array([[0.8, 0.5], [0.35, 0.5]])
    swarm = Generation(places, two_cones(places), bests, two_cones(bests))
    outcome, words = verdict_on(survey(two_cones), bests[0], 1.0, [swarm] * 11)
    assert outcome == "unfinished"
    assert words.endswith("None of its 2 members is in the deepest valley")


@cache
def mapped(name):
    """A terrain as it is sent, and its costs by brute force on the same samples."""
    steps = np.linspace(0, 1, 161)
    return terrain(name), np.array([brute_costs(name, np.c_[steps, np.full_like(steps, y)]) for y in steps])


def cell_of(point):
    return round(160 * point[1]), round(160 * point[0])


def is_inside(border, point):
    """A ray from a point inside a closed border crosses it an odd number of times."""
    (x, low), (_, high) = np.transpose(border, (1, 2, 0))
    return bool(np.count_nonzero((x > point[0]) & (low <= point[1]) & (point[1] < high)) % 2)


@pytest.mark.parametrize("name", ["several", "many"])
def test_the_border_holds_the_pool_that_floods_the_deepest_valley_and_no_other_minimum(name):
    sent, costs = mapped(name)
    deepest, *others = (valley["floor"] for valley in sent["valleys"])
    assert not any(is_inside(sent["border"], floor) for floor in others)
    for level in np.arange(costs[cell_of(deepest)] + 0.1, 0, 0.1):
        pools, _ = label(costs < level, np.ones((3, 3)))
        if pools[cell_of(deepest)] in {pools[cell_of(floor)] for floor in others}:
            break
        flooded = np.argwhere((pools == pools[cell_of(deepest)]) & (costs < level - 0.1))[:, ::-1] / 160
    assert len(flooded) > 100
    assert all(is_inside(sent["border"], point) for point in flooded)


@given(
    st.sampled_from(list(LANDSCAPES)),
    st.sampled_from(ALGORITHMS),
    st.integers(4, 16),
    st.sampled_from([1, 3, 12, 30]),
    st.integers(0, 2**16),
)
@example("several", {"name": "apso"}, 12, 30, 1)
# In these a particle remembers the deepest valley, and none stands in it.
@example("many", {"name": "pso"}, 12, 30, 6)
def test_every_claim_of_a_verdict_agrees_with_what_is_drawn(name, algorithm, population, generations, seed):
    setup = {"population": population, "generations": generations, "seed": seed}
    (search,), (sent, costs) = searches(name, first={"algorithm": algorithm}, **setup), mapped(name)
    frames, valleys, verdict = search["frames"], sent["valleys"], search["verdict"].replace("−", "-")
    members, best = frames[-1]["members"], frames[-1]["best"]
    cost, *excess = map(float, re.findall(r"(-?[\d.]+)\sdB", verdict))
    tried = [*frames[0]["members"], *(point for frame in frames[:-1] for point in frame["operator"]["candidates"])]
    assert [brute_costs(name, tried).min(), *brute_costs(name, [best])] == pytest.approx([cost] * 2, abs=GRID_DB)

    above = frames[-1]["best_cost"] - valleys[0]["cost"]
    assert ("found the bottom" in verdict) == (above <= 0.1)
    assert excess == ([pytest.approx(above, abs=0.006)] if above > 0.1 else [])
    number = re.search(r"design in valley (\d+)", verdict)
    assert is_inside(sent["border"], best) == (not number)
    # From the best design, the named valley's minimum is reached with no climb that would make another valley.
    pools, _ = label(costs < costs[cell_of(best)] + LEAST_CLIMB_DB + 2 * GRID_DB, np.ones((3, 3)))
    assert pools[cell_of(best)] == pools[cell_of(valleys[int(number[1]) - 1 if number else 0]["floor"])]

    inside = sum(is_inside(sent["border"], member) for member in members)
    count = {0: "None", len(members): "All"}.get(inside, inside)
    assert re.findall(r"(\w+) of its (\d+) members", verdict) == [(str(count), str(len(members)))] * (name != "one")
    if "trapped" in verdict:
        recent = np.array([frame["costs"] for frame in frames[-11:]])
        has_stalled = len(recent) == 11 and max(np.ptp(recent.min(axis=1)), np.ptp(np.median(recent, axis=1))) <= 0.1
        assert inside == 0
        assert has_stalled or np.ptp(members, axis=0).max() <= 0.05


@pytest.mark.parametrize(
    ("history", "is_trapped"),
    [
        pytest.param([[0.8, 0.81, 0.82]] * 2, True, id="closed in"),
        pytest.param([[0.8, 0.9, 0.95]] * 2, False, id="spread out"),
        pytest.param([[0.9, 0.91, 0.92]] * 2, False, id="tight on a slope"),
        pytest.param([[0.9, 0.95, 1]] * 11, True, id="stalled"),
        pytest.param([[0.8, 1 - n / 100, 1] for n in range(11)], False, id="the rest still descend"),
        pytest.param([[0.95 - n / 100, 1, 1] for n in range(11)], False, id="the best still descends"),
    ],
)
def test_a_search_is_trapped_only_once_it_has_closed_in_or_stalled(history, is_trapped):
    generations = [generation_at([(x, 0.5) for x in members]) for members in history]
    outcome, words = verdict_on(survey(two_cones), generations[-1].places[0], generations[-1].costs[0], generations)
    assert outcome == ("trapped" if is_trapped else "unfinished")
    assert words.startswith("was trapped, with its best design in valley 2" if is_trapped else "ended with")


def test_two_generations_trap_no_swarm():
    ends = [searches(first={"algorithm": {"name": "apso"}}, seed=seed, generations=2)[0] for seed in range(1, 13)]
    assert {end["outcome"] for end in ends} & {"trapped", "unfinished"} == {"unfinished"}


def test_some_seeds_are_trapped_and_some_are_not():
    ends = [searches(first={"algorithm": {"name": "apso"}}, seed=seed)[0] for seed in range(1, 9)]
    assert {"found", "trapped"} <= {end["outcome"] for end in ends}
    deepest = LANDSCAPES["several"].survey.minimum_costs[0]
    for end in ends:
        excess = brute_costs("several", [end["frames"][-1]["best"]])[0] - deepest
        assert end["outcome"] != "found" or excess < 0.1 + GRID_DB
        assert end["outcome"] != "trapped" or excess > 1


@given(st.sampled_from(ALGORITHMS), st.integers(0, 2**32))
def test_a_recorded_search_tries_exactly_what_a_plain_one_does(algorithm, seed):
    settings, tried = filled(algorithm), []
    context = SimpleNamespace(region=SimpleNamespace(hemisphere=False))
    problem = SimpleNamespace(space=SQUARE, context=context, costs=lambda x: tried.append(x.copy()) or two_cones(x))
    list(islice(evolve(problem, settings, 9 * settings.population, np.random.default_rng(seed)), 9))
    steps = list(islice(recorded_steps(two_cones, settings, seed), 8))
    assert np.array_equal(np.vstack([steps[0].before.places, *(step.candidates for step in steps)]), np.vstack(tried))


@pytest.mark.parametrize("name", ["de", "mde"])
def test_a_base_and_its_step_make_the_mutant_and_crossover_the_trial(name):
    for step in steps_of(name):
        (base,), (mutant,), best = step.marks["Base"], step.marks["Mutant"], step.x[step.old_costs.argmin()]
        f, strategy = step.settings.f, getattr(step.settings, "strategy", "best/1")
        if strategy == "rand/1":
            # The base is worked out from the mutant, so it may differ from its member in the last place.
            assert (np.abs(base[:, None] - step.x).max(axis=2).min(axis=1) < 2e-5).all()
        else:
            assert np.allclose(base, best if strategy == "best/1" else step.x + f * (best - step.x), **NEAR)
        if name == "de":
            assert are_members(step.marks["Difference"].reshape(-1, 2), step)
            assert np.allclose(base + f * vector(step.marks["Difference"]), mutant, **NEAR)
        for i, sentence in enumerate(step.sentences):
            taken = [f"only the {gene}" in sentence or "both genes" in sentence for gene in ("horizontal", "vertical")]
            assert any(taken)
            assert np.array_equal(step.candidates[i], np.where(taken, mutant[i].clip(0, 1), step.x[i]))
            assert sentence.endswith("kept." if step.kept[i] else "rejected.")
        assert_the_better_is_kept(step)


def test_lshade_is_drawn_as_it_steps_and_its_worst_are_dropped_until_four_are_left():
    (search,) = searches(first={"algorithm": {"name": "lshade"}}, generations=12, seed=3)
    assert [len(search["frames"][at]["members"]) for at in (0, -1)] == [12, 4]
    for step, frame in zip(steps_of("lshade"), search["frames"][:-1], strict=True):
        (base,), (mutant,), (_, inside) = step.marks["Base"], step.marks["Mutant"], step.marks["Brought back"]
        f = np.array([[float(re.search(r"F = ([\d.]+) ", sentence)[1])] for sentence in step.sentences])
        assert np.allclose(base, step.x + f * vector(step.marks["To the leader"]), atol=0.006)
        assert np.allclose(mutant, base + f * vector(step.marks["Difference"]), atol=0.006)
        assert ((step.candidates == inside) | (step.candidates == step.x)).all()
        for i, sentence in enumerate(step.sentences):
            assert ("half way" in sentence) == (mutant[i].min() < 0 or mutant[i].max() > 1)
            assert "archive" in sentence or are_members(step.marks["Difference"][:, i], step)
            assert ("is kept" in sentence) == (step.costs[i] <= step.old_costs[i])
            assert ("shrinks" in sentence) == (len(step.after) < len(step.x))
        winners, survivors = np.where(step.kept[:, None], step.candidates, step.x), frame["operator"]["survivors"]
        assert np.array_equal(winners[survivors], step.after)
        assert np.delete(winners, survivors, axis=0).tolist() == frame["operator"]["marks"][-1]["points"][0]


def test_a_velocity_and_two_pulls_add_up_to_a_particles_step():
    velocity, own_costs, own_best = 0, np.inf, 0
    for step in steps_of("pso"):
        settings, marks = step.settings, step.marks
        own_best = np.where((step.old_costs <= own_costs)[:, None], step.x, own_best)
        own_costs = np.minimum(own_costs, step.old_costs)
        kept, own, swarm = (vector(marks[name]) for name in ("Velocity kept", "Own pull", "Swarm's pull"))
        assert np.allclose(kept, settings.inertia * velocity, **NEAR)
        assert np.array_equal(marks["Own best"][0], own_best)
        assert np.array_equal(marks["Swarm's best"][0, 0], own_best[own_costs.argmin()])
        for pull, most, goal in ((own, settings.c1, own_best), (swarm, settings.c2, marks["Swarm's best"][0])):
            assert (np.abs(pull - most * (goal - step.x) / 2) <= np.abs(most * (goal - step.x) / 2) + 5e-5).all()
        total, limit = kept + own + swarm, settings.max_velocity
        assert np.allclose((step.x + total.clip(-limit, limit)).clip(0, 1), step.after, **NEAR)
        assert ["limit" in sentence for sentence in step.sentences] == (np.abs(total) > limit).any(axis=1).tolist()
        velocity = vector(marks["New velocity"])


def test_a_pull_and_a_random_step_add_up_to_an_accelerated_particles():
    for step in steps_of("apso"):
        pull, noise = vector(step.marks["Pull"]), vector(step.marks["Random step"])
        assert np.allclose(pull, step.settings.beta * (step.marks["Swarm's best"][0] - step.x), **NEAR)
        assert np.allclose((step.x + pull + noise).clip(0, 1), step.after, **NEAR)
        assert ["of the way" in sentence for sentence in step.sentences] == pull.any(axis=1).tolist()


@pytest.mark.parametrize(("c1", "c2"), [(2, 1.5), (0, 1.5), (2, 0)])
def test_a_particle_is_told_of_just_the_pulls_that_it_feels(c1, c2):
    settings = filled({"name": "pso", "c1": c1, "c2": c2})
    for step in islice(recorded_steps(two_cones, settings, 1), 10):
        x, bests = step.before.places, step.before.kept
        own, swarms = (c1 * (bests - x)).any(axis=1), (c2 * (bests[step.before.kept_costs.argmin()] - x)).any(axis=1)
        sentences = told(explain(settings, step))
        assert ["own best place adds a pull" in sentence for sentence in sentences] == own.tolist()
        assert ["swarm's best place adds a pull" in sentence for sentence in sentences] == swarms.tolist()


@pytest.mark.parametrize("index", range(len(ALGORITHMS)))
def test_a_step_numbers_only_its_own_member_and_gives_each_mark_one_name_and_one_sentence(index):
    for frame in frames_of(index)[:-1]:
        marks = frame["operator"]["marks"]
        names = ["Members", *(mark["name"] for mark in marks)]
        assert len(set(names)) == len(names)
        for sentence in filter(None, (sentence for mark in marks for sentence in mark["sentences"])):
            assert re.findall(r"\.(?!\d).?", sentence) == ["."]
        for number, sentence in enumerate(told(frame["operator"]), 1):
            numbered = re.findall(r"(?:member|nest|child|father|particle|sample) (\d+)", sentence.lower())
            assert set(numbered) == {str(number)}


@pytest.mark.parametrize("pool_db", [None, 3])
@pytest.mark.parametrize("selection", ["rank", "cost"])
def test_the_wheel_has_the_chances_with_which_the_parents_are_drawn(selection, pool_db):
    settings = filled({"name": "ga", "selection": selection, "pool_db": pool_db, "mutation": 1, "mutation_size": 0.3})
    drawn, expected = np.zeros(12), np.zeros(12)
    for step in islice(recorded_steps(two_cones, settings, 1), 600):
        wheel, mother, father, *_ = explain(settings, step)["marks"]
        places, chances = np.array(wheel["points"][0]), np.array(wheel["chances"])
        costs = np.sort(step.before.costs)[: max(2, np.count_nonzero(step.before.costs <= (pool_db or np.inf)))]
        assert two_cones(places) == pytest.approx(costs, abs=1e-3)
        widths = np.arange(len(costs), 0, -1) if selection == "rank" else costs[-1] - costs + np.ptp(costs) / len(costs)
        assert chances == pytest.approx(widths / widths.sum())
        for parent in (mother, father):
            assert np.array_equal(places[parent["slices"]], np.array(parent["points"])[:, 0])
            drawn += np.bincount(parent["slices"], minlength=12)
            expected[: len(chances)] += 12 * chances
        for sentence, number in zip(mother["sentences"], mother["slices"], strict=True):
            assert f"ranks {number + 1} of {len(costs)} and had a chance of {100 * chances[number]:.1f}" in sentence
    # The last slices are drawn too seldom for a normal approximation. These are the tails beyond four deviations.
    fewest, most = poisson.interval(1 - 6e-5, expected)
    assert ((fewest <= drawn) & (drawn <= most)).all()


def test_a_tournament_has_no_wheel_and_says_what_it_does_instead():
    settings = filled({"name": "ga", "tournament_size": 3})
    view = explain(settings, next(recorded_steps(two_cones, settings, 1)))
    assert "wheel" not in {mark["symbol"] for mark in view["marks"]}
    assert "no wheel: the mother of child 1 is the best of 3 random draws from the 12 members." in told(view)[0]


def test_a_child_is_its_parents_crossed_and_then_mutated():
    mutations = 0
    for step in steps_of("ga"):
        (mother, crossed, father), mutation = step.marks["Crossover"], vector(step.marks["Mutation"])
        assert are_members(np.r_[mother, father], step)
        if step.settings.crossover == "blend":
            assert (np.abs(crossed - (mother + father) / 2) <= np.abs(father - mother) + 5e-5).all()
        elif step.settings.crossover == "one_point":
            assert np.array_equal(crossed, np.c_[mother[:, 0], father[:, 1]])
        else:
            assert ((crossed == mother) | (crossed == father)).all()
        assert np.allclose((crossed + mutation).clip(0, 1), step.candidates, **NEAR)
        assert ["Mutation moves" in sentence for sentence in step.sentences] == mutation.any(axis=1).tolist()
        assert np.array_equal(step.after[step.kept], step.candidates[step.kept])
        assert np.count_nonzero(~step.kept) == step.settings.elites
        assert are_members(step.after[~step.kept], step)
        mutations += np.count_nonzero(mutation)
    assert mutations


def test_cuckoos_fly_and_nests_are_abandoned_in_turn():
    for number, step in enumerate(steps_of("csa")):
        move = vector(step.marks["Walk" if number % 2 else "Lévy flight"])
        assert np.allclose((step.x + move).clip(0, 1), step.candidates, **NEAR)
        assert_the_better_is_kept(step)
        if number % 2:
            between = vector(step.marks["Difference"])
            assert (np.abs(move - between / 2) <= np.abs(between / 2) + 5e-5).all()
            abandoned = ["abandoned" in sentence for sentence in step.sentences]
            assert step.marks["Abandoned nests"].reshape(-1, 2).tolist() == step.x[abandoned].tolist()


@pytest.mark.parametrize("pa", [0, 0.3, 0.9, 1])
def test_pa_is_the_chance_of_staying_that_the_sentences_say(pa):
    settings = filled({"name": "csa", "pa": pa})
    walks = islice(recorded_steps(two_cones, settings, 1), 1, 80, 2)
    sentences = [sentence for step in walks for sentence in told(explain(settings, step))]
    assert all(f"stays as it is with the chance pa = {pa}," in sentence for sentence in sentences)
    assert np.mean(["no walk" in sentence for sentence in sentences]) == pytest.approx(pa**2, abs=0.05)


def test_the_next_mean_is_the_weighted_average_of_the_draws_that_are_said_to_make_it():
    weights, mirrored_parents = np.log(6.5 / np.arange(1, 7)), 0
    for step, following in pairwise(steps_of("cmaes")):
        draws, parents = step.marks["Draw"][1], step.costs.argsort()[:6]
        assert np.allclose(weights @ draws[parents] / weights.sum(), following.marks["Mean"][0, 0], **NEAR)
        for i, sentence in enumerate(step.sentences):
            is_mirrored = not np.allclose(draws[i], step.candidates[i], **NEAR)
            assert ("average of the best 6, and this sample counts" in sentence) == (i in parents)
            assert ("its draw, outside the edge" in sentence) == (i in parents and is_mirrored)
            mirrored_parents += i in parents and is_mirrored
    assert mirrored_parents


def test_the_ellipse_holds_the_share_of_the_draws_that_two_deviations_should():
    def slanted_trough(x):
        return 30 * np.abs(x[:, 0] - x[:, 1]) + np.abs(x.sum(axis=1) - 1)

    settings, inside = CMAES(population=400), []
    for step in islice(recorded_steps(slanted_trough, settings, 1), 6):
        marks = {mark["name"]: np.array(mark["points"]) for mark in explain(settings, step)["marks"]}
        rim, draws = marks["Ellipse of 2σ"][0] - marks["Mean"][0], marks["Draw"][:, 1] - marks["Mean"][0]
        conic, *_ = np.linalg.lstsq(np.c_[rim**2, rim.prod(axis=1)], np.ones(len(rim)))
        inside.append(np.c_[draws**2, draws.prod(axis=1)] @ conic < 1)
    assert np.mean(inside) == pytest.approx(1 - np.exp(-2), abs=0.025)
    assert np.corrcoef(rim.T)[0, 1] > 0.9


def test_an_algorithm_that_records_nothing_still_shows_its_candidates():
    class Unknown(DE):
        pass

    settings = Unknown().filled(SQUARE, 100)
    step = next(recorded_steps(two_cones, settings, 1))
    marks = {mark["name"]: np.array(mark["points"]) for mark in explain(settings, step)["marks"]}
    assert np.allclose(marks["Step"][:, 1], step.candidates, **NEAR)
