import json
import re
import subprocess
import sys

import numpy as np
import pytest
from playwright.sync_api import expect

import synth
from synth.web.server.links import link_to
from tests import oracle
from tests.browser.tab import LONG, shown
from tests.servers import ROOT

LABELS = {"cmaes": "CMA-ES", "optimum": "Optimum", "best": "Best"}


def test_a_run_shows_the_true_pattern_and_figures_without_scrolling(visit):
    tab = visit()
    expect(tab.tile("sll_db")).to_have_text("−13.19 dB")
    tab.run()
    result = synth.run({})
    expect(tab.tile("sll_db")).to_have_text(shown(result.metrics.sll_db))
    gap = result.cost - oracle.chebyshev_level(20, result.spec.goal.mainlobe_deg)
    expect(tab.slot("notes")).to_contain_text(f"{gap:.2f} dB above the best possible")
    curve, design = tab.trace("pattern", "DE"), oracle.arrays_of(result)
    assert 10 ** (np.array(curve["y"]) / 20) == pytest.approx(
        oracle.field(*design, curve["x"]) / sum(result.amplitudes), abs=1e-6
    )
    tab.press("Show the optimum")
    expect(tab.slot("pattern")).to_contain_text("Optimum")
    for part in (tab.slot("convergence"), tab.control("Seed")):
        expect(part).to_be_in_viewport(ratio=0.99)


def test_playback_pauses_steps_and_scrubs_while_a_zoom_survives(visit):
    tab = visit(pace="40")
    box = tab.slot("pattern").bounding_box()
    tab.page.mouse.move(box["x"] + 250, box["y"] + 60)
    tab.page.mouse.down()
    tab.page.mouse.move(box["x"] + 400, box["y"] + 150, steps=4)
    tab.page.mouse.up()
    zoom = tab.slot("pattern").evaluate("plot => plot._fullLayout.xaxis.range")
    tab.press("Run")
    tab.wait_until("playing")
    tab.press("Pause")
    tab.page.locator("#scrubber").fill("0")
    expect(tab.slot("status")).to_have_text("Generation 1 · 50 evaluations")
    tab.press("Step forward")
    expect(tab.slot("status")).to_have_text("Generation 2 · 100 evaluations")
    tab.page.locator("#scrubber").fill("1000")
    expect(tab.slot("status")).to_contain_text("Done · 20,000 evaluations")
    assert tab.slot("pattern").evaluate("plot => plot._fullLayout.xaxis.range") == zoom != [-90, 90]


def test_a_run_survives_a_reload_and_another_page_and_stop_keeps_the_best(visit):
    tab = visit("/", LONG)
    tab.control("Seed").fill("7")
    tab.start_long_run()
    tab.page.reload()
    expect(tab.ready().slot("status")).to_contain_text("Generation")
    tab.go("Learn").go("Synthesize")
    expect(tab.control("Seed")).to_have_value("7")
    tab.press("Stop")
    expect(tab.slot("status")).to_contain_text("Stopped")
    result = json.loads(tab.download("Result (JSON)").read_text())
    assert 50 < result["evaluations"] < 2_000_000
    assert (result["spec"]["seed"], result["ended_by"]) == (7, "stop")
    tab.page.reload()
    expect(tab.tile("sll_db")).to_have_text(shown(result["metrics"]["sll_db"]))


def test_a_cleared_box_is_named_and_loses_nothing(visit):
    tab = visit()
    tab.control("Spacing").fill("0.6")
    tab.control("Elements").fill("")
    expect(tab.slot("error")).to_contain_text("Elements is empty; it must be a whole number from 2 to 2,000")
    expect(tab.page.locator('[aria-invalid="true"]')).to_have_attribute("name", "array.n")
    tab.press("Run")
    expect(tab.slot("status")).to_have_text("Ready")
    tab.control("Elements").fill("300")
    expect(tab.slot("weights-title")).to_have_text("Weights: 300 elements")
    expect(tab.slot("error")).to_be_hidden()
    expect(tab.control("Spacing")).to_have_value("0.6")


def test_two_browsers_with_equal_inputs_never_mix(visit):
    first, second = visit("/", LONG), visit("/", LONG)
    first.start_long_run()
    second.start_long_run()
    first.press("Stop")
    expect(first.slot("status")).to_contain_text("Stopped")
    expect(second.slot("status")).not_to_have_text(second.slot("status").inner_text())
    second.wait_until("working")
    second.press("Stop")


def test_a_slider_previews_and_marks_the_result_out_of_date(visit):
    tab = visit()
    tab.run()
    tab.control("Elements slider").fill("10")
    expect(tab.control("Elements")).to_have_value("10")
    expect(tab.tile("hpbw_deg")).to_have_text("10.21°")
    expect(tab.slot("verdict")).to_contain_text("out of date")
    tab.control("Elements slider").fill("20")
    tab.wait_until("done")


def test_nulls_come_by_click_and_button_and_an_impossible_one_is_refused(visit):
    tab = visit()
    tab.slot("pattern").locator(".nsewdrag").click(position={"x": 420, "y": 100}, force=True)
    expect(tab.control("Angle °")).to_have_value(re.compile(r"^[4-6]\d"))
    tab.press("Add a null")
    tab.page.get_by_label("Angle °").nth(1).fill("2")
    expect(tab.slot("error")).to_contain_text("inside the main lobe")
    expect(tab.page.locator('[aria-invalid="true"]')).to_have_attribute("name", "goal.nulls.1.angle_deg")
    tab.press("Remove null 2")
    expect(tab.slot("error")).to_be_hidden()
    tab.run()
    expect(tab.slot("verdict")).to_contain_text("every null was met")


def test_a_thinned_ring_shows_its_other_planes(visit):
    # Too many elements to try every thinning.
    tab = visit("/", {"array": {"n": 30}})
    tab.control("Array").select_option("elliptical")
    expect(tab.control("Control").locator("option:not([hidden])")).to_have_text(
        ["Amplitude", "Complex", "Phase only", "Thinning"]
    )
    tab.control("Control").select_option("thinning")
    expect(tab.control("Algorithm")).not_to_contain_text("Convex optimum")
    tab.run()
    expect(tab.slot("notes")).to_contain_text("not convex")
    expect(tab.tile("gap")).to_have_count(0)
    result = json.loads(tab.download("Result (JSON)").read_text())
    expect(tab.tile("sll_all_planes_db")).to_have_text(shown(result["metrics"]["sll_all_planes_db"]))
    tab.slot("cut").select_option("phi")
    tab.page.locator("#phi").fill("90")
    expect(tab.slot("pattern-title")).to_contain_text("φ = 90°")
    curve, design = tab.trace("pattern", "DE"), oracle.arrays_of(result)
    assert 10 ** (np.array(curve["y"]) / 20) * sum(result["amplitudes"]) == pytest.approx(
        oracle.field(*design, curve["x"], 90), abs=1e-5
    )
    tab.slot("cut").select_option("azimuth")
    expect(tab.slot("pattern")).to_contain_text("Azimuth")


def test_every_control_and_algorithm_runs_from_the_page(visit):
    tab = visit("/", {"array": {"n": 10}, "evaluations": 500})
    pairs = {
        "complex": "optimum",
        "phase": "mde",
        "position": "cmaes",
        "thinning": "best",
        "mom": "apso",
        "amplitude": "csa",
    }
    for control, algorithm in pairs.items():
        tab.control("Control").select_option(control)
        tab.control("Algorithm").select_option(algorithm)
        expect(tab.page.locator('[data-state="done"]')).to_have_count(0)
        tab.run()
        expect(tab.slot("pattern")).to_contain_text(LABELS.get(algorithm, algorithm.upper()))


def test_results_leave_as_files_and_come_back(visit, tmp_path):
    tab = visit("/", {"array": {"n": 12}, "evaluations": 1000, "seed": 4})
    tab.run()
    level = tab.tile("sll_db").inner_text()
    saved = tab.download("Result (JSON)")
    printed = subprocess.run(
        [sys.executable, "-"],
        input=tab.download("Python that repeats it").read_text(),
        cwd=ROOT,
        capture_output=True,
        text=True,
    )
    assert printed.stdout.strip() == json.loads(saved.read_text())["summary"]
    assert shown(synth.analyze(tab.download("Weights for CST")).metrics.sll_db) == level
    assert tab.download("SVG", menu=None).read_text().startswith("<svg")
    assert tab.download("PNG", menu=None).read_bytes().startswith(b"\x89PNG")

    tab.control("Elements").fill("30")
    tab.run()
    tab.press("Designs")
    tab.press("Keep DE, N = 12")
    expect(tab.slot("pattern")).to_contain_text("N = 12")
    tab.tray("kept").get_by_role("button", name=re.compile("^DE, N = 12")).click()
    expect(tab.tile("sll_db")).to_have_text(level)

    other = visit()
    other.press("Designs")
    other.choose_file("Open a saved result…", saved)
    expect(other.tile("sll_db")).to_have_text(level)
    expect(other.control("Seed")).to_have_value("4")
    other.wait_until("done")
    other.menu("Export")
    other.press("Open in Explore")
    expect(other.slot("given")).to_contain_text("Synthesis result")
    expect(other.tile("sll_db")).to_have_text(level)


def test_a_shared_link_opens_elsewhere_and_a_damaged_one_says_so(visit):
    tab = visit()
    tab.control("Seed").fill("42")
    tab.control("Elements").fill("10")
    expect(tab.tile("hpbw_deg")).to_have_text("10.21°")
    tab.press("Share")
    expect(tab.page.get_by_alt_text("QR code of the link")).to_be_visible()
    path = tab.page.locator("#share-link").inner_text().removeprefix(tab.url)
    other = visit(path)
    expect(other.control("Seed")).to_have_value("42")
    other.open(path[:-9])
    expect(other.slot("notice")).to_contain_text("damaged")
    expect(other.control("Elements")).to_have_value("20")


#: Follows a link as soon as a preview is on show, and so before that preview's own link is written.
FOLLOW_AFTER_PREVIEW = """async (link) => {
    const { dispatch, watch } = await import("/assets/js/state/store.mjs");
    const { redrawForm } = await import("/assets/js/state/setups.mjs");
    let isFollowed = false;
    watch(({ setups }) => setups.synthesis.preview, () => {
        if (!isFollowed) location.href = link;
        isFollowed = true;
    });
    dispatch(redrawForm, "synthesis");
}"""


def test_a_link_followed_just_after_a_preview_stays_in_the_address(visit):
    tab, link, held = visit(), link_to("synthesis", {"seed": 42}), []
    tab.page.route("**/api/link", lambda route: held.append(route))
    with tab.page.expect_request("**/api/link"):
        tab.page.evaluate(FOLLOW_AFTER_PREVIEW, link)
    tab.page.wait_for_timeout(500)
    assert tab.page.url == tab.url + link
    for route in held:
        route.continue_()
    expect(tab.control("Seed")).to_have_value("42")
    tab.control("Seed").fill("43")
    tab.page.wait_for_url(tab.url + link_to("synthesis", {"seed": 43}))


def test_lecture_mode_is_driven_by_keys(visit):
    tab = visit(width=1280, height=720, pace="40")
    tab.page.keyboard.press("l")
    expect(tab.control("Population")).to_be_hidden()
    tab.page.keyboard.press("r")
    tab.wait_until("playing")
    tab.page.keyboard.press(" ")
    expect(tab.page.get_by_role("button", name="Play")).to_be_visible()
    before = tab.slot("status").inner_text()
    tab.page.keyboard.press("ArrowRight")
    expect(tab.slot("status")).not_to_have_text(before)
    assert tab.slot("pattern").evaluate("plot => plot.layout.font.size") >= 20
    expect(tab.slot("convergence")).to_be_in_viewport(ratio=0.99)
