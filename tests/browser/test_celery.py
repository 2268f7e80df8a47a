import subprocess
import sys

import pytest
from playwright.sync_api import expect

import synth
from tests.browser.tab import LONG
from tests.jobs.support import eventually
from tests.servers import ROOT, Server


@pytest.fixture
def celery_server(redis_server, tmp_path):
    redis = ["--redis-url", redis_server.url]
    workers = [subprocess.Popen([sys.executable, "-m", "synth", "worker", *redis], cwd=ROOT) for _ in range(2)]
    try:
        with Server(tmp_path / "cache", "--workers", "2", *redis) as server:
            eventually(lambda: server.health()["ready"] == 2)
            yield server
    finally:
        for worker in workers:
            worker.kill()
            worker.wait()


def test_frames_reload_stop_and_a_comparison_work_through_celery(celery_server, visit):
    tab = visit("/", LONG, at=celery_server)
    tab.start_long_run()
    tab.page.reload()
    expect(tab.ready().slot("status")).to_contain_text("Generation")
    tab.press("Stop")
    expect(tab.slot("status")).to_contain_text("Stopped")
    tab.open("/compare", {"spec": {"evaluations": 500}, "lineup": {"runs": 5}}).run()
    sentences = [test["sentence"] for test in synth.compare({"evaluations": 500}, runs=5).tests]
    expect(tab.slot("tests").locator("li")).to_have_text(sentences)
    assert celery_server.workers() == []
