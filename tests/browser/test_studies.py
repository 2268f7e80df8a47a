import csv

from playwright.sync_api import expect

import synth
from synth.web.lessons import LESSONS
from synth.web.server.links import PATHS
from tests.browser.tab import shown


def test_a_comparison_matches_the_library_and_any_run_opens(visit):
    tab, label = visit("/", {"array": {"n": 12}, "evaluations": 2000}), "=<i>x</i>"
    tab.go("Compare")
    expect(tab.slot("problem")).to_contain_text("12 elements")
    expect(tab.control("Scale F")).to_have_attribute("placeholder", "0.65")
    expect(tab.control("Elements")).to_be_hidden()
    tab.menu("Change the problem")
    tab.control("Control").select_option("thinning")
    expect(tab.control("Crossover CR")).to_have_attribute("placeholder", "0.2")
    tab.control("Control").select_option("amplitude")
    tab.press("Add a null")
    expect(tab.slot("problem")).to_contain_text("nulls at")
    tab.press("Remove null 1")
    expect(tab.page.locator(".null-row")).to_have_count(0)
    tab.control("Elements").fill("14")
    expect(tab.go("Synthesize").control("Elements")).to_have_value("14")
    expect(tab.go("Compare").slot("problem")).to_contain_text("14 elements")
    tab.control("Seeds").fill("6")
    tab.press("Expert settings")
    tab.control("Label").fill(label)
    tab.press("Add an algorithm")
    tab.press("Remove entry 4")
    tab.run()
    found = synth.compare({"array": {"n": 14}, "evaluations": 2000}, [{"name": "ga", "label": label}, "de", "pso"], 6)
    expect(tab.slot("tests").locator("li")).to_have_text([test["sentence"] for test in found.tests])
    expect(tab.slot("answer")).to_have_text(found.ranking["sentence"])
    expect(tab.slot("pairs")).to_be_in_viewport(ratio=1)
    order = [name for tier in found.ranking["tiers"] for name in tier]
    winners = {frozenset((test["first"], test["second"])): test["winner"] for test in found.tests}
    assert any(winners.values())
    cells = [
        "" if row == column else {row: "beats", column: "loses to", None: "≈"}[winners[frozenset((row, column))]]
        for row in order
        for column in order
    ]
    expect(tab.slot("pairs").locator("tbody th")).to_have_text(order)
    expect(tab.slot("pairs").locator("tbody td")).to_have_text(cells)
    expect(tab.slot("target-title")).to_contain_text(shown(found.optimum_db + 1))
    curve = found.entries[1]["target_curve"]
    assert tab.trace("target", "DE") == {"x": curve["evaluations"], "y": [100 * share for share in curve["share"]]}
    expect(tab.slot("race")).to_contain_text(label)
    expect(tab.slot("race")).to_contain_text("Best possible")
    tab.slot("clock").select_option("seconds")
    expect(tab.slot("race")).to_contain_text("Seconds")
    rows = list(csv.DictReader(tab.download("CSV", menu=None).read_text(encoding="utf-8-sig").splitlines()))
    assert rows[0]["Algorithm"] == f"'{label}"
    assert [round(float(row["Median (dB)"]), 6) for row in rows] == [
        round(entry["median"], 6) for entry in found.entries
    ]
    tab.page.reload()
    tab.page.get_by_role("button", name="Open").nth(8).click()
    expect(tab.control("Seed")).to_have_value(str(found.entries[1]["seeds"][2]))
    tab.wait_until("done")
    expect(tab.slot("verdict")).to_contain_text("Sidelobes fell")
    assert tab.trace("convergence", "Best")["y"][-1] == found.entries[1]["final_costs"][2]


def test_a_large_comparison_lets_a_single_run_through_and_stop_keeps_what_finished(visit):
    big, small = visit("/compare", {"spec": {"evaluations": 100_000}, "lineup": {"runs": 101}}), visit()
    big.press("Run")
    expect(big.slot("ranking")).to_be_visible()
    small.run()
    big.wait_until("working")
    expect(big.slot("answer")).to_contain_text("when all the runs have finished")
    big.press("Stop")
    expect(big.slot("status")).to_contain_text("Stopped")
    expect(big.slot("answer")).to_contain_text("of the 303 runs")
    assert 0 < big.slot("runs").locator("tbody tr").count() < 303


def test_a_preset_sweep(visit):
    tab = visit("/compare")
    tab.control("Study").select_option("sweep")
    tab.press("Paper 1: against N")
    expect(tab.control("Algorithm")).to_have_value("ga")
    tab.control("Seeds").fill("2")
    tab.run()
    curve = tab.trace("sweep", "Genetic algorithm")
    assert curve["x"] == [10, 16, 20, 24]
    assert all(-27 < level < -22 for level in curve["y"])
    tab.control("Values").fill("10, 1")
    expect(tab.page.locator('[aria-invalid="true"]')).to_have_attribute("name", "sweep.values")


def test_every_formula_renders_and_every_lesson_link_sets_its_page_up(visit):
    tab = visit("/learn")
    expect(tab.page.locator(".formula mjx-container svg").first).to_be_visible()
    expect(tab.page.locator(".formula:has(mjx-container)")).to_have_count(len(LESSONS))
    expect(tab.page.locator("[data-mjx-error], [data-mml-node=merror]")).to_have_count(0)
    for lesson in LESSONS:
        tab.page.get_by_role("link", name=lesson.title).click()
        tab.page.wait_for_url(f"{tab.url}{PATHS[lesson.page]}#*")
        array = lesson.setup.get("spec", lesson.setup)["array"]
        n = array.get("n") or array["nx"] * array["ny"]
        title = "problem" if lesson.page == "compare" else "layout-title" if "kind" in array else "weights-title"
        expect(tab.slot(title)).to_contain_text(f"{n} elements")
        expect(tab.slot("notice")).to_be_hidden()
        tab.go("Learn")
