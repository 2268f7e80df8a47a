import numpy as np
import pytest
from playwright.sync_api import expect

from synth.web.forms.setups import settle
from synth.web.messages.landscape.search import landscape_preview

SETUP = {"generations": 4, "side_by_side": True}
HAS_MAGNIFIED = """(least) => {
    const boxOf = (name) => document.querySelector(`[data-mark="${name}"]`).getBoundingClientRect();
    const [a, b] = ["Draw", "Mean"].map(boxOf);
    return Math.hypot(a.x + a.width / 2 - b.x - b.width / 2, a.y + a.height / 2 - b.y - b.height / 2) > least;
}"""
IS_UNCOVERED = """(sheet) => {
    const { x, width, top, bottom } = sheet.getBoundingClientRect();
    return [top + 2, bottom - 2].every((y) => document.elementFromPoint(x + width / 2, y) === sheet);
}"""


def centre_of(mark):
    box = mark.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def test_two_searches_are_stepped_pointed_at_and_played_to_their_verdicts(visit):
    tab, searches = visit("/landscape", SETUP), landscape_preview(settle("landscape", SETUP), "")["searches"]
    page, first = tab.page, tab.slot("first")

    def expect_mark(generation, member, number):
        for place, search in zip(("first", "second"), searches, strict=True):
            marks = search["frames"][generation]["operator"]["marks"]
            sentences = [mark["sentences"][member % len(mark["sentences"])] for mark in marks]
            expect(tab.slot(f"{place}-step")).to_have_text(list(filter(None, sentences))[number])
        tab.wait_until("paused")

    def drawn():
        return set(first.locator("[data-mark]").evaluate_all("(marks) => marks.map((mark) => mark.dataset.mark)"))

    assert drawn() == {"members", "legend"}
    page.keyboard.press("ArrowRight")
    expect_mark(0, 0, 0)
    assert drawn() == {"members", "legend", "Target"}
    expect(first.locator('[data-mark="legend"] text')).to_have_text(["−8 to 0 dB", "Members", "Target"])
    page.keyboard.press("ArrowRight")
    tab.slot("followed").select_option(index=4)
    expect_mark(0, 4, 1)
    tab.press("Step back")
    expect_mark(0, 4, 0)

    # A mark is drawn where its point is, so pointing at it finds that point.
    page.mouse.move(*centre_of(first.locator('[data-mark="Target"]')))
    expect(tab.slot("design-title")).to_have_text("At member 5")
    expect(tab.marks("array")).to_contain_text(f"{searches[0]['frames'][0]['costs'][4]:.2f} dB".replace("-", "−"))
    page.mouse.move(0, 0)
    expect(tab.marks("pattern")).to_have_count(2)
    for plot in ("design", "descent"):
        for search in searches:
            expect(tab.slot(plot)).to_contain_text(search["title"])

    # The keyboard's cursor starts on the best member.
    first.focus()
    page.keyboard.press("Enter")
    expect_mark(0, int(np.argmin(searches[0]["frames"][0]["costs"])), 0)
    page.keyboard.press("Shift+ArrowLeft")
    expect(tab.slot("design-title")).to_have_text("At the cursor")

    tab.press("Close-up")
    tab.run()
    for place, search in zip(("first", "second"), searches, strict=True):
        expect(tab.slot(f"{place}-step")).to_have_text(search["verdict"])
    assert drawn() == {"members", "legend", "best", "deepest", "border", "valleys"}
    # On the screen this map is too narrow for a colour bar, and in a report it is not.
    expect(first.locator('[data-mark="colour-bar"]')).to_have_count(0)
    saved = tab.download("SVG", menu=None).read_text()
    assert "<image" in saved
    assert 'data-mark="colour-bar"' in saved
    tab.press("Next seed")
    expect(tab.control("Seed")).to_have_value("2")
    tab.control("Population").fill("99")
    expect(tab.slot("error")).to_contain_text("Population is 99")
    tab.press("Reset")
    expect(tab.slot("second")).to_be_hidden()
    expect(tab.slot("error")).to_be_empty()


def test_a_chosen_ga_spins_a_wheel_beside_a_map_that_is_laid_out_like_the_other(visit):
    tab = visit("/landscape", SETUP, width=1024)
    tab.control("Algorithm").select_option(label="Genetic algorithm")
    expect(tab.control("Selection")).to_have_value("cost")
    expect(tab.slot("first-title")).to_have_text("Genetic algorithm")
    for _ in range(3):
        tab.press("Step forward")
    expect(tab.marks("slice")).to_have_count(12)
    for parent in ("Mother", "Father"):
        expect(tab.marks(f"{parent}'s slice")).to_be_visible()
    left, right = (tab.slot(place).locator("canvas").bounding_box() for place in ("first", "second"))
    assert (left["y"], left["width"]) == (right["y"], right["width"])
    assert left["width"] >= 230


def test_a_close_up_magnifies_and_the_main_parameter_is_beside_its_map_in_a_lecture_and_on_a_phone(visit):
    tab = visit("/landscape", {"generations": 4, "first": {"algorithm": {"name": "cmaes", "sigma": 0.5}}})
    page, sigma = tab.page, tab.control("Step σ")

    for _ in range(3):
        tab.press("Step forward")
    # The ellipse is larger than the map.
    whole = np.hypot(*np.subtract(centre_of(tab.marks("Draw")), centre_of(tab.marks("Mean"))))
    tab.press("Close-up")
    page.wait_for_function(HAS_MAGNIFIED, arg=1.1 * whole)

    tab.press("Lecture")
    expect(tab.control("Seed")).to_be_hidden()
    expect(sigma).to_be_visible()
    tops = [tab.control(label).locator("..").bounding_box()["y"] for label in ("Landscape", "Side by side")]
    assert tops[0] == pytest.approx(tops[1], abs=0.5)
    tab.control("Side by side").click()
    expect(sigma).to_be_hidden()
    tab.press("Lecture")

    page.set_viewport_size({"width": 390, "height": 800})
    for label, place in (("Step σ", "first"), ("Inertia", "second")):
        slider = page.locator(".field", has_text=label).locator(".slider").first
        slider.focus()
        slider.evaluate("(slider) => slider.scrollIntoView({ block: 'end', behavior: 'instant' })")
        page.wait_for_function(IS_UNCOVERED, arg=tab.slot(place).element_handle())
