"""The beam of given weights is the highest point of the whole sphere, whichever way the array and its elements face."""

import base64
import json

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import minimize
from scipy.spatial.transform import Rotation

import synth
from synth.cli import main

approx = pytest.approx

AXES = {"x": np.eye(3)[0], "y": np.eye(3)[1], "z": np.eye(3)[2]}
THETA, PHI = np.arange(0, 181.0, 2), np.arange(0, 360.0, 2)


def towards(theta_deg, phi_deg):
    theta, phi = np.radians(np.broadcast_arrays(theta_deg, phi_deg))
    return np.stack([np.sin(theta) * np.cos(phi), np.sin(theta) * np.sin(phi), np.cos(theta)], axis=-1)


def line(count, spacing, axis="x"):
    return (np.arange(count) - (count - 1) / 2)[:, None] * spacing * AXES[axis]


def panel(first, second, across="xy"):
    return (line(first, 0.5, across[0])[None] + line(second, 0.5, across[1])[:, None]).reshape(-1, 3)


def steered(positions, direction):
    return np.exp(-2j * np.pi * positions @ direction)


def lobe_towards(boresight):
    """The field of an element with one broad lobe, and a back that is 14 dB weaker."""
    return lambda directions: 0.2 + 0.8 * ((1 + directions @ boresight) / 2) ** 2


def dipole_along(axis):
    def field(directions):
        cosine = directions @ AXES[axis]
        return np.cos(np.pi / 2 * cosine) / np.sqrt(np.maximum(1 - cosine**2, 1e-12))

    return field


def table_of(field):
    gains = 20 * np.log10(field(towards(THETA, PHI[:, None])))
    return {"kind": "table", "theta_deg": THETA.tolist(), "phi_deg": PHI.tolist(), "gain_db": gains.tolist()}


ELEMENTS = {
    "isotropic": ({"kind": "isotropic"}, lambda directions: 1),
    "baffled": ({"kind": "isotropic", "baffled": True}, lambda directions: directions[..., 2] >= 0),
    "cosine": ({"kind": "cosine", "power": 2}, lambda directions: np.maximum(directions[..., 2], 0) ** 2),
    **{axis: ({"kind": "dipole", "axis": axis}, dipole_along(axis)) for axis in AXES},
}


def power_of(positions, weights, field):
    return lambda directions: np.abs(np.exp(2j * np.pi * directions @ positions.T) @ weights * field(directions)) ** 2


def brute_force(power):
    """The highest power on the sphere, and the directivity in dBi."""
    theta, phi = np.meshgrid(np.arange(0.5, 180), np.arange(0.5, 360))
    sampled = power(towards(theta, phi))
    start = theta.flat[sampled.argmax()], phi.flat[sampled.argmax()]
    peak = -minimize(lambda angles: -power(towards(*angles)), start, method="Nelder-Mead").fun
    return peak, 10 * np.log10(peak / np.average(sampled, weights=np.sin(np.radians(theta))))


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    def write(positions, weights):
        file, columns = tmp_path_factory.mktemp("given") / "weights.csv", [np.abs(weights), np.angle(weights, deg=True)]
        header = "x_wavelengths,y_wavelengths,z_wavelengths,amplitude,phase_deg"
        np.savetxt(file, np.column_stack([positions, *columns]), "%.6f", ",", header=header, comments="")
        return file

    return write


def on_explore(call, file, element):
    """The preview of an upload whose element is chosen afterwards."""
    reply = call("weights", content=base64.b64encode(file.read_bytes()).decode(), options={})
    draft = {"weights": reply["weights"], "beam": reply["beam"], "array": {"element": element}}
    return call("preview", page="explore", draft=draft, thorough=True)


def random_layout(kind, rng):
    if kind == "line":
        return line(int(rng.integers(4, 9)), rng.uniform(0.3, 0.7))
    return panel(4, 3) if kind == "panel" else rng.uniform(-0.8, 0.8, (10, 3))


SEEDS, LAYOUTS = st.integers(0, 2**32 - 1), st.sampled_from(["line", "panel", "volume"])


@settings(max_examples=30, deadline=None, derandomize=True)
@given(SEEDS, LAYOUTS, st.sampled_from([*ELEMENTS, "table"]), st.booleans())
def test_the_beam_is_the_highest_point_of_the_sphere(written, seed, layout, kind, is_turned):
    rng = np.random.default_rng(seed)
    turn, aim, boresight = (Rotation.random(random_state=rng).as_matrix() for _ in range(3))
    positions = random_layout(layout, rng) @ (turn if is_turned else np.eye(3))
    weights = rng.uniform(0.5, 1, len(positions)) * steered(positions, aim[0])
    element, field = ELEMENTS.get(kind) or (table_of(lobe_towards(boresight[0])), lobe_towards(boresight[0]))
    found, power = synth.analyze(written(positions, weights), element=element), power_of(positions, weights, field)
    peak, directivity = brute_force(power)
    assert found.metrics.directivity_dbi == approx(directivity, abs=0.03)
    assert np.array(found.positions) == approx(positions[:, : len(found.positions[0])], abs=1e-6)
    theta, phi = rng.uniform(0, 180, 50), rng.uniform(0, 360, 50)
    assert 10 ** (found.pattern(theta, phi) / 10) == approx(power(towards(theta, phi)) / peak, abs=0.01)
    if not any("own plane" in note for note in found.notes):
        assert found.pattern(found.metrics.peak_deg, found.metrics.peak_phi_deg) == approx(0, abs=0.01)


@settings(max_examples=12, deadline=None, derandomize=True)
@given(SEEDS, st.sampled_from(["line", "panel"]), st.booleans())
def test_turning_an_array_with_its_elements_changes_no_level_width_or_directivity(written, seed, layout, has_table):
    rng = np.random.default_rng(seed)
    positions, aim = random_layout(layout, rng), towards(rng.uniform(10, 35), rng.uniform(0, 360))
    weights = rng.uniform(0.7, 1, len(positions)) * steered(positions, aim)

    def figures(turn):
        element = table_of(lobe_towards(AXES["z"] @ turn)) if has_table else None
        metrics = synth.analyze(written(positions @ turn, weights), element=element).metrics
        return [metrics[name] for name in ("sll_db", "hpbw_deg", "fnbw_deg", "directivity_dbi")]

    # A table's corners move its peak by a part of a step, and with it the plane of the cut.
    turn = Rotation.random(random_state=rng).as_matrix()
    assert figures(turn) == approx(figures(np.eye(3)), abs=0.15 if has_table else 0.01)


def test_upright_dipoles_in_a_row_beam_along_y_by_every_way_in(written, call, capsys, tmp_path):
    file, theta = written(line(4, 0.5), np.ones(4)), np.arange(0, 181, 3)
    gains = 20 * np.log10(np.maximum(dipole_along("z")(towards(theta, 0)), 1e-3))
    np.savetxt(table := tmp_path / "element.csv", np.c_[theta, gains], "%.3f", ",", header="theta (deg),gain (dBi)")
    assert main(["analyze", str(file), "--element", str(table)]) == 0
    found = synth.analyze(file, element=ELEMENTS["z"][0])
    for metrics in (json.loads(capsys.readouterr().out)["metrics"], found.metrics):
        figures = [metrics[name] for name in ("directivity_dbi", "peak_deg", "peak_phi_deg", "sll_db")]
        assert figures == approx([9.22, 90, 90, -11.30], abs=0.02)
    assert "θ = 90.00°, φ = 90.00°" in found.notes[-1]
    curve = found.plot("pattern").data[0]
    assert (curve.x[curve.y.argmax()], curve.y.max()) == approx((0, 0), abs=0.01)

    shown = on_explore(call, file, ELEMENTS["z"][0])
    assert shown["shot"]["metrics"]["directivity_dbi"] == approx(9.22, abs=0.02)
    assert (shown["turning"]["peak_deg"], shown["ideal"]["positions"]) == (approx([90, 90]), found.positions)


@pytest.mark.parametrize("axis", "yz")
def test_elements_that_fire_along_x_from_a_row_or_a_stack(written, call, axis):
    positions, field = line(4, 0.8, axis), lobe_towards(AXES["x"])
    file, power = written(positions, np.ones(4)), power_of(positions, np.ones(4), field)
    angles = np.linspace(-30, 30, 12001)
    cut = power(np.cos(np.radians(angles))[:, None] * AXES["x"] + np.sin(np.radians(angles))[:, None] * AXES[axis]) / 16
    expected = brute_force(power)[1], np.ptp(angles[cut >= 0.5]), 10 * np.log10(cut[angles > 19].max())
    found, shown = synth.analyze(file, element=table_of(field)), on_explore(call, file, table_of(field))
    for metrics in (found.metrics, shown["shot"]["metrics"]):
        assert (metrics["directivity_dbi"], metrics["hpbw_deg"], metrics["sll_db"]) == approx(expected, abs=0.02)
    assert (found.metrics.peak_deg, found.metrics.peak_phi_deg) == approx((90, 0), abs=0.01)

    request = {"weights": {**shown["ideal"]}, "element": table_of(field), "axes": shown["turning"]["axes"]}
    text = call("export", form="pattern", peak=shown["shot"]["peak"], **request)["text"]
    theta, level = np.loadtxt(text.splitlines()[1:], delimiter=",").T
    assert np.ptp(theta[level >= -3.0103]) == approx(expected[1], abs=0.2)


@pytest.mark.parametrize("turn", [(90, 0, 90), (90, 0, 0), (100, 0, 35), (20, 0, 0), (50, 25, 70)], ids=str)
@pytest.mark.filterwarnings("ignore:This window is not suitable")
def test_an_upright_or_tilted_panel_is_flat(written, call, turn):
    from scipy.signal.windows import chebwin

    positions = Rotation.from_euler("xyz", turn, degrees=True).apply(panel(6, 6))
    file = written(positions, np.outer(chebwin(6, 28), chebwin(6, 28)).ravel())
    found = synth.analyze(file)
    for metrics in (found.metrics, on_explore(call, file, {})["shot"]["metrics"]):
        assert (metrics["sll_db"], metrics["directivity_dbi"]) == approx((-28, 16.08), abs=0.01)
        assert metrics["grating_lobes_deg"] == []
    assert "not flat" not in " ".join([*found.notes, synth.read_layout(file).summary])


def test_an_element_can_make_a_repeat_the_highest_lobe(written):
    positions, field = line(8, 1.5), lobe_towards(towards(45, 0))
    found = synth.analyze(written(positions, np.ones(8)), element=table_of(field))
    assert found.metrics.peak_deg == approx(np.degrees(np.arcsin(1 / 1.5)), abs=0.1)


@pytest.mark.parametrize("boresight_deg", [90, 60, 130])
def test_an_end_fire_beam_is_followed_behind_the_array(written, boresight_deg):
    positions, field = line(10, 0.25), lobe_towards(towards(boresight_deg, 0))
    weights, theta = steered(positions, AXES["x"]), np.linspace(0, 180, 36001)
    cut = power_of(positions, weights, field)(towards(theta, 0))
    metrics = synth.analyze(written(positions, weights), element=table_of(field)).metrics
    assert metrics.hpbw_deg == approx(np.ptp(theta[cut >= cut.max() / 2]), abs=0.05)
    assert metrics.fnbw_deg == approx(2 * np.degrees(np.arccos(0.6)), abs=0.02)


@pytest.mark.parametrize("lean", [0, 0.6])
def test_a_cylinder_of_outward_elements_can_beam_below_the_horizon(written, lean):
    outwards = np.tile(towards(90, np.arange(0, 360, 30)), (3, 1))
    positions = outwards + np.repeat(line(3, 0.5, "z"), 12, axis=0)
    weights = steered(positions, towards(115, 30))
    # An outward element's own y is up.
    element = table_of(lobe_towards(np.array([0, -lean, 1]) / np.hypot(lean, 1))) | {"facing": "outward"}

    def power(directions):
        fields = lobe_towards(((outwards - lean * AXES["z"]) / np.hypot(lean, 1)).T)(directions)
        return np.abs((np.exp(2j * np.pi * directions @ positions.T) * fields) @ weights) ** 2

    peak, directivity = brute_force(power)
    metrics = synth.analyze(written(positions, weights), element=element).metrics
    assert metrics.directivity_dbi == approx(directivity, abs=0.03)
    assert power(towards(metrics.peak_deg, metrics.peak_phi_deg)) == approx(peak, rel=0.005)


def test_coupled_dipoles_keep_their_coupling_when_turned(written, call):
    """Upright dipoles side by side are those along y, rolled a quarter turn about the line."""
    file = written(line(6, 0.4), steered(line(6, 0.4), towards(25, 0)))
    lying, upright = (on_explore(call, file, {"kind": "dipole", "axis": axis, "coupled": True}) for axis in "yz")
    for name in ("sll_db", "hpbw_deg", "directivity_dbi"):
        assert upright["shot"]["metrics"][name] == approx(lying["shot"]["metrics"][name], abs=1e-3)
    assert upright["coupling"]["resistance"] == lying["coupling"]["resistance"]


@pytest.mark.parametrize("goal", [{"coverage": "azimuth"}, {"steer_deg": 80}, {"steer_deg": 90, "coverage": "cuts"}])
def test_a_goal_that_would_see_both_faces_of_an_upright_panel_is_refused(goal):
    with pytest.raises(synth.InputError, match="two in-plane coordinates as x and y"):
        synth.problem({"array": {"kind": "custom", "positions": panel(6, 6, "yz").tolist()}, "goal": goal})
