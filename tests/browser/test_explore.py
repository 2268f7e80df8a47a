import json

import numpy as np
import pytest
from playwright.sync_api import expect

import synth
from tests import oracle
from tests.browser.tab import shown
from tests.servers import ROOT

SAMPLES = ROOT / "tests/files/samples"


def test_the_last_of_many_quick_changes_is_what_stays_drawn(visit):
    tab = visit("/explore")
    tab.control("Elements slider").focus()
    for key in ["ArrowRight"] * 12 + ["ArrowLeft"] * 22:
        tab.page.keyboard.press(key)
    expect(tab.slot("weights-title")).to_have_text("Weights: 10 elements")
    expect(tab.tile("hpbw_deg")).to_have_text("10.21°")
    tab.press("Keep")
    tab.control("Spacing").fill("0.7")
    tab.control("Steer θ").fill("45")
    expect(tab.slot("verdict")).to_contain_text("grating lobe is in view at −46.2°")
    expect(tab.slot("pattern")).to_contain_text("Uniform, N = 10")


@pytest.mark.parametrize(
    ("element", "formula"),
    [
        ({"kind": "cosine", "power": 2}, lambda t: np.cos(t) ** 2),
        ({"kind": "dipole"}, lambda t: np.cos(np.pi / 2 * np.sin(t)) / np.cos(t)),
    ],
)
def test_the_curve_is_array_factor_times_element_pattern(visit, element, formula):
    tab = visit("/explore", {"array": {"n": 4, "element": element}})
    curve = {axis: np.array(values[1:-1]) for axis, values in tab.trace("pattern", "This design").items()}
    factor = oracle.field(np.c_[np.arange(4) / 2, np.zeros(4)], np.ones(4), curve["x"]) / 4
    assert 10 ** (curve["y"] / 20) == pytest.approx(factor * formula(np.radians(curve["x"])), abs=1e-6)


def test_the_table_the_hardware_and_the_sky(visit):
    tab = visit("/explore", {"array": {"n": 3}})
    tab.control("Amplitude of element 2").fill("2")
    tab.page.keyboard.press("Tab")
    expect(tab.slot("given")).to_have_text("Edited weights")
    expect(tab.tile("sll_db")).to_have_count(0)
    tab.menu("Hardware")
    tab.control("Failed").fill("2")
    expect(tab.tile("sll_db")).to_have_text("0.00 dB")
    tab.control("Phase error").fill("5")
    expect(tab.slot("pattern")).to_contain_text("90 % of builds")
    tab.press("3D")
    expect(tab.slot("sky").locator("canvas").first).to_be_attached()


def test_import_says_how_it_read_and_a_bad_file_changes_nothing(visit, tmp_path):
    tab, name = visit("/explore"), "<b>bold & 100%.csv"
    (tmp_path / name).write_bytes((SAMPLES / "real-imag-metres.csv").read_bytes())
    tab.press("Import")
    tab.choose_file("Choose a file…", tmp_path / name)
    expect(tab.slot("import-error")).to_contain_text("frequency")
    tab.control("Frequency, GHz").fill("10")
    tab.press("Read")
    expect(tab.slot("import-notes")).to_contain_text("10 GHz")
    expect(tab.tile("hpbw_deg")).to_have_text("16.43°")
    expect(tab.slot("pattern")).to_contain_text(name)
    tab.control("Or paste here").fill("1\n0.5\nbanana\n1")
    tab.press("Read")
    expect(tab.slot("import-error")).to_contain_text("banana")
    expect(tab.tile("sll_db")).to_have_text("−25.00 dB")


@pytest.mark.parametrize(
    "spec",
    [
        {"array": {"n": 8, "element": {"kind": "cosine"}}, "goal": {"steer_deg": 20, "nulls": [{"angle_deg": -40}]}},
        {"array": {"kind": "elliptical", "element": {"kind": "dipole"}}, "goal": {"cuts_deg": [60], "steer_deg": 10}},
    ],
)
def test_an_imported_result_shows_its_own_figures(visit, tmp_path, spec):
    result = synth.run({**spec, "evaluations": 300})
    (tmp_path / "result.json").write_text(json.dumps(result.to_dict()))
    tab = visit("/explore")
    tab.press("Import")
    tab.choose_file("Choose a file…", tmp_path / "result.json")
    expect(tab.tile("sll_db")).to_have_text(shown(result.metrics.sll_db))
    expect(tab.tile("directivity_dbi")).to_contain_text(f"{result.metrics.directivity_dbi:.2f}")
    expect(tab.control("Element")).to_have_value(result.spec.array.element.kind)


def test_the_beam_of_imported_weights_follows_an_element_that_is_chosen_later(visit):
    tab = visit("/explore")
    tab.press("Import")
    tab.control("Or paste here").fill("1\n1\n1\n1")
    tab.press("Read")
    expect(tab.tile("directivity_dbi")).to_contain_text("6.02")
    tab.press("Close")
    tab.control("Element").select_option("dipole")
    tab.control("Dipole axis").select_option("z")
    expect(tab.tile("peak_deg")).to_have_text("90.00°")
    expect(tab.tile("directivity_dbi")).to_contain_text("9.22")
    expect(tab.control("Find the beam")).to_be_checked()
