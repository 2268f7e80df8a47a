"""Upright dipoles, the baffle and outward elements, against brute force that shares no code with the product."""

import json

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import synth
from synth.arrays.design import Design
from synth.metrics import sky
from synth.schema.validation import parse
from synth.solvers.thinning.element_fields import element_fields_of
from synth.spec import load_spec
from synth.studies.explore.exploration import Exploration
from synth.web.files.exports import Export
from synth.web.forms.drafts import Draft
from synth.web.messages.explore import exploration_view
from tests import oracle

approx = pytest.approx
UPRIGHT = {"kind": "dipole", "axis": "z"}
OUTWARD = {"kind": "cosine", "facing": "outward"}
TABLE = {"kind": "table", "theta_deg": [0, 40, 100], "gain_db": [0, -2, -16], "facing": "outward"}
BAFFLED = {"kind": "isotropic", "baffled": True}
OPTIMUM = {"algorithm": {"name": "optimum"}}


def ring(element, n=16, **more):
    return {"kind": "circular", "n": n, "element": element, **more}


def cylinder(element, columns=10, radius=0.9, heights=(0, 0.6), turns=1):
    azimuths = turns * 2 * np.pi * np.arange(columns) / columns
    positions = [[float(radius * np.cos(a)), float(radius * np.sin(a)), z] for z in heights for a in azimuths]
    return {"kind": "custom", "positions": positions, "element": element}


def pattern_of(positions, weights, element):
    """The amplitude in any directions, summed element by element."""
    positions = np.pad(np.array(positions), ((0, 0), (0, 3 - len(positions[0]))))

    def amplitude(directions):
        up = directions[..., 2:]
        if element.get("facing") == "outward":
            ahead = directions[..., :2] @ (positions[:, :2].T / np.hypot(*positions[:, :2].T))
            if element["kind"] == "cosine":
                gains = ahead.clip(0) ** element.get("power", 1)
            else:
                theta = np.degrees(np.arccos(ahead.clip(-1, 1)))
                gains = 10 ** (np.interp(theta, element["theta_deg"], element["gain_db"]) / 20)
                gains *= np.interp(theta - element["theta_deg"][-1], [0, 10], [1, 0])
        elif element["kind"] == "dipole":
            gains = np.cos(np.pi / 2 * up) / np.sqrt(np.maximum(1 - up**2, 1e-12))
        else:
            gains = up >= 0
        return np.abs((gains * np.exp(2j * np.pi * directions @ positions.T)) @ weights)

    return amplitude


def directivity(amplitude, peak):
    heights, shares = np.polynomial.legendre.leggauss(40)
    theta = 45 * np.concatenate([heights + 1, heights + 3])
    power = amplitude(oracle.towards(theta[:, None], np.arange(0.3, 360, 0.5))) ** 2
    return 10 * np.log10(peak**2 / (np.pi / 8 * (np.tile(shares, 2) * np.sin(np.radians(theta))) @ power.mean(axis=1)))


def cut_figures(level, angles):
    """The figures of the highest lobe in a cut."""
    peak = level.argmax()
    low = np.flatnonzero(level < level[peak] / np.sqrt(2))
    before, after = low[low < peak][-1], low[low > peak][0]
    left, right = oracle.first_minima(level, before, after)
    sidelobe = max(level[: left + 1].max(), level[right:].max())
    return level[peak], abs(angles[after] - angles[before + 1]), oracle.db(sidelobe / level[peak])


def explored(**setup):
    return exploration_view(parse(Exploration, setup), thorough=True)


def amplitude_of(design, element):
    weights = np.array(design["amplitudes"]) * np.exp(1j * np.radians(design["phases_deg"]))
    return pattern_of(design["positions"], weights, element)


def test_the_reference_values():
    upright, outward = (explored(array=ring(element))["shot"]["metrics"] for element in (UPRIGHT, OUTWARD))
    assert [upright[name] for name in ("hpbw_deg", "sll_db", "directivity_dbi")] == approx(
        [16.14, -6.76, 13.46], abs=0.01
    )
    assert outward["directivity_dbi"] == approx(10.80, abs=0.005)
    row = explored(array={"n": 4, "element": UPRIGHT})["shot"]["metrics"]
    assert row["directivity_dbi"] == approx(9.2, abs=0.05)


def test_a_baffle_doubles_the_directivity_and_halves_an_end_fire_beam():
    line = explored(array={"n": 10, "element": BAFFLED})["shot"]["metrics"]
    assert (line["directivity_dbi"], line["sll_db"]) == approx((10 * np.log10(20), -12.97), abs=0.005)
    end_fire = explored(array={"n": 10, "spacing": 0.25, "element": BAFFLED}, beam={"steer_deg": 90})
    assert end_fire["shot"]["metrics"]["hpbw_deg"] == approx(69.4 / 2, abs=0.03)


def test_a_baffled_layout_with_heights_has_the_directivity_of_brute_force():
    shot = explored(array=cylinder(BAFFLED, heights=(0, 0.3)))["shot"]
    amplitude = amplitude_of(shot, BAFFLED)
    assert shot["metrics"]["directivity_dbi"] == approx(directivity(amplitude, 20), abs=0.01)


elements = st.sampled_from([UPRIGHT, OUTWARD, OUTWARD | {"power": 0.5}, OUTWARD | {"power": 2.5}, TABLE])
round_arrays = st.one_of(
    st.builds(ring, elements, st.integers(12, 24), spacing=st.floats(0.35, 0.55)),
    st.builds(ring, elements, st.integers(14, 20), kind=st.just("elliptical")),
    st.builds(cylinder, elements, st.integers(10, 13), st.floats(0.7, 0.95)),
)


@settings(max_examples=15, deadline=None, derandomize=True)
@given(round_arrays, st.floats(0, 359))
def test_figures_in_the_horizontal_plane_agree_with_brute_force(array, azimuth):
    shot = explored(array=array, beam={"steer_deg": azimuth})["shot"]
    amplitude, metrics = amplitude_of(shot, array["element"]), shot["metrics"]
    angles = azimuth + np.arange(-180, 180, 0.01)
    peak, width, sidelobe = cut_figures(amplitude(oracle.towards(90, angles)), angles)
    assert metrics["hpbw_deg"] == approx(width, abs=0.02)
    assert metrics["sll_db"] == approx(sidelobe, abs=0.01)
    assert metrics["directivity_dbi"] == approx(directivity(amplitude, peak), abs=0.01)


@settings(max_examples=12, deadline=None, derandomize=True)
@given(st.builds(cylinder, elements, st.integers(10, 13)), st.integers(0, 2**32 - 1))
def test_the_skys_highest_peak_agrees_with_brute_force(array, seed):
    built = load_spec({"array": array}).array.build()
    weights = np.random.default_rng(seed).normal(size=(len(built), 2)) @ [1, 1j]
    _, powers = sky.peaks(Design(built, weights))
    amplitude = pattern_of(array["positions"], weights, array["element"])
    sampled = amplitude(oracle.towards(np.arange(0, 90.1, 0.75)[:, None], np.arange(0, 360, 0.75))).max()
    assert oracle.db(np.sqrt(powers[0]) / sampled) == approx(0, abs=0.03)


def test_a_tables_planes_are_horizontal_and_upright_on_an_outward_element():
    gains = [[0, level, level] for level in (-1, -2, -3, -4)]
    table = TABLE | {"phi_deg": [0, 90, 180, 270], "gain_db": gains}
    built = load_spec({"array": ring(table, n=4)}).array.build()
    # The second element looks along +y.
    fields = built.element_fields(oracle.towards(np.array([90, 45, 90, 135]), np.array([135, 90, 45, 90])))[:, 1]
    assert oracle.db(fields) == approx([-1, -2, -3, -4])


LINE_PROBLEMS = [
    {"goal": {"steer_deg": 20, "nulls": [{"angle_deg": -35, "phi_deg": 0}]}, "control": {"kind": "complex"}, **OPTIMUM},
    {"goal": {"pattern": "difference"}, **OPTIMUM},
    {"goal": {"pattern": "shaped"}, "control": {"kind": "complex"}, **OPTIMUM},
    {"goal": {"steer_deg": 50}, "array": {"spacing": 0.7}, **OPTIMUM},
    {"goal": {"steer_deg": 10}, "control": {"kind": "thinning"}, "algorithm": {"name": "best"}},
    {"goal": {"steer_deg": 10}, "control": {"kind": "position"}},
    {"goal": {"steer_deg": 10, "nulls": [{"angle_deg": 50}]}, "control": {"kind": "phase"}},
    {"goal": {"steer_deg": 10}, "control": {"kind": "mom"}},
    {"goal": {"steer_deg": 10, "cost": "chebyshev", "hold": "hpbw"}},
]


@pytest.mark.parametrize("problem", LINE_PROBLEMS)
def test_an_upright_line_is_a_line_of_side_by_side_dipoles_turned_about_its_axis(problem, tmp_path):
    def result(axis):
        array = {"n": 12, **problem.get("array", {}), "element": {"kind": "dipole", "axis": axis}}
        return synth.run({**problem, "array": array, "evaluations": 400})

    upright, lying = result("z"), result("y")
    for name in ("sll_db", "hpbw_deg", "fnbw_deg", "peak_deg", "directivity_dbi", "grating_lobes_deg"):
        assert upright.metrics[name] == approx(lying.metrics[name], abs=0.02)
    assert upright.missed == lying.missed
    assert any("horizontal plane" in note for note in upright.notes)
    (saved := tmp_path / "result.json").write_text(json.dumps(upright.to_dict()))
    assert synth.analyze(saved).metrics.sll_db == approx(upright.metrics.sll_db, abs=1e-6)


@pytest.mark.parametrize("method", ["fourier", "woodward", "mvdr"])
def test_the_textbook_methods_work_on_an_upright_line(method):
    upright, lying = (
        explored(array={"element": {"kind": "dipole", "axis": axis}}, method={"name": method}) for axis in "zy"
    )
    assert upright["ideal"]["amplitudes"] == approx(lying["ideal"]["amplitudes"])
    assert upright["shot"]["metrics"]["sll_db"] == approx(lying["shot"]["metrics"]["sll_db"])


def test_coupled_upright_dipoles_give_the_published_pattern_of_dipoles_side_by_side():
    array = {"n": 10, "spacing": 0.4, "element": UPRIGHT | {"coupled": True}}
    view = explored(array=array, taper={"name": "chebyshev", "sll_db": -40}, beam={"steer_deg": 40})
    shot = view["shot"]
    at_the_end = amplitude_of(shot | shot["currents"], UPRIGHT)(oracle.towards(90, 0))
    assert (oracle.db(at_the_end / shot["peak"]), shot["metrics"]["peak_deg"]) == approx((-21.30, 38.78), abs=0.01)
    # Every pair of a ring stands side by side, and these are half a wavelength apart.
    square = {"kind": "custom", "positions": [[0, 0], [0.5, 0], [0, 0.5]], "element": UPRIGHT | {"coupled": True}}
    assert load_spec({"array": square}).array.build().impedances[0, 1:] == approx([-12.52 - 29.91j] * 2, abs=0.01)


def test_a_row_along_y_is_read_from_its_own_broadside():
    row = {"kind": "custom", "positions": [[0, 0.5 * n] for n in range(8)], "element": UPRIGHT}
    result, line = (
        synth.run({"array": a, "goal": {"steer_deg": 20, "mainlobe_deg": 45}, **OPTIMUM})
        for a in (row, {"n": 8, "element": UPRIGHT})
    )
    assert (result.cost, result.metrics.peak_deg, result.metrics.peak_phi_deg) == approx((line.cost, 20, 160), abs=0.01)


def region_level(result, element):
    """The highest level outside the main-lobe region in the horizontal plane, over that on the aim."""
    goal, amplitude = result.spec.goal, amplitude_of(result, element)
    angles = goal.steer_deg + np.linspace(goal.mainlobe_deg / 2, 360 - goal.mainlobe_deg / 2, 20001)
    return oracle.db(amplitude(oracle.towards(90, angles)).max() / amplitude(oracle.towards(90, goal.steer_deg)))


@pytest.mark.parametrize("control", ["amplitude", "complex"])
@pytest.mark.parametrize(
    "array", [ring(UPRIGHT), ring(OUTWARD), cylinder(OUTWARD, 12, 2, (0,), turns=0.4), ring(TABLE)]
)
def test_the_optimum_has_the_level_of_brute_force_and_no_search_beats_it(array, control):
    spec = {"array": array, "control": {"kind": control}, "goal": {"steer_deg": 50}}
    optimum, search = synth.run(spec | OPTIMUM), synth.run(spec | {"algorithm": {"name": "cmaes"}, "evaluations": 6000})
    assert optimum.cost == approx(region_level(optimum, array["element"]), abs=0.02)
    assert search.cost >= region_level(search, array["element"]) - 0.02
    assert optimum.cost <= search.cost + 0.02


@pytest.mark.parametrize("symmetric", [False, True])
def test_thinning_an_outward_ring_finds_the_best_of_all_designs(symmetric):
    control = {"kind": "thinning", "symmetric": symmetric}
    spec = load_spec({"array": ring(OUTWARD, 12), "control": control, "algorithm": {"name": "best"}})
    result, problem = synth.run(spec), spec.problem()
    genes = np.arange(1 << problem.space.size)[:, None] >> np.arange(problem.space.size) & 1
    assert result.cost == approx(problem.costs(genes.astype(float)).min(), abs=0.05)
    assert result.cost == approx(region_level(result, OUTWARD), abs=0.02)


@pytest.mark.parametrize("symmetric", [False, True])
def test_the_thinning_solvers_fields_are_those_of_outward_elements(symmetric):
    encoding = (
        load_spec({"array": ring(OUTWARD), "control": {"kind": "thinning", "symmetric": symmetric}}).problem().encoding
    )
    directions = oracle.towards(80, np.arange(0, 360, 7))
    field = element_fields_of(encoding, directions).total(np.arange(encoding.groups.count))
    assert np.abs(field) == approx(amplitude_of(encoding.unit.as_json(), OUTWARD)(directions), abs=1e-4)


@pytest.mark.parametrize("symmetric", [False, True])
def test_a_difference_pattern_on_an_outward_ring_has_its_null_on_the_aim(symmetric):
    control = {"kind": "complex", "symmetric": symmetric}
    result = synth.run(
        {"array": ring(OUTWARD), "control": control, "goal": {"pattern": "difference", "steer_deg": 10}, **OPTIMUM}
    )
    level = amplitude_of(result, OUTWARD)(oracle.towards(90, 10 + np.arange(360)))
    assert oracle.db(level[0] / level.max()) < -40


def test_phase_control_gives_a_cylinder_the_region_of_its_ring():
    def region_deg(heights):
        array = cylinder(UPRIGHT, heights=heights)
        return load_spec({"array": array, "control": {"kind": "phase"}}).goal.mainlobe_deg

    assert region_deg((0, 0.6)) == approx(region_deg((0,)), rel=0.01)


def test_an_exported_pattern_has_the_levels_of_brute_force():
    shot = explored(array=cylinder(OUTWARD), beam={"steer_deg": 70})["shot"]
    weights = {name: shot[name] for name in ("positions", "amplitudes", "phases_deg")}
    for phi in (None, 70):
        request = {"form": "pattern", "weights": weights, "element": OUTWARD, "phi_deg": phi, "peak": shot["peak"]}
        angles, levels = np.loadtxt(parse(Export, request).file()["text"].splitlines()[1:], delimiter=",").T
        directions = oracle.towards(90, angles) if phi is None else oracle.towards(angles, phi)
        assert 10 ** (levels / 20) == approx(amplitude_of(shot, OUTWARD)(directions) / shot["peak"], abs=1e-4)


@pytest.mark.parametrize(
    ("spec", "words"),
    [
        ({"array": {"element": OUTWARD}}, "a ring"),
        ({"array": {"kind": "concentric", "element": TABLE}}, "none on it"),
        ({"array": {"kind": "custom", "positions": [[1, 0], [0, 0], [0, 1]], "element": OUTWARD}}, "element 2 lies"),
        ({"array": ring(OUTWARD, 2)}, "one line"),
        ({"array": ring(OUTWARD, 600)}, "at most 50,000"),
        ({"array": ring(UPRIGHT), "goal": {"coverage": "hemisphere"}}, "nearer the horizon"),
        ({"array": ring(UPRIGHT), "goal": {"coverage": "horizontal"}}, "one level row"),
    ],
)
def test_what_has_no_meaning_is_refused_with_the_reason(spec, words):
    with pytest.raises(synth.InputError, match=words):
        load_spec(spec)


def test_naming_a_plane_aims_upright_dipoles_above_the_horizon():
    goal = load_spec({"array": ring(UPRIGHT), "goal": {"steer_deg": 70, "steer_phi_deg": 30}}).goal
    assert goal.beam().direction == approx(oracle.towards(70, 30))


@pytest.mark.parametrize(("model", "beam"), [(synth.Spec, "goal"), (Exploration, "beam")])
@pytest.mark.parametrize("element", [OUTWARD, TABLE])
def test_the_form_offers_a_facing_only_on_a_ring_and_then_steers_by_azimuth(model, beam, element):
    on_ring, on_line = (Draft(model, {"array": {"kind": kind, "element": element}}) for kind in ("circular", "linear"))
    fields = {field.path: field for field in on_ring.fields}
    assert fields["array.element.facing"].value == on_ring.data["array"]["element"]["facing"] == "outward"
    assert fields[f"{beam}.steer_deg"].about.usual == (0, 360)
    assert not fields.keys() & {"goal.steer_phi_deg", "goal.cuts_deg", "beam.phi_deg"}
    assert "facing" not in on_line.data["array"]["element"]
