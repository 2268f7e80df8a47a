"""Arrays that fill an area: their layouts, their figures over the whole sky, their tapers and their optimum."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import synth
from synth.arrays.design import Design
from synth.arrays.fields.radiated import radiated_power
from synth.arrays.geometry.planar import Concentric, Custom, Rectangular
from synth.arrays.tapers import classical as tapers
from synth.metrics.cuts import Beam, Elevation
from synth.metrics.pattern import Pattern
from synth.problems.region.sky_repeats import reciprocal_lattice
from synth.solvers.convex import unknowns
from synth.spec import load_spec
from tests import oracle
from tests.strategies import ALGORITHMS, planar_problems

approx = pytest.approx
OPTIMUM = {"algorithm": {"name": "optimum"}}


def grid(nx, ny=None, **more):
    return {"kind": "rectangular", "nx": nx, "ny": ny or nx, **more}


def nearest_neighbours(positions):
    distances = np.linalg.norm(positions[:, None] - positions, axis=2)
    return np.sort(distances, axis=1)[:, 1:]


def test_a_grid_is_centred_and_numbered_along_x():
    layout = Rectangular(nx=3, ny=2, spacing=0.4, spacing_y=0.7).layout()
    assert layout.tolist() == [[x, y, 0] for y in (-0.35, 0.35) for x in (-0.4, 0, 0.4)]


@pytest.mark.parametrize("ny", [8, 9])
def test_a_triangular_lattice_is_equilateral_and_its_circle_symmetric(ny):
    array = Rectangular(nx=8, ny=ny, spacing=0.6, lattice="triangular", outline="circle").build()
    middle = np.linalg.norm(array.positions, axis=1).argmin()
    assert nearest_neighbours(array.positions)[middle, :7] == approx([0.6] * 6 + [0.6 * 3**0.5])
    assert array.opposites is not None
    assert np.linalg.norm(reciprocal_lattice(array), axis=1).min() == approx(2 / (3**0.5 * 0.6))


def test_concentric_rings_follow_their_rule_or_the_given_radii():
    radii = np.linalg.norm(Concentric().layout(), axis=1).round(9)
    assert [np.sum(radii == ring / 2) for ring in range(10)] == [1, 6, 12, 18, 25, 31, 37, 43, 50, 56]
    assert Concentric(radii=[1.0], counts=[4]).layout()[:, :2].tolist() == [[0, 0], [1, 0], [0, 1], [-1, 0], [0, -1]]
    assert Concentric(radii=[0.0, 1.0], counts=[0, 5]).count == 5


@pytest.mark.parametrize(
    ("array", "code", "words"),
    [
        ({"kind": "custom"}, "no_elements", "no elements"),
        ({"kind": "custom", "positions": [[1, 2]]}, "no_elements", "only one element"),
        ({"kind": "custom", "positions": [[0, 0], [1, 2], [3, 0], [1, 2, 0]]}, "coincident", r"2 and 4 .*\(1, 2\)"),
        ({"kind": "custom", "positions": [[x, 0] for x in range(4097)]}, "wrong_length", "at most 4096"),
        ({"kind": "custom", "positions": [[0, 0], [1]]}, "wrong_length", r"positions\[1\]"),
        ({"kind": "custom", "positions": [[0, 0], [900, 0], [0, 900]]}, "too_large", "1 GB"),
        (grid(65, 64), "too_large", "4,160 elements"),
        (grid(4096, outline="circle"), "too_large", "elements"),
        (grid(1), "no_elements", "only one"),
        (grid(64, spacing=5), "too_large", "1 GB"),
        ({"kind": "concentric", "rings": 40}, "too_large", "4,096"),
        ({"kind": "concentric", "radii": [1, 2], "counts": [5]}, "wrong_length", "one of each"),
        ({"kind": "concentric", "radii": [1, 1]}, "coincident", "coincide"),
    ],
)
def test_a_layout_that_makes_no_array_is_refused_with_its_cause(array, code, words):
    with pytest.raises(synth.InputError, match=words) as error:
        synth.run({"array": array})
    assert error.value.code == code


def test_the_defaults_suit_a_planar_array():
    filled = {kind: load_spec({"array": grid(6), "control": {"kind": kind}}) for kind in ("amplitude", "thinning")}
    assert (filled["amplitude"].control.symmetric, filled["thinning"].control.symmetric) == (True, False)
    assert filled["amplitude"].goal.coverage == "hemisphere"
    column = synth.run({"array": grid(1, 20), "goal": {"mainlobe_deg": 17}} | OPTIMUM)
    assert (column.spec.goal.coverage, column.spec.goal.cuts_deg) == ("cuts", [90])
    assert column.cost == approx(oracle.chebyshev_level(20, 17), abs=0.01)


def test_a_result_has_the_users_own_positions_and_a_z_only_if_there_is_one():
    flat = [[3, 1], [3.5, 1], [3, 1.6], [3.7, 1.5]]
    for positions in (flat, [[x, y, 2] for x, y in flat], [[x, y, x * y / 9] for x, y in flat]):
        result = synth.run({"array": {"kind": "custom", "positions": positions}, "evaluations": 50})
        assert np.array(result.positions) == approx(np.array(positions), abs=1e-10)
    padded = synth.run({"array": {"kind": "custom", "positions": [[x, y, 0] for x, y in flat]}, "evaluations": 1})
    assert padded.positions == flat


@pytest.mark.parametrize("pattern", ["sum", "difference"])
def test_moving_or_reordering_a_layout_changes_nothing(pattern):
    goal = {"pattern": pattern, "steer_deg": 15, "steer_phi_deg": 90, "mainlobe_deg": 70}
    positions = np.random.default_rng(0).permutation(Rectangular(nx=5, ny=6).layout()) + np.array([7, -2.25, 1])
    own = synth.run({"array": {"kind": "custom", "positions": positions}, "goal": goal} | OPTIMUM)
    assert own.cost == approx(synth.run({"array": grid(5, 6), "goal": goal} | OPTIMUM).cost, abs=0.02)


@pytest.mark.slow
@settings(max_examples=25)
@given(planar_problems(), st.sampled_from(["amplitude", "complex", "phase", "thinning"]), st.sampled_from(ALGORITHMS))
def test_figures_over_the_sky_agree_with_brute_force(problem, control, algorithm):
    result = synth.run(problem | {"control": {"kind": control}, "algorithm": {"name": algorithm}, "evaluations": 400})
    metrics, found, goal = result.metrics, oracle.sky_figures(result), result.spec.goal
    peak = oracle.sky_field(result, oracle.towards(metrics.peak_deg, metrics.peak_phi_deg))
    worst = oracle.sky_field(result, oracle.towards(metrics.worst_sidelobe_deg, metrics.worst_sidelobe_phi_deg))
    assert oracle.db(worst / peak) == approx(metrics.sll_db, abs=0.01)
    for null, depth in zip(goal.nulls, metrics.null_depths_db, strict=True):
        level = oracle.sky_field(result, oracle.towards(null.angle_deg, null.phi_deg))
        assert oracle.db(level / peak) == approx(depth, abs=0.01)
    if metrics.sll_db < -0.01:
        assert oracle.db(peak / found["peak"]) == approx(0, abs=0.001)
        # A shoulder on the main lobe is a sidelobe too, though it is no maximum.
        is_shoulder = np.abs(oracle.db(oracle.sky_peaks(result)[0] / worst)).min() > 0.01
        assert metrics.sll_db == approx(found["sll_db"], abs=0.01) or (is_shoulder and metrics.sll_db > found["sll_db"])
        assert metrics.other_sll_db is not None or metrics.region_level_db == approx(
            oracle.cone_level(result), abs=0.01
        )


@pytest.mark.parametrize(
    "element", [{"kind": "isotropic"}, {"kind": "cosine", "power": 1.5}, {"kind": "dipole", "axis": "y"}]
)
@pytest.mark.parametrize("height", [0, 1])
def test_directivity_is_the_integral_over_the_sphere(element, height):
    positions = np.random.default_rng(1).uniform(-2.5, 2.5, (20, 3)) * [1, 1, height]
    array = {"kind": "custom", "positions": positions, "element": element}
    result = synth.run({"array": array, "goal": {"steer_deg": 25, "steer_phi_deg": 200}, "evaluations": 1})

    def field(u, v, w):
        return oracle.element_field(element, u, v) * ((w > 0) | (element["kind"] != "cosine"))

    peak = oracle.sky_field(result, oracle.towards(result.metrics.peak_deg, result.metrics.peak_phi_deg))
    assert result.metrics.directivity_dbi == approx(
        oracle.directivity(*oracle.arrays_of(result), field, peak), abs=0.002
    )


def test_a_large_lattice_radiates_the_sum_over_its_pairs():
    array, rng = Rectangular(nx=21, ny=20, spacing=0.6, lattice="triangular").build(), np.random.default_rng(0)
    weights = rng.standard_normal(420) + 1j * rng.standard_normal(420)
    pairs = np.sinc(2 * np.linalg.norm(array.positions[:, None] - array.positions, axis=2))
    assert radiated_power(Design(array, weights)) == approx((weights.conj() @ pairs @ weights).real)


def tapered(geometry, taper, beam=Beam(whole_sky=True)):  # noqa: B008
    array = geometry.build()
    weights = taper.over(array, geometry.aperture_outline(), beam.split_deg) * beam.excitation(array)
    return Pattern(Design(array, weights), beam).metrics()


@pytest.mark.parametrize(("taper", "directivity"), [(tapers.Chebyshev(), 135.6), (tapers.TsengCheng(), 132.7)])
def test_van_trees_directivities(taper, directivity):
    metrics = tapered(Rectangular(nx=11, ny=11), taper)
    assert 10 ** (metrics.directivity_dbi / 10) == approx(directivity, abs=0.1)
    assert metrics.sll_db == approx(-30, abs=0.005)


def test_tseng_cheng_has_its_level_in_every_plane_and_needs_a_square():
    for phi in (0, 20, 45):
        metrics = tapered(Rectangular(nx=10, ny=10), tapers.TsengCheng(sll_db=-25), Beam(Elevation(phi)))
        assert metrics.sll_db == approx(-25, abs=0.005)
    with pytest.raises(synth.InputError, match="square grid"):
        tapered(Rectangular(nx=10, ny=8), tapers.TsengCheng())


def test_a_custom_grid_is_tapered_as_a_grid():
    custom = Custom(positions=(Rectangular(nx=9, ny=7).layout()[::-1] + 4).tolist())
    assert tapered(custom, tapers.Chebyshev(sll_db=-35)).sll_db == approx(-35, abs=0.005)


@pytest.mark.parametrize(
    ("geometry", "taper", "level"),
    [
        (Rectangular(nx=48, ny=48, outline="circle"), tapers.Uniform(), -17.57),
        (Rectangular(nx=48, ny=48, outline="circle"), tapers.Taylor(sll_db=-30, nbar=5), -30),
        (Concentric(rings=16), tapers.Taylor(sll_db=-25, nbar=4), -25),
        (Concentric(rings=16), tapers.Chebyshev(sll_db=-28), -28),
        (Rectangular(nx=48, ny=48, outline="circle"), tapers.Bayliss(sll_db=-30), -30),
        (Rectangular(nx=32, ny=24), tapers.Bayliss(sll_db=-25), -25),
    ],
)
def test_a_taper_in_two_dimensions_comes_near_its_design_level(geometry, taper, level):
    beam = Beam(difference=isinstance(taper, tapers.Bayliss), whole_sky=True)
    assert tapered(geometry, taper, beam).sll_db == approx(level, abs=0.4 if taper.name == "uniform" else 1.5)


def test_nine_full_rings_have_their_published_level():
    assert tapered(Concentric(), tapers.Uniform()).sll_db == approx(-17.40, abs=0.006)


@pytest.mark.parametrize(("side", "width", "level"), [(16, 22, -33.48), (12, 30, -33.64)])
def test_the_optimum_of_a_grid(side, width, level):
    result = synth.run({"array": grid(side), "goal": {"mainlobe_deg": width}} | OPTIMUM)
    assert result.optimal
    assert result.cost == approx(level, abs=0.01)


@pytest.mark.slow
@pytest.mark.parametrize("control", ["amplitude", "complex"])
@pytest.mark.parametrize(
    "goal",
    [
        {},
        {"pattern": "difference"},
        {"steer_deg": 20, "steer_phi_deg": 45},
        {"nulls": [{"angle_deg": 50, "phi_deg": 90}]},
        {"nulls": [{"angle_deg": 50, "phi_deg": 30}]},
    ],
)
def test_symmetry_costs_the_optimum_nothing(goal, control, monkeypatch):
    spec = {"array": grid(5), "control": {"kind": control}, "goal": goal | {"mainlobe_factor": 1.2}} | OPTIMUM
    folded = synth.run(spec)
    monkeypatch.setattr(unknowns, "kept_symmetries", lambda *_: [])
    whole = synth.run(spec | {"control": {"kind": control, "symmetric": False}})
    assert folded.cost == approx(whole.cost, abs=0.03)
    assert folded.metrics.region_level_db == approx(oracle.cone_level(folded), abs=0.01)


@pytest.mark.parametrize(
    ("array", "theta", "phi", "place"),
    [
        (grid(6, spacing=0.7), 45, 0, "-46.2° in the plane φ = 0°"),
        (grid(6, spacing=0.5, spacing_y=0.7), 45, 90, "-46.2° in the plane φ = 90°"),
        # The repeat lies 2 / (root 3 x 0.8) = 1.443 from the beam, along 30 degrees.
        (grid(6, spacing=0.8, lattice="triangular"), 30, 30, "-70.6° in the plane φ = 30°"),
    ],
)
def test_a_grating_lobe_anywhere_is_named_and_the_rest_are_lowered(array, theta, phi, place):
    result = synth.run({"array": array, "goal": {"steer_deg": theta, "steer_phi_deg": phi}, "evaluations": 3000})
    assert f"a grating lobe is in view at {place}" in result.summary
    assert result.metrics.sll_db == approx(0, abs=0.01)
    assert result.metrics.other_sll_db < result.reference_metrics.other_sll_db - 5
    levels = oracle.db(oracle.sky_peaks(result)[0] / oracle.sky_figures(result)["peak"])
    assert levels[levels < result.cost + 3].max() <= result.cost + 0.01


@pytest.mark.parametrize(("nx", "ny"), [(14, 4), (2, 10)])
def test_the_optimum_of_an_oblong_grid_comes_near_a_separable_taper(nx, ny):
    result = synth.run({"array": grid(nx, ny)} | OPTIMUM)
    assert result.cost < -30
    assert oracle.sky_figures(result)["sll_db"] <= result.cost + 0.01


def test_a_null_is_placed_by_its_own_plane_or_the_first():
    nulls = [{"angle_deg": 40, "phi_deg": 120, "depth_db": -80}, {"angle_deg": -50, "width_deg": 6, "depth_db": -50}]
    goal = {"steer_deg": 10, "steer_phi_deg": 60, "nulls": nulls, "mainlobe_deg": 44}
    result = synth.run({"array": grid(7), "control": {"kind": "complex"}, "goal": goal} | OPTIMUM)
    peak = oracle.sky_field(result, oracle.towards(10, 60))
    assert oracle.db(oracle.sky_field(result, oracle.towards(40, 120)) / peak) <= -79.99
    assert oracle.db(oracle.sky_field(result, oracle.towards(np.linspace(-53, -47, 99), 0)).max() / peak) <= -49.99
    assert (result.metrics.peak_deg, result.metrics.peak_phi_deg) == (approx(10, abs=0.3), approx(60, abs=2))


@pytest.mark.parametrize(
    ("spec", "words"),
    [
        ({"goal": {"steer_phi_deg": 30}}, "not for a line"),
        ({"goal": {"nulls": [{"phi_deg": 30}]}}, "not for a line"),
        ({"array": grid(8), "goal": {"nulls": [{"angle_deg": 10, "phi_deg": 70}]}}, "inside the main lobe"),
        ({"array": grid(8, spacing=2), "goal": {"nulls": [{"angle_deg": 45, "phi_deg": 45}]}}, "on a grating lobe"),
        ({"array": grid(8), "goal": {"coverage": "azimuth", "steer_phi_deg": 30}}, "leave goal.steer_phi_deg empty"),
        ({"array": grid(8), "control": {"kind": "position"}}, "needs a linear array"),
        ({"array": {"kind": "concentric"}, "control": {"symmetric": True}}, "not symmetric"),
    ],
)
def test_a_goal_that_does_not_suit_the_array_is_refused(spec, words):
    with pytest.raises(synth.InputError, match=words):
        synth.run(spec)


@pytest.mark.parametrize(
    ("side", "spacing", "theta", "phi"), [(3, 0.5, 2.5, 90), (2, 0.3, 0.7, 30), (9, 0.5, -35, 140), (40, 0.5, 0.2, 77)]
)
def test_an_imported_beam_is_found_anywhere_in_the_sky(side, spacing, theta, phi, tmp_path):
    positions = Rectangular(nx=side, ny=side, spacing=spacing).layout()
    metrics = analysed(positions, theta, phi, tmp_path).metrics
    assert (metrics.peak_deg, metrics.peak_phi_deg) == (approx(theta, abs=0.01), approx(phi, abs=0.5))


def test_the_beam_of_a_layout_too_large_for_a_map_is_found_and_said_to_be_uncertain(tmp_path):
    rng = np.random.default_rng(0)
    positions = np.c_[rng.standard_normal((300, 2)) * np.geomspace(2, 900, 300)[:, None], np.zeros(300)]
    analysis = analysed(positions, 21, 53, tmp_path)
    assert (analysis.metrics.peak_deg, analysis.metrics.peak_phi_deg) == (approx(21, abs=0.01), approx(53, abs=0.01))
    assert "too large to search" in " ".join(analysis.notes)


def analysed(positions, theta, phi, folder):
    phases = -360 * positions @ oracle.towards(theta, phi)
    table = np.c_[positions[:, :2], np.ones(len(phases)), phases]
    np.savetxt(folder / "weights.csv", table, "%.6f", ",", header="x,y,amplitude,phase_deg", comments="")
    return synth.analyze(folder / "weights.csv", length_unit="wavelength")
