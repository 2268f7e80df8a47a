"""The convex solver's parts against independent answers, and its result against the default search."""

import numpy as np
import pytest
from scipy.optimize import linprog

import synth
from synth.solvers.convex import cones
from synth.solvers.convex.crests import crests_above
from synth.spec import load_spec

COUPLED = {"kind": "dipole", "axis": "y", "coupled": True}
OPTIMUM = {"algorithm": {"name": "optimum"}}


@pytest.fixture(params=["dense", "sparse"])
def either_method(request, monkeypatch):
    monkeypatch.setattr(cones, "_DENSE_FROM", 0 if request.param == "dense" else np.inf)
    monkeypatch.setattr(cones, "_SPARSE_UP_TO", 0)


@pytest.mark.usefixtures("either_method")
@pytest.mark.parametrize("seed", range(3))
def test_a_real_peak_is_that_of_a_linear_programme(seed):
    rng = np.random.default_rng(seed)
    rows, beam = rng.normal(size=(60, 8)), rng.random(8)
    programme = cones.Programme(beam)
    programme.minimise_peak(rows)
    programme.keep_negative(-np.eye(8))
    found = programme.solve()
    both_signs = np.column_stack([np.vstack([rows, -rows]), -np.ones(120)])
    least = linprog(np.eye(9)[8], both_signs, np.zeros(120), [[*beam, 0]], [1]).fun
    assert found.level == pytest.approx(least, rel=1e-5)
    assert least * (1 - 1e-4) <= found.bound <= least * (1 + 1e-9)


@pytest.mark.usefixtures("either_method")
def test_complex_weights_of_least_peak_are_equal_and_cophasal():
    """|sum of a w| is at most max |w| times the sum of |a|, with equality for those weights."""
    a = np.random.default_rng(0).normal(size=(6, 2)) @ [1, 1j]
    programme = cones.Programme(np.concatenate([a.real, -a.imag]))
    programme.minimise_peak(np.hstack([np.eye(6), 1j * np.eye(6)]))
    programme.cap_norm(np.eye(12), 10)
    found = programme.solve()
    assert found.z[:6] + 1j * found.z[6:] == pytest.approx(np.exp(-1j * np.angle(a)) / np.abs(a).sum(), abs=1e-4)


def test_the_crests_of_equal_weights_are_the_first_sidelobes_of_a_line():
    problem = load_spec({"array": {"kind": "rectangular", "nx": 16, "ny": 16}, "goal": {"mainlobe_deg": 15}}).problem()
    reference = problem.reference
    crests = crests_above(reference, reference.beam_level * 10 ** (-15 / 20))
    u = np.linspace(1 / 8, 2 / 8, 2001)
    first = u[np.abs(np.sin(8 * np.pi * u) / np.sin(np.pi * u / 2)).argmax()]
    assert len(crests) >= 4
    assert np.abs(crests[:, :2]).max(axis=1) == pytest.approx(first, abs=1e-3)


def test_a_grid_is_proved_in_a_few_rounds():
    result = synth.run({"array": {"kind": "rectangular", "nx": 20, "ny": 20}} | OPTIMUM)
    assert result.optimal
    assert result.evaluations <= 8


@pytest.mark.parametrize(
    ("element", "control", "goal"),
    [
        (COUPLED, {"kind": "amplitude"}, {"pattern": "difference", "steer_deg": 15}),
        (COUPLED, {"kind": "amplitude", "signed": False}, {"pattern": "shaped"}),
        (COUPLED, {"kind": "amplitude"}, {"pattern": "shaped", "shape": {"kind": "cosecant"}}),
        ({"kind": "isotropic"}, {"kind": "complex", "symmetric": True}, {"pattern": "shaped"}),
    ],
    ids=["coupled difference", "coupled top without flips", "cosecant out of reach", "mirrored complex top"],
)
def test_the_optimum_is_no_worse_than_the_default_search(element, control, goal):
    spec = {"array": {"n": 12, "element": element}, "control": control, "goal": goal}
    assert synth.run(spec | OPTIMUM).cost <= synth.run(spec).cost + 0.015


def test_complex_weights_undo_coupling_when_a_sidelobe_hides():
    """With a loose limit on the efficiency, voltages can make the currents that are best without coupling."""
    control, goal = {"kind": "complex", "min_efficiency": 0.01}, {"steer_deg": 30, "mainlobe_deg": 60}
    grid = {"kind": "rectangular", "nx": 5, "ny": 5, "spacing": 0.6}
    coupled, plain = (
        synth.run({"array": grid | {"element": element}, "control": control, "goal": goal} | OPTIMUM).cost
        for element in (COUPLED, COUPLED | {"coupled": False})
    )
    assert coupled <= plain + 1
