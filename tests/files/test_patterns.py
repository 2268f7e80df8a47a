"""Element patterns in the forms that programs and people write them."""

import json
from pathlib import Path

import numpy as np
import pytest

import synth
from synth.cli import main
from synth.files.element_patterns import open_element

THETAS, PHIS = range(0, 181, 15), range(0, 360, 45)
#: Written by nec2c for a dipole along y, in the planes 0 and 90.
NEC = Path(__file__).parent / "patterns" / "nec2c-dipole.out"


def gain(theta, phi=0):
    """In dB, with no symmetry. It holds for a theta of any sign or size."""
    theta, phi = np.radians(theta), np.radians(phi)
    return np.round(-3 + 9 * np.cos(theta) + np.sin(theta) * (2 * np.cos(phi) + np.sin(phi)), 6)


def lines(*rows):
    return "\n".join(row if isinstance(row, str) else ",".join(map(str, row)) for row in rows)


def read(text, **options):
    return open_element(text.encode(), **options)


LONG = [(theta, phi, gain(theta, phi)) for phi in PHIS for theta in THETAS]
MATRIX = [(theta, *(gain(theta, phi) for phi in PHIS)) for theta in THETAS]
SIGNED = range(-180, 181, 15)
CST = (
    "Theta [deg.]  Phi   [deg.]  Abs(Dir.)[dBi   ]   Abs(Theta)[dBi   ]  Phase(Theta)[deg.]  Abs(Phi  )[dBi   ]  "
    "Phase(Phi  )[deg.]  Ax.Ratio[dB    ]  "
)
SPHERES = {
    "long": lines("theta,phi,gain (dB)", *LONG),
    "unnamed": lines(*((phi, theta, level) for theta, phi, level in reversed(LONG))),
    "units below": lines("Patch 3", "theta,phi,gain", "deg,deg,dBi", *LONG),
    "decimal commas": lines("θ,φ,Gain [dB]", *LONG).replace(",", ";").replace(".", ","),
    "radians and field": lines(
        "theta (rad),phi (rad),E (V/m)", *((*np.radians([t, p]), 10 ** (g / 20)) for t, p, g in LONG)
    ),
    "hfss long": lines(
        '"Freq [GHz]","Phi [deg]","Theta [deg]","GainTotal []"',
        *((2.4, phi, theta, 10 ** (gain(theta, phi) / 10)) for phi in range(0, 181, 45) for theta in SIGNED),
    ),
    "hfss wide": lines(
        ['"Theta [deg]"', *(f"\"dB(RealizedGainTotal) [] - Freq='2.4GHz' Phi='{phi}deg'\"" for phi in PHIS[:4])],
        *((theta, *(gain(theta, phi) for phi in PHIS[:4])) for theta in SIGNED),
    ),
    "cst": lines(
        CST,
        "-" * 150,
        *(f"{t:8.3f} {p:15.3f} {g:20.5e}   -1.0e+01  90.000  -2.0e+01  270.000  4.0e+01" for t, p, g in LONG),
    ),
    "two polarisations in dB": lines(
        "Theta [deg],Phi [deg],dB(GainTheta),dB(GainPhi)",
        *((t, p, g + 10 * np.log10(0.3), g + 10 * np.log10(0.7)) for t, p, g in LONG),
    ),
    "sizes and phases": lines(
        "theta,phi,Etheta,Phase(Etheta),Ephi,Phase(Ephi)",
        *((t, p, 0.6 * 10 ** (g / 20), -40, 0.8 * 10 ** (g / 20), 50) for t, p, g in LONG),
    ),
    "real and imaginary parts": lines(
        "phi,theta,re(rETheta) [mV],im(rETheta) [mV],re(rEPhi) [mV],im(rEPhi) [mV]",
        *((p, t, *np.array([0.1, -0.7, -0.5, 0.5]) * 10 ** (g / 20)) for t, p, g in LONG),
    ),
    "matrix": lines(["theta\\phi", *PHIS], *MATRIX),
    "matrix with an empty corner": lines(["", *PHIS], *MATRIX),
    "matrix in spaces": lines(PHIS, *MATRIX).replace(",", "  "),
    "turned matrix": lines(["Phi/Theta", *THETAS], *((phi, *gain(THETAS, phi)) for phi in range(-180, 181, 45))),
}


@pytest.mark.parametrize("form", SPHERES)
def test_every_form_of_a_sphere_gives_its_gains(form):
    element = read(SPHERES[form]).element
    assert (element["theta_deg"], element["phi_deg"]) == ([*THETAS], [*PHIS])
    np.testing.assert_allclose(element["gain_db"], [gain(THETAS, phi) for phi in PHIS], atol=1e-3)


@pytest.mark.parametrize("angles", [range(-90, 91, 15), SIGNED, range(0, 360, 15), range(0, 361, 15)])
def test_unequal_sides_of_a_cut_become_two_planes_and_equal_ones_none(angles):
    pattern = read(lines(*((angle, gain(angle)) for angle in angles)))
    theta = [angle for angle in THETAS if angle <= max(angles)]
    assert (pattern.element["theta_deg"], pattern.element["phi_deg"]) == (theta, [0, 180])
    np.testing.assert_allclose(pattern.element["gain_db"], [gain(theta), gain(theta, 180)], atol=1e-3)
    assert "The two sides of the cut differ" in " ".join(pattern.notes)
    assert read(lines(*((angle, gain(angle) + gain(-angle)) for angle in angles))).element["phi_deg"] == []


@pytest.mark.parametrize(
    ("text", "options", "levels"),
    [
        ("0,6\n45,3\n90,-4", {}, [6, 3, -4]),
        ("0 45 90 180\n0 -3 -10 -inf", {}, [0, -3, -10, -200]),
        ("gain (dBi),angle\n6,0\n3,45\n1,90", {}, [6, 3, 1]),
        ("\"dB(Gain) [] - Freq='1GHz' Phi='0deg'\",Theta [deg]\n0,0\n-9,90", {}, [0, -9]),
        ("0° 6dBi\n45° 3dBi\n90° 1dBi", {}, [6, 3, 1]),
        ("angle,gain\n0,1\n45,0.1\n90,0", {}, [0, -10, -200]),
        ("angle,amplitude\n0,1\n45,0.1\n90,0.01", {}, [0, -20, -40]),
        ("0,1\n0.785,0.1\n1.571,0.01", {"gain_unit": "power"}, [0, -10, -20]),
        ("elevation,dB\n0,-9\n45,-3\n90,0", {"angles_from": "horizon"}, [0, -3, -9]),
        ("angle,E,H\n0,0,0\n45,-3,-2\n90,-9,-20", {"columns": "theta,phi=0,phi=90"}, [[0, -3, -9], [0, -2, -20]]),
        ("angle,H plane (dB),E-plane (dB)\n0,0,0\n90,-9,-20", {}, [[0, -20], [0, -9]]),
        ("angle,xz,yz\n0,0,0\n90,-9,-20", {}, [[0, -9], [0, -20]]),
        ("angle,Attenuation (dB)\n0,0\n45,3\n90,20", {}, [0, -3, -20]),
        ("angle,loss\n0,0\n45,3\n90,20", {}, [0, -3, -20]),
        ("angle,Attenuation (dB)\n0,0\n45,-3\n90,-20", {}, [0, -3, -20]),
        ("angle,gain (dB),cable loss\n0,0,2\n90,-20,2", {}, [0, -20]),
        ("theta,mag(GainTotal)\n0,100\n90,0.1", {}, [20, -10]),
        ("THETA,ABS(REALIZEDGAINTOTAL)\n0,100\n90,0.1", {}, [20, -10]),
        ("THETA,MAG(RETHETA),MAG(REPHI)\n0,6,8\n90,0,1", {}, [20, 0]),
        ("theta,abs(rETotal)\n0,100\n90,0.1", {}, [40, -20]),
        ("theta,real,imag\n0,-6,8\n90,0,-1", {}, [20, 0]),
        ("angle;gain (dB)\n-180;\n-90;-9,5\n-45;-3\n0;0\n45;-3\n60;NaN\n90;-9,5\n180;", {}, [0, -3, -9.5]),
        ("angle,dB at 900 MHz,dB at 1.8 GHz\n0,0,1\n90,-9,-20", {"frequency_hz": 1.8e9}, [1, -20]),
        ("freq,angle,dB\n900,0,0\n900,90,-9\n1800,0,1\n1800,90,-20", {"frequency_hz": 9e8}, [0, -9]),
        ("angle,dB,freq\n0,0,900\n90,-9,", {}, [0, -9]),
        ("0,0,90\n0,0,0\n45,-3,-2\n90,-9,-20", {"columns": "theta"}, [[0, -3, -9], [0, -2, -20]]),
    ],
)
def test_units_and_corrections(text, options, levels):
    assert read(text, **options).element["gain_db"] == levels


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "No line has both"),
        ("0,1\n45,0.7\n90,0.1", "gain unit option"),
        ("angle,gain\n0,6\n45,4\n90,1", "gain unit option"),
        ("angle,gain (linear)\n0,6\n45,4\n90,-2", "Line 4: '-2' is negative"),
        ("0,0\n30,-3\n60,-9", "from 0° to 60°"),
        ("0,O\n45,-3\n90,-9", "Line 1"),
        ("angle,gain (dB)\n0,nan\n90,nan", "blank gain"),
        ("0,0\nnan,-3\n90,-9", "Line 2"),
        ("0,0\n45\n90,-9", "Line 2"),
        ("theta,phi=0,phi=45,phi=90\n0,1,2\n45,-1,-2,-3\n90,-4,-5,-6", "Line 2"),
        ("0,0\n90,-9\n0,1\n90,-9", "Lines 1 and 3"),
        ("0,0\n90,-9\n900,-20", "more than a turn"),
        ("angle,Horizontal (dB),Vertical (dB)\n0,0,0\n45,-3,-2\n90,-9,-20", "columns option"),
        ("0,0,0\n45,-3,-2\n90,-9,-20", "columns option"),
        ("elevation,dB\n0,-9\n90,0", "angles from option"),
        (lines("theta,phi,dB", *((60, phi, gain(60, phi)) for phi in PHIS)), "from 60° to 60°"),
        (lines("theta,phi,dB", *((t, p, gain(t, p)) for t in THETAS for p in (-90, 0, 90))), "no plane between"),
    ],
)
def test_what_is_ambiguous_or_wrong_is_refused_with_its_cause(text, cause):
    with pytest.raises(synth.InputError, match=cause) as refusal:
        read(text)
    assert refusal.value.code == "bad_element_file"


@pytest.mark.parametrize("azimuths", [range(-180, 181, 5), range(0, 360, 5), range(-90, 91, 3)])
def test_azimuth_and_elevation_are_turned_to_face_along_z(azimuths):
    def level(azimuth, elevation):
        azimuth, elevation = np.radians([azimuth, elevation])
        return 9 * np.cos(elevation) * np.cos(azimuth) + 2 * np.cos(elevation) * np.sin(azimuth) + np.sin(elevation) - 3

    rows = ((el, az, level(az, el)) for az in azimuths for el in range(90, -91, -5))
    element = read(lines("El,Az,Gain (dBi)", *rows)).element
    assert element["theta_deg"][-1] == (90 if azimuths[-1] == 90 else 180)
    np.testing.assert_allclose(
        element["gain_db"], [gain(element["theta_deg"], p) for p in element["phi_deg"]], atol=0.03
    )


def test_an_azimuth_and_elevation_table_that_faces_the_zenith_is_a_question():
    text = lines("elevation,azimuth,dB", *((90 - theta, phi, level) for theta, phi, level in LONG))
    with pytest.raises(synth.InputError, match="angles from option"):
        read(text)
    assert read(text, angles_from="horizon").element == read(SPHERES["long"]).element


@pytest.mark.parametrize(("boresight", "sense"), [(0, 1), (90, -1), (180, 1), (270, 1)])
def test_a_cut_round_the_horizon_has_its_boresight_at_broadside(boresight, sense):
    rows = ((90, phi, gain(sense * (phi - boresight))) for phi in range(0, 361, 15))
    element = read(lines("theta,phi,dB", *rows)).element
    np.testing.assert_allclose(element["gain_db"], [gain(THETAS), gain(THETAS, 180)], atol=1e-3)


def test_nec_output_is_a_dipole():
    pattern = synth.read_element(NEC)
    across, along = np.array(pattern.element["gain_db"])
    theta = np.radians(pattern.element["theta_deg"][:-1])
    assert across == pytest.approx(2.15, abs=0.05)
    assert along[:-1] == pytest.approx(2.15 + 20 * np.log10(np.cos(np.pi / 2 * np.sin(theta)) / np.cos(theta)), abs=0.2)
    assert "mirrored" in " ".join(pattern.notes)


def test_a_table_past_the_limit_is_thinned_and_keeps_its_ends():
    angles = np.arange(3602) * 180 / 3601
    pattern = read(lines(*zip(angles, gain(angles), strict=True)))
    theta = pattern.element["theta_deg"]
    assert (len(theta), theta[0], theta[-1]) == (1202, 0, 180)
    assert pattern.element["gain_db"] == pytest.approx(gain(theta), abs=1e-3)
    assert "1,202 of the 3,602" in " ".join(pattern.notes)


def test_the_command_line_applies_it_and_a_result_keeps_it(tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("cosine.csv").write_text(lines(*((angle, np.cos(np.radians(angle)).round(9)) for angle in range(91))))
    Path("one.csv").write_text("amplitude\n1\n0")
    Path("spec.json").write_text('{"array": {"n": 6}, "evaluations": 100}')
    assert main(["analyze", "one.csv", "--element", "cosine.csv"]) == 2
    assert "Set --element-gain-unit" in capsys.readouterr().err
    flags = ["--element", "cosine.csv", "--element-gain-unit", "field"]
    assert main(["analyze", "one.csv", *flags]) == 0
    # A power of cos² over the front half has a directivity of 6.
    assert json.loads(capsys.readouterr().out)["metrics"]["directivity_dbi"] == pytest.approx(7.7815, abs=0.01)
    assert main(["run", "spec.json", *flags]) == 0
    Path("result.json").write_text(capsys.readouterr().out)
    kept = synth.analyze("result.json")
    assert (kept.spec.array.n, len(kept.spec.array.element.theta_deg)) == (6, 91)
    bare = synth.analyze("result.json", element={"kind": "isotropic"})
    assert bare.metrics.directivity_dbi < kept.metrics.directivity_dbi - 3
    assert main(["run", "spec.json", *flags[2:]]) == 2
