import signal

from playwright.sync_api import expect

import synth
from synth.web.server.links import link_to
from tests.browser.tab import LONG, shown
from tests.jobs.support import eventually
from tests.servers import Server


def test_a_queue_a_closed_tab_and_a_killed_worker(visit, tmp_path):
    with Server(tmp_path, "--workers", "1", "--abandon-after", "6") as server:
        first, second = visit("/", LONG, at=server), visit("/", LONG | {"seed": 2}, at=server)
        first.start_long_run()
        second.press("Run")
        expect(second.slot("status")).to_have_text("Waiting: next in the queue")
        first.page.close()
        expect(second.slot("status")).to_contain_text("Generation")
        server.workers()[0].kill()
        expect(second.slot("notice")).to_contain_text("worker")
        expect(second.slot("status")).to_contain_text("Interrupted")
        second.press("Reset")
        expect(second.control("Elements")).to_have_value("20")
        second.run()
        expect(second.tile("sll_db")).to_have_text(shown(synth.run({}).metrics.sll_db))


def test_a_restart_is_shown_keeps_finished_results_and_resumes_the_rest(visit, tmp_path):
    with Server(tmp_path, "--workers", "1") as server:
        finished, running = visit(at=server), visit("/", LONG, at=server)
        finished.run()
        eventually(lambda: server.health()["jobs"] == 0)
        level = finished.tile("sll_db").inner_text()
        running.start_long_run()
        server.stop(signal.SIGKILL)
    expect(running.page.locator("#connection")).to_contain_text("connection to the server is lost")
    with Server(tmp_path, "--workers", "1", port=server.port):
        expect(running.slot("notice")).to_contain_text("restarted")
        expect(running.page.locator("#connection")).to_be_hidden()
        running.press("Stop")
        expect(running.slot("status")).to_contain_text("Stopped")
        finished.page.reload()
        expect(finished.tile("sll_db")).to_have_text(level)
    # The browser itself reports each request that failed while the server was down.
    running.faults[:] = [fault for fault in running.faults if "ERR_" not in fault]


def test_run_pressed_twenty_times_gives_the_right_result(visit):
    tab = visit()
    tab.page.get_by_role("button", name="Run", exact=True).click(click_count=20)
    tab.wait_until("done")
    expect(tab.tile("sll_db")).to_have_text(shown(synth.run({}).metrics.sll_db))
    expect(tab.slot("notice")).to_be_hidden()


def test_a_second_job_in_one_tab_is_refused_with_a_message(visit):
    tab = visit("/", LONG)
    tab.start_long_run()
    tab.go("Compare").press("Run")
    expect(tab.slot("notice")).to_contain_text("This tab")
    tab.go("Synthesize").press("Stop")
    expect(tab.slot("status")).to_contain_text("Stopped")


def test_a_page_that_is_being_left_keeps_its_link_out_of_the_next_pages_address(visit):
    tab, held = visit(), []
    tab.page.route(lambda url: "_dash-update-component" in url, lambda route: held.append(route))
    tab.page.get_by_role("link", name="Compare", exact=True).click()
    tab.control("Elements").fill("12")
    expect(tab.tile("sll_db")).to_have_text("−13.06 dB")
    tab.page.wait_for_timeout(400)
    assert tab.page.url == f"{tab.url}/compare"
    for route in held:
        route.continue_()


def test_a_reload_opens_a_link_that_was_only_just_followed_and_space_pauses_after_a_click_on_run(visit):
    tab = visit("/", {"array": {"n": 12}}, pace="40")
    tab.page.wait_for_function("sessionStorage['token-synthesis']")
    tab.page.route("**/api/link", lambda route: None, times=1)
    with tab.page.expect_request("**/api/link"):
        tab.page.goto(tab.url + link_to("synthesis", {"array": {"n": 14}}))
    tab.page.reload()
    expect(tab.ready().control("Elements")).to_have_value("14")
    tab.press("Run")
    tab.wait_until("playing")
    tab.page.keyboard.press(" ")
    expect(tab.page.get_by_role("button", name="Play", exact=True)).to_be_visible()
