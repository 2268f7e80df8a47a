"""A browser tab, driven as a person would: by labels and button names."""

import copy
from pathlib import Path

from playwright.sync_api import expect

from synth.web.server.links import PATHS, link_to

#: A run that takes many seconds, so that there is time to interfere.
LONG = {"array": {"n": 120}, "evaluations": 2_000_000}


class Tab:
    def __init__(self, browser, url, width=1366, height=768, theme="light", pace="0", touch=False, also=()):
        context = browser.new_context(viewport={"width": width, "height": height}, color_scheme=theme, has_touch=touch)
        if pace:
            context.add_init_script(f"if (location.host) localStorage.pace ??= '\"{pace}\"'")
        self.page, self.url, self.faults = context.new_page(), url, []
        self.page.set_default_timeout(45_000)
        self.page.on("console", lambda message: message.type == "error" and self.faults.append(message.text))
        self.page.on("pageerror", lambda error: self.faults.append(error.stack))
        local = (f"{url}/", "data:", "blob:", *also)
        self.page.on("request", lambda request: request.url.startswith(local) or self.faults.append(request.url))

    def leave(self):
        """End the page's scripts, and forget all that it stored."""
        self.page.unroute_all(behavior="ignoreErrors")
        self.page.context.set_offline(False)
        self.page.mouse.up()
        self.page.goto(f"{self.url}/assets/icon.svg")
        self.page.evaluate("localStorage.clear(), sessionStorage.clear()")
        self.page.context.clear_cookies()

    def renewed(self, width=1366, height=768, theme="light", pace="0"):
        self.page.set_viewport_size({"width": width, "height": height})
        self.page.emulate_media(color_scheme=theme)
        self.page.evaluate("(pace) => localStorage.pace = JSON.stringify(pace)", pace)
        self.page.mouse.move(0, 0)
        self.faults.clear()
        return self

    def moved_to(self, page):
        """The same hands on a frame, or on another tab of this browser."""
        other = copy.copy(self)
        other.page = page
        return other

    def open(self, path, setup=None):
        page = next((name for name, own in PATHS.items() if own == path), None)
        self.page.goto(self.url + (link_to(page, setup) if setup else path))
        return self.ready()

    def ready(self):
        self.page.wait_for_selector(
            ".form .field, .papers .scatterlayer .trace, .learn mjx-container", state="attached"
        )
        if self.page.locator(".landscape").count():
            self.page.wait_for_selector('[data-mark="members"]')
        elif self.page.locator(".workbench").count():
            self.page.wait_for_selector('[data-slot="pattern"] .scatterlayer .trace', state="attached")
        return self

    def go(self, name, page=None):
        self.page.get_by_role("link", name=name, exact=True).click()
        self.page.wait_for_selector(f'[data-page="{page or name.lower().replace("synthesize", "synthesis")}"]')
        return self.ready()

    def press(self, name):
        self.page.get_by_role("button", name=name, exact=True).click()

    def menu(self, name):
        self.page.locator("summary", has_text=name).click()

    def tray(self, kind):
        """Open the tray, and return its "kept" or its "recent" rows."""
        if self.slot("tray").is_hidden():
            self.press("Designs")
        return self.slot("tray").locator(f".{kind}-row")

    def control(self, label):
        return self.page.get_by_label(label, exact=True).first

    def slot(self, name):
        return self.page.locator(f'[data-slot="{name}"]')

    def tile(self, name):
        return self.page.locator(f'[data-figure="{name}"] .tile-value')

    def wait_until(self, state):
        expect(self.page.locator("[data-page]")).to_have_attribute("data-state", state)

    def run(self):
        self.press("Run")
        self.page.evaluate("new Promise(requestAnimationFrame)")
        self.wait_until("done")

    def start_long_run(self):
        self.press("Run")
        expect(self.slot("status")).to_contain_text("Generation")

    def settled(self, plot):
        """Wait until Plotly itself has drawn the latest figure."""
        self.page.evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")
        expect(self.slot(plot)).not_to_have_attribute("aria-busy", "true")
        return self.slot(plot)

    def state(self, path):
        """A part of the browser's state, by its path."""
        script = """async (path) => {
            const { getState } = await import("/assets/js/state/store.mjs");
            return path.split(".").reduce((holder, key) => holder?.[key], getState());
        }"""
        return self.page.evaluate(script, path)

    def nulls(self):
        return self.state("setups.synthesis.draft.goal.nulls") or []

    def trace(self, plot, name):
        self.settled(plot)
        script = "(plot, name) => plot.data.filter((trace) => trace.name === name).map(({x, y}) => ({x, y}))[0]"
        return self.slot(plot).evaluate(script, name)

    def on_pattern(self, across, down=0.5):
        """A place on the page, from shares of the pattern plot's width and height."""
        box = self.slot("pattern").locator(".nsewdrag").bounding_box()
        return box["x"] + across * box["width"], box["y"] + down * box["height"]

    def on_map(self, u, v):
        self.slot("map").scroll_into_view_if_needed()
        box = self.box_of('[data-mark="horizon"]')
        return box["x"] + box["width"] * (1 + u) / 2, box["y"] + box["height"] * (1 - v) / 2

    def box_of(self, selector):
        """A redraw replaces a plot's marks, so one is found and measured in the same step."""
        script = "(selector) => document.querySelector(selector)?.getBoundingClientRect().toJSON()"
        return self.page.wait_for_function(script, arg=selector).json_value()

    def marks(self, name):
        return self.page.locator(f'[data-mark="{name}"]')

    def drag_on_pattern(self, start, end):
        self.page.mouse.move(*self.on_pattern(start))
        self.page.mouse.down()
        self.page.mouse.move(*self.on_pattern(end), steps=4)
        self.page.mouse.up()

    def download(self, name, menu="Export"):
        if menu:
            self.menu(menu)
        with self.page.expect_download() as download:
            self.page.get_by_role("button", name=name, exact=True).first.click()
        return Path(download.value.path())

    def choose_file(self, button, path):
        with self.page.expect_file_chooser() as chooser:
            self.press(button)
        chooser.value.set_files(path)


def shown(level):
    return f"{level:.2f} dB".replace("-", "−")
