import os
import subprocess
import sys
from pathlib import Path

import pytest

from synth.jobs.plan import Workload
from synth.jobs.queue import JobQueue
from synth.jobs.settings import Settings
from tests.jobs import toys


@pytest.fixture
def make_queue(tmp_path):
    queues = []

    def make(planner=toys.plan, execute=toys.execute, release="toys", **settings):
        defaults = {"workers": 1, "cache_dir": tmp_path / "cache"}
        workload = Workload(planner, execute, toys.load_plugins, release)
        queues.append(JobQueue(Settings(**defaults | settings), workload))
        return queues[-1]

    yield make
    for queue in queues:
        queue.close()


@pytest.fixture
def gate(tmp_path):
    return tmp_path / "gate"


@pytest.fixture
def log(tmp_path):
    """Tasks that name this file write their values in it as they start."""
    (path := tmp_path / "started").touch()
    return path


@pytest.fixture
def held(gate):
    """A task that runs until it is stopped or `gate.touch()` lets it finish."""
    return {"gate": str(gate), "value": "through"}


@pytest.fixture
def launch(tmp_path):
    """Starts `toy_server` as a process, and ends it after the test."""
    processes = []

    def start(command, **variables):
        environment = os.environ | {"ARRAY_SYNTH_CACHE_DIR": str(tmp_path), "ARRAY_SYNTH_WORKERS": "1"}
        process = subprocess.Popen(
            [sys.executable, "-m", "tests.jobs.toy_server", command],
            cwd=Path(__file__).parents[2],
            env=environment | variables,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
            start_new_session=True,
        )
        processes.append(process)
        return process

    yield start
    for process in processes:
        process.kill()
        process.communicate()
