import pytest
from playwright.sync_api import expect

from tests.servers import ROOT

AXE = ROOT / "tests/vendor/axe-core/axe.min.js"
SERIOUS = """async () => (await axe.run({resultTypes: ["violations"]})).violations
    .filter((finding) => ["serious", "critical"].includes(finding.impact))
    .map((finding) => `${finding.id}: ${finding.nodes[0].html.slice(0, 200)} ${finding.nodes[0].failureSummary}`)"""


@pytest.mark.parametrize(("width", "theme"), [(1366, "light"), (390, "dark")])
def test_no_page_has_a_serious_accessibility_finding_or_scrolls_sideways(visit, width, theme):
    tab = visit("/", {"goal": {"nulls": [{}]}, "evaluations": 1000}, width=width, theme=theme)
    tab.page.add_script_tag(path=AXE)
    tab.press("Expert settings")
    for name in ("Synthesize", "Explore", "Compare", "Landscape", "Papers", "Learn"):
        tab.go(name)
        if name in ("Synthesize", "Compare"):
            tab.run()
        if name == "Explore":
            tab.page.wait_for_selector('[data-slot="weight-table"] input')
        assert tab.page.evaluate(SERIOUS) == [], name
        assert tab.page.evaluate("document.documentElement.scrollWidth") <= width, name


#: Every part of the toolbar and the tiles that prints over another, spills out of its box or is too small to read.
CROWDED = """async (least) => {
    await new Promise(requestAnimationFrame);
    const shown = (selector) => [...document.querySelectorAll(selector)].filter((part) => part.checkVisibility());
    const name = (part) => part.id || part.textContent || part.tagName;
    const parts = shown(".app-header :is(a, button), .toolbar :is(.btn, .picker > *, .status, progress), .tile > div")
        .filter((part) => getComputedStyle(part).opacity !== "0");
    const boxes = parts.map((part) => part.getBoundingClientRect());
    const overlap = (a, b) => Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1
        && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 1;
    const faults = parts.flatMap((part, at) => parts
        .filter((_, other) => other > at && overlap(boxes[at], boxes[other]))
        .map((other) => `${name(part)} is over ${name(other)}`));
    for (const part of shown(".tile > div, .status, .toolbar, html")) {
        if (part.scrollWidth > part.clientWidth + 1) faults.push(`${name(part).slice(0, 40)} does not fit`);
    }
    for (const part of shown("body *:not(svg *)")) {
        const hasText = [...part.childNodes].some((node) => node.nodeType === Node.TEXT_NODE && node.data.trim());
        if (hasText && parseFloat(getComputedStyle(part).fontSize) < least) faults.push(`${name(part)} is too small`);
    }
    return faults;
}"""
#: Steps of 40 px, and either side of each of the stylesheet's breaks.
WIDTHS = sorted({*range(360, 1921, 40), 390, 900, 901, 1024, 1119, 1339, 1340, 1366, 1699, 1700})


def test_nothing_overlaps_or_shrinks_at_any_width(visit):
    goal = {"pattern": "difference", "nulls": [{"angle_deg": 50}, {"angle_deg": -70}]}
    tab = visit("/", {"array": {"kind": "circular", "n": 24}, "goal": goal, "evaluations": 2000})
    tab.run()
    expect(tab.page.locator(".stage > .tiles .tile")).to_have_count(5)
    # Drawing the plots again at each width would take most of the time.
    tab.page.add_style_tag(content=".plot { display: none; }")
    faults = {}
    for lecture in (False, True):
        for width in WIDTHS:
            tab.page.set_viewport_size({"width": width, "height": 1000})
            faults[lecture, width] = tab.page.evaluate(CROWDED, 11)
        tab.page.keyboard.press("l")
    assert {place: found for place, found in faults.items() if found} == {}
