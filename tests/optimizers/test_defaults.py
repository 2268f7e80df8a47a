"""Automatic parameters follow the control, and stated ones mean what they say."""

from statistics import median

import numpy as np
import pytest

import synth
from synth.optimizers import APSO, PSO
from synth.optimizers.base import Space
from synth.spec import load_spec
from tests.strategies import ALGORITHMS, CONTROLS

#: Every parameter that release 0.1.0 wrote into a link, at its default there.
RELEASED = [
    {"name": "ga", "population": 50, "mutation_size": 0.05, "elites": 2, "tournament_size": 2},
    {"name": "de", "population": 50, "f": 0.65, "cr": 0.9},
    {"name": "mde", "population": 50, "f": 0.9, "cr": 0.5},
    {"name": "pso", "population": 50, "inertia": 0.7, "c1": 2.0, "c2": 1.5, "max_velocity": 0.06},
    {"name": "apso", "population": 50, "alpha": 0.2, "beta": 0.5},
    {"name": "csa", "population": 25, "pa": 0.25, "step": 0.3},
    {"name": "cmaes", "population": 24, "sigma": 0.2},
]
#: An amplitude, and a phase that starts in a tenth of its range.
MIXED = Space(2, np.array([0, 0.5]), np.array([1, 0.1]))


def filled(control, **algorithm):
    return load_spec({"control": {"kind": control}, "algorithm": algorithm}).algorithm


def told(settings, space, x):
    """An optimizer whose first population was ``x``, with the first member the best."""
    optimizer = settings.filled(space, 10_000).start(space, np.random.default_rng(0))
    optimizer.x[:] = x
    optimizer.tell(optimizer.ask(), np.arange(len(optimizer.x), dtype=float))
    return optimizer


def median_cost(spec, name):
    return median(synth.run({**spec, "algorithm": {"name": name}, "seed": seed}).cost for seed in range(3))


@pytest.mark.parametrize("control", CONTROLS)
@pytest.mark.parametrize("name", ALGORITHMS)
@pytest.mark.parametrize("evaluations", [1, 2_000_000])
def test_filled_values_are_valid_and_no_longer_follow_the_budget(name, control, evaluations):
    """The script for a stopped run repeats it with its filled spec and a smaller budget."""
    spec = load_spec({"control": {"kind": control}, "algorithm": {"name": name}, "evaluations": evaluations})
    assert load_spec(spec.model_dump() | {"evaluations": 777}).algorithm == spec.algorithm


@pytest.mark.parametrize("control", CONTROLS)
@pytest.mark.parametrize("stated", RELEASED, ids=lambda stated: stated["name"])
def test_stated_values_keep_their_meaning_under_every_control(stated, control):
    found = filled(control, **stated).model_dump()
    assert stated.items() <= found.items()
    assert found.get("fine_steps", 1) == 1
    assert stated["name"] != "pso" or found["encoding"] == "real"


def test_a_stated_zero_is_not_automatic():
    assert filled("thinning", name="de", f=0, cr=0).model_dump(include={"f", "cr"}) == {"f": 0, "cr": 0}


@pytest.mark.parametrize(("name", "step"), [("pso", "max_velocity"), ("apso", "alpha"), ("ga", "mutation_size")])
def test_automatic_steps_are_in_proportion_to_the_range_that_genes_start_in(name, step):
    """Phases start within ±27° of ±180°."""
    on_phases, on_amplitudes = (getattr(filled(control, name=name), step) for control in ("phase", "amplitude"))
    assert on_phases / on_amplitudes == pytest.approx(27 / 180)


@pytest.mark.parametrize(("stated", "spreads"), [({}, [0.1, 0.01]), ({"alpha": 0.05}, [0.05, 0.05])])
def test_apso_noise_is_finer_for_phases_unless_it_is_stated(stated, spreads):
    swarm = told(APSO(population=1000, decay=1, **stated), MIXED, 0.5)
    assert swarm.ask().std(axis=0) == pytest.approx(spreads, rel=0.1)


@pytest.mark.parametrize(("stated", "limits"), [({}, [0.06, 0.006]), ({"max_velocity": 0.02}, [0.02, 0.02])])
def test_a_particle_is_slower_in_its_phases_unless_the_limit_is_stated(stated, limits):
    x = np.linspace(0, 1, 50)[:, None]
    assert np.abs(told(PSO(**stated), MIXED, x).ask() - x).max(axis=0) == pytest.approx(limits)


@pytest.mark.parametrize("velocity", [-9, -1, 0, 2, 9])
def test_a_binary_particle_sets_a_bit_with_the_sigmoid_of_its_limited_velocity(velocity):
    swarm = told(PSO(population=1000, max_log_odds=3), Space(20, binary=True), 1)
    swarm.velocity[:] = velocity
    bits = swarm.ask()
    assert set(np.unique(bits)) == {0, 1}
    assert bits.mean() == pytest.approx(1 / (1 + np.exp(-np.clip(velocity, -3, 3))), abs=0.01)


def test_a_binary_particle_is_pulled_towards_the_best_bits():
    """From rest v = c2 r, and the sigmoid's mean over r in U(0, 1) is ln((1 + exp(c2)) / 2) / c2."""
    x = np.zeros((1000, 20))
    x[0] = 1
    swarm = told(PSO(population=1000, c2=2), Space(20, binary=True), x)
    assert swarm.ask()[1:].mean() == pytest.approx(np.log((1 + np.exp(2)) / 2) / 2, abs=0.01)


def test_a_binary_swarm_is_for_thinning_only():
    assert filled("thinning", name="pso").encoding == "binary"
    assert filled("thinning", name="pso", encoding="binary", inertia=0.9).inertia == 0.9
    with pytest.raises(synth.InputError) as raised:
        filled("amplitude", name="pso", encoding="binary")
    assert (raised.value.code, raised.value.path) == ("does_not_apply", "algorithm.encoding")


@pytest.mark.parametrize("name", ["ga", "de", "mde", "pso", "apso", "csa"])
def test_no_algorithm_stalls_on_a_thinned_ring(name):
    """A swarm on real genes stops near -17 dB."""
    assert median_cost({"array": {"kind": "circular", "n": 60}, "control": {"kind": "thinning"}}, name) < -19


@pytest.mark.parametrize("name", ["pso", "apso"])
def test_swarms_settle_into_the_nulls_of_phase_control(name):
    """With the steps that suit amplitudes they stop above -20 dB."""
    goal = {"nulls": [{"angle_deg": 20}, {"angle_deg": -35}]}
    assert median_cost({"array": {"n": 32}, "control": {"kind": "phase"}, "goal": goal}, name) < -23
