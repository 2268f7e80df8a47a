"""What people paste, and the options that correct a reading."""

import json

import numpy as np
import pytest

from synth.files import ReadOptions, read_weights


@pytest.mark.parametrize(
    "text",
    [
        "0.25\n1\n0.5",
        "1\n4\n2\n",
        "0.25, 1, 0.5",
        "0.25 1 0.5",
        "0.25\t1\t0.5",
        "0,25\n1\n0,5",
        "0,25\n1,00\n0,50",
        "0,25 1 0,5",
        "0,25;1;0,5",
        '"0,25","1","0,5"',
        "25%\n100%\n50%",
        "w = [0.25 1 0.5];",
        "[0.25; 1; 0.5]",
        "Amplitude\n0,25\n1,0\n0,5",
        "Normalised amplitude\n0.25\n1\n0.5",
        "Chebyshev\n0.25\n1\n0.5",
        "Chebyshev weights -25 dB\n0.25\n1\n0.5",
        "Table 1\n0.25\n1\n0.5",
        "Amplitude\n0.25,1,0.5",
        "Amplitudes: 0.25, 1, 0.5",
        "Amplitude,0.25,1,0.5",
        "a1,a2,a3\n0.25,1,0.5",
        "w1,w2,w3\n0.25,1,0.5",
        "1 0.25\n2 1\n3 0.5",
        "0,0.25\n1,1\n2,0.5",
        "n,w\n1,0.25\n2,1\n3,0.5",
        "n,Taylor\n1,0.25\n2,1\n3,0.5",
        "n,I_n\n1,0.25\n2,1\n3,0.5",
        ",0\n0,0.25\n1,1\n2,0.5",
        "Element\t1\t2\t3\nAmplitude\t0.25\t1\t0.5",
        "Element,1,2,3\nAmplitude,0.25,1,0.5\nPhase,0,0,0",
        "| n | Amplitude |\n|---|---|\n| 1 | 0.25 |\n| 2 | 1 |\n| 3 | 0.5 |",
        "Chebyshev weights, 3 elements\n0,250\n1,000\n0,500",
        "Element 1 0.25\nElement 2 1\nElement 3 0.5",
        "```csv\n0.25\n1\n0.5\n```",
        "Attenuation (dB)\n12.0412\n0\n6.0206",
        "# Amplitudes in dB\n# From the lab\n0\n12.0412\n6.0206",
        "Power weights\n1 1\n2 16\n3 4",
        "Re(w),Im(w)\n0.25,0\n1,0\n0.5,0",
        "Power\n1\n16\n4",
        "dB\n-12.0412\n0\n-6.0206",
        "-12.0412\n0\n-6.0206",
        "-12.0412 dB\n0 dB\n-6.0206 dB",
        "Source,Magnitude,Phase\nP1,1V,0deg\nP2,4V,0deg\nP3,2000mV,0deg",
        "Source,Magnitude\nP10,1W\nP11,0.25W\nP9,0.0625W",
    ],
)
def test_amplitudes(text):
    reading = read_weights(text)
    np.testing.assert_allclose(reading.weights, [0.25, 1, 0.5], atol=1e-6)
    assert reading.positions.tolist() == [[-0.5, 0], [0, 0], [0.5, 0]]


@pytest.mark.parametrize(
    ("text", "options", "weights"),
    [
        ("3", {}, [1]),
        ("1,0,1,1", {}, [1, 0, 1, 1]),
        ("-0.5\n-1\n1\n0.5", {}, [-0.5, -1, 1, 0.5]),
        ("0.5,90\n1,-180", {}, [0.5j, -1]),
        ("1 0.5 90\n2 1 -180", {}, [0.5j, -1]),
        ("Phase (°)\n90\n180", {}, [1j, -1]),
        ("Phase,Amplitude\n90,0.5\n180,1", {}, [0.5j, -1]),
        ("# phase amplitude\n90 0.5\n180 1", {}, [0.5j, -1]),
        ("1 2 3 4\n0.5 1 1 0.5", {}, [0.5, 1, 1, 0.5]),
        ("0.5i\n-1\n0.6 - j0.8", {}, [0.5j, -1, 0.6 - 0.8j]),
        ("Amplitude (dB)\n7000\n6980", {}, [1, 0.1]),
        ("0,5\n1,0", {"decimal": "comma"}, [0.5, 1]),
        ("1,90\n1,0", {"decimal": "point"}, [1j, 1]),
        ("500\t1,000\t500", {"decimal": "point"}, [0.5, 1, 0.5]),
        ("7,0.6,0.8\n7,-1,0", {"columns": "skip, Real, imag"}, [0.6 + 0.8j, -1]),
        ("0.5 1 0.5\n90 0 180", {"columns": "amplitude,phase"}, [0.5j, 1, -0.5]),
        ("amp,phase\n1,3.14159265\n1,0", {"phase_unit": "rad"}, [-1, 1]),
        ("20\n0", {"amplitude_unit": "db"}, [1, 0.1]),
        ("0.25W\n1W", {"amplitude_unit": "linear"}, [0.25, 1]),
        ("1\n0.5", {"half": "centre-first"}, [0.5, 1, 1, 0.5]),
        ("0.5\n1", {"half": "edge-first"}, [0.5, 1, 1, 0.5]),
        ("1\n0.5", {"half": "centre-first", "shared_centre": True}, [0.5, 1, 0.5]),
        ("0.5\n1", {"half": "edge-first", "shared_centre": True}, [0.5, 1, 0.5]),
    ],
)
def test_weights(text, options, weights):
    np.testing.assert_allclose(read_weights(text, ReadOptions(**options)).weights, weights, atol=1e-6)


@pytest.mark.parametrize(
    ("text", "options", "x"),
    [
        ("1\n1", {"spacing": 0.7}, [-0.35, 0.35]),
        ("x,amp\n1,1\n1.5,1", {"spacing": 0.7}, [1, 1.5]),
        ("x (mm),amp\n0,1\n15,1", {"frequency_hz": 9.993082e9}, [0, 0.5]),
        ("x,amp\n0,1\n0.015,1", {"frequency_hz": 9.993082e9}, [0, 0.5]),
        ("x,amp\n0,1\n3,1", {"frequency_hz": 9.993082e9, "length_unit": "cm"}, [0, 1]),
        ("# unit: m\n# frequency: 1 GHz\nx,amp\n0,1\n0.1,1", {"frequency_hz": 2.997925e9}, [0, 1]),
        ("x,amp\n0.25,1\n0.9,0.5", {"half": "centre-first"}, [-0.9, -0.25, 0.25, 0.9]),
        ("x,amp\n-0.6,1\n0,0.5", {"half": "edge-first", "shared_centre": True}, [-0.6, 0, 0.6]),
    ],
)
def test_positions(text, options, x):
    np.testing.assert_allclose(read_weights(text, ReadOptions(**options)).positions[:, 0], x, atol=1e-6)


def test_saved_result():
    result = {"positions": [[0, 1], [2, 3]], "amplitudes": [2, 1], "phases_deg": [0, 90], "cost": None}
    reading = read_weights(json.dumps(result, indent=2).encode("utf-16"))
    assert reading.positions.tolist() == result["positions"]
    np.testing.assert_allclose(reading.weights, [1, 0.5j], atol=1e-12)


def test_a_likely_half_is_pointed_out():
    assert any("half option" in note for note in read_weights("1 0.8 0.4").notes)
    assert not any("half option" in note for note in read_weights("0.4 1 0.4").notes)
