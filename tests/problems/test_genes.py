"""Shared genes for planar arrays, and a polynomial's zeros as the genes of a shaped beam."""

import numpy as np
import pytest

import synth
from synth.spec import load_spec

RINGS = {"kind": "concentric", "rings": 4}
GRID = {"kind": "rectangular", "nx": 14, "ny": 14}


def test_each_concentric_ring_has_one_gene():
    problem = synth.problem({"array": RINGS})
    genes = np.array([1, 0.8, 0.6, 0.4, 0.2])
    result = problem.result(genes)
    rings = np.rint(2 * np.hypot(*np.array(result.positions).T)).astype(int)
    assert result.amplitudes == pytest.approx(genes[rings])


@pytest.mark.parametrize(
    ("control", "size"),
    [
        ({"kind": "complex"}, 2 * 21),
        ({"kind": "complex", "shared": False}, 2 * 196),
        ({"kind": "complex", "symmetric": False}, 2 * 196),
        ({"kind": "amplitude", "shared": False}, 7 * 8 // 2),
    ],
)
def test_a_stated_value_frees_the_genes_and_filling_again_changes_nothing(control, size):
    spec = load_spec({"array": GRID, "control": control})
    assert (synth.problem(spec).size, spec.filled()) == (size, spec)


def test_equal_shared_genes_are_equal_weights():
    problem = synth.problem({"array": {**GRID, "nx": 19}, "goal": {"steer_deg": 20}})
    assert problem.result(np.full(problem.size, 0.7)).amplitudes == pytest.approx(np.ones(19 * 14))


def test_only_a_search_says_that_it_shares_genes():
    search, optimum = (
        synth.run({"array": RINGS, "evaluations": 3000, "algorithm": {"name": name}}) for name in ("de", "optimum")
    )
    assert ["shares its genes" in " ".join(result.notes) for result in (search, optimum)] == [True, False]
    assert 0 <= search.cost - optimum.cost < 2


@pytest.mark.parametrize("element", [{"kind": "isotropic"}, {"kind": "dipole", "axis": "y", "coupled": True}])
def test_any_genes_of_a_shaped_beam_put_all_its_sidelobes_nulls_outside_the_transitions(element):
    goal = {"pattern": "shaped", "shape": {"kind": "flat", "from_deg": 0, "to_deg": 30}}
    problem = load_spec({"array": {"element": element}, "control": {"kind": "complex"}, "goal": goal}).problem()
    for genes in np.random.default_rng(3).random((10, problem.space.size)):
        zeros = np.roots(problem.design(genes).radiating.weights[::-1])
        angles = np.degrees(np.arcsin(np.angle(zeros[np.abs(zeros) > 1 - 1e-6]) / np.pi))
        assert len(angles) >= 14
        assert ((angles < -8) | (angles > 38)).all()


@pytest.mark.parametrize(("half_width", "transition"), [(15, 30), (65, 8), (3, 10)])
def test_a_very_wide_or_narrow_top_can_be_flat(half_width, transition):
    shape = {"kind": "flat", "from_deg": -half_width, "to_deg": half_width, "transition_deg": transition}
    spec = {"array": {"n": 16}, "control": {"kind": "complex"}, "goal": {"pattern": "shaped", "shape": shape}}
    assert synth.run(spec).metrics.ripple_db < 1.01


def test_the_default_search_comes_near_the_flat_tops_optimum():
    result = synth.run({"control": {"kind": "complex"}, "goal": {"pattern": "shaped"}})
    assert result.missed == []
    assert -38.7 < result.cost < -38.68 + 3
