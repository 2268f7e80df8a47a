"""`app:server` under another WSGI server."""

import os
import re
import subprocess
import sys
from contextlib import contextmanager
from importlib.util import find_spec

import pytest

from synth.web.server.wsgi import hosted
from tests.jobs.support import PATIENCE, Tab, eventually, started
from tests.servers import ROOT, Client

needs_gunicorn = pytest.mark.skipif(not (find_spec("gunicorn") or os.getenv("CI")), reason="gunicorn is not installed")


@contextmanager
def gunicorn(cache, *flags):
    command = [sys.executable, "-m", "gunicorn", "--bind", "127.0.0.1:0", *flags, "app:server"]
    variables = {"ARRAY_SYNTH_CACHE_DIR": str(cache), "ARRAY_SYNTH_WORKERS": "1", "HOME": str(cache)}
    with subprocess.Popen(command, cwd=ROOT, env=os.environ | variables, stderr=subprocess.PIPE, text=True) as process:
        try:
            yield process
        finally:
            process.terminate()


@needs_gunicorn
@pytest.mark.parametrize("flags", [[], ["--preload"]])
def test_gunicorn_with_several_processes_ends_and_says_what_to_change(tmp_path, flags):
    with gunicorn(tmp_path, "--workers", "2", *flags) as process:
        assert "Start gunicorn with --workers 1 --threads" in process.communicate(timeout=PATIENCE)[1]
        assert process.returncode


@needs_gunicorn
def test_gunicorn_with_one_process_starts_the_queue_after_its_fork(tmp_path):
    with gunicorn(tmp_path, "--threads", "8", "--preload") as process:
        url = next(found[0] for line in process.stderr if (found := re.search(r"http://\S+", line)))
        eventually((tmp_path / "queue/0/addresses").exists)
        assert Client(url).outcome("synthesis", {"evaluations": 500})["state"] == "done"
    assert not (tmp_path / "queue/0/addresses").exists()


def test_another_server_takes_up_its_ports_jobs_and_is_warned_once(make_queue, held, log, caplog):
    (earlier := make_queue()).start("8000")
    Tab(earlier).submit(held | {"log": str(log)})
    eventually(lambda: started(log))
    earlier.close()
    application = hosted(lambda environ, start_response: [b"page"], make_queue())
    for _ in range(2):
        assert application({"SERVER_PORT": "8000", "wsgi.multiprocess": True}, None) == [b"page"]
    eventually(lambda: len(started(log)) == 2)
    assert caplog.text.count("must be served by one process") == 1
