"""What the pages are sent for coupled dipoles and for a table of gains."""

import base64
import json

import numpy as np
import pytest
from scipy.signal.windows import chebwin

from synth.spec import load_spec
from synth.web.plans.watch import watch

COUPLED = {"kind": "dipole", "axis": "y", "coupled": True}
TABLE = {"kind": "table", "theta_deg": [0, 40, 90], "phi_deg": [0, 180], "gain_db": [[0, -1, -9], [0, -5, -20]]}
#: The induced-EMF impedances of one dipole, and between two side by side at half a wavelength (Balanis, chapter 8).
OWN, MUTUAL = 73.08 + 42.52j, -12.52 - 29.91j


def explore(call, **draft):
    return call("preview", page="explore", draft=draft)


def impedances(view):
    return np.array(view["resistance"], float) + 1j * np.array(view["reactance"], float)


def test_a_pair_over_the_scan_whatever_its_present_steering(call):
    view = explore(call, array={"n": 2, "element": COUPLED}, beam={"steer_deg": 12.5})["coupling"]
    voltages = np.exp(-2j * np.pi * np.outer([-0.25, 0.25], np.sin(np.radians(view["scan_deg"]))))
    currents = np.linalg.solve([[2 * OWN.real, MUTUAL], [MUTUAL, 2 * OWN.real]], voltages)
    np.testing.assert_allclose(impedances(view), OWN + MUTUAL * currents[::-1] / currents, atol=0.05)
    assert view["scan_deg"][view["present"]] == 12.5


def test_the_scan_is_what_steering_there_gives_with_hardware_too(call):
    setup = {"array": {"n": 5, "element": COUPLED}, "hardware": {"phase_bits": 3, "failed": [2]}}
    here, there = (explore(call, **setup, beam={"steer_deg": angle})["coupling"] for angle in (0, 37))
    np.testing.assert_allclose(impedances(here)[:, 90 + 37], impedances(there)[:, there["present"]], atol=0.011)
    assert set(here["resistance"][1]) == {None}


@pytest.mark.parametrize("steer_deg", [40, 0])
def test_the_page_shows_the_published_active_impedance(call, steer_deg):
    """Ten dipoles with -40 dB Chebyshev voltages, scanned to 40°, have 34.6 + j25.6 ohms at the most negative x."""
    array, taper = {"n": 10, "spacing": 0.4, "element": COUPLED}, {"name": "chebyshev", "sll_db": -40}
    view = explore(call, array=array, taper=taper, beam={"steer_deg": steer_deg})["coupling"]
    assert impedances(view)[0, view["scan_deg"].index(40)] == pytest.approx(34.6 + 25.6j, abs=0.07)


@pytest.mark.filterwarnings("ignore:This window")
def test_the_weights_stay_voltages_and_the_exported_pattern_is_the_coupled_one(call):
    array, taper = {"n": 10, "spacing": 0.4, "element": COUPLED}, {"name": "chebyshev", "sll_db": -40}
    view = explore(call, array=array, taper=taper, beam={"steer_deg": 40})
    assert view["ideal"]["amplitudes"] == pytest.approx(chebwin(10, 40))
    request = {"weights": view["ideal"], "element": COUPLED, "peak": view["shot"]["peak"]}
    angles, levels = np.loadtxt(call("export", form="pattern", **request)["text"].splitlines()[1:], delimiter=",").T
    assert (angles[levels.argmax()], levels.max()) == pytest.approx((38.78, 0), abs=0.01)
    assert levels[-1] == pytest.approx(-21.30, abs=0.01)
    assert "voltages" in call("export", form="hfss", **request)["note"]


@pytest.mark.parametrize("element", [TABLE, COUPLED])
def test_frames_saved_results_and_links_keep_the_element(call, element):
    spec = load_spec({"array": {"n": 6, "element": element}, "evaluations": 300}).filled()
    playback = watch([spec], spec.problem(), lambda _: None, lambda: False)
    for frame in playback["tracks"][0]["frames"]:
        assert ("currents" in frame["shot"], "element" in frame["shot"]) == (element is COUPLED,) * 2
    content = base64.b64encode(json.dumps(playback["tracks"][0]["result"]).encode()).decode()
    assert call("result", content=content)["scene"]["reference"]["element"] == spec.array.element.model_dump()
    assert call("weights", content=content)["element"] == spec.array.element.model_dump()
    token = explore(call, array={"element": element})["token"]
    assert call("link", page="explore", token=token)["setup"]["array"]["element"] == spec.array.element.model_dump()


def test_a_form_without_a_table_is_isotropic_and_a_bad_one_is_refused(call):
    assert explore(call, array={"element": {"kind": "table"}})["shot"]["element"]["kind"] == "isotropic"
    assert "error" in explore(call, array={"element": {**TABLE, "gain_db": [0]}})
    assert "Set “Gains”" in call("element", content=base64.b64encode(b"0 1\n90 0.1").decode())["error"]


def test_an_uploaded_far_field_is_chosen_by_its_frequency(call):
    text = "0 180 2\n0 0 1\nFrequencies 2\nFrequency 1e9\n1 0 0 0\n1 0 0 0\nFrequency 2e9\n6 0 0 8\n0 1 0 0"
    content = base64.b64encode(text.encode()).decode()
    assert "Set “Frequency”" in call("element", content=content)["error"]
    assert call("element", content=content, options={"frequency_hz": 2e9})["element"]["gain_db"] == [20, 0]
    assert call("columns", content=content, options={"frequency_hz": 2e9}, reader="element")["columns"] == []
