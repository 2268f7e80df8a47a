import pytest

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
    for name in ("Synthesize", "Explore", "Compare", "Papers", "Learn"):
        tab.go(name)
        if name in ("Synthesize", "Compare"):
            tab.run()
        if name == "Explore":
            tab.page.wait_for_selector('[data-slot="weight-table"] input')
        assert tab.page.evaluate(SERIOUS) == [], name
        assert tab.page.evaluate("document.documentElement.scrollWidth") <= width, name
