"""A file has the same figures in Python, on the command line and on Explore."""

import base64
import json

import numpy as np
import pytest
from scipy.io import savemat

import synth
from synth.cli import main
from tests import oracle
from tests.promises.releases import changed_design

FLAT_TOP = [0.0668, 0.1261, -0.0, -0.1892, -0.1559, 0.2339, 0.7568, 1]
FLAT_TOP += FLAT_TOP[-2::-1]
RING = {"kind": "circular", "n": 12}
COSINE = {
    "array": {"n": 6, "element": {"kind": "cosine"}},
    "goal": {"steer_deg": 30, "mainlobe_deg": 60},
    "seed": 2**53 - 1,
}
SPECS = {
    "cosine": COSINE,
    "nulls": {"array": {"n": 10}, "goal": {"nulls": [{"angle_deg": 40, "width_deg": 4}]}},
    "grating-lobe": {"array": {"n": 10, "spacing": 0.9}, "goal": {"steer_deg": 45}},
    "unequal-twins": {
        "array": {"n": 12, "element": {"kind": "cosine", "power": 4}},
        "goal": {"pattern": "difference", "steer_deg": 40},
    },
    "plane": {"array": {"kind": "elliptical", "element": {"kind": "dipole", "axis": "y"}}, "goal": {"cuts_deg": [60]}},
    "azimuth": {"array": RING, "goal": {"coverage": "azimuth", "steer_deg": 200}},
    "planes": {"array": {"kind": "elliptical"}, "control": {"kind": "thinning"}, "goal": {"cuts_deg": [0, 90]}},
    "hemisphere": {"array": RING, "goal": {"coverage": "hemisphere"}},
}


def saved(folder, content):
    file = folder / "file"
    file.write_text(content if isinstance(content, str) else json.dumps(content))
    return file


def on_explore(call, file, **options):
    """The figures and the notes, from the set-up that the page's script makes of an upload."""
    reply = call("weights", content=base64.b64encode(file.read_bytes()).decode(), options=options)
    draft = {name: reply[name] for name in ("weights", "beam", "nulls") if name in reply}
    draft["array"] = {"element": reply.get("element", {})}
    return call("preview", page="explore", draft=draft, thorough=True)["shot"]["metrics"], " ".join(reply["notes"])


def on_the_command_line(capsys, file, *flags):
    assert main(["analyze", str(file), *flags]) == 0
    return json.loads(capsys.readouterr().out)


@pytest.mark.slow
@pytest.mark.parametrize("name", SPECS)
def test_a_saved_result_has_its_own_figures(name, call, capsys, tmp_path):
    result = synth.run({**SPECS[name], "evaluations": 300}).to_dict()
    own = {key: result[key] for key in ("positions", "amplitudes", "phases_deg", "metrics")}
    file = saved(tmp_path, result)
    analysis = on_the_command_line(capsys, file)
    assert analysis == synth.analyze(file).to_dict()
    assert (changed_design(own, analysis), analysis["spec"]) == ([], result["spec"])

    metrics, notes = on_explore(call, file)
    for figure in ("hpbw_deg", "fnbw_deg", "peak_deg", "directivity_dbi", "null_depths_db", "twin_lobe_db"):
        assert metrics[figure] == pytest.approx(own["metrics"][figure], abs=0.01), figure
    if name == "planes":
        assert f"is {own['metrics']['sll_db']:.2f} dB" in notes
    else:
        assert metrics["sll_db"] == pytest.approx(own["metrics"]["sll_db"], abs=0.01)

    assert changed_design(own, synth.analyze(saved(tmp_path, analysis)).to_dict()) == []


def test_an_edited_result_has_the_figures_of_its_weights(tmp_path):
    result = synth.run({**COSINE, "goal": {}, "evaluations": 50}).to_dict() | {"amplitudes": [1] * 6}
    theta = np.radians(np.arange(20, 41, 0.01))
    lobe = np.abs(np.sinc(3 * np.sin(theta)) / np.sinc(np.sin(theta) / 2)) * np.cos(theta)
    assert synth.analyze(saved(tmp_path, result)).metrics.sll_db == pytest.approx(20 * np.log10(lobe.max()), abs=0.01)


@pytest.mark.parametrize(
    ("spec", "reason"),
    [("mine", "must be an object"), ({"array": {"n": 5}}, "has 3 weights"), ({"array": {"n": 3}}, "not on one line")],
)
def test_a_spec_that_does_not_fit_is_left_out_with_a_note(tmp_path, spec, reason):
    weights = {"positions": [[0, 0], [0.5, 0.2], [1, 0]], "amplitudes": [1, 2, 1], "phases_deg": [0, 0, 0]}
    found = synth.analyze(saved(tmp_path, {**weights, "spec": spec}))
    assert (found.spec, found.metrics) == (None, synth.analyze(saved(tmp_path, weights)).metrics)
    assert any("spec is not used" in note and reason in note for note in found.notes)


def test_a_flat_top_is_one_beam(call, capsys, tmp_path):
    file = saved(tmp_path, "\n".join(["amplitude", *map(str, FLAT_TOP)]))
    for metrics in (
        synth.analyze(file).metrics,
        on_the_command_line(capsys, file)["metrics"],
        on_explore(call, file)[0],
    ):
        assert (metrics["sll_db"], metrics["fnbw_deg"]) == pytest.approx((-24.17, 57.89), abs=0.01)
        assert (metrics["grating_lobes_deg"], metrics["twin_lobe_deg"]) == ([], None)


@pytest.mark.parametrize("n", [8, 15, 24, 41])
@pytest.mark.parametrize(("half_deg", "steer_deg"), [(20, 0), (30, 0), (45, 0), (20, 20)])
def test_ripples_are_never_twin_lobes(tmp_path, n, half_deg, steer_deg):
    """The Fourier series of a sector, against the same pattern on a fine grid."""
    x = (np.arange(n) - (n - 1) / 2) / 2
    half, centre = np.sin(np.radians([half_deg, steer_deg]))
    weights = np.sinc(2 * half * x) * np.exp(-2j * np.pi * x * centre)
    metrics = synth.analyze(saved(tmp_path, "\n".join(f"{w.real:.12f}{w.imag:+.12f}j" for w in weights))).metrics
    theta = np.linspace(-90, 90, 18001)
    power = np.abs(np.exp(2j * np.pi * np.outer(np.sin(np.radians(theta)), x)) @ weights) ** 2
    assert (metrics.twin_lobe_deg, metrics.grating_lobes_deg) == (None, [])
    assert metrics.hpbw_deg == pytest.approx(np.ptp(theta[power >= power.max() / 2]), abs=0.03)


X = np.arange(6) * 0.6
STEERED = np.array([0.5, 0.8, 1, 1, 0.8, 0.5]) * np.exp(-2j * np.pi * X * np.sin(np.radians(15)))
POLAR = [(abs(weight), np.angle(weight, deg=True)) for weight in STEERED]
#: A file's text or variables, its options, and the weights that it has at X.
FILES = {
    "terminated": (
        "Source,Magnitude,Phase,Terminated\nP0,,,1\n"
        + "".join(f"P{k},{a}V,{p}deg,0\n" for k, (a, p) in enumerate(POLAR) if k),
        {"spacing": 0.6},
        STEERED * (X > 0),
    ),
    "settings": ("spacing,0.6\n\nweight,phase\n" + "".join(f"{a},{p}\n" for a, p in POLAR), {}, STEERED),
    "matlab": ({"w": STEERED, "x_lambda": X}, {}, STEERED),
    "sound": (
        "<MicArray>" + "".join(f'<pos x="{x / 10}" y="0" z="0"/>' for x in X) + "</MicArray>",
        {"frequency": 3430, "wave_speed": 343},
        np.ones(6),
    ),
}


@pytest.mark.parametrize("name", FILES)
def test_each_way_in_gives_the_figures_of_brute_force(name, call, capsys, tmp_path):
    content, options, weights = FILES[name]
    file = saved(tmp_path, content if isinstance(content, str) else "")
    if isinstance(content, dict):
        savemat(file, content, appendmat=False)
    flags = [f"--{option.replace('_', '-')}={value}" for option, value in options.items()]
    in_dialog = {option.replace("frequency", "frequency_hz"): value for option, value in options.items()}
    expected = oracle.figures(np.column_stack([X, 0 * X]), weights)
    for metrics in (
        synth.analyze(file, **options).metrics,
        on_the_command_line(capsys, file, *flags)["metrics"],
        on_explore(call, file, **in_dialog)[0],
    ):
        assert {figure: metrics[figure] for figure in expected} == pytest.approx(expected, abs=0.02)


@pytest.mark.parametrize(
    ("route", "text", "options", "roles"),
    [
        ("weights", "n,gain,phase,note\n1,1,0,a\n2,1,90,b", {}, ["index", "amplitude", "phase", "skip"]),
        ("weights", "weight,shift\n0.5,0\n1,90", {}, ["amplitude", ""]),
        ("weights", "0 0 0\n0 0.5 0\n0.5 0 0", {}, ["", "", ""]),
        ("weights", "0.5 1\n1 0", {"columns": "real,real"}, ["real", "real"]),
        ("weights", "x (m),w\n0,1\n1,1", {}, ["x", "amplitude"]),
        ("layout", "0 0\n0 0.5\n0.5 0", {}, ["x", "y"]),
        ("element", "angle,phi=0,phi=45\n0,0,0\n90,-9,-20", {}, ["theta", "phi=0", "phi=45"]),
        ("element", "angle,E,H\n0,0,0\n90,-9,-20", {"columns": "theta,skip,gain"}, ["theta", "skip", "gain"]),
        ("weights", "hello", {}, []),
        ("weights", '{"positions": [[0, 0]], "amplitudes": [1], "phases_deg": [0]}', {}, []),
    ],
)
def test_a_dialog_gets_the_table_even_of_a_refused_file(call, route, text, options, roles):
    table = call("columns", reader=route, content=base64.b64encode(text.encode()).decode(), options=options)
    assert [column["role"] for column in table["columns"]] == roles
    assert set(roles) <= {"", *dict(table["roles"])}


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"frequency_hz": -1e9}, "“Frequency” is not a positive number of GHz, such as 10."),
        ({"wave_speed": "fast"}, "“Wave speed” is 'fast'; it must be a number from 1 to 300,000,000 m/s."),
        ({"spacing": 9}, "“Spacing” is 9; it must be from 0.05 to 5 λ."),
    ],
)
def test_a_bad_option_is_named_by_its_label(call, options, message):
    assert call("weights", content=base64.b64encode(b"1 2 1").decode(), options=options)["error"] == message
