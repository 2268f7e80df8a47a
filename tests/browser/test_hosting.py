"""The pages behind nginx and under a path. A tab counts any request outside that path as a fault."""

import re
import signal
from contextlib import ExitStack
from types import SimpleNamespace

import pytest
from playwright.sync_api import expect

import synth
from synth.web.server import links
from tests.browser.tab import LONG, Tab, shown
from tests.jobs.support import eventually
from tests.nginx import nginx
from tests.servers import Server

PREFIX = "/user/ann@uni.example/synth/"
FLAGS = ("--workers", "2", "--url-prefix", PREFIX)
#: A small population takes many generations, so this outlasts several page loads.
LONGER = LONG | {"algorithm": {"name": "de", "population": 5}, "array": {"n": 200}}
FORBID_STORAGE = """for (const name of ["localStorage", "sessionStorage"]) {
    Object.defineProperty(window, name, { get() { throw new DOMException("Denied", "SecurityError"); } });
}"""


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    with ExitStack() as running:
        server = running.enter_context(Server(folder, *FLAGS))
        site = running.enter_context(nginx(folder, server.port, PREFIX))

        def start_again():
            site.server = running.enter_context(Server(folder, *FLAGS, port=server.port))

        site.server, site.start_again = server, start_again
        yield site
        assert "Traceback" not in site.server.errors()


def test_every_page_works_under_a_path_that_the_proxy_takes_off(site, visit):
    tab = visit(at=SimpleNamespace(url=site.stripping))
    page = tab.page
    tab.run()
    level = shown(synth.run({}).metrics.sll_db)
    page.reload()
    expect(tab.tile("sll_db")).to_have_text(level)
    assert [cookie["path"] for cookie in page.context.cookies()] == [PREFIX.rstrip("/")]
    assert page.evaluate("document.fonts.load('1em Inter').then((fonts) => fonts.length)")

    tab.menu("Export")
    tab.press("Open in Explore")
    expect(page).to_have_url(re.compile(re.escape(f"{tab.url}/explore#v2.")))
    expect(page.locator(".nav-link.active")).to_have_text("Explore")
    tab.press("Share")
    expect(page.locator("#share-link")).to_have_text(page.url)
    expect(page.get_by_alt_text("QR code of the link")).to_have_attribute("src", links.qr_code(page.url))
    tab.press("Close")
    page.route("**/api/address", lambda route: route.fulfill(json={"origin": "http://hall.example:8050"}))
    tab.press("Share")
    expect(page.locator("#share-link")).to_contain_text(f"http://hall.example:8050{PREFIX}explore#v2.")
    tab.press("Close")

    for name in page.locator(".nav-link:not(.active)").all_inner_texts():
        addresses = tab.go(name).page.locator("a[href]").evaluate_all("(links) => links.map((link) => link.href)")
        assert [url for url in addresses if url.startswith("http://127.") and not url.startswith(f"{tab.url}/")] == []
    page.get_by_role("link", name="Set it up").first.click()
    expect(tab.slot("step-strip")).to_be_visible()
    tab.ready().press("Previous step")
    expect(page).to_have_url(f"{tab.url}/learn")


def test_an_outage_behind_a_proxy_that_keeps_the_path_is_shown_and_loses_nothing(site, visit):
    tab = visit("/", LONGER, at=SimpleNamespace(url=site.keeping))
    banner = tab.page.locator("#connection")
    tab.start_long_run()
    site.server.stop(signal.SIGKILL)
    expect(banner).to_contain_text("connection to the server is lost")
    tab.page.get_by_role("link", name="Explore", exact=True).click()
    site.start_again()
    expect(tab.page.locator('[data-page="explore"]')).to_be_visible()
    expect(banner).to_be_hidden()

    # With the rest refused, only the link's own request can tell the page of this outage.
    tab.ready().page.route(
        re.compile("/api/link$|/health$"), lambda route: route.fulfill(status=504, json={"message": "Timeout"})
    )
    link = links.link_to("explore", {"array": LONGER["array"], "taper": {"name": "hann"}})
    tab.page.evaluate("(link) => location.hash = link", link.split("#")[1])
    expect(banner).to_be_visible()
    tab.page.unroute_all()
    expect(tab.control("Taper")).to_have_value("hann")

    expect(tab.go("Synthesize").slot("status")).to_contain_text("Generation")
    tab.press("Stop")
    expect(tab.slot("status")).to_contain_text("Stopped")
    # The browser itself reports each request that failed.
    tab.faults[:] = [fault for fault in tab.faults if not re.search("status of 50[24]|ERR_INCOMPLETE", fault)]


def test_in_a_frame_without_cookies_or_storage_a_run_starts_stops_and_is_listed(site, browser):
    course = Tab(browser, site.keeping, pace=None, also=[site.course])
    with course.page.context as context:
        context.add_init_script(FORBID_STORAGE)
        course.page.goto(site.course)
        framed = course.moved_to(course.page.frames[1]).ready()
        framed.slot("pace").select_option("0")
        framed.run()
        expect(framed.tile("sll_db")).to_have_text(shown(synth.run({}).metrics.sll_db))
        expect(framed.tray("recent").filter(has_text="DE")).to_have_count(1)
        with course.page.expect_file_chooser() as chooser:
            framed.press("Open a saved result…")
        assert chooser.value.element.evaluate("(input) => input.isConnected")

        framed.page.evaluate("(link) => location.hash = link", links.link_to("synthesis", LONG).split("#")[1])
        expect(framed.control("Elements")).to_have_value("120")
        framed.start_long_run()
        framed.press("Stop")
        expect(framed.slot("status")).to_contain_text("Stopped")
        assert (context.cookies(), course.faults) == ([], [])


def test_a_duplicated_tab_leaves_the_originals_job_alone_and_a_reload_keeps_it(site, browser):
    first = Tab(browser, site.server.url)
    with first.page.context:
        # An address from before the prefix still leads to its page.
        first.open("/", LONGER).start_long_run()
        assert first.page.url.startswith(f"{first.url}{PREFIX}#")
        with first.page.expect_popup() as opened:
            first.page.evaluate("open(location.href)")  # This copies the tab's storage, as Duplicate does.
        second = first.moved_to(opened.value).ready()
        expect(second.slot("status")).to_have_text("Ready")
        second.start_long_run()
        second.press("Stop")
        expect(second.slot("status")).to_contain_text("Stopped")
        second.page.close()

        first.page.reload()
        expect(first.ready().slot("status")).to_contain_text("Generation")
        assert site.server.health()["jobs"] == 1
        first.press("Stop")
        eventually(lambda: site.server.health()["jobs"] == 0)
        assert first.faults == []
