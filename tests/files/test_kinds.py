"""Text that is easily misread: patterns, unknown headings, ports, grids, settings, counts, bits, code and XML."""

import numpy as np
import pytest

from synth.files import ReadOptions, read_positions, read_weights
from synth.schema.errors import InputError

TAPER = "0.25\n1\n0.5"
NUMBERED = "n,amplitude\n1,0.25\n2,1\n3,0.5"
#: Its wavelength is 30 mm.
HERTZ = 299_792_458 / 0.03


def read(text, **options):
    return read_weights(text, ReadOptions(**options))


def pattern(header, line="{angle},{db:.2f}", angles=range(-90, 91, 10)):
    fields = [(angle, abs(np.sinc(angle / 27)) + 1e-3) for angle in angles]
    rows = [line.format(angle=angle, db=20 * np.log10(size), size=size, u=angle / 90) for angle, size in fields]
    return "\n".join([header, *rows])


@pytest.mark.parametrize(
    "text",
    [
        pattern("angle_deg,pattern_dB"),
        pattern("Angle;Gain", "{angle};{db:.2f}", range(-90, 91, 30)),
        pattern("angle,gain", angles=range(0, 360, 30)),
        pattern("angle,magnitude", "{angle},{size}"),
        pattern("Angle (deg),Amplitude (dB)", angles=range(-30, 31, 10)),
        pattern("Theta [deg],dB(GainTotal) []"),
        pattern("theta,amplitude,phase", "{angle},{size},180"),
        pattern("Freq [GHz],Phi [deg],Theta [deg],Gain", "10,0,{angle},{db}"),
        pattern("# azimuth power", "{angle} {db}", range(0, 360, 5)),
        pattern("u,AF", "{u},{size}"),
        pattern("gain (dBi),angle", "{db},{angle}"),
        pattern("Pattern (dB)", "{db}"),
        pattern("theta,gain", angles=np.linspace(-90, 90, 9001)),
        pattern(""),
        pattern("", angles=range(181)),
        pattern("", "{angle} {size} 0", range(-90, 91)),
        "theta = [-60, -30, 0, 30, 60]\ngain = [-20, -8, 0, -8, -20]",
    ],
    ids=lambda text: text[:30],
)
def test_a_pattern_is_not_weights(text):
    with pytest.raises(InputError, match="is a pattern"):
        read(text)


@pytest.mark.parametrize(
    "text",
    [
        *(f"{name}\n{TAPER}" for name in ("delay (ns)", "# delay_ns", "S11", "SNR (dB)", "Element spacing")),
        *(f"{name}\n{TAPER}" for name in ("offset", "d (λ)", "Amplitude error (dB)", "Time delay of each element")),
        "n,tau\n1,0.25\n2,1\n3,0.5",
        "delays = [0.25, 1, 0.5]",
        "tau,0.25,1,0.5",
        "place\n-0.75\n-0.25\n0.25\n0.75",
        "beta\n215\n154\n92\n31\n329",
        "amplitude,theta\n1,40\n0.5,-70\n1,10",
        "amplitude,Phase delay (deg)\n1,40\n0.5,80",
        "offset,amplitude,phase\n0,1,0\n0.7,1,90\n1.4,1,180",
    ],
)
def test_a_heading_or_numbers_of_something_else_are_a_question(text):
    with pytest.raises(InputError, match="columns option"):
        read(text)


@pytest.mark.parametrize(
    ("text", "weights"),
    [
        ("Element gain (dB),Steering phase (deg)\n-20,90\n0,180", [0.1j, -1]),
        ("Tx amplitude (V),RF phase [rad]\n1,1.5707963\n2,0", [0.5j, 1]),
        ("Level (dB)\n-20\n0", [0.1, 1]),
        ("abs(w),angle\n0.5,90\n1,180", [0.5j, -1]),
        ("angle,amplitude\n0,0.5\n90,1\n180,0.5", [0.5, 1j, -0.5]),
        ("x,y,dB,deg\n0,0,-20,90\n0.5,0,0,180\n1,0,0,0", [0.1j, -1, 1]),
        ("value\n0.5\n1", [0.5, 1]),
        ("Final run\n\n0.5\n1", [0.5, 1]),
        ("# saved on Monday\n0.5\n1", [0.5, 1]),
        ("phaseUnit,rad\namplitude unit: dB\nweight,phase\n20,3.1415927\n0,0", [-1, 0.1]),
        ("PHASEUNIT,RAD\nWEIGHTDB,PHASE\n20,3.1415927\n0,0", [-1, 0.1]),
        # Ports.
        ("Source,Magnitude,Phase,Terminated,Resistance\nA_T1,,,1,50ohm\nB_T1,2V,90deg,0,\nC_T1,1V,0deg", [0, 1j, 0.5]),
        ("Source\tMagnitude\tPhase\tTerminated\nP2\t4W\t0deg\tfalse\nP1\t1W\t0deg\tFALSE\nP3\t9W\t\tTrue", [0.5, 1, 0]),
        ("amplitude (dB),active\n0,1\n0,0\n-20,1", [1, 0, 0.1]),
        ("x,on\n0,1\n0.5,0\n1,1", [1, 0, 1]),
        ("Source,Magnitude,Phase\nP1:1,1,0deg\nP2:1,0,0deg\nP3:1,1,90deg", [1, 0, 1j]),
        ("Source,Magnitude,Phase\nP1_T1,1,0deg\nP2_T1,4,0deg", [0.25, 1]),
        # Counts.
        ("2\n0.5 90\n1 180", [0.5j, -1]),
        ("# made by hand\n2  # elements\namplitude,phase\n0.5,90\n1,180", [0.5j, -1]),
        ("2,\n0.5,90\n1,180", [0.5j, -1]),
        ("3\n0.5\n1\n0.5", [0.5, 1, 0.5]),
        ("3\n1.5\n6\n1.5", [0.25, 1, 0.25]),
        ("3\n2.4\n1.5\n0.3", [1, 0.8, 0.5, 0.1]),
        ("3\n6\n6\n3", [0.5, 1, 1, 0.5]),
        ("Elements,2\n0.5,90\n1,180", [0.5j, -1]),
        # Bits.
        *((text, [0, 1, 1, 0, 1, 1, 1, 0]) for text in ("01101110", "0110 1110", "Best: 01101110", "0b01101110")),
        ('# thinned\nmask = "1011"', [1, 0, 1, 1]),
        ("Thinned array\n" + "10" * 200, [1, 0] * 200),
        ("5 10", [0.5, 1]),
        ("P1,1011\nP2,1011", [1, 1]),
        ("n,w\n1,1011\n2,1011", [1, 1]),
        ("steer,20,deg\nn,w,phase\n1,1,0\n2,1,90", [1, 1j]),
        ("100 1000 100", [0.1, 1, 0.1]),
        ("10\n11\n10", [10 / 11, 1, 10 / 11]),
    ],
    ids=lambda each: str(each)[:40],
)
def test_weights(text, weights):
    np.testing.assert_allclose(read(text).weights, weights, atol=1e-6)


@pytest.mark.parametrize(
    "text",
    [
        "gains = [1, 4, 2]  # taper",
        "w = [0.25 1 0.5]; % from chebwin",
        "w = [0.25 1 ...\n 0.5].';",
        "import numpy as np\n\nw = np.array([\n  0.25,  # edge\n  1,\n  0.5,\n], dtype=float)",
        "array([0.25+0.j, 1.  +0.j, 0.5 +0.j])",
        "[0.25 1.\n 0.5 ]",
        "[np.float64(0.25), np.float64(1.0), np.float64(0.5)]",
        "[(0.25+0j), (1+0j), (0.5+0j)]",
        "static const float taper[3] = {0.25f, 1.0f, 0.5f};  // Q15 later",
        "amps: list[float] = [0.25, 1, 0.5]",
        "w <- c(0.25, 1, 0.5)",
        "weights = (0.25, 1, 0.5)",
        "[0,25; 1; 0,5]",
        "taylor_w = [0.25, 1, 0.5]",
        "w = [-12.0412, 0, -6.0206]",
        "w = [0, 12.0412, 6.0206]  # in dB",
        "N = 3; amp = [1 4 2];\nphase_deg = [0 0 0];",
        '{"name": "mine", "weights": [0.25, 1, 0.5]}',
        "{'re': [0.25, 1, 0.5], 'im': [0, 0, 0]}",
        "0.25, 1, 0.5  # taper",
        "w = 0.25 1 0.5",
    ],
)
def test_code(text):
    reading = read(text)
    np.testing.assert_allclose(reading.weights, [0.25, 1, 0.5], atol=1e-5)
    assert reading.positions[:, 0].tolist() == [-0.5, 0, 0.5]


@pytest.mark.parametrize(
    ("above", "options", "spacing"),
    [
        ("elements,3\nspacing,0.7\nspacingUnit,wavelength\n", {}, 0.7),
        ("Spacing;0,7", {}, 0.7),
        ("# element spacing: 0.7 lambda", {}, 0.7),
        ("% N=3, d=0.7λ, SLL=-25 dB", {}, 0.7),
        ("d/λ = 0.7", {}, 0.7),
        ("# d = 3λ/4", {}, 0.75),
        ("Taper for 3 elements at 0.7 wavelength spacing, 10 GHz", {}, 0.7),
        ("3 elements spaced 0.7λ apart", {}, 0.7),
        ("Quarter-wave spacing", {}, 0.25),
        ("Spacing between adjacent radiators: 0.7", {}, 0.7),
        (f"Spacing (mm),21\nFrequency (GHz),{HERTZ / 1e9}", {}, 0.7),
        (f"pitch,2.1,cm\nfrequency,{HERTZ / 1e6}\nfrequencyUnit,MHz", {}, 0.7),
        (f"# spacing_m = 0.021\n# fc = {HERTZ}", {}, 0.7),
        (f"# dx = 21 mm, dy = 15 mm at {HERTZ / 1e9} GHz", {}, 0.7),
        ("# spacing: 21 mm\n# wavelength: 3 cm", {}, 0.7),
        ("spacing,21,mm", {"frequency_hz": HERTZ}, 0.7),
        ("# spacing 7 cm\n# frequency 3400 Hz\n# sampling frequency 48 kHz\n# speed of sound 340 m/s", {}, 0.7),
        ("spacing,0.7", {"spacing": 0.6}, 0.6),
        ("Uniform spacing, 3 elements, -25 dB", {}, 0.5),
        ("Quarter-wave monopoles at 2.4 GHz", {}, 0.5),
        ("Appendix D 2", {}, 0.5),
    ],
)
@pytest.mark.parametrize("table", [NUMBERED, "1,0.25\n2,1\n3,0.5", "w = [0.25, 1, 0.5]"])
def test_a_stated_spacing_counts(above, options, spacing, table):
    reading = read(f"{above}\n{table}", **options)
    np.testing.assert_allclose(reading.positions[:, 0], [-spacing, 0, spacing], atol=1e-9)
    assert reading.weights.tolist() == [0.25, 1, 0.5]


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (f"{NUMBERED}\nspacing,0.7", {}),
        (f"d = 0.7;\n{TAPER}", {}),
        ("amplitude,phase,spacing\n1,0,0.7\n1,0,0.7\n1,0,0.7", {}),
        (f"Array for {HERTZ / 1e9} GHz\nx (mm),w\n0,1\n21,1\n42,1", {}),
        (f"x (mm),frequency (Hz),amplitude,phase\n0,{HERTZ},1,0\n21,{HERTZ},1,0\n42,{HERTZ},1,0", {}),
        ("# design frequency: 5 GHz\n# operating frequency: 6 GHz\nx (mm)\n0\n21\n42", {"frequency_hz": HERTZ}),
        ("# frequency: 5 GHz\n# frequency: 5000 MHz\nx (λ)\n0\n0.7\n1.4", {}),
        ("x (m)\n0\n0.07\n0.14", {"frequency_hz": 3430, "wave_speed": 343}),
        ("Distance (λ)\n0\n0.7\n1.4", {}),
        ("ant,east,north,altitude,diam\n1,0,0,0,6\n2,0.7,0,0,6\n3,1.4,0,0,6", {}),
        ("mic_x\n0\n0.7\n1.4", {}),
        ("x = [0, 0.7, 1.4]  # wavelengths", {}),
        ("0 1+0j\n0.7 0+1j\n1.4 1+1j", {}),
    ],
)
def test_other_ways_to_a_spacing(text, options):
    np.testing.assert_allclose(np.diff(read(text, **options).positions[:, 0]), [0.7, 0.7])


@pytest.mark.parametrize("label", ['"A[{},{}]Feed:1"', "A[{},{}]", "Port({}, {})", '"{},{}"', "R{}C{}", "e[{}][{}]"])
@pytest.mark.parametrize("first", [0, 1, 9])
def test_labels_with_two_indices_are_a_grid(label, first):
    places = [(2, 1), (0, 0), (1, 1), (0, 1), (2, 0)]
    rows = [f"{label.format(i + first, j + first)},{k}V,0deg" for k, (i, j) in enumerate(places, start=1)]
    reading = read("\n".join(["# dx = 0.6, dy = 0.8", "Source,Magnitude,Phase", *rows]))
    np.testing.assert_allclose(reading.positions, (np.array(places) - [1, 0.5]) * [0.6, 0.8])
    np.testing.assert_allclose(reading.weights, np.arange(1, 6) / 5)


@pytest.mark.parametrize(
    "text",
    [
        "1011\n1101",
        *(
            f"{names},amplitude\n" + "\n".join(f"{k // 4},{k % 4},{bit}" for k, bit in enumerate("10111101"))
            for names in ("row,col", "m,n")
        ),
    ],
)
def test_other_grids(text):
    reading = read(text)
    assert reading.positions.tolist() == [[x, y] for x in (-0.25, 0.25) for y in (-0.75, -0.25, 0.25, 0.75)]
    assert reading.weights.tolist() == [1, 0, 1, 1, 1, 1, 0, 1]


MICROPHONES = """<?xml version="1.0" encoding="utf-8"?><!-- three -->
<MicArray name="a &amp; b">
  <pos Name="Point\t1" x="\t0 " y="0" z="0"/><pos Name="Point 2" y="0.1" x="0.05" z="0"/>
  <pos Name="Point 3" x="-5e-2" y="0" z="0"></pos>
</MicArray>"""


@pytest.mark.parametrize("reader", [read_weights, read_positions])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_microphones(reader, encoding):
    reading = reader(MICROPHONES.encode(encoding), ReadOptions(frequency_hz=3400, wave_speed=340))
    np.testing.assert_allclose(reading.positions, [[0, 0], [0.5, 1], [-0.5, 0]])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Source,Magnitude,Phase\nPort1:1,0.25,0deg\nPort2:1,1,0deg", "watts.*amplitude unit option"),
        ("Source,Magnitude,Terminated\nP1,1V,1\nP2,1V,1", "Every element is terminated"),
        ("Source,Magnitude,Terminated\nP1,1V,0\nP2,1V,2", "Line 3: '2'"),
        ("Source,Magnitude,Terminated\nP1,1V,0\nP2,,0", "Line 3: '' is an empty cell"),
        ("Source,Magnitude\nP1:1,1W\nP1:2,0W\nP2:1,1W\nP2:2,0W", "two numbers that vary"),
        ("Source,Magnitude\nA[1,1]V,1W\nA[1,1]H,1W\nA[2,2]V,1W", "more than one source"),
        ("Source,Magnitude\nA[1,1],1W\nA[2,2],1W\nProbe,1W", "Line 4: 'Probe'"),
        ("[[], [1, 2]]\n", "differ in length"),
        ('[1, "", 2]', "empty item"),
        ("3\n0.5 90\n1 180", "may count the elements, but 2 follow"),
        ("1011\n110", "differ in length"),
        ("1" * 5000, "5,000 elements"),
        (f"# spacing 900 m at 10 GHz\n{NUMBERED}", "the limit is 10,000"),
        ("Array for 77 GHz\nx,w\n0,1\n1.95,1", "length unit option"),
        ("amp,phase,state\n1,0,1\n1,90,0", "which elements are on"),
        ("Frequency (Hz),Magnitude (dB),Phase (deg)\n2,-3,10\n4,0,20\n6,-3,30", "each line is a frequency"),
        *((f"{name}\n{TAPER}", "columns option") for name in ("SLL (dB)", "Best cost per generation of the GA")),
        ("spacing,0.7\nx,w\n0,1\n1,1\n2,1", "positions are 1 apart"),
        ("# design frequency: 5 GHz\n# operating frequency: 6 GHz\nx (mm)\n0\n30", "5 GHz.*6 GHz.*frequency option"),
        ("# frequency: 5-6 GHz\nx (mm)\n0\n30", "frequency option"),
        ("# frequency: 100\nx,y\n0,0\n1.6,0", "frequency option"),
        ("Station for 100 MHz\nx,y\n0,0\n1.6,0", "length unit option"),
        ("x = [0 1 2] * 0.7", "no code is run"),
        ("phase = np.deg2rad([0, 10, 20])", "no code is run"),
        ("w = [1, 2, ..., 1]", "'...'"),
        ("w = [1+1i 2]';", "conjugates"),
        ("x = [0 0.5 1]\nw = [1 1]", "not clear which"),
        ("# name: w\n# type: matrix\n1\n2\n# name: x\n# type: matrix\n0\n0.5", "Octave"),
        (MICROPHONES, "frequency option"),
        (MICROPHONES.replace('name="', 'frequency="3 kHz" name="'), "wave speed option"),
        (MICROPHONES[:-5], "Line 5: the XML is damaged"),
        ('<!DOCTYPE a [<!ENTITY e "0.5">]><a><pos x="&e;" y="0"/></a>', "entities"),
        ("<a>" + '<pos x="0"/>' * 5000 + "</a>", "4,097 elements"),
        ("<a><b>1</b></a>", "no element such as"),
    ],
    ids=lambda each: each[:30],
)
def test_doubt_is_a_question(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


@pytest.mark.parametrize(
    ("above", "message"),
    [
        ("spacing,21,mm", "frequency option"),
        ("# d = 15 mm", "frequency option"),
        ("spacing,21", "length unit option"),
        ("spacing,0.6\npitch,0.7", "more than one spacing"),
        *((f"# spacing: {value}", "spacing option") for value in ("2 inches", "0.5, 0.6, 0.7", "-0.7")),
        *((f"# {title}", "spacing option") for title in ("0.7 lambda grid", "step: 0.7λ", "kd = 216 deg")),
        *((f"# {title}", "spacing option") for title in ("3 elements, 0.7λ", "spacing to ground: 0.25λ")),
        ("d = 0.6*c/f;", "spacing option"),
    ],
)
@pytest.mark.parametrize("table", [NUMBERED, TAPER, "w = [0.25 1 0.5];"])
def test_a_spacing_that_cannot_be_used_gets_a_note(above, message, table):
    reading = read(f"{above}\n{table}")
    assert reading.positions[:, 0].tolist() == [-0.5, 0, 0.5]
    assert any("spacing was not used" in note and message in note for note in reading.notes)


@pytest.mark.parametrize(
    "name",
    ["Optimised", "V1", "taps", "level", "output", "measured", "Series1", "response", "x", "y", "best_x", "权重"],
)
@pytest.mark.parametrize("form", ["{}\n0.4\n1\n1\n0.4", "{} = [0.4 1 1 0.4]", "n,{}\n1,0.4\n2,1\n3,1\n4,0.4"])
def test_a_lone_column_is_amplitudes_with_a_note(name, form):
    reading = read(form.format(name))
    assert reading.weights.tolist() == [0.4, 1, 1, 0.4]
    assert reading.positions[:, 0].tolist() == [-0.75, -0.25, 0.25, 0.75]
    assert any(repr(name) in note for note in reading.notes)


@pytest.mark.parametrize(
    ("above", "spacing"),
    [
        ("Distance between elements: 0.7 λ", 0.7),
        ("d_over_lambda = 0.7", 0.7),
        ("spacing -> 0.7", 0.7),
        ("uniform linear array (d=0.7λ)", 0.7),
        ("N  d  theta0\n# 3 0.7 20", 0.7),
        (f"Fc: {HERTZ / 1e6} MHz; dx: 21 mm; scan speed 200; wave number: 209", 0.7),
        (f"21 mm between elements at {HERTZ / 1e9} GHz", 0.7),
        ("spacing 0.7 (3 elements)", 0.7),
        ("0.7λ spacing - run 2", 0.7),
        ("DE with F = 0.5, D = 3", 0.5),
        ("uniform spacing, 4-bit shifters", 0.5),
        ("equally spaced, 3 sensors", 0.5),
        ("half wavelength spacing SLL=-25", 0.5),
        ("nulls 0.2 apart in u", 0.5),
        ("d = lam/2", 0.5),
        *((title, 0.5) for title in ("Part d: 3", "Question 3d: 2", "directivity D = 3.4", "gain in dB is 12")),
        *((title, 0.5) for title in ("Low SLL design", "With coupling", "time: 3.2 s", "D = 5.5 dBi")),
        ("Array d: 0.7", 0.7),
    ],
)
@pytest.mark.parametrize("table", [NUMBERED, TAPER])
def test_the_words_round_a_number_say_whether_it_is_the_spacing(above, spacing, table):
    reading = read(f"# {above}\n{table}")
    np.testing.assert_allclose(reading.positions[:, 0], [-spacing, 0, spacing], atol=1e-9)
    assert reading.weights.tolist() == [0.25, 1, 0.5]


@pytest.mark.parametrize("title", ["Results", "GA", "DE best", "Proposed", "Case A", "Table II", "λ/2 spacing, 30dB"])
def test_a_title_that_names_no_quantity_is_no_heading(title):
    assert read(f"{title}\n{TAPER}").weights.tolist() == [0.25, 1, 0.5]


@pytest.mark.parametrize(
    "above", ["# frequency: 8-12 GHz", "# frequency: 10", "Array for 28 GHz", "At 900 MHz", "For 2.4 GHz and 5 GHz"]
)
def test_wavelengths_need_no_frequency(above):
    assert read(f"{above}\nx,amplitude\n0,1\n0.6,1\n1.2,1").positions[:, 0].tolist() == [0, 0.6, 1.2]


@pytest.mark.parametrize(
    ("heading", "on", "off"),
    [("Status", "on", "off"), ("State", "OK", "failed"), ("On/Off", 1, 0), ("Terminate", 0, 1)],
)
def test_other_words_for_a_port_that_is_off(heading, on, off):
    assert read(f"amplitude,{heading}\n1,{on}\n1,{off}\n2,{on}").weights.tolist() == [0.5, 0, 1]


@pytest.mark.parametrize("names", ["nx,ny", "x_index,y_index", "Row No,Column No"])
def test_other_words_for_a_grid(names):
    reading = read(f"xSpacing,0.6\nySpacing,0.8\n{names},amplitude\n1,1,1\n1,2,1\n2,1,1\n2,2,1")
    np.testing.assert_allclose(reading.positions, [[x, y] for x in (-0.3, 0.3) for y in (-0.4, 0.4)])


def test_a_matrix_of_bits_is_a_thinned_grid():
    bits = np.random.default_rng(1).integers(0, 2, (5, 6))
    reading = read("\n".join(" ".join(map(str, row)) for row in bits))
    assert reading.weights.tolist() == bits.ravel().tolist()
    np.testing.assert_allclose(reading.positions, (np.indices((5, 6)).reshape(2, -1).T - [2, 2.5]) / 2)


@pytest.mark.parametrize(
    ("text", "weights"),
    [
        ("# units: dB, rad\namp,phase\n20,3.1415927\n0,0", [-1, 0.1]),
        ("Amplitude: dB\nPhase: rad\namp,phase\n20,3.1415927\n0,0", [-1, 0.1]),
        ("# phases in degrees\n# made by hand\n90\n180", [1j, -1]),
        ("Mag,Phase shifter setting (deg)\n1,90\n2,0", [0.5j, 1]),
        ("I,Q\n0,1.0\n-2,0", [0.5j, -1]),
        ("amp,phase,Attenuator\n1,0,on\n1,0,off", [1, 1]),
        ("on = [True, False, True]", [1, 0, 1]),
    ],
)
def test_other_words_for_weights(text, weights):
    np.testing.assert_allclose(read(text).weights, weights, atol=1e-6)


def test_a_rising_column_with_a_length_unit_is_positions():
    reading = read("-21\n0\n30", length_unit="mm", frequency_hz=HERTZ)
    np.testing.assert_allclose(reading.positions[:, 0], [-0.7, 0, 1])
    assert reading.weights.tolist() == [1, 1, 1]
