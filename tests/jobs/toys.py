"""A toy planner and job function. Tasks wait at gates (files), so tests decide what happens when."""

import os
import runpy
import secrets
import signal
import sys
import time
from dataclasses import dataclass
from pathlib import Path

from synth.jobs.plan import Task, Workload
from synth.schema.errors import InputError


@dataclass
class ToyPlan:
    tasks: list[Task]

    def view(self, finished, live):
        if any(result.get("value") == "unshowable" for result in finished.values()):
            raise KeyError("a bug in the view")
        return {"finished": [finished[i] for i in sorted(finished)], "live": [live[i] for i in sorted(live)]}


def plan(kind, payload):
    if kind not in ("run", "study"):
        raise InputError(f"There is no kind {kind!r}.", code="bad_request", path="kind")
    if "fatal" in payload:
        os._exit(1)
    return ToyPlan([_task(task) for task in payload["tasks"]])


def _task(task):
    """Toys are all different, unless they ask to be shared."""
    payload = task if "shared" in task else task | {"unlike": secrets.token_hex()}
    return Task(payload, task.get("role", "single"), "long" in task, "own" not in task)


def execute(task, report, should_stop, offer):
    if "log" in task:
        with Path(task["log"]).open("a") as log:
            log.write(f"{task['value']}\n")
    if "refuse" in task:
        raise InputError(task["refuse"], code="infeasible")
    if "crash" in task:
        raise ZeroDivisionError("a private detail")
    print("Solvers print things.", flush=True)
    if "gate" in task:
        report({"pid": os.getpid(), "parent": os.getppid()})
        while not Path(task["gate"]).exists():
            if "pulse" in task:
                report({"pulse": time.monotonic()})
            if should_stop() and not task.get("stubborn"):
                return {"value": "best so far"}
            if not task.get("stubborn"):
                offer(lambda: {"value": "best so far"})
            time.sleep(0.01)
    if "kill" in task:
        os.kill(os.getppid(), signal.SIGKILL)
    if "inspect" in task:
        threads = os.environ["OPENBLAS_NUM_THREADS"]
        return {"modules": list(sys.modules), "blas_threads": threads, "hurry": "hurry" in task}
    return {"value": task.get("value")}


def load_plugins(file):
    runpy.run_path(str(file))


WORKLOAD = Workload(plan, execute, load_plugins, release="toys")
