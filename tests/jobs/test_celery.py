import psutil
import pytest
from redis import Redis

from synth.jobs.settings import Settings
from synth.jobs.workers.interface import WORKER_DIED
from synth.jobs.workers.remote import run_worker
from synth.schema.errors import InputError
from tests.jobs import toys
from tests.jobs.support import Tab, eventually, is_gone, values


def test_two_workers_run_stop_and_outlive_each_other(redis_server, launch, make_queue, held):
    workers = [launch("worker", ARRAY_SYNTH_REDIS_URL=redis_server.url) for _ in range(2)]
    assert all("ready" in worker.stdout.readline() for worker in workers)
    queue = make_queue(workers=2, redis_url=redis_server.url)
    eventually(lambda: queue.health()["ready"] == 2)
    a, b = Tab(queue), Tab(queue)

    assert values(a.run(*[{"role": "batch", "value": n} for n in range(6)])) == list(range(6))
    refused = a.run({"refuse": "Too wide."})
    assert (refused["message"], refused["notices"][0]["code"]) == ("Too wide.", "infeasible")

    doomed, spared = a.submit({"value": 1}, held | {"role": "batch"}), b.submit(held)
    doomed_report, spared_report = a.live(doomed), b.live(spared)
    assert {doomed_report["parent"], spared_report["parent"]} == {worker.pid for worker in workers}
    psutil.Process(doomed_report["parent"]).kill()
    outcome = a.outcome(doomed)
    assert (outcome["state"], outcome["message"], values(outcome)) == ("failed", WORKER_DIED, [1])
    eventually(lambda: is_gone(doomed_report["pid"]))

    # The spared task has been silent for as long as the dead one. Its heartbeat tells them apart.
    assert b.status(b.attach(spared))["state"] == "running"
    b.stop(spared)
    assert values(b.outcome(spared)) == ["best so far"]
    assert values(a.run({"value": 2})) == [2]


def test_celerys_own_variables_lose_and_a_shared_task_outlives_a_stop(
    redis_server, launch, make_queue, held, gate, monkeypatch, caplog
):
    another_database = redis_server.url.removesuffix("0") + "{}"
    for database, name in enumerate(["CELERY_BROKER_URL", "CELERY_BROKER_READ_URL", "CELERY_BROKER_WRITE_URL"], 1):
        monkeypatch.setenv(name, another_database.format(database))
    monkeypatch.setenv("CELERY_CONFIG_MODULE", "another_project.settings")
    assert "ready" in launch("worker", ARRAY_SYNTH_REDIS_URL=redis_server.url).stdout.readline()
    queue = make_queue(redis_url=redis_server.url)
    assert "Ignoring CELERY_BROKER_READ_URL, CELERY_BROKER_URL" in caplog.text
    eventually(lambda: queue.health()["ready"])

    jobs = {tab: tab.submit(held | {"shared": True}) for tab in [Tab(queue) for _ in range(3)]}
    stayer, its_job = jobs.popitem()
    stayer.live(its_job)
    for tab, job in jobs.items():
        tab.stop(job)
        assert values(tab.outcome(job)) == ["best so far"]
    gate.touch()
    assert values(stayer.outcome(its_job)) == ["through"]
    with Redis.from_url(redis_server.url) as redis:
        assert list(redis.info("keyspace")) == ["db0"]


def test_no_worker_and_no_redis_each_have_a_message(redis_server, make_queue):
    queue = make_queue(redis_url=redis_server.url)
    assert "No worker is running" in Tab(queue).run({"value": 1})["message"]
    assert not queue.health()["ok"]
    redis_server.kill()
    redis_server.wait()
    assert "cannot reach Redis" in Tab(queue).run({"value": 1})["message"]
    with pytest.raises(InputError, match="Redis does not answer"):
        run_worker(Settings(redis_url=redis_server.url), toys.execute)
