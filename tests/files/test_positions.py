"""A list of positions, as a layout and as an array of equal weights."""

import json

import numpy as np
import pytest

import synth
from synth.files import ReadOptions, read_positions, read_weights
from synth.files.layouts import open_layout
from synth.schema.errors import InputError

FLAT = [[0, 0], [0.5, 0], [0.25, 0.6], [-0.5, 0.4]]
RAISED = [[*place, z] for place, z in zip(FLAT, [0, 0.1, 0, -0.2], strict=True)]
LINE = [[0, 0], [0.5, 0], [1.2, 0], [1.8, 0]]
#: A wavelength is one metre.
ONE_METRE = {"frequency_hz": 299_792_458}


def table(positions, line, header=""):
    """``line`` is a format of x, y and z, and of the element's number n."""
    rows = [line.format(n=n, **dict(zip("xyz", place, strict=False))) for n, place in enumerate(positions, start=1)]
    return "\n".join([header, *rows])


HEADED = [
    (LINE, table(LINE, "{x}", "x (wavelengths)")),
    (LINE, table(LINE, "{x}", "Element position / λ")),
    (LINE, table(LINE, "{n},{x}", "n,x")),
    (LINE, "x: 0, 0.5, 1.2, 1.8"),
    (FLAT, table(FLAT, "{x},{y}", "x,y")),
    (FLAT, table(FLAT, "{y};{x}", "Y;X").replace(".", ",")),
    (FLAT, table(FLAT, "{x} {y}", "# x, y\n# drawn by hand")),
    (FLAT, table(FLAT, "{x},{y},2", "x,y,z")),
    (FLAT, table(FLAT, "{n},{x},{y}", "Elements,4\nStation,Sensor x (λ),Sensor y (λ)")),
    (FLAT, table(FLAT, "{x},{y}", "x,y\nλ,λ")),
    (FLAT, "x 0 0.5 0.25 -0.5\ny 0 0 0.6 0.4"),
    (FLAT, "x = [0 0.5 0.25 -0.5];\ny = [0 0 0.6 0.4];"),
    (FLAT, json.dumps(dict(zip("xy", zip(*FLAT, strict=True), strict=True)))),
    (RAISED, table(RAISED, "{x}\t{y}\t{z}", "pos_x\tpos_y\tpos_z")),
    (RAISED, table(RAISED, "A{n} {x} {y} {z}", "name east north up")),
    (RAISED, table(RAISED, "T{n},{y},{x},{z}", "tile,Northing,Easting,Height")),
    (RAISED, table(RAISED, "{n},{x},{y},{z}", "id,E,N,U")),
    (RAISED, table(RAISED, "A,{x},{y},{z},", "Name,East (λ),North (λ),Up (λ),")),
    (RAISED, table(RAISED, "A,{x},{y},{z}", "Name,East (λ),North (λ),Up (λ)\n,λ,λ,λ")),
    (RAISED, table(RAISED, "{x} {y} {z}", "# x (λ), y (λ), z (λ)")),
    (RAISED, json.dumps({"positions": RAISED}, indent=2)),
    (RAISED, json.dumps([{"name": "A", "x": x, "y": y, "z": z} for x, y, z in RAISED])),
]
BARE = [
    (LINE, table(LINE, "{x}")),
    (LINE, table(LINE, "{x}", "My array")),
    (LINE, table(LINE, "{n} {x}")),
    (LINE, "[0, 0.5, 1.2, 1.8]"),
    ([[0, 0], [1, 0], [2, 0]], "0 0\n1 0\n2 0"),
    (FLAT, table(FLAT, "{x},{y}")),
    (FLAT, table(FLAT, "{n} {x} {y}")),
    (FLAT, table(FLAT, "({x}, {y})")),
    (FLAT, "p = [0 0; 0.5 0; 0.25 0.6; -0.5 0.4];"),
    (RAISED, table(RAISED, "{x} {y} {z}")),
    (RAISED, table(RAISED, "{n},{x},{y},{z}")),
    (RAISED, table(RAISED, "{x} {y} {z} pad{n}")),
    (RAISED, table(RAISED, "Mic {n} {x} {y} {z}")),
    (RAISED, json.dumps(RAISED)),
    (RAISED, json.dumps([place if place[2] else place[:2] for place in RAISED], indent=1)),
    (RAISED, f"```json\n// mine\n{json.dumps(RAISED)}\n```"),
    (FLAT, table(FLAT, "{n},{x},{y}", ",0,1")),
    (RAISED, repr(np.array(RAISED))),
    (RAISED, str(np.array(RAISED))),
    (RAISED, table(RAISED, "{x},{y},{z},6", "x,y,z,diameter")),
    (RAISED, table(RAISED, "{x},{y},{z},0,1.5", "x,y,z,amplitude,phase")),
    (RAISED, json.dumps({"positions": RAISED, "amplitudes": [1, 0, 1, 1], "phases_deg": [0] * 4})),
    (RAISED, json.dumps({"array": {"kind": "custom", "positions": RAISED}})),
    ([[k / 2, k % 2] for k in range(8)], "0 0.5 1 1.5 2 2.5 3 3.5\n0 1 0 1 0 1 0 1"),
]


@pytest.mark.parametrize(("positions", "text"), HEADED + BARE)
def test_a_layout(positions, text):
    assert read_positions(text).positions.tolist() == positions


@pytest.mark.parametrize(("positions", "text"), HEADED)
def test_headed_positions_alone_are_equal_weights(positions, text):
    reading = read_weights(text)
    assert (reading.positions.tolist(), reading.weights.tolist()) == (positions, [1] * 4)


@pytest.mark.parametrize("title", ["Weights along x", "Set up a taper", "North taper"])
def test_a_title_with_an_axis_in_it_leaves_weights_as_weights(title):
    assert read_weights(f"{title}\n0.25\n1\n0.5").weights.tolist() == [0.25, 1, 0.5]


@pytest.mark.parametrize(
    ("header", "options", "scale"),
    [
        ("x (m),y (m),z (m)", ONE_METRE, 1),
        ("E_mm,N_mm,U_mm", ONE_METRE, 1000),
        ("", {**ONE_METRE, "length_unit": "cm"}, 100),
        ("# Antenna positions in metres\n# frequency: 149.896229 MHz", {}, 2),
    ],
)
def test_lengths_become_wavelengths(header, options, scale):
    text = table(np.array(RAISED) * scale, "{x},{y},{z}", header)
    np.testing.assert_allclose(read_positions(text, ReadOptions(**options)).positions, RAISED, atol=1e-12)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (table(FLAT, "{x},{y}", "lat,lon"), "does not name x, y or z"),
        (table(FLAT, "{x},{y}", "u,v"), "does not name x, y or z"),
        (table(LINE, "{x}", "Spacing"), "does not name x, y or z"),
        (table(LINE, "{x}", "x spacing (λ)"), "length unit option"),
        (table(RAISED, "{x},{y},{z}", "x,y,elev"), "column 3.*may be a coordinate"),
        (table(RAISED, "{x} {y} {z} 6"), "no header says"),
        ("-0.5 0.4\n0 1\n0.5 0.4", "no header says"),
        ("-0.5 0.4 30\n0 0.9 0\n0.5 0.4 -30", "no header says"),
        ("0 0\n1 0.1\n2 0.4\n3 0.9", "numbers or their x"),
        ("amplitude\n0.5\n1\n0.7", "no positions"),
        (table(FLAT, "{x} {y}", "# positions in m"), "frequency option"),
        (table(FLAT, "{x} {y}", "# positions in feet"), "not a known length unit"),
        ("0 0\n15 0\n0 15", "length unit option"),
        ("0 0\n0.5 oops\n0.7 1", "Line 2: 'oops'"),
        (",0\n0.5,0\n0.7,1", "Line 1: '' is an empty cell"),
        (f"# positions in mm\n{FLAT}", "frequency option"),
        ("0 oops\n0.5 n\n0.7 1", "Line 1: 'oops'"),
        ("[[0, 0],\n [0.5, NaN]]", "Line 2: 'NaN'"),
        (json.dumps({"positions": FLAT, "unit": "mm"}), "frequency option"),
    ],
)
def test_doubt_is_a_question(text, message):
    with pytest.raises(InputError, match=message) as refusal:
        open_layout(text.encode())
    assert refusal.value.code == "bad_layout_file"


@pytest.mark.parametrize(
    ("text", "code", "message"),
    [
        ("x,y\n0,0\n0.5,0\n1,0\n0.5,0", "coincident", r"Elements 2 and 4 coincide, at \(0.5, 0\)"),
        ("x,y\n1,1\n1,1", "coincident", "same position"),
        ("", "no_elements", "no elements"),
        ("[]", "no_elements", "no elements"),
        ("x,y,z\n", "no_elements", "no elements"),
        ('{"positions": []}', "no_elements", "no elements"),
        ("x,y\n0.5,0.5", "no_elements", "only one element"),
        ("\n".join(f"{k / 2} 0" for k in range(4097)), "too_large", "4,097 elements"),
        (json.dumps([[k / 2, 0] for k in range(4097)]), "too_large", "4,097 elements"),
        ("x (λ)\n0\n20000", "too_large", "Element 2.*limit"),
    ],
    ids=range(10),
)
def test_what_is_no_array_is_refused_with_its_cause(text, code, message):
    with pytest.raises(InputError, match=message) as refusal:
        open_layout(text.encode())
    assert refusal.value.code == code


def analysed(folder, text, **options):
    (folder / "file").write_text(text, encoding="utf-8")
    return synth.analyze(folder / "file", **options)


GRID = [[x, y, 0] for x in (-0.6, 0, 0.6) for y in (-0.6, 0, 0.6)]


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (table(GRID, "{x} {y} {z}"), {"columns": "x,y,z", "length_unit": "wavelength"}),
        (table(np.array(GRID) * 2, "{n},{x},{y},{z}", "element,x,y,z"), {"frequency": 149_896_229, "length_unit": "m"}),
        (table(GRID, "{y}\t{x}\tA{n}", "north\teast\tname"), {}),
    ],
)
def test_the_figures_of_positions_alone(tmp_path, text, options):
    """Three equal elements have the pattern (1 + 2 cos psi) / 3."""
    metrics = analysed(tmp_path, text, **options).metrics
    half_power = np.arcsin(np.arccos((3 / np.sqrt(2) - 1) / 2) / (2 * np.pi * 0.6))
    distances = np.linalg.norm(np.array(GRID)[:, None] - GRID, axis=2)
    expected = 0, 20 * np.log10(1 / 3), 2 * np.degrees(half_power), 10 * np.log10(81 / np.sinc(2 * distances).sum())
    found = metrics.peak_deg, metrics.sll_db, metrics.hpbw_deg, metrics.directivity_dbi
    assert found == pytest.approx(expected, abs=0.01)


def test_coincident_positions_alone_have_no_figures(tmp_path):
    with pytest.raises(InputError, match="Elements 1 and 3 coincide"):
        analysed(tmp_path, "x\n0\n0.5\n0")


def test_a_small_tilt_across_the_usual_plane_is_found(tmp_path):
    rows = [f"{x},{y},1,{-360 * y * np.sin(np.radians(1.5))}" for x, y, _ in GRID]
    metrics = analysed(tmp_path, "\n".join(["x,y,amplitude,phase_deg", *rows])).metrics
    assert (metrics.peak_deg, metrics.peak_phi_deg) == pytest.approx((1.5, 90), abs=0.01)


@pytest.mark.parametrize("axis", "xyz")
def test_a_line_has_the_same_figures_along_any_axis(tmp_path, axis):
    rows = [f"{k / 2},1,{180 * k * np.sin(np.radians(20))}" for k in range(8)]
    found = analysed(tmp_path, "\n".join([f"{axis},amplitude,phase_deg", *rows]))
    figures = found.metrics.peak_deg, found.metrics.sll_db, found.metrics.directivity_dbi
    assert figures == pytest.approx((-20, -12.80, 10 * np.log10(8)), abs=0.01)
    assert any("turned onto x" in note for note in found.notes) == (axis == "z")


@pytest.mark.parametrize(
    ("positions", "said"),
    [
        (FLAT, "4 elements over 1 × 0.6 λ, flat."),
        (RAISED, "4 elements over 1 × 0.6 × 0.3 λ, not flat."),
        (LINE, "4 elements on a line along x, 1.8 λ long."),
        ([[0, 0, 0], [0, 0, 0.5]], "name the z column x"),
    ],
)
def test_a_layout_says_what_it_is(positions, said):
    assert said in " ".join(open_layout(json.dumps(positions).encode()).notes)
