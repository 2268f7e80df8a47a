"""The toy jobs as a program: `python -m tests.jobs.toy_server serve|worker|queue`, set up by ARRAY_SYNTH_*."""

import json
import sys

from synth.jobs.queue import JobQueue
from synth.jobs.settings import Settings
from tests.jobs import toys


def toy_app(queue, **options):
    from dash import Dash, html

    from synth.web.server.manager import channel_stores, register_channel
    from synth.web.server.serving import harden

    app = Dash(__name__, **options)
    app.layout = html.Div(channel_stores("toy"), id="shell")
    register_channel(app, queue, "toy")
    harden(app, queue)
    return app


def take_requests(queue):
    """Submit each line of the input, and answer with an empty one."""
    queue.start()
    print(flush=True)
    for line in sys.stdin:
        queue.submit("owner", json.loads(line))
        print(flush=True)


if __name__ == "__main__":
    settings = Settings.from_environment()
    if sys.argv[1] == "worker":
        from synth.jobs.workers.remote import run_worker

        run_worker(settings, toys.execute)
    elif sys.argv[1] == "queue":
        take_requests(JobQueue(settings, toys.WORKLOAD))
    else:
        from synth.web.server.serving import serve

        queue = JobQueue(settings, toys.WORKLOAD)
        serve(toy_app(queue), queue, "127.0.0.1", 0)
