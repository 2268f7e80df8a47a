"""The far-field files of named programs, patterns in .mat and .npz, and what damage to any pattern's file does."""

import io
import json
import random
import tracemalloc
from contextlib import suppress
from pathlib import Path

import numpy as np
import pytest
from scipy.io import savemat

import synth
from synth.cli import main
from synth.files import PATTERN_SIZE, PatternOptions, preview_pattern
from synth.files.element_patterns import open_element
from tests.files.test_patterns import NEC, PHIS, SPHERES, THETAS, gain, lines

#: The real and imaginary parts of both polarisations, for a field of 1.
PARTS = np.array([0.1, -0.7, -0.5, 0.5])


def fields(theta, phi, block):
    """Each frequency's block is 10 dB above the one before."""
    return " ".join(f"{part:.8e}" for part in PARTS * 10 ** ((gain(theta, phi) + 10 * block) / 20))


def hfss(thetas, phis, frequencies):
    rows = [f"{angles[0]} {angles[-1]} {len(angles)}" for angles in (thetas, phis)]
    rows.append(f"Frequencies {len(frequencies)}")
    for block, frequency in enumerate(frequencies):
        rows += [f"Frequency {frequency:e}", *(fields(t, p, block) for t in thetas for p in phis)]
    return lines(*rows)


def cst(thetas, phis, frequencies):
    rows = ["// CST Farfield Source File", "// Version:", "3.0", "// Data Type", "Farfield", "// #Frequencies"]
    rows += [str(len(frequencies)), "// Position", "0 0 0", "// zAxis", "0 0 1", "// xAxis", "1 0 0", "// Power"]
    rows += [f"0.4\n0.45\n0.5\n{frequency:e}\n" for frequency in frequencies]
    for block in range(len(frequencies)):
        rows += ["// >> Total #phi samples, total #theta samples", f"{len(phis)} {len(thetas)}", "// >> Phi, Theta"]
        rows += [f"{p} {t} {fields(t, p, block)}" for p in phis for t in thetas]
    return lines(*rows)


def feko(thetas, phis, frequencies):
    rows = ["##File Type: Far field", "##File Format: 8", "** A remark"]
    for block, frequency in enumerate(frequencies):
        rows += [f"#Frequency: {frequency:E}", f"#No. of Theta Samples: {len(thetas)}"]
        rows += [f"#No. of Phi Samples: {len(phis)}", '# "Theta" "Phi" "Re(Etheta)" "Im(Etheta)" "Re(Ephi)" "Im(Ephi)"']
        rows += [f"{t} {p} {fields(t, p, block)}" for p in phis for t in thetas]
    return lines(*rows)


def planet(tilt_loss=0):
    rows = ["NAME Panel", "FREQUENCY 900", "GAIN 8 dBi"]
    for name, phi, offset in (("HORIZONTAL", 0, 0), ("VERTICAL", 270, tilt_loss)):
        rows += [f"{name} 24", *(f"{angle}\t{7 - gain(angle, phi) + offset:.4f}" for angle in range(0, 360, 15))]
    return lines(*rows)


def saved(save, **variables):
    stream = io.BytesIO()
    save(stream, variables) if save is savemat else save(stream, **variables)
    return stream.getvalue()


def assert_is_the_pattern(element, offset=0, planes=PHIS):
    assert (element["theta_deg"], element["phi_deg"]) == ([*THETAS], [*planes])
    np.testing.assert_allclose(element["gain_db"], [gain(THETAS, phi) + offset for phi in planes], atol=1e-3)


@pytest.mark.parametrize("write", [hfss, cst, feko])
@pytest.mark.parametrize(
    ("thetas", "phis"),
    [(THETAS, range(0, 361, 45)), (THETAS[::-1], range(-180, 180, 45)), (range(-180, 181, 15), range(0, 180, 45))],
)
def test_a_solvers_file_gives_the_total_power_over_any_range(write, thetas, phis):
    assert_is_the_pattern(open_element(write(thetas, phis, [1e9]).encode()).element)


@pytest.mark.parametrize("write", [hfss, cst, feko])
def test_the_frequency_chooses_a_block(write):
    content = write(THETAS, PHIS, [9e8, 2.4e9, 5e9]).encode()
    assert_is_the_pattern(open_element(content, frequency_hz=2.4e9).element, offset=10)
    for frequency in (None, 3e9):
        with pytest.raises(synth.InputError, match=r"900 MHz, 2\.4 GHz and 5 GHz"):
            open_element(content, frequency_hz=frequency)


@pytest.mark.parametrize("write", [hfss, cst, feko])
def test_a_file_that_was_cut_short_is_refused(write):
    with pytest.raises(synth.InputError, match="103 lines of numbers where its header says 104"):
        open_element(write(THETAS, PHIS, [1e9]).rpartition("\n")[0].encode())


def test_hfss_may_have_commas_and_no_frequency():
    rows = hfss(THETAS, PHIS, [1e9]).replace(" ", ",").split("\n")
    assert_is_the_pattern(open_element(lines(*rows[:2], *rows[4:]).encode()).element)


@pytest.mark.parametrize(("tilt_loss", "mark"), [(0, "."), (4, ",")])
def test_planet_cuts_are_losses_that_meet_at_boresight(tilt_loss, mark):
    element = open_element(planet(tilt_loss).replace(".", mark).encode()).element
    assert_is_the_pattern(element, offset=-7 - tilt_loss, planes=range(0, 360, 90))


@pytest.mark.parametrize("save", [savemat, np.savez])
def test_variables_may_be_a_matrix_either_way_round_or_a_mesh(save):
    theta, phi = np.meshgrid(THETAS, PHIS)
    levels = gain(theta, phi)
    field = 10 ** (levels / 20)
    for variables in (
        {"theta": THETAS, "phi": PHIS, "gain_dB": levels, "freq": 1e9},
        {"Phi": PHIS, "Theta": THETAS, "G": levels.T},
        {"theta_rad": np.radians(theta), "phi_rad": np.radians(phi), "gain_linear": field**2},
        {"theta": THETAS, "phi": PHIS, "Etheta": 0.6j * field, "E_phi": (-0.8 + 0j) * field},
        {"theta": THETAS, "phi": PHIS, "freq": [1e9, 2e9], "gain_db": np.stack([levels, levels + 5])},
    ):
        assert_is_the_pattern(open_element(saved(save, **variables), frequency_hz=1e9).element)


def test_a_square_matrix_is_laid_by_its_pole():
    planes = range(0, 361, 30)
    levels = gain(*np.meshgrid(THETAS, planes))
    for matrix in (levels, levels.T):
        content = saved(np.savez, theta=THETAS, phi=planes, gain_db=matrix)
        assert_is_the_pattern(open_element(content).element, planes=planes[:-1])


def test_the_command_line_passes_the_frequency_on(tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("two.ffd").write_text(hfss(THETAS, PHIS, [1e9, 2e9]))
    Path("spec.json").write_text('{"array": {"n": 6}, "evaluations": 100}')
    assert main(["run", "spec.json", "--element", "two.ffd"]) == 2
    assert "Set --frequency" in capsys.readouterr().err
    assert main(["run", "spec.json", "--element", "two.ffd", "--frequency", "2e9"]) == 0
    assert_is_the_pattern(json.loads(capsys.readouterr().out)["spec"]["array"]["element"], offset=10)


def test_a_sphere_in_steps_of_one_degree_is_kept_whole_and_a_larger_file_is_refused(tmp_path):
    theta, phi = (angles.ravel() for angles in np.meshgrid(range(181), range(361)))
    path = tmp_path / "sphere.ffe"
    header = '#File Type: Far field\n"Theta" "Phi"' + ' "Other"' * 6 + ' "Gain(Total)"'
    np.savetxt(path, np.column_stack([theta, phi, *[gain(theta, phi)] * 7]), "%18.8E", header=header, comments="#")
    assert path.stat().st_size > 11e6
    levels = synth.read_element(path).element["gain_db"]
    np.testing.assert_allclose(levels, gain(theta, phi).reshape(361, 181)[:-1], atol=1e-3)
    path.write_bytes(b" " * (PATTERN_SIZE.file_bytes + 1))
    with pytest.raises(synth.InputError, match="16 MB") as refusal:
        synth.read_element(path)
    assert refusal.value.code == "too_large"


COARSE = (range(0, 181, 45), range(0, 360, 90))
MESH = np.meshgrid(*COARSE)
SOUND = {
    **{write.__name__: write(*COARSE, [1e9, 2e9]).encode() for write in (hfss, cst, feko)},
    **{name: SPHERES[name].encode() for name in ("hfss wide", "real and imaginary parts", "matrix", "unnamed")},
    "planet": planet().encode(),
    "nec": NEC.read_bytes(),
    "azimuth": lines("az,el,dB", *((p, t - 90, gain(p)) for t in COARSE[0] for p in COARSE[1])).encode(),
    "frequencies": lines("freq,theta,loss", *((f, t, t / 9) for f in (1, 2) for t in COARSE[0])).encode(),
    "mat": saved(savemat, theta=COARSE[0], phi=COARSE[1], gain_db=gain(*MESH)),
    "npz": saved(np.savez, theta=MESH[0], phi=MESH[1], E=gain(*MESH) * 1j),
}
JUNK = [b"", b"\n", b",", b" ", b"-", b"0", b"#", b'"', b"nan", b"-inf", b"1e99", b"-1e99", b"999999999", b"\xff\x7f"]


def damaged(content, rng):
    """Bytes are overwritten or cut off, or some words or lines are replaced by junk or by each other."""
    if rng.random() < 0.3:
        at, junk = rng.randrange(len(content)), rng.choice(JUNK)
        return content[:at] + junk + (content[at + len(junk) :] if junk else b"")
    separator = rng.choice([b"\n", b" ", b","])
    parts = content.split(separator)
    for _ in range(rng.randint(1, 3)):
        parts[int(len(parts) * rng.random() ** 2)] = rng.choice(rng.choice([JUNK, parts]))
    return separator.join(parts)


@pytest.mark.parametrize("form", SOUND)
def test_a_damaged_file_gives_a_pattern_or_a_refusal_in_little_memory(form):
    rng = random.Random(form)
    assert open_element(SOUND[form], frequency_hz=1e9).element["gain_db"]
    tracemalloc.start()
    try:
        for _ in range(8 if form == "azimuth" else 25):
            content = damaged(SOUND[form], rng)
            with suppress(synth.InputError):
                assert np.isfinite(open_element(content, frequency_hz=1e9).element["gain_db"]).all()
            with suppress(synth.InputError):
                columns, roles = preview_pattern(content, PatternOptions())
                assert len(columns) == len(roles)
        assert tracemalloc.get_traced_memory()[1] < 50e6
    finally:
        tracemalloc.stop()
