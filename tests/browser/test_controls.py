"""Clicks, taps, typed numbers and choices do what they seem to."""

import numpy as np
import pytest
from playwright.sync_api import expect

from tests import oracle

#: Longer than a click waits to see whether it is half of a double click.
CLICK_WAIT_MS = 800
LEFT_EDGE = "document.querySelector('[data-slot=pattern]').layout.xaxis.range[0]"


def test_a_double_click_resets_the_zoom_and_adds_no_null(visit):
    tab = visit()
    tab.drag_on_pattern(0.6, 0.9)
    tab.page.wait_for_function(f"{LEFT_EDGE} > 0")
    tab.page.mouse.move(*tab.on_pattern(0.7))
    tab.page.wait_for_timeout(CLICK_WAIT_MS)
    tab.page.mouse.dblclick(*tab.on_pattern(0.7))
    tab.page.wait_for_function(f"{LEFT_EDGE} === -90")
    tab.page.wait_for_timeout(CLICK_WAIT_MS)
    assert tab.nulls() == []


def test_a_tap_reads_a_value_and_adds_no_null(visit):
    tab = visit(width=390, height=844, touch=True)
    tab.page.touchscreen.tap(*tab.on_pattern(0.75))
    expect(tab.slot("pattern").locator(".hoverlayer")).to_contain_text("dB")
    tab.page.wait_for_timeout(CLICK_WAIT_MS)
    assert tab.nulls() == []
    expect(tab.page.get_by_text("or click the pattern")).to_be_hidden()


def test_each_added_null_lands_on_a_sidelobe_peak_of_its_own(visit):
    tab = visit()
    for count in (1, 2, 3):
        tab.press("Add a null")
        expect(tab.page.get_by_label("Angle °")).to_have_count(count)
    angles = np.array([null["angle_deg"] for null in tab.nulls()])
    level = oracle.field(np.c_[np.arange(20) / 2, np.zeros(20)], np.ones(20))
    peaks = oracle.THETA[(level > np.roll(level, 1)) & (level > np.roll(level, -1))]
    assert np.abs(angles[:, None] - peaks).min(axis=1) == pytest.approx(0, abs=0.06)
    assert len(set(angles)) == 3
    expect(tab.slot("error")).to_be_hidden()


def test_a_decimal_comma_is_a_point_in_every_box(visit):
    tab = visit("/explore", {"array": {"n": 10, "spacing": 0.7}})
    tab.control("Spacing").clear()
    tab.control("Spacing").press_sequentially("0,5")
    expect(tab.tile("hpbw_deg")).to_have_text("10.21°")
    expect(tab.control("Spacing slider")).to_have_value("0.5")
    tab.control("Spacing").press("ArrowUp")
    expect(tab.control("Spacing slider")).to_have_value("0.51")
    tab.control("Spacing").press("ArrowDown")
    tab.control("Amplitude of element 2").fill("0,25")
    tab.page.keyboard.press("Tab")
    expect(tab.slot("given")).to_have_text("Edited weights")
    tab.page.wait_for_function("document.querySelector('[data-slot=weights]').data[0].y[1] === 0.25")
    tab.menu("Export")
    tab.control("CST frequency, GHz").fill("2,5")
    text = tab.download("Weights for CST", menu=None).read_text()
    assert f"{2.25 * 299_792_458 / 2.5e9:.6f}"[:-1] in text
    tab.press("Import")
    tab.control("Or paste here").fill("1\n1\n1")
    tab.control("Spacing, λ").fill("0,35")
    tab.press("Read")
    expect(tab.slot("import-notes")).to_contain_text("0.35")
    assert tab.page.locator('input[type="number"]').count() == 0


def test_a_list_says_how_it_read_a_comma_and_a_refused_run_names_the_label(visit):
    tab = visit("/", {"control": {"kind": "thinning"}})
    tab.control("Fill").fill("0,4 0,6")
    expect(tab.page.locator(".read-as")).to_have_text("Read as 2 numbers: 0.4; 0.6")
    tab.control("Fill").fill("0,1")
    expect(tab.page.locator(".read-as")).to_contain_text("Read as one number, 0.1.")
    tab.control("Fill").fill("0.6, 0.4")
    expect(tab.page.locator(".read-as")).to_be_hidden()
    tab.press("Run")
    expect(tab.page.locator(".messages")).to_contain_text("Fill is 0.6 to 0.4;")
    expect(tab.slot("notice")).to_contain_text("Fill is 0.6 to 0.4;")
    expect(tab.page.locator(".messages")).not_to_contain_text("control.")


def test_hansen_woodyard_offers_either_end_in_place_of_the_steering(visit):
    tab = visit("/explore", {"array": {"n": 40, "spacing": 0.24}, "beam": {"hansen_woodyard": True, "steer_deg": -30}})
    expect(tab.tile("peak_deg")).to_have_text("90.00°")
    expect(tab.control("Steer θ")).to_have_count(0)
    directivity = tab.tile("directivity_dbi").inner_text()
    tab.control("End-fire towards").select_option("negative")
    expect(tab.tile("peak_deg")).to_have_text("−90.00°")
    expect(tab.tile("directivity_dbi")).to_have_text(directivity)


def test_a_sweeps_values_follow_its_field_and_a_preset_is_both_pages_problem(visit):
    tab = visit("/compare", {"mode": "sweep", "spec": {"evaluations": 200}, "sweep": {"runs": 1}})
    expect(tab.control("Vary")).not_to_contain_text("Tolerance")
    tab.control("Vary").select_option(label="Spacing")
    tab.run()
    assert tab.trace("sweep", "Differential evolution")["x"] == [0.3, 0.4, 0.5, 0.6, 0.7]
    tab.control("For each").select_option(label="Elements")
    expect(tab.control("Its values")).to_have_value("10, 20, 30")
    tab.press("Paper 2: against eccentricity")
    expect(tab.slot("problem")).to_contain_text("elliptical")
    tab.go("Synthesize")
    expect(tab.control("Array")).to_have_value("elliptical")
    expect(tab.control("Control")).to_have_value("thinning")
    tab.control("Array").select_option("circular")
    tab.page.get_by_role("link", name="Compare", exact=True).click()
    expect(tab.slot("error")).to_contain_text("no Eccentricity to sweep")
