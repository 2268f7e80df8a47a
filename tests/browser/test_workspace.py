"""Kept designs, Undo, what goes from page to page, prepared lectures, and the room that the plots get."""

import json

import numpy as np
import pytest
from playwright.sync_api import expect

from tests import oracle
from tests.browser.tab import LONG, shown
from tests.browser.test_looks import AXE, SERIOUS


def test_a_taper_a_run_and_the_optimum_are_kept_and_drawn_on_every_page(visit):
    tab = visit("/explore", {"array": {"n": 14}, "taper": {"name": "chebyshev", "sll_db": -25}})
    tab.press("Keep")
    tab.go("Synthesize").control("Main-lobe region").fill("24")
    expect(tab.control("Elements")).to_have_value("14")
    tab.run()
    tab.press("Keep")
    tab.press("Keep Optimum, N = 14")
    labels = ["Dolph-Chebyshev −25 dB, N = 14", "DE, N = 14", "Optimum, N = 14"]
    expect(tab.tray("kept")).to_contain_text(labels)
    expect(tab.tray("kept").first).to_contain_text("−25.00 dB")
    expect(tab.tray("kept").last).to_contain_text(shown(oracle.chebyshev_level(14, 24)))
    tab.page.add_script_tag(path=AXE)
    assert tab.page.evaluate(SERIOUS) == []

    tab.go("Compare").page.reload()
    for label in labels:
        expect(tab.slot("pattern")).to_contain_text(label)
    tab.press("Remove DE, N = 14")
    expect(tab.slot("pattern")).not_to_contain_text("DE, N = 14")
    tab.page.keyboard.press("Control+z")
    expect(tab.tray("kept")).to_have_count(3)
    tab.go("Explore").press("Reset")
    expect(tab.control("Elements")).to_have_value("20")
    expect(tab.slot("pattern")).not_to_contain_text("N = 14")
    tab.press("Undo")
    expect(tab.control("Elements")).to_have_value("14")
    tab.page.keyboard.press("Control+Shift+z")
    expect(tab.control("Elements")).to_have_value("20")


def test_a_job_on_another_page_is_shown_and_stopped_from_there(visit):
    tab = visit("/", LONG)
    tab.start_long_run()
    expect(tab.go("Compare").slot("job")).to_contain_text("Synthesize is running")
    tab.go("Learn").press("Stop the run")
    expect(tab.slot("job")).to_be_hidden()
    expect(tab.go("Synthesize").slot("status")).to_contain_text("Stopped")


def test_steering_is_drawn_before_the_server_answers_and_other_edits_mark_the_plots_old(visit):
    tab, held = visit("/explore", {"array": {"n": 9}}), []
    tab.page.route("**/api/preview", lambda route: held.append(route))
    tab.control("Steer θ slider").fill("30")
    tab.control("Spacing slider").fill("0.4")
    curve = {axis: np.array(values) for axis, values in tab.trace("pattern", "This design").items()}
    x = 0.4 * np.arange(9)
    field = oracle.field(np.c_[x, 0 * x], np.exp(-1j * np.pi * x), curve["x"]) / 9
    assert 10 ** (curve["y"] / 20) == pytest.approx(field, abs=1e-6)
    tab.control("Elements slider").fill("12")
    expect(tab.slot("age")).to_have_text("Updating…")
    for route in held:
        route.continue_()
    tab.page.unroute_all()
    expect(tab.tile("peak_deg")).to_have_text("30.00°")
    expect(tab.slot("age")).to_be_hidden()


def test_a_lecture_is_prepared_presented_by_a_remote_and_handed_on(visit):
    tab = visit("/", {"array": {"kind": "elliptical"}, "evaluations": 300})
    tab.press("Save as step")
    tab.control("Text of step 1").fill("<b>An ellipse</b>")
    tab.menu("Controls to show")
    tab.page.locator("#steps").get_by_label("Seed").check()
    tab.page.add_script_tag(path=AXE)
    assert tab.page.evaluate(SERIOUS) == []
    tab.press("Close")
    tab.go("Explore").control("Array").select_option("linear")
    expect(tab.slot("weights-title")).to_have_text("Weights: 20 elements")
    tab.press("Save as step")
    file = tab.download("Save file", menu=None)
    assert [step["page"] for step in json.loads(file.read_text())["steps"]] == ["synthesis", "explore"]
    tab.press("Link")
    expect(tab.page.locator("#share-link")).to_contain_text("#lecture=")
    link = tab.page.locator("#share-link").inner_text().removeprefix(tab.url)
    tab.page.keyboard.press("Escape")

    tab.press("Present")
    expect(tab.slot("step-text")).to_have_text("<b>An ellipse</b>")
    for label in ("Eccentricity", "Seed"):
        expect(tab.control(label)).to_be_in_viewport()
    tab.run()
    tab.page.keyboard.press("PageDown")
    expect(tab.control("Taper")).to_be_visible()
    tab.page.keyboard.press("PageUp")
    tab.wait_until("preview")
    expect(tab.slot("setup-name")).to_contain_text("ellip")

    student = visit(link)
    expect(student.slot("step-place")).to_have_text("Step 1 of 2")
    expect(student.control("Array")).to_have_value("elliptical")
    student.press("Steps")
    student.choose_file("Open file…", file)
    expect(student.control("Text of step 1")).to_have_value("<b>An ellipse</b>")


def test_the_main_pattern_is_230_px_high_on_every_kind_of_problem(visit):
    nulls = [{"angle_deg": 50}, {"angle_deg": -70}]
    problems = [
        {"goal": {"pattern": "difference", "nulls": nulls}, "control": {"kind": "phase"}},
        {"goal": {"pattern": "shaped", "nulls": nulls}, "control": {"kind": "complex"}},
        {"array": {"kind": "elliptical", "n": 256}, "control": {"kind": "thinning"}, "algorithm": {"name": "ga"}},
        {"array": {"kind": "rectangular", "nx": 6, "ny": 6}, "goal": {"steer_deg": 20, "nulls": nulls}},
    ]
    tab = visit()
    for problem in problems:
        tab.page.goto("about:blank")
        tab.open("/", {**problem, "evaluations": 400}).run()
        is_mapped = tab.page.locator("[data-page]").get_attribute("data-shape") == "mapped"
        area = '[data-mark="horizon"]' if is_mapped else '[data-slot="pattern"] .nsewdrag'
        tab.settled("pattern")
        box = tab.box_of(area)
        assert 230 <= box["height"] <= 768 - box["y"], problem
        expect(tab.control("Population slider")).to_be_in_viewport()
