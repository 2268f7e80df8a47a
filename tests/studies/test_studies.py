from itertools import combinations, product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import synth
from synth.schema.validation import parse
from synth.spec import Spec
from synth.studies.batch import outcomes
from synth.studies.compare.comparison import ComparisonSettings, ComparisonStudy
from synth.studies.compare.ranking import ranking
from synth.studies.compare.significance import ALPHA, holm, rank_tests
from synth.studies.papers.cases import PAPERS
from synth.studies.sweep import Sweep, SweepStudy
from tests import oracle

QUICK = {"array": {"n": 12}, "evaluations": 333}


def test_every_entry_spends_the_same_and_any_run_can_be_repeated_alone():
    found = synth.compare({**QUICK, "target_cost": -20}, ["csa", "ga", {"name": "de", "f": 0.9}], runs=3)
    assert [entry["evaluations"] for entry in found.entries] == [[333] * 3] * 3
    assert len({seed for entry in found.entries for seed in entry["seeds"]}) == 9
    entry = found.entries[2]
    assert (
        synth.run({**QUICK, "algorithm": entry["algorithm"], "seed": entry["seeds"][1]}).cost == entry["final_costs"][1]
    )
    assert entry["reached_target"] == sum(cost <= -20 for cost in entry["final_costs"])
    assert entry["curve"]["median"][-1] == pytest.approx(np.median(entry["final_costs"]), abs=1e-4)
    assert found.optimum_db == pytest.approx(oracle.chebyshev_level(12, found.spec.goal.mainlobe_deg), abs=0.01)


def test_results_do_not_depend_on_the_number_of_workers():
    one, two = (synth.compare(QUICK, ["de", "pso"], runs=3, workers=workers) for workers in (1, 2))
    assert [entry["final_costs"] for entry in one.entries] == [entry["final_costs"] for entry in two.entries]


def test_entries_of_one_algorithm_are_named_by_what_differs():
    found = synth.compare(QUICK, [{"name": "de", "f": 0.5}, {"name": "de", "f": 0.9}, "ga", "ga"], runs=1)
    assert [entry["label"] for entry in found.entries] == ["DE f=0.5", "DE f=0.9", "GA #3", "GA #4"]
    assert all(test["winner"] is None and "too few" in test["sentence"] for test in found.tests)


@pytest.mark.parametrize(
    ("algorithms", "runs", "message"),
    [
        (["de"], 3, "at least 2"),
        (["de"] * 9, 3, "at most 8"),
        (["de", "ga"], 102, "101"),
        (["de", "best"], 3, "no budget"),
    ],
)
def test_a_bad_comparison_is_refused(algorithms, runs, message):
    with pytest.raises(synth.InputError, match=message):
        synth.compare({}, algorithms, runs)


def test_holm_by_hand():
    assert holm([0.01, 0.04, 0.03, 0.005]) == pytest.approx([0.03, 0.06, 0.06, 0.02])


def test_a_clean_sweep_has_the_exact_p_value_and_effect():
    (test,) = rank_tests(["A", "B"], [[6, 7, 8, 9, 10], [1, 2, 3, 4, 5]])
    assert (test["p_holm"], test["a12"], test["winner"]) == (pytest.approx(2 / 252), 0, "B")
    assert test["sentence"].startswith("B beats A")


@pytest.mark.parametrize("costs", [[[1, 1, 1], [2, 2, 2]], [[-30.001] * 11, [-30.002] * 11], [[0], [99]]])
def test_ties_tiny_gaps_and_single_seeds_name_no_winner(costs):
    (test,) = rank_tests(["A", "B"], costs)
    assert test["winner"] is None
    assert "cannot tell them apart" in test["sentence"]


def test_an_algorithm_against_itself_is_called_different_no_more_often_than_the_level():
    found = synth.compare({"array": {"n": 8}, "evaluations": 60}, ["de"] * 3, runs=101)
    pool, rng = np.concatenate([entry["final_costs"] for entry in found.entries]), np.random.default_rng(0)
    trials = [rank_tests("ABC", rng.permutation(pool)[:33].reshape(3, 11).tolist()) for _ in range(600)]
    assert not any(test["winner"] for test in found.tests)
    assert 0 < np.mean([any(test["winner"] for test in tests) for tests in trials]) <= ALPHA


def ranked(*costs, planned=None):
    labels = "ABCDEFGH"[: len(costs)]
    return ranking(dict(zip(labels, costs, strict=True)), rank_tests(labels, costs), planned or len(costs[0]))


def runs_from(lowest, count=11):
    return [lowest + at for at in range(count)]


@pytest.mark.parametrize(
    ("costs", "sentence"),
    [
        ([runs_from(40), runs_from(0), runs_from(20)], "From best to worst: B; then C; then A."),
        ([runs_from(21), runs_from(0), runs_from(20)], "From best to worst: B; then C and A (cannot be told apart)."),
        ([runs_from(0), runs_from(3), runs_from(6)], "A beats C; no other pair can be told apart."),
        (
            [runs_from(0), runs_from(3), runs_from(6), runs_from(30)],
            "From best to worst: A, B and C (A beats C; no other pair of these can be told apart); then D.",
        ),
        ([[-30.0] * 11] * 3, "These runs cannot tell A, B and C apart."),
        # A clean sweep of four has p = 2/70, which is enough for one pair but not for three.
        ([runs_from(0, 3), runs_from(9, 3)], "There are too few runs to tell A and B apart: each needs at least 4."),
        ([runs_from(0, 4), runs_from(9, 4)], "From best to worst: A; then B."),
        (
            [runs_from(0, 4), runs_from(9, 4), runs_from(19, 4)],
            "There are too few runs to tell A, B and C apart: each needs at least 5.",
        ),
        ([runs_from(0), []], "Only A has a result, so there is nothing to rank."),
        ([[], []], "No run has a result, so there is nothing to rank."),
        (
            [runs_from(0), runs_from(20, 10), []],
            "From best to worst: A; then B. This rests on 21 of the 33 runs, with none of C.",
        ),
    ],
)
def test_the_ranking_in_words(costs, sentence):
    assert ranked(*costs)["sentence"] == sentence


def test_entries_that_beat_each_other_in_a_circle_are_not_ranked():
    """Each of these dice rolls lower than the next five times in nine."""
    dice = [[1, 6, 8] * 300, [2, 4, 9] * 300, [3, 5, 7] * 300]
    found = ranked(*dice)
    assert len(found["tiers"]) == 1
    assert all(claim in found["sentence"] for claim in ("A beats B", "B beats C", "C beats A"))


@given(st.lists(st.integers(0, 24), min_size=2, max_size=6))
def test_the_tiers_split_wherever_the_tests_allow_and_nowhere_else(starts):
    costs, labels = [runs_from(start) for start in starts], "ABCDEF"[: len(starts)]
    pairs = [(test["first"], test["second"], test["winner"]) for test in rank_tests(labels, costs)]
    wins = {(winner, second if winner == first else first) for first, second, winner in pairs if winner}
    groups = [set(group) for size in range(1, len(labels) + 1) for group in combinations(labels, size)]
    above_the_rest = [group for group in groups if wins >= set(product(group, set(labels) - group))]
    tiers = ranked(*costs)["tiers"]
    assert [set().union(*tiers[: end + 1]) for end in range(len(tiers))] == above_the_rest


def test_labels_stay_distinct_when_one_looks_numbered():
    entries = [{"label": label} for label in ("A", "A", "A #2")]
    assert len(set(ComparisonStudy(Spec(), parse(ComparisonSettings, {"entries": entries})).labels)) == 3


@pytest.mark.parametrize(
    ("changes", "source"),
    [({}, "optimum"), ({"target_cost": -28}, "target_cost"), ({"control": {"kind": "position"}}, "best_median")],
)
def test_the_share_of_runs_at_the_target_is_a_count_of_their_histories(changes, source):
    spec = {"array": {"n": 12}, "evaluations": 1500, **changes}
    found = synth.compare(spec, ["ga", "de"], runs=5)
    best_median = min(np.median(entry["final_costs"]) for entry in found.entries)
    target = {"target_cost": -28, "optimum": (found.optimum_db or 0) + 1, "best_median": best_median + 1}[source]
    assert (found.target_from, found.target_db) == (source, pytest.approx(target))
    shares = set()
    for entry in found.entries:
        alone = {**spec, "algorithm": entry["algorithm"], "target_cost": None}
        histories = [synth.run({**alone, "seed": seed}).history for seed in entry["seeds"]]
        steps = dict(zip(*entry["target_curve"].values(), strict=True))
        for spent in range(1501):
            count = sum(any(at <= spent and cost <= target for at, cost in history) for history in histories)
            assert steps[max(step for step in steps if step <= spent)] == count / 5
            shares.add(count)
        assert max(steps) == 1500
    assert len(shares) > 2


def test_a_sweep_lets_the_region_follow_and_matches_the_closed_form():
    study = SweepStudy(parse(Spec, {"algorithm": {"name": "optimum"}}), Sweep(values=[8, 14], runs=2))
    points = study.summary(outcomes(study.specs, 1, None))["series"][0]["points"]
    expected = [oracle.chebyshev_level(n, 2 * np.degrees(np.arcsin(3 / n))) for n in (8, 14)]
    assert [point["spread"]["sll_db"]["median"] for point in points] == pytest.approx(expected, abs=0.02)


@pytest.mark.parametrize(
    ("sweep", "message"),
    [
        ({"parameter": "array.eccentricity"}, "no array.eccentricity to sweep"),
        ({"values": [10, 1]}, "With array.n = 1"),
        ({"values": [*range(4, 24)], "runs": 51}, "1,000"),
    ],
)
def test_a_bad_sweep_is_refused(sweep, message):
    with pytest.raises(synth.InputError, match=message):
        SweepStudy(Spec(), parse(Sweep, sweep))


def test_the_preset_sweeps_cover_the_papers_cases():
    presets = [preset for paper in PAPERS.values() for preset in paper.sweeps]
    studies = [SweepStudy(parse(Spec, preset.spec), parse(Sweep, preset.sweep)) for preset in presets]
    assert [len(study.points) for study in studies] == [4, 20, 10]
