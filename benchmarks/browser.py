"""In Chromium: click to first frame, frames a second, slider to redraw, and the bytes of a first visit."""

import tempfile
from statistics import median

from playwright.sync_api import sync_playwright

from tests.browser.tab import LONG, Tab
from tests.servers import Server, launch_browser

#: Notes the time just after the paint that follows each new generation, or on Explore each new curve.
WATCH = """() => {
    const [plot, status] = ["pattern", "status"].map((name) => document.querySelector(`[data-slot="${name}"]`));
    window.painted = [];
    const note = () => {
        const state = status?.textContent;
        requestAnimationFrame(() => setTimeout(() => window.painted.push([performance.now(), state])));
    };
    if (status) new MutationObserver(note).observe(status, { childList: true });
    else new MutationObserver(note).observe(plot, { subtree: true, attributeFilter: ["d"] });
    for (const type of ["click", "input"]) addEventListener(type, () => (window.asked = performance.now()), true);
}"""
SINCE = "() => window.painted.map(([at, state]) => [at - window.asked, state]).filter(([at]) => at > 0)"


def frames_after_run(tab, milliseconds):
    tab.page.keyboard.press("s")
    tab.page.wait_for_timeout(1500)
    tab.press("Run")
    tab.page.wait_for_timeout(milliseconds)
    times = [at for at, state in tab.page.evaluate(SINCE) if state.startswith("Generation")]
    return times[0] / 1000, 1000 * (len(times) - 1) / (times[-1] - times[0])


def playback(browser, url):
    for title, setup in (("default run, played at 5 s", None), ("long run, streamed", LONG)):
        tab = Tab(browser, url, pace="5").open("/", setup)
        tab.page.evaluate(WATCH)
        first, rate = zip(*(frames_after_run(tab, 5500) for _ in range(3)), strict=True)
        print(
            f"{title}: first frame {median(first):.2f} s (worst {max(first):.2f}), {median(rate):.1f} frames a second"
        )
        tab.page.keyboard.press("s")
        tab.page.wait_for_timeout(500)
        tab.page.close()


def sliders(browser, url):
    for kind in ("linear", "elliptical"):
        tab = Tab(browser, url).open("/explore", {"array": {"kind": kind, "n": 64}, "taper": {"name": "taylor"}})
        tab.page.evaluate(WATCH)
        tab.control("Steering slider").focus()
        delays = []
        for _ in range(21):
            tab.page.keyboard.press("ArrowRight")
            tab.page.wait_for_timeout(900)
            delays.append(tab.page.evaluate(SINCE)[0][0])
        print(f"Explore, {kind}, N = 64: slider to redraw, median {median(delays):.0f} ms, worst {max(delays):.0f} ms")
        tab.page.close()


def visits(browser, url):
    tab = Tab(browser, url)
    total = "performance.getEntries().reduce((bytes, entry) => bytes + (entry.transferSize ?? 0), 0)"
    for visit in ("first", "second"):
        tab.page.goto("about:blank")
        print(f"{visit} visit: {tab.open('/').page.evaluate(total) / 1000:,.0f} kB")
    tab.page.close()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as cache, Server(cache) as server, sync_playwright() as playwright:
        chromium = launch_browser(playwright)
        for measure in (visits, playback, sliders):
            measure(chromium, server.url)
