"""The separable sum gives the same field as the plain sum over the elements."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from synth.arrays.elements.patterns import Dipole, Isotropic
from synth.arrays.fields.separable import SeparableSampler
from synth.arrays.fields.sky_grid import SkyGrid
from synth.arrays.geometry.planar import Concentric, Rectangular
from synth.spec import load_spec
from tests import oracle

ELEMENTS = st.sampled_from([Isotropic(), Dipole()])
GRIDS = st.builds(
    Rectangular,
    nx=st.integers(3, 20),
    ny=st.integers(3, 20),
    spacing=st.floats(0.15, 1.1),
    lattice=st.sampled_from(["square", "triangular"]),
    outline=st.sampled_from(["rectangle", "circle"]),
    element=ELEMENTS,
)
GRID = {"kind": "rectangular", "nx": 18, "ny": 15}
RINGS = st.builds(Concentric, rings=st.integers(1, 6), element=ELEMENTS)


@settings(max_examples=60, deadline=None, derandomize=True)
@given(GRIDS | RINGS, st.floats(4, 9), st.sampled_from([np.float32, np.float64]), st.integers(1, 3), st.integers(0, 99))
def test_the_field_is_the_sum_over_the_elements(geometry, density, precision, candidates, seed):
    array, rng = geometry.build(), np.random.default_rng(seed)
    grid = SkyGrid(array, density)
    # A stretch of the grid with gaps in it, between directions that lie anywhere, the horizon included.
    on_grid = grid.directions()[rng.integers(20) :][: rng.integers(1500)]
    anywhere = oracle.towards(np.minimum(rng.uniform(0, 110, 40), 90), rng.uniform(0, 360, 40))
    directions = np.vstack([anywhere[:20], on_grid[rng.random(len(on_grid)) < 0.9], anywhere[20:]])
    weights = rng.random((len(array), candidates)) * np.exp(2j * np.pi * rng.random((len(array), candidates)))
    factors = np.exp(2j * np.pi * directions @ array.positions.T) @ weights
    expected = factors * array.element.field(directions)[:, None]
    allowed = 1e-10 if precision is np.float64 and grid.gridding.is_exact else 1e-5
    assert np.abs(SeparableSampler(grid, directions, precision)(weights) - expected).max() < allowed * len(array)


@pytest.mark.parametrize(
    ("array", "control", "goal"),
    [
        (GRID, {"kind": "complex", "symmetric": False}, {"steer_deg": 25, "nulls": [{"angle_deg": -30}]}),
        (GRID | {"lattice": "triangular"}, {"kind": "thinning", "symmetric": False}, {}),
        ({"kind": "concentric", "rings": 7}, {"kind": "complex", "symmetric": False}, {}),
        (
            GRID | {"outline": "circle"},
            {"kind": "complex", "symmetric": True, "shared": False},
            {"pattern": "difference"},
        ),
    ],
)
def test_a_search_reads_its_designs_own_fields(array, control, goal):
    spec = {"array": array, "control": control, "goal": goal}
    problem = load_spec(spec).problem()
    genes = problem.space.first_population(2, np.random.default_rng(0))
    levels = np.abs(problem.cost.sampler(genes))
    for row, column, least in zip(genes, levels.T, problem.least_costs(genes), strict=True):
        design = problem.design(row)
        expected = np.abs(design.field(problem.cost.directions))
        assert np.abs(column - expected).max() < 1e-5 * np.abs(design.weights).sum()
        assert least <= problem.cost.exact(problem.measure(row)) + 1e-3
