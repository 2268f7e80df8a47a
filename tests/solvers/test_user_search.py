"""A user's own search function, and the problem that any library can call."""

import copy
import functools
import pickle
import threading
import traceback

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import approx_fprime

import synth
from synth.optimizers import DE
from synth.optimizers.base import Optimizer
from synth.runner import Run
from synth.solvers.user import plugins
from synth.spec import load_spec
from tests import oracle
from tests.jobs.support import eventually

SPEC = {"array": {"n": 10}, "goal": {"mainlobe_deg": 30}, "evaluations": 300}


def guess(costs, size, budget, rng):
    while True:
        costs(rng.random((32, size)))


@given(st.integers(1, 200), st.lists(st.integers(1, 60), min_size=1, max_size=5), st.booleans())
def test_any_batches_are_counted_to_the_budget_and_the_best_row_is_kept(budget, batches, in_steps):
    asked = []

    def search(costs, size, given_budget, rng):
        assert given_budget == budget
        for turn in range(10_000):
            rows = rng.random((batches[turn % len(batches)], size))
            asked.extend(rows.copy())
            try:
                costs(rows)
            except Exception:
                pytest.fail("The end must pass a handler of ordinary errors.")
            rows[:] = 0

    spec = load_spec(SPEC | {"evaluations": budget, "algorithm": {"name": "own"}})
    run = Run(spec, searches={"own": search})
    if in_steps:
        while run.advance():
            pass
    else:
        run.finish()
    result, problem = run.result(), synth.problem(SPEC)
    assert (result.evaluations, result.ended_by) == (budget, "budget")
    best = asked[problem.costs(asked[:budget]).argmin()]
    assert result.amplitudes == problem.result(best).amplitudes


def test_the_cost_is_the_sidelobe_level_and_is_smooth_enough_for_a_gradient():
    problem, genes = synth.problem(SPEC), np.linspace(0.4, 0.9, 5)
    result = problem.result(genes)
    assert problem.costs(genes) == pytest.approx(oracle.region_level(*oracle.arrays_of(result), 30), abs=0.05)
    coarse, fine = (approx_fprime(genes, problem.costs, step) for step in (1e-5, 1e-8))
    assert fine == pytest.approx(coarse, abs=0.01)
    assert np.abs(fine).max() > 1
    assert load_spec(SPEC).problem().costs(genes[None].astype(np.float32)) == pytest.approx(
        problem.costs(genes), abs=1e-3
    )
    for twin in (copy.deepcopy(problem), pickle.loads(pickle.dumps(problem))):
        assert twin.costs(genes) == problem.costs(genes)


@pytest.mark.parametrize(
    ("rows", "says"),
    [
        (np.zeros((3, 4)), r"shape \(3, 4\).*\(candidates, 5\)"),
        (np.zeros((5, 7)), "Transpose"),
        (np.zeros((0, 5)), "shape"),
        (np.zeros((2, 2, 5)), "shape"),
        (0.5, "shape"),
        ([[0.5] * 5, [0.5]], "uneven"),
        ([[0.5] * 5, [0.5, 1.2, 0, 0, 0]], "1.2 as gene 1 of row 1.*outside the unit cube"),
        ([-1e-6, 0, 0, 0, 0], "outside"),
        ([0, 0, np.nan, 0, 0], "nan as gene 2.*not finite"),
        ([0, 0, np.inf, 0, 0], "not finite"),
        (np.ones(5) * 1j, "complex"),
        (["0.5"] * 5, "other than numbers"),
    ],
)
def test_bad_rows_are_refused_by_name(rows, says):
    problem = synth.problem(SPEC)
    for call in (problem.costs, problem.result, lambda _: synth.run(SPEC, algorithm=lambda costs, *_: costs(rows))):
        with pytest.raises(synth.InputError, match=says):
            call(rows)


def test_its_own_exception_keeps_its_traceback():
    def broken(costs, size, budget, rng):
        costs(rng.random(size))
        return 1 / 0

    def in_steps():
        run = Run(load_spec(SPEC | {"algorithm": {"name": "own"}}), searches={"own": broken})
        while run.advance():
            pass

    for call in (lambda: synth.run(SPEC, algorithm=broken), lambda: synth.compare(SPEC, ["de", broken], 1), in_steps):
        with pytest.raises(ZeroDivisionError) as caught:
            call()
        assert traceback.extract_tb(caught.tb)[-1].name == "broken"


def test_what_cannot_be_a_search_is_refused():
    for search, says in [(lambda costs: None, "must take the arguments"), (lambda *_: None, "without calling costs")]:
        with pytest.raises(synth.InputError, match=says):
            synth.run(SPEC, algorithm=search)
    with pytest.raises(synth.InputError, match="another process"):
        synth.run(SPEC, algorithm=lambda costs, *_: pickle.dumps(costs))
    result = synth.run(SPEC, algorithm=guess)
    with pytest.raises(synth.InputError, match="'guess' is not here"):
        synth.run(result.spec)
    assert synth.run(result.spec, algorithm=guess).amplitudes == result.amplitudes


def test_a_target_ends_it_and_a_stopped_race_leaves_no_thread():
    result = synth.run(SPEC | {"target_cost": -14, "evaluations": 10_000}, algorithm=guess)
    assert result.ended_by == "target"
    assert result.cost <= -14
    before = set(threading.enumerate())
    run = Run(load_spec(SPEC | {"algorithm": {"name": "own"}}), searches={"own": guess})
    assert run.advance()
    assert run.result().ended_by == "stop"
    del run
    eventually(lambda: set(threading.enumerate()) <= before)


def test_functions_enter_a_comparison_with_the_same_seeds_and_one_that_stops_shows_what_it_spent():
    def few(costs, size, budget, rng, count=40):
        costs(rng.random((count, size)))

    entries = ["de", guess, few, functools.partial(few, count=7)]
    comparison, stock = synth.compare(SPEC, entries, 4, workers=2), synth.compare(SPEC, ["de", "ga"], 4)
    assert [entry["label"] for entry in comparison.entries] == ["DE", "guess", "few", "few #2"]
    assert [entry["evaluations"][0] for entry in comparison.entries] == [300, 300, 40, 7]
    assert comparison.entries[0]["final_costs"] == stock.entries[0]["final_costs"]
    assert comparison.entries[1]["seeds"] == stock.entries[1]["seeds"]
    assert comparison.optimum_db == pytest.approx(oracle.chebyshev_level(10, 30), abs=0.01)
    assert "few stopped by itself in 4 of 4 runs, after 40 of its 300 evaluations." in str(comparison)
    again = synth.run(SPEC | {"seed": comparison.entries[2]["seeds"][1]}, algorithm=few)
    assert (again.cost, again.ended_by) == (comparison.entries[2]["final_costs"][1], "returned")
    assert "after 40 of its 300" in again.notes[-1]
    assert synth.Comparison.model_validate(comparison.to_dict()).to_dict() == comparison.to_dict()


class Standing(Optimizer):
    def propose(self):
        return self.x.copy()


class Idle(DE):
    def start(self, space, rng):
        return Standing(self, space, rng)


@pytest.mark.parametrize(
    ("spec", "entry"), [(SPEC, Idle), (SPEC, Idle(population=10)), (SPEC | {"algorithm": Idle()}, "de")]
)
def test_a_subclass_is_run_as_itself(spec, entry):
    own, _ = synth.compare(spec, [entry, "ga"], 2).entries
    assert own["label"] == "Idle"
    assert np.ptp(own["curve"]["median"][:-1]) < 0.05
    assert len({round(cost, 1) for _, cost in synth.run(spec, algorithm=entry).history}) == 1


def test_a_file_offers_only_its_public_search_functions(tmp_path, monkeypatch):
    monkeypatch.setattr(plugins, "PLUGINS", {})
    monkeypatch.setattr("sys.path", [])
    file = tmp_path / "work.py"
    file.write_text(
        "def a(costs, s, b, r): ...\ndef _b(costs, s, b, r): ...\ndef c(w, x, y, z): ...\ndef d(costs): ..."
    )
    plugins.load_plugins(file)
    assert list(plugins.PLUGINS) == ["a"]
    for text, says in [
        ("x = 1", "has 0 functions"),
        ("\n1 / 0", r"(?s)line 2.*ZeroDivisionError"),
        ("def (", "SyntaxError"),
    ]:
        file.write_text(text)
        with pytest.raises(synth.InputError, match=says):
            plugins.load_plugins(file)
    with pytest.raises(synth.InputError, match="not a Python file"):
        plugins.load_plugins(tmp_path / "missing.py")


PHASES = {"array": {"n": 10}, "control": {"kind": "phase"}, "evaluations": 100}


def informed(costs, size, budget, rng):
    while True:
        costs(costs.first_population(50))


def test_a_search_that_only_draws_first_populations_is_our_random_search():
    own, ours = synth.run(PHASES, algorithm=informed), synth.run(PHASES, algorithm="random")
    assert own.phases_deg == pytest.approx(ours.phases_deg, abs=1e-3)
    problem = synth.problem(PHASES)
    rows = problem.first_population(np.int64(100), np.random.default_rng(ours.spec.seed))
    assert (rows.shape, rows.dtype, problem.evaluations) == ((100, problem.size), np.float64, 0)
    assert problem.result(rows[problem.costs(rows).argmin()]).cost == pytest.approx(ours.cost, abs=1e-3)


@pytest.mark.parametrize("count", [0, -1, 10**7, 10**400, 2.0, True, "3", None], ids=lambda count: str(count)[:9])
def test_a_bad_count_of_first_rows_is_refused(count):
    with pytest.raises(synth.InputError, match="count"):
        synth.problem(PHASES).first_population(count, np.random.default_rng(0))
    with pytest.raises(synth.InputError, match="count"):
        synth.run(PHASES, algorithm=lambda costs, *_: costs.first_population(count))


def test_first_rows_need_a_generator():
    with pytest.raises(synth.InputError, match="Generator"):
        synth.problem(PHASES).first_population(3, 1)


def test_a_comparison_names_just_the_entries_that_did_not_use_a_narrower_region():
    def from_the_problem(costs, size, budget, rng):
        costs(synth.problem(PHASES).first_population(10, rng))
        guess(costs, size, budget, rng)

    comparison = synth.compare(PHASES, ["de", guess, informed, from_the_problem], runs=2)
    sentence = comparison.ranking["sentence"]
    assert "guess did not use the region that the built-in algorithms start in, in 2 of 2 runs." in sentence
    assert sentence.count("did not use") == 1
    assert "costs.first_population(count)" in str(comparison)
    assert "first_population" not in str(synth.compare(SPEC, ["de", guess], runs=2))
