"""The waiting line on disk: what a kill leaves, whose it is, and what a failing disk does to it."""

import json
import os
import shutil
import signal
import stat

import diskcache
import pytest

from synth.jobs.admission import CRASHED, RESTARTED
from synth.jobs.protocol import Request
from synth.jobs.storage import backlog
from tests.jobs.support import PATIENCE, Tab, eventually, job_request, started, values
from tests.jobs.test_journal import Planted


def send(server, request):
    print(json.dumps(request), file=server.stdin, flush=True)
    server.stdout.readline()
    return request["id"]


@pytest.fixture
def launch_queue(launch, tmp_path):
    def start():
        server = launch("queue", ARRAY_SYNTH_CACHE_DIR=str(tmp_path / "cache"))
        server.stdout.readline()
        return server

    return start


@pytest.fixture
def line_up(held, log):
    """Holds the queue's one worker, and puts a job behind it for each value."""

    def submit(queue, *names):
        blocker = Tab(queue)
        blocker.live(blocker.submit(held))
        return {tab: tab.submit({"value": name, "log": str(log)}) for name in names for tab in [Tab(queue)]}

    return submit


def test_after_a_kill_jobs_go_on_in_order_without_their_pages(launch_queue, make_queue, held, gate, log):
    server, logged = launch_queue(), {"log": str(log)}
    tasks = [held, {"value": "study", "role": "batch"}, *({"value": n} for n in range(12))]
    jobs = [send(server, job_request(task | logged)) for task in tasks]
    eventually(lambda: started(log))
    server.kill()
    server.wait()
    gate.touch()

    queue = make_queue(max_queue=1)  # They were admitted once already.
    eventually(lambda: queue.health()["jobs"] == 0)
    assert started(log) == ["through", "through", *map(str, range(12)), "study"]
    tab = Tab(queue, "owner")
    outcomes = [tab.status(tab.attach(job)) for job in jobs]
    assert [values(outcome) for outcome in outcomes] == [[task["value"]] for task in tasks]
    assert {outcome["message"] for outcome in outcomes} == {RESTARTED}


def test_the_order_on_disk_is_the_one_that_is_followed(make_queue, line_up, gate, log, tmp_path):
    line_up(make_queue(), "a", "b", "c")
    with diskcache.Cache(tmp_path / "cache/queue/0") as cache:
        assert cache.pull("single")[0] == "single-000000000000002"
    gate.touch()
    assert eventually(lambda: len(started(log)) == 3 and started(log)) == ["b", "c", "a"]


@pytest.mark.skipif(not hasattr(signal, "SIGKILL"), reason="sends POSIX signals")
@pytest.mark.parametrize("payload", [{"fatal": True}, {"tasks": [{"kill": True}]}], ids=["planning", "running"])
def test_a_job_that_kills_the_server_is_given_up(launch_queue, make_queue, payload):
    request, server = job_request(payload=payload), launch_queue()
    send(server, request)
    assert server.wait(PATIENCE)
    assert launch_queue().wait(PATIENCE)
    tab = Tab(make_queue(), "owner")
    tab.queue.submit("owner", request)  # A page that had no answer asks again.
    assert (tab.status(request["id"])["state"], tab.status(request["id"])["message"]) == ("failed", CRASHED)
    assert values(tab.run({"value": 1})) == [1]


def test_orderly_restarts_count_against_no_job_and_bring_back_none_that_ended(make_queue, held, log):
    tab, quitter = Tab(queue := make_queue()), Tab(queue)
    job = tab.submit(held)
    quitter.stop(stopped := quitter.submit({"value": "stopped", "log": str(log)}))
    quitter.outcome(stopped)
    for _ in range(3):
        tab.queue.close()
        tab.queue = make_queue()
        assert tab.queue.health()["jobs"] == 1
    tab.live(job)
    assert started(log) == []


def entered(folder, *addresses):
    """A line at these addresses with one more job in it, and the keys of those that it found."""
    opened = backlog.Backlog(folder)
    found = [entry.key for entry in opened.open(addresses)]
    opened.enter(addresses[0], "tab", Request.parse(job_request()))
    return opened, found


def test_a_server_takes_up_only_what_was_left_at_its_address(tmp_path):
    for address in ("8050", "8051"):
        opened, found = entered(tmp_path, address)
        opened.close()
        assert found == []
    (second, its_own), (twin, none) = entered(tmp_path, "8051"), entered(tmp_path, "8051")
    first, also_its_own = entered(tmp_path, "9000", "8050")
    assert (its_own, none, also_its_own) == (["8051"], [], ["8050"])
    for opened in (first, second, twin):
        opened.close()


def test_an_empty_line_leaves_its_folder_to_any_server(tmp_path):
    for port in range(5):
        opened = backlog.Backlog(tmp_path)
        opened.open([str(port)])
        opened.close()
    assert [folder.name for folder in (tmp_path / "queue").iterdir()] == ["0"]
    assert os.name == "nt" or stat.S_IMODE((tmp_path / "queue").stat().st_mode) == 0o700


def test_an_old_or_planted_record_is_passed_over(tmp_path, monkeypatch):
    entered(tmp_path, "8050")[0].close()
    with monkeypatch.context() as patch:
        patch.setattr(backlog, "EXPIRY_SECONDS", 0)
        opened, found = entered(tmp_path, "8050")
        opened.close()
    assert found == []
    with diskcache.Cache(tmp_path / "queue/0") as cache:
        cache.push(Planted(tmp_path / "unpickled"), prefix="request")
    entered(tmp_path, "8050")[0].close()
    assert not (tmp_path / "unpickled").exists()


@pytest.mark.skipif(os.name == "nt", reason="Windows cannot delete an open database")
@pytest.mark.parametrize("fault", ["corrupt", "deleted", "unwritable"])
def test_a_disk_that_fails_loses_no_job_and_no_place(make_queue, line_up, gate, log, tmp_path, fault):
    line_up(queue := make_queue(), "a", "b")
    if fault == "corrupt":
        (tmp_path / "cache/queue/0/cache.db").write_bytes(b"not a database" * 1000)
    else:
        shutil.rmtree(tmp_path / "cache/queue")
    if fault == "unwritable":
        (tmp_path / "cache/queue").touch()
    tab = Tab(queue)
    last = tab.submit({"value": "c", "log": str(log)})
    gate.touch()
    tab.outcome(last)
    assert started(log) == ["a", "b", "c"]
