"""Measured element patterns, and mutual coupling against published impedances and a full-wave solver."""

import os
import re
import shutil
import subprocess

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import quad

import synth
from synth.arrays.design import Design
from synth.arrays.elements.coupling import mutual_impedance
from synth.arrays.elements.patterns import Dipole, Table
from synth.arrays.geometry.base import Linear
from synth.arrays.tapers.classical import Chebyshev
from synth.metrics.cuts import Beam
from synth.metrics.pattern import Pattern
from synth.runner import Run
from synth.solvers.lower_bound import find_lower_bound
from synth.solvers.thinning import tabu
from synth.spec import load_spec
from tests import oracle

approx = pytest.approx
COUPLED = {"kind": "dipole", "axis": "y", "coupled": True}
OPTIMUM = {"algorithm": {"name": "optimum"}}


@pytest.mark.parametrize(
    ("across", "along", "ohms"),
    [
        (0, 0, 73.08 + 42.52j),
        (0.25, 0, 40.76 - 28.33j),
        (0.5, 0, -12.52 - 29.91j),
        (1, 0, 4.01 + 17.73j),
        (0, 0.5, 26.40 + 20.15j),
    ],
)
def test_the_published_impedances(across, along, ohms):
    assert mutual_impedance(np.array(across), np.array(along)) == approx(ohms, abs=0.008)


def induced_emf(across, along):
    def integrand(z):
        waves = sum(np.exp(-2j * np.pi * r) / r for r in np.hypot(across, [z - 0.25, z + 0.25]))
        return 29.9792458j * waves * np.cos(2 * np.pi * (z - along))

    return quad(integrand, along - 0.25, along + 0.25, complex_func=True)[0]


@given(st.floats(0.05, 5), st.floats(0, 5))
def test_dipoles_in_echelon_follow_the_integral(across, along):
    assert mutual_impedance(np.array(across), np.array(along)) == approx(induced_emf(across, along), abs=1e-5)


def steered_line(n, spacing, steer, amplitudes):
    array = Linear(n=n, spacing=spacing, element=Dipole(axis="y", coupled=True)).build()
    return Design(array, amplitudes * Beam(angle_deg=steer).excitation(array))


def test_coupling_spoils_a_chebyshev_taper_as_published():
    design = steered_line(10, 0.4, 40, Chebyshev(sll_db=-40).samples(10))
    metrics = Pattern(design, Beam(angle_deg=40)).metrics()
    assert metrics.peak_deg == approx(38.78, abs=0.006)
    # The main lobe's skirt reaches the horizon with no minimum before it, so that level is no sidelobe.
    horizon, peak = np.abs(design.field(oracle.towards(np.array([90, metrics.peak_deg]), 0)))
    assert oracle.db(horizon / peak) == approx(-21.30, abs=0.006)
    assert -40 < metrics.sll_db < -30
    assert design.array.active_impedances(design.weights)[0] == approx(34.6 + 25.6j, abs=0.07)


def by_nec(design, theta, folder):
    """The field and the active impedances of thin wires of 21 segments, each fed through the same source."""
    cards = ["CE"]
    cards += [f"GW {n} 21 {x} -0.25 0 {x} 0.25 0 1e-5" for n, x in enumerate(design.array.positions[:, 0], 1)]
    cards += ["GE 0", "FR 0 1 0 0 299.792458 0"]
    cards += [f"LD 4 {n} 11 11 73.08 -42.52" for n in range(1, len(design.weights) + 1)]
    cards += [f"EX 0 {n} 11 0 {volts.real} {volts.imag}" for n, volts in enumerate(design.weights, 1)]
    cards += [f"RP 0 {len(theta)} 1 1000 {theta[0]} 0 {theta[1] - theta[0]} 0", "EN"]
    (folder / "in.nec").write_text("\n".join(cards) + "\n")
    subprocess.run(["nec2c", "-i", "in.nec", "-o", "out.txt"], cwd=folder, check=True)
    text = (folder / "out.txt").read_text()
    feeds = re.findall(r"^ +\d+ +\d+((?: +\S+E\S+){9})$", text.split("ANTENNA INPUT")[1].split("CURRENTS")[0], re.M)
    ohms = np.array([complex(*map(float, feed.split()[4:6])) for feed in feeds]) - (73.08 - 42.52j)
    rows = [
        line.split() for line in text.split("RADIATION PATTERNS")[1].splitlines() if re.match(r" +-?\d+\.\d\d ", line)
    ]
    return np.array([float(row[-2]) for row in rows]), ohms


@pytest.mark.skipif(not (shutil.which("nec2c") or os.environ.get("CI")), reason="nec2c is not installed")
def test_a_full_wave_solver_agrees_far_better_with_coupling_than_without(tmp_path):
    design, theta = steered_line(6, 0.4, 30, Chebyshev(sll_db=-30).samples(6)), np.arange(-90.0, 91)
    field, ohms = by_nec(design, theta, tmp_path)
    directions = oracle.towards(theta, 0)
    ours, ideal = (
        np.abs(design.field(directions)),
        np.abs(Design(design.array.uncoupled, design.weights).field(directions)),
    )
    errors = [oracle.db(np.abs(each / each.max() - field / field.max()).max()) for each in (ours, ideal)]
    assert errors[0] < -48 < -25 < errors[1]
    assert np.abs(ohms - design.array.active_impedances(design.weights)).max() < 4


def coupled_field(result, theta, phi=0):
    """From the voltages in a result, with every impedance by numerical integration."""
    (positions, volts), own = oracle.arrays_of(result), 73.079 + 42.515j
    z = np.array([[induced_emf(*np.abs(a - b)) if (a != b).any() else own for b in positions] for a in positions])
    currents = np.linalg.solve(z + own.conjugate() * np.eye(len(z)), volts)
    u, v, _ = oracle.towards(theta, phi).T
    return np.abs(np.exp(2j * np.pi * np.c_[u, v] @ positions.T) @ currents) * oracle.element_field(COUPLED, u, v)


@pytest.mark.parametrize("algorithm", ["optimum", "de"])
@pytest.mark.parametrize("control", ["complex", "amplitude"])
def test_nulls_hold_in_the_coupled_array(control, algorithm):
    goal = {"steer_deg": 20, "nulls": [{"angle_deg": -35, "depth_db": -70}]}
    spec = {"array": {"n": 10, "spacing": 0.45, "element": COUPLED}, "control": {"kind": control}, "goal": goal}
    result = synth.run(spec | {"algorithm": {"name": algorithm}})
    field = coupled_field(result, oracle.THETA)
    assert not result.spec.control.symmetric
    assert oracle.db(coupled_field(result, np.array([-35]))[0] / field.max()) <= -69.5
    outside = np.abs(oracle.THETA - 20) >= result.spec.goal.mainlobe_deg / 2
    assert result.metrics.region_level_db == approx(oracle.db(field[outside].max() / field.max()), abs=0.03)


def test_thinning_a_coupled_line_by_swaps_finds_what_trying_every_design_does():
    spec = {"array": {"n": 12, "spacing": 0.3, "element": COUPLED}, "control": {"kind": "thinning"}}
    problem = load_spec(spec | {"goal": {"steer_deg": 20}}).problem()
    *_, last = tabu.search(problem, np.random.default_rng(0))
    assert problem.cost.exact(problem.measure(last.best)) == approx(find_lower_bound(problem).cost, abs=0.05)


def test_free_voltages_undo_coupling_altogether():
    spec = {"array": {"n": 12, "element": COUPLED}, "control": {"kind": "complex"}, "goal": {"mainlobe_deg": 28}}
    result = synth.run(spec | OPTIMUM)
    assert (result.optimal, result.cost) == (True, approx(oracle.chebyshev_level(12, 28), abs=0.02))


@settings(max_examples=16)
@given(
    st.sampled_from([{"n": 9, "spacing": 0.4}, {"kind": "rectangular", "nx": 4, "ny": 3, "spacing_y": 0.6}]),
    st.sampled_from(["amplitude", "thinning", "phase", "complex"]),
    st.booleans(),
    st.sampled_from([{}, {"steer_deg": 25}, {"pattern": "difference", "steer_deg": -10}]),
)
def test_no_shortcut_makes_a_search_misread_a_coupled_array(array, control, symmetric, goal):
    spec = {"array": array | {"element": COUPLED}, "control": {"kind": control, "symmetric": symmetric}, "goal": goal}
    problem = load_spec(spec).problem()
    genes = problem.space.first_population(1, np.random.default_rng(0))
    field, design = problem.cost.sampler(genes)[:, 0], problem.design(genes[0])
    assert np.abs(field) == approx(np.abs(design.field(problem.cost.directions)), abs=1e-4)
    assert problem.costs(genes)[0] >= problem.cost.exact(problem.measure(design)) - 0.3


@pytest.mark.parametrize(
    ("spec", "words"),
    [
        ({"array": {"spacing": 0.4, "element": COUPLED | {"axis": "x"}}}, "Dipoles 1 and 2 would run into each other"),
        ({"array": {"n": 513, "element": COUPLED}}, "at most 512"),
        ({"array": {"element": COUPLED}, "control": {"kind": "position"}}, "does not model mutual coupling"),
    ],
)
def test_coupling_that_cannot_be_modelled_is_refused(spec, words):
    with pytest.raises(synth.InputError, match=words):
        synth.run(spec)


def lopsided(u, v, w):
    return (1.2 + w) ** 2 * (1 + 0.3 * u + 0.2 * v**2)


def tabulated():
    theta, phi = np.arange(0, 181, 2.0), np.arange(0, 360, 4.0)
    gains = oracle.db(lopsided(*np.moveaxis(oracle.towards(theta, phi[:, None]), -1, 0)))
    return {"kind": "table", "theta_deg": theta, "phi_deg": phi, "gain_db": gains + 7}


@pytest.mark.parametrize(
    "array",
    [
        {"n": 14},
        {"kind": "rectangular", "nx": 6, "ny": 5},
        {"kind": "custom", "positions": np.random.default_rng(0).uniform(-1.5, 1.5, (12, 3))},
    ],
)
def test_a_tables_directivity_is_the_integral_over_the_sphere(array):
    result = synth.run({"array": array | {"element": tabulated()}, "goal": {"steer_deg": -15}, "evaluations": 100})
    (positions, weights), metrics = oracle.arrays_of(result), result.metrics
    top = oracle.towards(metrics.peak_deg, metrics.peak_phi_deg)
    peak = abs(np.exp(2j * np.pi * positions @ top[: positions.shape[1]]) @ weights) * lopsided(*top)
    assert metrics.directivity_dbi == approx(oracle.directivity(positions, weights, lopsided, peak), abs=0.005)
    assert synth.run(result.to_dict()["spec"]).cost == result.cost


@pytest.mark.parametrize("array", [{"n": 12}, {"kind": "rectangular", "nx": 5, "ny": 5}])
def test_a_table_of_a_cosine_gives_the_cosines_optimum(array):
    theta = np.arange(0, 90.1, 0.5)
    table = {"kind": "table", "theta_deg": theta, "gain_db": oracle.db(np.cos(np.radians(theta)))}
    own, cosine = (
        synth.run({"array": array | {"element": element}, "goal": {"mainlobe_factor": 1.2}} | OPTIMUM)
        for element in (table, {"kind": "cosine"})
    )
    assert own.cost == approx(cosine.cost, abs=0.01)
    assert own.metrics.directivity_dbi == approx(cosine.metrics.directivity_dbi, abs=0.01)


def test_a_lopsided_element_is_read_on_both_sides():
    run = Run(load_spec({"array": {"n": 10, "element": tabulated()}, "evaluations": 3000}))
    while run.advance():
        pass
    assert run.step.cost == approx(run.result().cost, abs=0.05)


@pytest.mark.parametrize(("plane", "level"), [(1, -26), (6, -25)])
def test_a_bump_anywhere_in_a_table_breaks_its_symmetry(plane, level):
    gains = np.tile([0.0, -1, -3, -4, -5, -8, -12, -15], (12, 1))
    gains[plane, 3:5] = 4, 5
    table = {"kind": "table", "theta_deg": [0, 30, 50, 55, 60, 70, 80, 90], "phi_deg": range(0, 360, 30)}
    array = {"kind": "rectangular", "nx": 6, "ny": 6, "element": table | {"gain_db": gains}}
    result = synth.run({"array": array, "goal": {"mainlobe_deg": 50}} | OPTIMUM)
    assert result.optimal
    assert result.cost < level


def test_planes_in_one_quadrant_are_mirrored_into_the_others():
    element = Table(theta_deg=[0.0, 90.0], phi_deg=[0.0, 90.0], gain_db=[[0.0, -10.0], [0.0, -30.0]])
    levels = oracle.db(element.field(oracle.towards(45, np.array([0, 45, 90, 135, 180, 270, 315]))))
    assert levels == approx([-5, -10, -15, -10, -5, -15, -10])
    assert element.field(oracle.towards(91, 0)) == 0


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ({}, "from 0 to 90°"),
        ({"theta_deg": [0, 60], "gain_db": [0, -3]}, "from 0 to 90°"),
        ({"theta_deg": [0, 50, 50, 90], "gain_db": [0, 0, 0, 0]}, "larger than the one before"),
        ({"theta_deg": [0, 90], "gain_db": [0]}, "needs 2 gains"),
        ({"theta_deg": [0, 90], "gain_db": [[0, 0], [0, 0]]}, "needs 2 gains"),
        ({"theta_deg": [0, 90], "phi_deg": [0, 90], "gain_db": [0, 0]}, "2 gains in each row"),
        ({"theta_deg": [0, 90], "phi_deg": [0, 90], "gain_db": [[0, 0]]}, "a row for each"),
        ({"theta_deg": [0, 90], "gain_db": [0, "low"]}, r"gain_db\[1\] .*'low'"),
        (
            {"theta_deg": np.linspace(0, 90, 400), "phi_deg": range(200), "gain_db": np.zeros((200, 400))},
            "the limit is",
        ),
    ],
)
def test_a_bad_table_is_refused_with_its_cause(table, words):
    with pytest.raises(synth.InputError, match=words):
        synth.run({"array": {"element": {"kind": "table"} | table}})
