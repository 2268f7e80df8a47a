"""In Chromium: click to first frame, frames a second, slider to redraw, and the bytes of a first visit."""

import tempfile
from statistics import median

from playwright.sync_api import sync_playwright

from tests.browser.tab import LONG, Tab
from tests.servers import Server, launch_browser

#: After each paint, notes the time, the status line, whether the pattern is new, and whether any plot lags behind.
WATCH = """() => {
    const [pattern, status] = ["pattern", "status"].map((name) => document.querySelector(`[data-slot="${name}"]`));
    const points = (trace) => trace.y ?? trace.r;
    const lags = ({ data, figure }) => figure?.[0].some((trace, at) => points(trace) !== points(data[at] ?? {}));
    let before = [];
    window.painted = [];
    const note = () => {
        const curves = pattern.data.map(points);
        const isNew = curves.some((curve, at) => curve !== before[at]);
        const together = ![...document.querySelectorAll(".js-plotly-plot")].some(lags);
        window.painted.push({ at: performance.now(), state: status?.textContent ?? "", isNew, together });
        before = curves;
    };
    const afterPaint = new MessageChannel();
    afterPaint.port1.onmessage = note;
    const tick = () => requestAnimationFrame(() => (afterPaint.port2.postMessage(0), tick()));
    tick();
    for (const type of ["click", "input"]) addEventListener(type, () => (window.asked = performance.now()), true);
}"""
SINCE = "() => window.painted.map((paint) => ({ ...paint, at: paint.at - window.asked })).filter(({ at }) => at > 0)"
PLAYBACKS = {
    "default run, played at 5 s": (None, False),
    "the same with its population": (None, True),
    "complex weights, N = 64": ({"array": {"n": 64}, "control": {"kind": "complex"}}, False),
    "16 x 16 grid": ({"array": {"kind": "rectangular", "nx": 16, "ny": 16}}, False),
    "long run, streamed": (LONG, False),
}
LINE = {"array": {"n": 64}, "taper": {"name": "taylor"}}
ELLIPSE = {"array": {"kind": "elliptical", "n": 64}, "taper": {"name": "taylor"}}
#: The page, its set-up, the slider, and the milliseconds that are added to every request.
SLIDERS = [
    ("/explore", LINE, "Steer θ", 0),
    ("/explore", LINE, "Steer θ", 150),
    ("/explore", LINE, "Spacing", 0),
    ("/explore", LINE, "Spacing", 150),
    ("/explore", ELLIPSE, "Steer θ", 150),
    ("/", {"array": {"n": 64}}, "Steer θ", 150),
    ("/", {"array": {"n": 64}}, "Spacing", 150),
    ("/explore", LINE, "Design level", 0),
    ("/explore", LINE, "Elements", 0),
]


def frames_after_run(tab, milliseconds):
    """Seconds to the first frame, and the generations a second that every plot showed in the same paint."""
    tab.page.keyboard.press("s")
    tab.page.wait_for_timeout(1500)
    tab.press("Run")
    tab.page.wait_for_timeout(milliseconds)
    paints = [paint for paint in tab.page.evaluate(SINCE) if paint["state"].startswith("Generation")]
    shown = {paint["state"] for paint in paints if paint["together"]}
    return paints[0]["at"] / 1000, 1000 * len(shown) / (paints[-1]["at"] - paints[0]["at"])


def playback(browser, url):
    for title, (setup, with_population) in PLAYBACKS.items():
        tab = Tab(browser, url, pace="5").open("/", setup)
        if with_population:
            tab.press("Show the population")
        tab.page.evaluate(WATCH)
        first, rate = zip(*(frames_after_run(tab, 5500) for _ in range(3)), strict=True)
        print(
            f"{title}: first frame {median(first):.2f} s (worst {max(first):.2f}), {median(rate):.1f} frames a second"
        )
        tab.page.keyboard.press("s")
        tab.page.wait_for_timeout(500)
        tab.page.close()


def delay_requests(page, latency_ms):
    session = page.context.new_cdp_session(page)
    session.send("Network.enable")
    unlimited = {"offline": False, "downloadThroughput": -1, "uploadThroughput": -1}
    session.send("Network.emulateNetworkConditions", {**unlimited, "latency": latency_ms})


def sliders(browser, url):
    """In a drag each step follows the last. A lone key press finds the plots at rest, and also ends in Dash."""
    for path, setup, name, latency_ms in SLIDERS:
        tab = Tab(browser, url).open(path, setup)
        if latency_ms:
            delay_requests(tab.page, latency_ms)
        page, slider = tab.page, tab.control(f"{name} slider")
        page.evaluate(WATCH)

        def delay(pause_ms, page=page):
            page.wait_for_timeout(pause_ms)
            page.wait_for_function(f"({SINCE})().some((paint) => paint.isNew)")
            return next(paint["at"] for paint in page.evaluate(SINCE) if paint["isNew"])

        slider.focus()
        keys = [(page.keyboard.press("ArrowRight"), delay(600))[1] for _ in range(11)]
        box = slider.bounding_box()
        x, y = box["x"] + 0.2 * box["width"], box["y"] + box["height"] / 2
        page.mouse.move(x, y)
        page.mouse.down()
        page.wait_for_timeout(200)
        drags = [(page.mouse.move(x + 2 * step, y), delay(170))[1] for step in range(1, 22)]
        print(f"{path} {setup['array'].get('kind', 'linear')}, N = 64, {name}, {latency_ms} ms of delay", end="")
        for how, delays in (("in a drag", drags), ("by a key", keys)):
            print(f"; {how}, median {median(delays):.0f} ms, worst {max(delays):.0f} ms", end="")
        print()
        page.close()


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
