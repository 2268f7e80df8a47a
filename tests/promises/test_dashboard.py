"""A server on a release's job cache, and a browser with what that release left in it."""

import base64
import functools
import json
import shutil
import sqlite3
import sys
import time
import zlib
from contextlib import ExitStack, closing, contextmanager

import numpy as np
import pytest
import requests
from playwright.sync_api import expect

import synth
from tests import oracle
from tests.browser.tab import Tab, shown
from tests.jobs.support import eventually
from tests.promises import searches
from tests.promises.releases import FIGURE_TOLERANCE, RELEASES, changed_design, changes, for_releases_with, load
from tests.promises.screen import paper_optima, read_screen
from tests.servers import Client, Server

FLAGS = "--host 127.0.0.1 --workers 1 --max-queue 9 --jobs-per-tab 2 --time-limit 300 --abandon-after 90 --kept-jobs 99"
PATIENCE_SECONDS = 30
#: For each release, the results that are opened on the page.
OPENED = {
    "0.1.0": ("ring-azimuth", "difference-dipole", "mom-held-hpbw"),
    "0.2.0": ("custom-heights", "table-element-planes", "own-search"),
}
#: Each job that a release had finished. Only release 0.1.0 has one for the Papers page.
FINISHED = [
    pytest.param(release, kind, id=f"{release.name}-{kind}")
    for release in RELEASES
    for kind, job in load(release / "jobs.json").items()
    if "screen" in job
]


@pytest.fixture(params=RELEASES, ids=lambda folder: folder.name)
def release(request):
    return request.param


def date_afresh(cache):
    """Jobs expire after a week, so a copy is dated as if the upgrade came a minute after the last of them."""
    with closing(sqlite3.connect(cache / "journal" / "cache.db")) as database, database:
        (newest,) = database.execute("SELECT MAX(store_time) FROM Cache").fetchone()
        age = time.time() - 60 - newest
        shifts = ", ".join(f"{column} = {column} + :age" for column in ("store_time", "access_time", "expire_time"))
        database.execute(f"UPDATE Cache SET {shifts}", {"age": age})
    for file in cache.glob("queue/*/cache.db"):
        with closing(sqlite3.connect(file)) as database, database:
            for key, value in database.execute("SELECT key, value FROM Cache WHERE key LIKE 'request-%'").fetchall():
                record = json.loads(zlib.decompress(value))
                record["arrived"] += age
                packed = zlib.compress(json.dumps(record).encode())
                database.execute("UPDATE Cache SET value = ? WHERE key = ?", (packed, key))


@contextmanager
def serving(release, folder, leaving_out=()):
    cache = shutil.copytree(release / "cache", folder / "cache", ignore=shutil.ignore_patterns(*leaving_out))
    date_afresh(cache)
    flags = [*FLAGS.split(), "--optimizers", searches.__file__]
    with Server(cache, *flags, command=(sys.executable, "-m", "synth", "serve")) as running:
        yield running
        # A server only warns of a record or a database that it cannot read, and goes on without it.
        log = running.errors()
        assert [sign for sign in ("Traceback", "could not be read", "job cache") if sign in log] == [], log


@contextmanager
def tab_on(browser, server):
    tab = Tab(browser, server.url)
    with closing(tab.page.context):
        yield tab
    assert tab.faults == []


@pytest.fixture(scope="module")
def server_for(tmp_path_factory):
    """Each release gets one server. The queue is left to its own test, since its long run would hold the worker."""
    with ExitStack() as started:

        @functools.cache
        def start(release):
            return started.enter_context(serving(release, tmp_path_factory.mktemp("stored"), leaving_out=["queue"]))

        yield start


@pytest.fixture
def server(release, server_for):
    return server_for(release)


@pytest.fixture
def tab(browser, server):
    with tab_on(browser, server) as tab:
        yield tab


def restore(tab, storage, items):
    """Fill the browser's storage from a page that runs none of the product's scripts."""
    tab.page.goto(f"{tab.url}/health")
    tab.page.evaluate(f"items => {{ Object.assign({storage}, items) }}", items)


def return_to(tab, job):
    cookies = [{"name": name, "value": value, "url": tab.url} for name, value in job["cookies"].items()]
    tab.page.context.add_cookies(cookies)
    # The Papers page keeps a copy of its figures in the tab, which would hide their loss from the cache.
    restore(tab, "sessionStorage", {key: text for key, text in job["session_storage"].items() if key != "papers"})
    tab.page.goto(tab.url + job["path"])


def missing_from_screen(tab, stored):
    """A page may gain columns and curves, so the stored numbers need only be among its own, in their order."""
    found = read_screen(tab, **stored)
    faults = changes(stored["tiles"], found["tiles"], FIGURE_TOLERANCE)
    faults += changes(stored.get("controls", {}), found["controls"])
    for slot, numbers in stored["texts"].items():
        rest = iter(found["texts"][slot])
        if not all(any(abs(number - other) <= FIGURE_TOLERANCE for other in rest) for number in numbers):
            faults.append(f"{slot} showed {numbers} and shows {found['texts'][slot]}")
    for plot, curves in stored["plots"].items():
        for name, curve in curves.items():
            if all(changes(curve, drawn, FIGURE_TOLERANCE) for drawn in found["plots"][plot].values()):
                faults.append(f"{plot} has lost the curve {name}")
    return faults


def assert_shows(tab, stored):
    deadline = time.monotonic() + PATIENCE_SECONDS
    while (faults := missing_from_screen(tab, stored)) and time.monotonic() < deadline:
        tab.page.wait_for_timeout(50)
    assert faults == []
    expect(tab.slot("notice")).to_be_hidden()


def assert_has_opened(tab, stored):
    """The result is on show, and leaves the page again as it came."""
    expect(tab.slot("status")).to_contain_text(f"{stored['evaluations']:,}")
    expect(tab.tile("sll_db")).to_have_text(shown(stored["metrics"]["sll_db"]))
    # Until the form's own preview has come, any run seems up to date.
    eventually(lambda: tab.state("setups.synthesis.previewed") is not None)
    tab.settled("pattern")
    tab.wait_until("done")
    array = stored["spec"]["array"]
    expect(tab.control("Element")).to_have_value(array["element"]["kind"])
    if "n" in array:
        expect(tab.control("Elements")).to_have_value(str(array["n"]))
    assert_is_whole(stored, load(tab.download("Result (JSON)")))


def assert_is_whole(stored, found):
    kept = ("spec", "history", "median_history", "evaluations", "seconds", "ended_by", "optimal", "settings")
    assert changes({name: stored[name] for name in kept}, found) + changed_design(stored, found) == []
    assert changes(stored["cost"], found["cost"], FIGURE_TOLERANCE) == []
    assert len(found["missed"]) == len(stored["missed"])


def field_of(result, angles):
    """The field in the plane that is drawn, from the oracle if the array factor at φ = 0 is all there is to it."""
    plane = result["spec"]["goal"].get("steer_phi_deg") or 0
    if plane or result["spec"]["array"]["element"]["kind"] != "isotropic":
        return 10 ** (synth.Result.model_validate(result).pattern(angles, plane) / 20)
    field = oracle.field(*oracle.arrays_of(result), angles)
    return field / field.max()


def assert_ran_as_asked(tab, job):
    asked = json.loads(job["session_storage"]["job-run"])["payload"]
    found = load(tab.download("Result (JSON)"))["spec"]
    assert changes({name: asked[name] for name in ("array", "evaluations", "seed")}, found) == []


def test_health_answers_and_each_page_keeps_its_path(server, tab):
    reply = requests.get(f"{server.url}/health", timeout=30)
    assert (reply.status_code, changes({"ok": True, "ready": 1}, reply.json())) == (200, [])
    assert isinstance(reply.json()["jobs"], int)
    # Dash answers any path with 200. The other tests open /, /explore, /compare, /landscape and /papers.
    expect(tab.open("/learn").page.locator('[data-page="learn"]')).to_be_visible()


def test_links_open_with_the_same_set_up(release, server, tab):
    """Drawing one takes a second, so a kind of link is drawn only for the first release that has it."""
    client = Client(server.url)
    drawn = {name for earlier in RELEASES[: RELEASES.index(release)] for name in load(earlier / "links.json")}
    for name, stored in load(release / "links.json").items():
        reply = client.post("/api/link", {"page": stored["page"], "token": stored["link"].partition("#")[2]})
        assert changes({"setup": stored["setup"]}, reply) == []
        if name in drawn:
            continue
        # A page writes its own link into the address a moment after it draws, which could replace this one.
        tab.page.goto("about:blank")
        tab.page.goto(tab.url + stored["link"])
        assert_shows(tab, stored["screen"])


def test_every_result_uploads_whole(release, server):
    client = Client(server.url)
    for file in sorted((release / "results").iterdir()):
        reply = client.post("/api/result", {"content": base64.b64encode(file.read_bytes()).decode()})
        assert "error" not in reply, file.name
        assert_is_whole(load(file), reply["tracks"][0]["result"])


def test_results_open_on_the_page(release, tab):
    """Drawing one takes a second, so these are the kinds that look least like those in the history."""
    tab.open("/").press("Designs")
    for name in OPENED[release.name]:
        file = release / "results" / f"{name}.json"
        tab.choose_file("Open a saved result…", file)
        assert_has_opened(tab, load(file))


def test_the_history_is_listed_reopens_and_is_drawn(release, tab):
    items = load(release / "local-storage.json")
    runs = json.loads(items["history-v1"])
    restore(tab, "localStorage", items)
    rows = tab.open("/").tray("recent")
    expect(rows).to_contain_text([shown(run["result"]["metrics"]["sll_db"]) for run in runs])
    for place, run in enumerate(runs):
        rows.nth(place).get_by_role("button").first.click()
        assert_has_opened(tab, run["result"])
        rows.nth(place).get_by_role("button", name="Keep").click()
        label = tab.tray("kept").get_by_title("Open it").inner_text()
        expect(tab.slot("pattern")).to_contain_text(label)
        curve = tab.trace("pattern", label)
        tab.press(f"Remove {label}")
        assert 10 ** (np.array(curve["y"]) / 20) == pytest.approx(field_of(run["result"], curve["x"]), abs=1e-3)


@for_releases_with("tab.json")
def test_a_tab_keeps_its_drafts_and_its_pins(release, tab):
    stored = load(release / "tab.json")
    restore(tab, "sessionStorage", stored["session_storage"])
    restore(tab, "localStorage", stored.get("local_storage", {}))
    for path, screen in stored["screens"].items():
        assert_shows(tab.open(path), screen)
    expect(tab.go("Explore").tray("kept")).to_contain_text(list(stored["pins"]))
    for name, curve in stored["pins"].items():
        drawn = tab.trace("pattern", name)
        fields = [10 ** (np.array(each["y"]) / 20) for each in (curve, drawn)]
        assert np.interp(curve["x"], drawn["x"], fields[1]) == pytest.approx(fields[0], abs=1e-3)


@for_releases_with("paper-optima.json")
def test_the_papers_runs_that_the_cache_kept_are_shown_again(release, tab):
    """A release may read them or compute them again, and either way the optima are the same."""
    stored = load(release / "paper-optima.json")
    tab.open("/papers").slot("details-1").locator("summary").click()
    tab.slot("levels-1").locator(".scatterlayer").wait_for(state="attached")
    eventually(lambda: paper_optima(tab).keys() >= stored.keys())
    assert changes(stored, paper_optima(tab), 0.02) == []
    expect(tab.slot("notice")).to_be_hidden()


@pytest.mark.parametrize("release", RELEASES[-1:], ids=lambda folder: folder.name)
def test_a_function_in_the_file_of_the_optimizers_flag_runs_on_the_page(release, tab):
    tab.open("/").control("Algorithm").select_option("own")
    tab.control("Function").select_option("brief")
    tab.run()
    expected = {"spec": {"algorithm": {"name": "own", "function": "brief"}}, "evaluations": 30, "ended_by": "returned"}
    assert changes(expected, load(tab.download("Result (JSON)"))) == []


@pytest.mark.parametrize(("release", "kind"), FINISHED)
def test_a_finished_job_is_found_again_and_drawn(release, tab, kind):
    job = load(release / "jobs.json")[kind]
    return_to(tab, job)
    expect(tab.slot("status")).to_contain_text("Done")
    assert_shows(tab, job["screen"])


def test_an_unfinished_job_starts_again(release, tab):
    job = load(release / "jobs.json")["unfinished"]
    return_to(tab, job)
    expect(tab.slot("status")).to_contain_text("Generation")
    tab.press("Stop")
    expect(tab.slot("status")).to_contain_text("Stopped")
    assert_ran_as_asked(tab, job)


@for_releases_with("cache/queue")
def test_the_queue_is_taken_up_in_its_order_before_any_page_returns(release, browser, tmp_path):
    jobs = load(release / "jobs.json")
    with serving(release, tmp_path) as server, tab_on(browser, server) as running, tab_on(browser, server) as waiting:
        assert server.health()["jobs"] == 3
        return_to(waiting, jobs["waiting-second"])
        expect(waiting.slot("status")).to_contain_text("number 2 in the queue")
        return_to(running, jobs["unfinished"])
        expect(running.slot("status")).to_contain_text("Generation")
        running.press("Stop")
        eventually(lambda: server.health()["jobs"] == 0)
        waiting.wait_until("done")
        assert_ran_as_asked(waiting, jobs["waiting-second"])
        # This one ran with no page watching it.
        return_to(waiting, jobs["waiting-first"])
        expect(waiting.slot("status")).to_contain_text("Done")
        assert_ran_as_asked(waiting, jobs["waiting-first"])
