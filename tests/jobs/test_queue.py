import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from synth.jobs import job as job_module
from synth.jobs import queue as queue_module
from synth.jobs.admission import REPLACED
from synth.jobs.dispatch import HURRY_BEHIND
from synth.jobs.protocol import owned_key
from synth.jobs.workers.process import LONGEST_PAUSE
from synth.schema.errors import InputError
from tests.jobs import toys
from tests.jobs.support import PATIENCE, Tab, eventually, is_gone, job_request, values

BATCH = {"role": "batch"}


def test_singles_run_in_order_and_know_their_place(make_queue, held, gate, tmp_path):
    queue, log = make_queue(), tmp_path / "log"
    first, *others = (Tab(queue) for _ in range(4))
    running = first.submit(held)
    first.live(running)
    jobs = {tab: tab.submit({"value": n, "log": str(log)}) for n, tab in enumerate(others)}

    assert (first.status(running)["state"], first.status(running)["place"]) == ("running", None)
    assert [tab.status(job)["place"] for tab, job in jobs.items()] == [1, 2, 3]
    assert {tab.status(job)["state"] for tab, job in jobs.items()} == {"queued"}
    gate.touch()
    assert [values(tab.outcome(job)) for tab, job in jobs.items()] == [[0], [1], [2]]
    assert log.read_text().split() == ["0", "1", "2"]


def test_batches_take_turns_behind_singles(make_queue, held, gate, tmp_path):
    queue, log = make_queue(), tmp_path / "log"
    blocker, a, b, single = (Tab(queue) for _ in range(4))
    blocker.live(blocker.submit(held))
    jobs = {
        a: a.submit(*[BATCH | {"value": "a", "log": str(log)}] * 3),
        b: b.submit(*[BATCH | {"value": "b", "log": str(log)}] * 2),
        single: single.submit({"value": "s", "log": str(log)}),
    }
    assert [tab.status(job)["place"] for tab, job in jobs.items()] == [2, 3, 1]
    gate.touch()
    assert [tab.outcome(job)["done"] for tab, job in jobs.items()] == [3, 2, 1]
    assert "".join(log.read_text().split()) == "sababa"


def test_a_batch_leaves_one_worker_free(make_queue, held):
    queue = make_queue(workers=3)
    tab = Tab(queue)
    job = tab.submit(*[BATCH | held] * 5)
    tab.until(job, lambda status: len((status["view"] or {}).get("live", [])) == 2)
    assert Tab(queue).run({"value": 1})["state"] == "done"
    assert len(tab.status(job)["view"]["live"]) == 2


@pytest.mark.parametrize("role", ["single", "batch"])
def test_long_tasks_leave_one_worker_to_short_ones(make_queue, held, gate, role):
    queue = make_queue(workers=3)
    jobs = {tab: tab.submit(held | {"long": True, "role": role}) for tab in [Tab(queue) for _ in range(4)]}
    for tab, job in list(jobs.items())[:2]:
        tab.live(job)
    assert values(Tab(queue).run({"value": 1}, {"value": 2, "role": "extra"})) == [1, 2]
    assert [tab.status(job)["place"] for tab, job in jobs.items()] == [None, None, 1, 2]
    gate.touch()
    assert {tab.outcome(job)["state"] for tab, job in jobs.items()} == {"done"}


def test_a_long_run_pauses_while_short_ones_queue_and_its_time_limit_waits(make_queue, held):
    queue = make_queue(workers=2)
    slow, first, second = (Tab(queue) for _ in range(3))
    slow.live(long := slow.submit(held | {"long": True, "pulse": True}))
    first.live(first.submit(held))
    waiting = second.submit(held)

    def pulse():
        return slow.live(long).get("pulse", 0)

    def next_gap():
        before = pulse()
        return eventually(lambda: pulse() - before)

    eventually(lambda: next_gap() >= LONGEST_PAUSE)
    assert not queue._state.jobs[owned_key(slow.owner, long)].is_computing
    second.stop(waiting)
    eventually(lambda: next_gap() < LONGEST_PAUSE)
    second.submit(held)
    slow.stop(long)
    assert values(slow.outcome(long)) == ["best so far"]


def test_long_runs_do_not_keep_a_short_study_waiting(make_queue, held):
    queue = make_queue(workers=2)
    for _ in range(2):
        Tab(queue).submit(held | {"long": True})
    assert values(Tab(queue).run(BATCH | {"value": 1}, BATCH | {"value": 2})) == [1, 2]


def test_a_task_is_hurried_only_while_many_wait_behind_it(make_queue, held, gate):
    queue = make_queue()
    blocker = Tab(queue)
    blocker.live(blocker.submit(held))
    jobs = {tab: tab.submit({"inspect": True}) for tab in [Tab(queue) for _ in range(HURRY_BEHIND + 2)]}
    gate.touch()
    first, *others = (tab.outcome(job)["view"]["finished"][0]["hurry"] for tab, job in jobs.items())
    assert first
    assert not any(others)


def test_stop_keeps_finished_parts_and_the_best_so_far(make_queue, held):
    tab = Tab(make_queue())
    job = tab.submit({"value": 1}, held, {"value": 3})
    tab.live(job)
    tab.stop(job)
    outcome = tab.outcome(job)
    assert (outcome["state"], outcome["done"], outcome["total"]) == ("stopped", 2, 3)
    assert values(outcome) == [1, "best so far"]
    assert values(tab.run({"value": 4})) == [4]


def test_a_stop_may_overtake_its_request(make_queue):
    tab = Tab(make_queue())
    tab.stop("a" * 32)
    outcome = tab.outcome(tab.submit({"value": 1}, id="a" * 32))
    assert (outcome["state"], outcome["view"]) == ("stopped", None)


def test_run_pressed_twenty_times_leaves_one_job(make_queue, held, gate):
    queue = make_queue(max_queue=1)
    tab = Tab(queue)
    *earlier, last = (tab.submit(held) for _ in range(20))
    assert {tab.outcome(job)["message"] for job in earlier} == {REPLACED}
    eventually(lambda: queue.health()["jobs"] == 1)
    gate.touch()
    assert values(tab.outcome(last)) == ["through"]


def test_a_slowly_planned_job_does_not_replace_a_newer_one(make_queue, held):
    planning, proceed = threading.Event(), threading.Event()

    def planner(kind, payload):
        if not planning.is_set():
            planning.set()
            proceed.wait(PATIENCE)
        return toys.plan(kind, payload)

    tab = Tab(make_queue(planner))
    with ThreadPoolExecutor() as pool:
        older = pool.submit(tab.submit, held)
        planning.wait(PATIENCE)
        newer = tab.submit(held)
        proceed.set()
    assert tab.outcome(older.result())["state"] == "stopped"
    assert tab.status(newer)["state"] in ("queued", "running")


def test_a_request_delayed_by_the_network_does_not_replace_a_newer_one(make_queue, held, gate):
    tab = Tab(make_queue())
    newer, older = tab.submit(held, sent=2), tab.submit(held, sent=1)
    gate.touch()
    assert (tab.outcome(older)["state"], tab.outcome(newer)["state"]) == ("stopped", "done")


def test_a_repeated_request_runs_once(make_queue, held, gate, tmp_path):
    tab, task = Tab(make_queue()), held | {"log": str(tmp_path / "log")}
    job = tab.submit(task)
    tab.submit(task, id=job)
    gate.touch()
    tab.outcome(job)
    assert tab.outcome(tab.submit(task, id=job))["state"] == "done"
    assert (tmp_path / "log").read_text().split() == ["through"]


def test_caps_refuse_with_a_reason(make_queue, held):
    queue = make_queue(max_queue=2)
    tab = Tab(queue)
    tab.submit(held)
    with pytest.raises(InputError, match="This tab already has a job"):
        tab.submit(held, kind="study")
    Tab(queue).submit(held)
    with pytest.raises(InputError, match=r"queue is full \(2 jobs\)"):
        Tab(queue).submit(held)


def test_an_extra_neither_fails_its_job_nor_keeps_the_tab_busy(make_queue, held):
    tab = Tab(make_queue())
    job = tab.submit({"value": 1}, {"role": "extra", "refuse": "No."}, held | {"role": "extra"})
    tab.live(job)
    study = tab.submit({"value": 2}, kind="study")
    tab.stop(job)
    assert (tab.outcome(job)["state"], tab.outcome(job)["message"]) == ("done", None)
    assert tab.outcome(study)["state"] == "done"


def test_the_time_limit_keeps_the_best_so_far_and_ignores_waiting(make_queue, held):
    queue = make_queue(time_limit=0.5)
    jobs = {tab: tab.submit(held) for tab in (Tab(queue), Tab(queue))}
    for tab, job in jobs.items():
        outcome = tab.outcome(job)
        assert (outcome["state"], values(outcome)) == ("stopped", ["best so far"])
        assert "time limit of 0.5 s" in outcome["message"]


def test_only_a_job_that_nobody_polls_is_abandoned(make_queue, held):
    queue = make_queue(abandon_after=2)
    watching, closed = Tab(queue), Tab(queue)
    watched, forgotten = watching.submit(held), closed.submit(held)
    watching.until(watched, lambda _: queue.health()["jobs"] == 1)
    assert "no page had watched" in closed.status(forgotten)["message"]
    assert watching.status(watched)["state"] in ("queued", "running")


def test_another_owner_can_neither_read_nor_stop_a_job(make_queue, held, gate):
    queue = make_queue()
    tab, stranger = Tab(queue), Tab(queue)
    stranger.name = tab.name
    job = tab.submit(held)
    pid = tab.live(job)["pid"]
    stranger.stop(job)
    stranger.submit({"value": 1})
    assert stranger.status(stranger.attach(job))["state"] == "expired"
    gate.touch()
    assert (tab.outcome(job)["state"], is_gone(pid)) == ("done", False)
    assert stranger.status(job)["view"] is None


def test_attaching_never_creates_a_job(make_queue):
    tab = Tab(make_queue())
    assert tab.status(tab.submit({"value": 1}, attach=True))["state"] == "expired"


@pytest.mark.parametrize(
    ("request_", "reason"),
    [
        ([], "JSON object"),
        (job_request(id="../x"), "id must be"),
        (job_request(id="a" * 32 + "\n"), "id must be"),
        (job_request(tab=None), "tab must be"),
        (job_request(kind=["run"]), "kind must be"),
        (job_request(payload="x"), "payload must be"),
        (job_request(attach=1), "attach must be"),
        (job_request(sent="now"), "sent must be"),
        (job_request(colour="red"), "may only hold"),
        (job_request(kind="dance"), "no kind 'dance'"),
        (job_request(payload={}), "failed unexpectedly"),
    ],
)
def test_bad_requests_are_refused(make_queue, request_, reason):
    with pytest.raises(InputError, match=reason):
        make_queue().submit("owner", request_)


def test_a_view_that_raises_fails_only_its_job(make_queue):
    tab = Tab(make_queue())
    assert tab.run({"value": "unshowable"})["state"] == "failed"
    assert tab.run({"value": 1})["state"] == "done"


@pytest.fixture
def views(monkeypatch):
    calls, view = [], toys.ToyPlan.view
    monkeypatch.setattr(toys.ToyPlan, "view", lambda *args: calls.append(args) or view(*args))
    return calls


def test_a_quiet_job_gives_new_ticks_but_no_new_views(make_queue, held, views):
    tab = Tab(make_queue())
    job = tab.submit(held)
    tab.live(job)
    assert len({tab.status(job)["tick"] for _ in range(5)}) == 5
    assert len(views) == 1


def test_results_alone_refresh_a_large_job_sparingly(make_queue, held, gate, views, monkeypatch):
    monkeypatch.setattr(job_module, "REFRESH_SECONDS", 1000)
    tab = Tab(make_queue())
    job = tab.submit(held, *[{"value": n} for n in range(300)])
    tab.live(job)
    gate.touch()
    while (status := tab.queue.poll(tab.owner, job, hold=0.001))["state"] == "running":
        pass
    assert (len(values(status)), len(views)) == (301, 2)


def test_a_poll_is_held_until_there_is_news_unless_too_many_are(make_queue, held, gate, monkeypatch):
    monkeypatch.setattr(queue_module, "MAX_HELD_POLLS", 1)
    tab = Tab(make_queue())
    job = tab.submit(held)
    tab.live(job)
    tab.status(job)  # Nothing is left unheard.
    with ThreadPoolExecutor() as pool:
        polls = [pool.submit(tab.queue.poll, tab.owner, job, hold=PATIENCE) for _ in range(2)]
        eventually(lambda: any(poll.done() for poll in polls))
        gate.touch()
    assert sorted(poll.result()["state"] for poll in polls) == ["done", "running"]
