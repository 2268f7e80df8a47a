"""Equal work is done once, and nobody can tell but by the wait."""

import gc
import weakref

import psutil
import pytest

from synth.jobs import shared_tasks
from synth.jobs.workers.interface import WORKER_DIED
from synth.solvers.user.plugins import PLUGINS
from synth.web.forms.setups import plan_for
from synth.web.plans.work import execute
from tests.jobs import toys
from tests.jobs.support import Tab, eventually, started, values


@pytest.fixture
def shared(held, log):
    return held | {"shared": True, "log": str(log)}


def submit_all(queue, count, *tasks):
    return [(tab, tab.submit(*tasks)) for tab in [Tab(queue) for _ in range(count)]]


def test_it_is_shared_while_it_waits_while_it_runs_and_soon_after(make_queue, held, shared, gate, log, monkeypatch):
    blocker = Tab(queue := make_queue())
    blocking = blocker.submit(held)
    jobs = submit_all(queue, 2, shared, {"value": "next", "role": "batch", "shared": True, "log": str(log)})
    blocker.stop(blocking)
    jobs[1][0].live(jobs[1][1])
    ((late, its_job),) = submit_all(queue, 1, shared)
    assert (late.status(its_job)["state"], bool(late.live(its_job))) == ("running", True)
    gate.touch()
    assert [values(tab.outcome(job)) for tab, job in jobs] == [["through", "next"]] * 2
    assert values(late.outcome(its_job)) == values(Tab(queue).run(shared)) == ["through"]
    assert started(log) == ["through", "next"]

    monkeypatch.setattr(shared_tasks, "KEPT_SECONDS", 0)
    tab = Tab(make_queue())
    eventually(lambda: tab.run(shared) and len(started(log)) > 3)


def test_each_has_its_own_stop_and_only_the_last_ends_the_run(make_queue, shared, gate, log):
    queue = make_queue()
    for _ in range(2):
        jobs = submit_all(queue, 3, shared)
        for tab, job in jobs:
            tab.live(job)
            tab.stop(job)
            assert (tab.outcome(job)["state"], values(tab.outcome(job))) == ("stopped", ["best so far"])
    (quitter, stopped), (stayer, whole) = submit_all(queue, 2, shared)
    quitter.live(stopped)
    quitter.stop(stopped)
    quitter.outcome(stopped)
    gate.touch()
    assert (stayer.outcome(whole)["state"], values(stayer.outcome(whole))) == ("done", ["through"])
    assert values(quitter.outcome(stopped)) == ["best so far"]
    assert started(log) == ["through"] * 3


def test_stop_does_not_wait_for_a_shared_task_that_gives_nothing(make_queue, shared, gate, monkeypatch):
    monkeypatch.setattr(shared_tasks, "GRACE", 0.1)
    (quitter, stopped), (stayer, whole) = submit_all(make_queue(), 2, shared | {"stubborn": True})
    report = quitter.live(stopped)
    quitter.stop(stopped)
    assert quitter.outcome(stopped)["view"] == {"finished": [], "live": [report]}
    gate.touch()
    assert values(stayer.outcome(whole)) == ["through"]


def test_a_failure_reaches_all_who_share_it_and_nobody_later(make_queue, shared, gate):
    jobs = submit_all(queue := make_queue(), 2, shared)
    psutil.Process(jobs[0][0].live(jobs[0][1])["pid"]).kill()
    assert [tab.outcome(job)["message"] for tab, job in jobs] == [WORKER_DIED] * 2
    gate.touch()
    assert values(Tab(queue).run(shared)) == ["through"]


def test_run_pressed_again_starts_again(make_queue, shared, gate, log):
    tab = Tab(make_queue())
    tab.live(tab.submit(shared))
    again = tab.submit(shared)
    eventually(lambda: len(started(log)) == 2)
    gate.touch()
    assert values(tab.outcome(again)) == ["through"]


def test_a_hosts_own_function_is_shared_only_until_it_ends(make_queue, shared, gate, log):
    jobs = submit_all(queue := make_queue(), 2, shared | {"own": True})
    gate.touch()
    assert [values(tab.outcome(job)) for tab, job in jobs] == [["through"]] * 2
    Tab(queue).run(shared | {"own": True})
    assert started(log) == ["through"] * 2


def test_a_finished_job_is_freed_without_the_cycle_collector(make_queue, monkeypatch):
    monkeypatch.setattr(shared_tasks, "KEPT_SECONDS", 0)
    plans = []

    def planner(kind, payload):
        plans.append(weakref.ref(plan := toys.plan(kind, payload)))
        return plan

    tab = Tab(make_queue(planner))
    gc.disable()
    try:
        for n in range(20):
            tab.run({"value": n})
        eventually(lambda: not any(plan() for plan in plans))
    finally:
        gc.enable()


def test_the_products_tasks_say_what_may_be_shared_and_what_is_long(monkeypatch):
    (run, floor), (other_run, other_floor) = (plan_for("synthesis", {"seed": seed}).tasks for seed in (1, 2))
    assert (run.digest == other_run.digest, floor.digest == other_floor.digest) == (False, True)
    assert (run.is_repeatable, run.lane, floor.lane) == (True, "single", "single")
    for large in ({"array": {"kind": "rectangular", "nx": 24, "ny": 24}}, {"evaluations": 1_000_000}):
        assert plan_for("synthesis", large).tasks[0].lane == "long_single"

    monkeypatch.setitem(PLUGINS, "mine", lambda costs, size, budget, rng: None)
    own = {"name": "own", "function": "mine"}
    assert not plan_for("synthesis", {"algorithm": own}).tasks[0].is_repeatable
    lineup = {"entries": [{"algorithm": own}, {"algorithm": {"name": "de"}}], "runs": 3}
    tasks = plan_for("compare", {"lineup": lineup}).tasks
    assert [task.is_repeatable for task in tasks] == ["mine" not in str(task.payload) for task in tasks]


def test_neither_a_hurry_nor_anothers_stop_changes_a_result():
    payload, taken = plan_for("synthesis", {"array": {"n": 8}, "evaluations": 30_000}).tasks[0].payload, []

    def offer(so_far):
        taken.append(so_far()["tracks"][0]["result"] if len(taken) % 100 == 99 else None)

    def track(payload, *offer):
        (found,) = execute(payload, lambda _: None, lambda: False, *offer)["tracks"]
        return found["result"] | {"seconds": 0}, [frame["evaluations"] for frame in found["frames"]]

    assert track(payload) == track(payload, offer) == track(payload | {"hurry": True})
    partial = list(filter(None, taken))
    assert {result["ended_by"] for result in partial} == {"stop"}
    assert 0 < partial[0]["evaluations"] < partial[-1]["evaluations"] < 30_000
