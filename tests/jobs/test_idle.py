from threading import RLock

import pytest

from synth.jobs import idle, schedule
from synth.jobs.plan import Task
from synth.jobs.storage import results
from synth.jobs.workers import local
from synth.jobs.workers.interface import UNEXPECTED
from tests.jobs.support import Tab, eventually, started, values


@pytest.fixture(autouse=True)
def _never_forgotten(monkeypatch):
    """However slow the machine is."""
    monkeypatch.setattr(idle, "WANTED_FOR", 600)


@pytest.fixture
def tasks(log):
    """Makes idle tasks that write their values in the log as they start."""
    return lambda *payloads: [Task(payload | {"log": str(log)}, "idle") for payload in payloads]


def ask_until(queue, tasks, condition):
    return eventually(lambda: condition(progress := queue.when_idle(tasks)) and progress)


def finish(queue, tasks):
    finished = ask_until(queue, tasks, lambda progress: len(progress.finished) == len(tasks)).finished
    return [finished[index]["value"] for index in range(len(tasks))]


def test_equal_tasks_run_once_in_order_and_outlive_the_server(make_queue, tasks, log):
    queue = make_queue()
    assert finish(queue, tasks({"value": "a"}, {"value": "b"}, {"value": "a"})) == ["a", "b", "a"]
    assert finish(queue, tasks({"value": "b"}, {"value": "c"})) == ["b", "c"]
    assert queue.health()["jobs"] == 0
    queue.close()
    assert make_queue().when_idle(tasks({"value": "c"})).finished == {0: {"value": "c"}}
    assert started(log) == ["a", "b", "c"]


def test_another_release_does_its_own_work(make_queue, tasks, log):
    for release in ("one", "two"):
        queue = make_queue(release=release)
        finish(queue, tasks({"value": "a"}))
        queue.close()
    assert started(log) == ["a", "a"]


@pytest.mark.parametrize("is_stubborn", [False, True])
def test_it_gives_way_to_a_job_and_starts_again(make_queue, tasks, log, held, gate, monkeypatch, is_stubborn):
    monkeypatch.setattr(local, "GRACE", 0.2 if is_stubborn else 60)
    queue, wanted = make_queue(), tasks(held | {"stubborn": is_stubborn})
    ask_until(queue, wanted, lambda _: started(log))
    assert values(Tab(queue).run({"value": "job", "role": "batch", "log": str(log)})) == ["job"]
    progress = ask_until(queue, wanted, lambda _: len(started(log)) == 3)
    assert (progress.finished, progress.failures) == ({}, {})
    gate.touch()
    assert finish(queue, wanted) == ["through"]
    assert started(log) == ["through", "job", "through"]


def test_it_leaves_even_a_free_worker_alone_while_there_is_a_job(make_queue, tasks, log, held):
    queue = make_queue(workers=2)
    eventually(lambda: queue.health()["ready"] == 2)
    tab, wanted = Tab(queue), tasks({"value": "idle"})
    tab.live(job := tab.submit(held))
    assert queue.when_idle(wanted).is_paused
    Tab(queue).run({"value": "job", "log": str(log)})
    assert started(log) == ["job"]
    tab.stop(job)
    assert finish(queue, wanted) == ["idle"]


@pytest.mark.parametrize(("workers", "most"), [(1, 1), (2, 1), (3, 1), (5, 2), (9, 4)])
def test_it_takes_at_most_half_the_cores(tmp_path, tasks, workers, most):
    work, wanted = idle.IdleWork(results.Results(tmp_path, "toys"), RLock()), tasks(*({"value": n} for n in range(9)))
    work.recall(wanted)
    work.want(wanted)
    assert list(iter(lambda: schedule.next_idle_task(work, [], workers), None)) == wanted[:most]


def test_it_stops_when_nobody_asks_and_goes_on_when_someone_does(make_queue, tasks, log, held, gate, monkeypatch):
    queue, wanted = make_queue(), tasks({"value": "first"}, held, {"value": "last"})
    ask_until(queue, wanted, lambda _: len(started(log)) == 2)
    monkeypatch.setattr(idle, "WANTED_FOR", 0)
    queue.when_idle(wanted)
    monkeypatch.setattr(idle, "WANTED_FOR", 600)
    # The one worker can reach this only by leaving the task at the gate, and passing over the one after it.
    finish(queue, tasks({"value": "other"}))
    gate.touch()
    assert finish(queue, wanted) == ["first", "through", "last"]
    assert started(log) == ["first", "through", "other", "through", "last"]


def test_a_failed_task_holds_up_no_other_and_is_tried_again_only_later(make_queue, tasks, log, monkeypatch):
    queue, wanted = make_queue(), tasks({"value": "bad", "crash": True}, {"value": "good"})
    progress = ask_until(queue, wanted, lambda progress: progress.finished)
    assert (progress.finished, progress.failures) == ({1: {"value": "good"}}, {0: UNEXPECTED})
    assert started(log) == ["bad", "good"]
    monkeypatch.setattr(idle, "RETRY_AFTER", 0.1)
    ask_until(queue, tasks({"value": "worse", "crash": True}), lambda _: started(log).count("worse") > 1)


def test_it_works_without_a_disk(make_queue, tasks, log, tmp_path):
    (tmp_path / "file").touch()
    queue, wanted = make_queue(cache_dir=tmp_path / "file"), tasks({"value": "a"})
    assert finish(queue, wanted) == finish(queue, wanted) == started(log) == ["a"]


def test_it_waits_for_a_celery_worker_and_gives_it_up_to_a_job(
    redis_server, launch, make_queue, tasks, log, held, gate
):
    # The server believes in more workers than there are.
    queue, wanted = make_queue(workers=3, redis_url=redis_server.url), tasks(held)
    assert not ask_until(queue, wanted, lambda _: not queue.health()["ok"]).failures
    launch("worker", ARRAY_SYNTH_REDIS_URL=redis_server.url)
    ask_until(queue, wanted, lambda _: started(log))
    assert values(Tab(queue).run({"value": "job", "log": str(log)})) == ["job"]
    gate.touch()
    assert finish(queue, wanted) == ["through"]
    assert started(log) == ["through", "job", "through"]
