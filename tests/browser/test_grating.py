"""The pages say which lobes a goal leaves out, and what its optimum does and does not mean."""

import json

import numpy as np
import pytest
from playwright.sync_api import expect

from tests import oracle
from tests.browser.tab import shown

STEERED = {"array": {"n": 10, "spacing": 0.7}, "goal": {"steer_deg": 45, "mainlobe_deg": 40}}


def note(tab, name):
    return tab.page.locator(f'[data-figure="{name}"] .tile-note')


def shaded(tab):
    return np.array(tab.slot("pattern").evaluate("plot => plot.layout.shapes.map(({x0, x1}) => [x0, x1])"))


def test_a_grating_lobe_is_unshaded_and_the_figures_say_that_they_leave_it_out(visit):
    tab = visit("/", STEERED)
    # The main-lobe region's copy lies one period of sin θ away, and runs over the horizon.
    copy_ends = np.degrees(np.arcsin(np.sin(np.radians(65)) - 1 / 0.7))
    region = np.array([[copy_ends, 25], [65, 90]])
    assert shaded(tab) == pytest.approx(region)
    tab.page.mouse.click(*tab.on_pattern(44 / 180))
    expect(tab.slot("notice")).to_contain_text("inside a grating lobe")

    tab.run()
    expect(note(tab, "gap")).to_have_text("grating lobes aside")
    expect(tab.slot("notes")).to_contain_text("above the best possible, grating lobes aside")
    expect(tab.tile("sll_db")).to_have_text("0.00 dB")
    level = oracle.field(*oracle.arrays_of(json.loads(tab.download("Result (JSON)").read_text())))
    tops = np.sort(oracle.db(level / level.max())[(level >= np.r_[0, level[:-1]]) & (level > np.r_[level[1:], 0])])
    expect(note(tab, "sll_db")).to_have_text(f"other lobes {shown(tops[-3])}")

    tab.go("Compare")
    expect(tab.slot("problem")).to_contain_text("10 elements")
    assert shaded(tab) == pytest.approx(region)


def test_a_lobe_outside_the_cut_is_named_with_its_plane(visit):
    positions = [[x / 2, 1.25 * y] for x in range(6) for y in range(4)]
    tab = visit("/explore", {"weights": {"positions": positions, "amplitudes": [1] * 24, "phases_deg": [0] * 24}})
    expect(tab.slot("verdict")).to_contain_text(f"{np.degrees(np.arcsin(1 / 1.25)):.1f}° in the plane φ = 90°")
    expect(note(tab, "peak_deg")).to_have_text("2 grating lobes")


def test_a_hopeless_goal_has_no_gap_and_a_small_thinning_has_no_rounds(visit):
    tab = visit("/", {"goal": {"mainlobe_deg": 2}, "algorithm": {"name": "best"}})
    tab.run()
    expect(tab.slot("verdict")).to_contain_text("Even the best design has a lobe about as high as its beam")
    expect(tab.tile("gap")).to_have_count(0)
    expect(tab.slot("notes")).not_to_contain_text("best possible")

    tab.control("Main-lobe region").clear()
    tab.control("Control").select_option("thinning")
    tab.wait_until("stale")
    tab.run()
    expect(tab.slot("status")).to_contain_text(f"{2**10:,} evaluations")
    expect(tab.slot("notes")).to_contain_text("This is the best possible.")
    expect(tab.slot("convergence")).to_contain_text("Evaluations")
    expect(tab.slot("notes")).to_contain_text("automatic main-lobe region")
    tab.menu("Notes")
    expect(tab.slot("notes")).to_be_in_viewport()
