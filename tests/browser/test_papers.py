import csv
from contextlib import closing

import pytest
from playwright.sync_api import expect

import synth
from synth.jobs.storage.results import Results
from synth.studies.papers.reproduction import Reproduction
from synth.web.plans.pages import outcome_tasks
from synth.web.plans.release import RELEASE
from synth.web.plans.work import execute
from tests.browser.tab import shown
from tests.servers import Server


@pytest.fixture
def quiet_server(tmp_path):
    """No other test's job holds its idle work back, and an earlier visit has left paper 1 in its cache."""
    with closing(Results(tmp_path, RELEASE)) as results:
        for task in outcome_tasks(Reproduction([1]).specs, "idle"):
            results.write(task, execute(task.payload, print, lambda: False))
    with Server(tmp_path, "--workers", "1") as server:
        yield server
        assert "Traceback" not in server.errors()


def unfold(tab, paper):
    tab.menu(f"Details of paper {paper}")
    expect(tab.slot(f"levels-{paper}").locator(".scatterlayer")).to_be_attached()
    return tab.slot(f"table-{paper}")


def test_each_paper_leads_with_a_picture_and_a_verdict_and_its_case_runs(visit, quiet_server):
    tab = visit("/papers", at=quiet_server)
    expect(tab.page.locator("[data-card] .plot:has(.scatterlayer)")).to_have_count(5)
    expect(tab.page.locator('[data-card="3"]')).to_be_in_viewport(ratio=0.5)
    expect(tab.slot("verdict-1")).to_contain_text("of 9 cases")
    expect(tab.slot("table-1")).to_be_empty()
    assert tab.trace("picture-4", "Claim, −75 dB") == {"x": [29, 35, 52], "y": [-75] * 3}
    assert "Printed weights, −26.81 dB" in tab.download("SVG", menu=None).read_text(encoding="utf-8")

    tab.page.locator('[data-card="1"]').get_by_role("button", name="Run its method").click()
    ours = Reproduction([1]).rows({})[4]["ours"]["spec"]
    expect(tab.tile("sll_db")).to_have_text(shown(synth.run(ours).metrics.sll_db))


def test_the_details_fill_in_by_themselves_and_a_run_opens(visit, quiet_server):
    tab, rows = visit("/papers", at=quiet_server), synth.reproduce([1])
    tables = {paper: unfold(tab, paper) for paper in (1, 2, 3, 4)}
    expect(tab.slot("finding-4")).to_contain_text("5 of 7")
    assert tab.trace("levels-1", "Claim")["x"] == [row["claim"]["sll_db"] for row in rows]
    for name, column in (("Our run", "ours"), ("Optimum", "optimum")):
        assert tab.trace("levels-1", name)["x"] == pytest.approx([row[column]["metrics"]["sll_db"] for row in rows])
    expect(tab.slot("runs-2")).to_contain_text("That is in one plane")
    assert tab.trace("levels-2", "Our run")["y"][0] == 0

    tab.slot("case-4").select_option("Example 6: N = 28")
    expect(tab.slot("reproduces-4")).to_contain_text("With a likely misprint")
    assert tab.trace("printed-4", "Claimed nulls") == {"x": [20, 22.5, 32], "y": [-80] * 3}
    with tab.page.expect_download() as download:
        tab.page.locator('[data-value="levels-1.svg"]').click()
    assert "Optimum" in download.value.path().read_text(encoding="utf-8")

    row, lines = rows[2], tables[1].locator("tbody tr")
    for metrics in (row["printed"], row["reread"]["metrics"], row["ours"]["metrics"], row["optimum"]["metrics"]):
        expect(lines.nth(2)).to_contain_text(shown(metrics["sll_db"]))
    expect(lines.nth(4)).to_contain_text("with a wider beam")
    saved = list(csv.DictReader(tab.download("CSV", menu=None).read_text(encoding="utf-8-sig").splitlines()))
    assert (saved[2]["Reproduces"], saved[2]["Second reading"]) == ("with a likely misprint", "as half of 40 elements")
    assert float(saved[2]["Second reading: sidelobe level (dB)"]) == pytest.approx(-19.6, abs=0.01)
    assert "with a wider beam" in saved[4]["Notes"]

    tab.page.set_viewport_size({"width": 390, "height": 768})
    assert all(tables[n].evaluate("box => 0 < box.scrollWidth && box.scrollWidth <= box.clientWidth") for n in (3, 4))
    tab.page.set_viewport_size({"width": 1366, "height": 768})

    tab.press(row["case"])
    expect(tab.tile("sll_db")).to_have_text(shown(row["ours"]["metrics"]["sll_db"]))
    expect(tab.control("Population")).to_have_value("10")
