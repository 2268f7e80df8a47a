import os
import shutil
import stat
from pathlib import Path

import diskcache
import psutil
import pytest

from synth.jobs.admission import RESTARTED
from synth.jobs.storage import journal
from synth.jobs.storage.journal import Journal
from tests.jobs.support import Tab, eventually, values


def restart(tab, make_queue):
    tab.queue.close()
    tab.queue = make_queue()


def test_a_finished_job_opens_after_a_restart(make_queue):
    tab = Tab(make_queue())
    before = tab.run({"value": 7})
    restart(tab, make_queue)
    after = tab.status(tab.attach(before["id"]))
    assert after["tick"] != before["tick"]
    assert after == before | {"tick": after["tick"]}


def test_an_unfinished_job_starts_again_and_says_so(make_queue, held, gate):
    tab = Tab(make_queue())
    job = tab.submit(held)
    tab.live(job)
    restart(tab, make_queue)
    gate.touch()
    outcome = tab.outcome(tab.attach(job))
    assert (outcome["state"], outcome["message"], values(outcome)) == ("done", RESTARTED, ["through"])


def test_only_the_last_jobs_are_kept(make_queue):
    tab = Tab(make_queue(kept_jobs=3))
    jobs = [tab.run({"value": n})["id"] for n in range(6)]
    restart(tab, make_queue)
    assert [tab.status(job)["state"] for job in jobs] == ["expired"] * 3 + ["done"] * 3


@pytest.mark.skipif(os.name == "nt", reason="counts POSIX descriptors")
def test_jobs_leave_nothing_open(make_queue):
    tab = Tab(make_queue())

    def open_after(jobs):
        for _ in range(jobs):
            tab.outcome(tab.submit({"value": 1}))
        return psutil.Process().num_fds()

    settled = open_after(3)
    assert open_after(40) <= settled + 2  # SQLite may be in the middle of a write.
    eventually(lambda: tab.queue.health()["jobs"] == 0)


@pytest.mark.skipif(os.name == "nt", reason="checks POSIX permissions")
def test_the_folder_is_private(make_queue, tmp_path):
    folder = tmp_path / "cache" / "journal"
    folder.mkdir(mode=0o755, parents=True)
    Tab(make_queue()).run({"value": 1})
    assert stat.S_IMODE(folder.stat().st_mode) == 0o700


@pytest.mark.parametrize("while_serving", [False, True])
def test_a_corrupt_cache_is_replaced(make_queue, tmp_path, caplog, while_serving):
    tab = Tab(make_queue())
    tab.run({"value": 1})
    tab.status("0" * 32)  # A read from disk waits for the writes before it.
    if not while_serving:
        restart(tab, make_queue)
    (tmp_path / "cache/journal/cache.db").write_bytes(b"not a database" * 1000)
    job = tab.run({"value": 2})["id"]
    restart(tab, make_queue)
    assert values(tab.status(job)) == [2]
    assert "The job cache" in caplog.text


@pytest.mark.parametrize("while_serving", [False, True])
def test_jobs_run_without_a_writable_cache(make_queue, tmp_path, caplog, while_serving):
    if while_serving and os.name == "nt":
        pytest.skip("Windows cannot delete an open database")
    tab = Tab(make_queue())
    if while_serving:
        tab.run({"value": 1})
        tab.status("0" * 32)
        shutil.rmtree(tmp_path / "cache")
    (tmp_path / "cache").write_text("A file in the folder's place stops even root.")
    assert [values(tab.run({"value": n})) for n in range(3)] == [[0], [1], [2]]
    assert (caplog.text.count("cache/journal failed"), len(caplog.records)) == (1, 2)  # The other is the backlog's.


class Planted:
    def __init__(self, marker):
        self.marker = marker

    def __reduce__(self):
        return Path.touch, (self.marker,)


def test_nothing_on_disk_is_unpickled(tmp_path):
    with diskcache.Cache(tmp_path / "journal") as cache:
        cache["key"] = Planted(tmp_path / "unpickled")
    jobs = Journal(tmp_path, kept=5)
    assert jobs.read("key") == {}
    jobs.close()
    assert not (tmp_path / "unpickled").exists()


def test_two_servers_share_a_folder(make_queue, monkeypatch):
    monkeypatch.setattr(journal, "RECENT", 0)
    a, b = Tab(make_queue()), Tab(make_queue())
    for n in range(5):
        jobs = a.submit({"value": n}), b.submit({"value": -n})
        assert (values(a.outcome(jobs[0])), values(b.outcome(jobs[1]))) == ([n], [-n])
