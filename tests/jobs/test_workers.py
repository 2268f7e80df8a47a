import psutil

from synth.jobs.workers import local
from synth.jobs.workers.interface import UNEXPECTED, WORKER_DIED
from tests.jobs.support import Tab, eventually, is_gone, values


def test_a_worker_has_one_blas_thread_and_no_web_framework(make_queue):
    (found,) = Tab(make_queue()).run({"inspect": True})["view"]["finished"]
    assert found["blas_threads"] == "1"
    assert not {"dash", "flask", "pytest"} & set(found["modules"])


def test_a_worker_loads_the_plugin_file_with_the_workloads_loader(make_queue, tmp_path):
    (plugin := tmp_path / "plugin.py").write_text("import colorsys")
    for file, is_loaded in ((None, False), (plugin, True)):
        (found,) = Tab(make_queue(optimizers=file)).run({"inspect": True})["view"]["finished"]
        assert ("colorsys" in found["modules"]) == is_loaded


def test_only_an_input_error_is_shown_and_the_rest_is_logged(make_queue, capfd):
    tab = Tab(make_queue())
    refused, crashed = tab.run({"refuse": "Too wide."}), tab.run({"crash": True})
    assert (refused["state"], refused["message"]) == ("failed", "Too wide.")
    assert (refused["notices"][0]["code"], crashed["notices"]) == ("infeasible", [])
    assert (crashed["state"], crashed["message"]) == ("failed", UNEXPECTED)
    assert "a private detail" in capfd.readouterr().err


def test_a_killed_worker_fails_its_job_and_is_replaced(make_queue, held):
    tab = Tab(make_queue())
    job = tab.submit({"value": 1}, held, {"value": 3})
    report = tab.live(job)
    psutil.Process(report["pid"]).kill()
    outcome = tab.outcome(job)
    assert (outcome["state"], outcome["message"]) == ("failed", WORKER_DIED)
    assert outcome["view"] == {"finished": [{"value": 1}], "live": [report]}
    assert values(tab.run({"value": 2})) == [2]


def test_a_worker_is_reused_until_it_dies_idle(make_queue, held):
    tab = Tab(make_queue())
    pid = tab.live(tab.submit(held))["pid"]
    job = tab.submit(held)
    assert tab.live(job)["pid"] == pid
    tab.stop(job)
    tab.outcome(job)
    psutil.Process(pid).kill()
    eventually(lambda: not psutil.pid_exists(pid))
    assert tab.run({"value": 1})["state"] == "done"


def test_a_worker_that_ignores_a_stop_is_killed(make_queue, held, monkeypatch):
    monkeypatch.setattr(local, "GRACE", 0.2)
    tab = Tab(make_queue())
    job = tab.submit(held | {"stubborn": True})
    pid = tab.live(job)["pid"]
    tab.stop(job)
    assert tab.outcome(job)["state"] == "stopped"
    assert is_gone(pid)
    assert tab.run({"value": 1})["state"] == "done"


def test_workers_that_cannot_start_fail_jobs_and_the_health_check(make_queue):
    queue = make_queue(execute=lambda *_: None)
    assert "No worker could be started" in Tab(queue).run({"value": 1})["message"]
    assert not queue.health()["ok"]
