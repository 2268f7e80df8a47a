from functools import cache

import flask
import pytest
from pydantic import TypeAdapter

from synth.jobs.queue import JobQueue
from synth.jobs.settings import Settings
from synth.web.app import WORKLOAD
from synth.web.messages.replies import ErrorReply
from synth.web.server.routes import REPLIES, api

_adapter = cache(TypeAdapter)


def assert_is_exactly(message_type, message):
    """Validation drops a key that the type lacks and fills in a model's defaults, so either shows as a change."""
    assert _adapter(message_type).validate_python(message, strict=True) == message


@pytest.fixture(scope="session")
def call(tmp_path_factory):
    """Post to one of the scripts' routes. Whatever it is sent, it has to answer with one of its types."""
    server = flask.Flask(__name__)
    server.register_blueprint(api)
    server.testing = True
    queue = server.extensions["queue"] = JobQueue(Settings(cache_dir=tmp_path_factory.mktemp("cache")), WORKLOAD)
    queue.close()  # So it starts no workers.

    def post(route, **body):
        reply = server.test_client().post(f"/api/{route}", json=body)
        assert reply.status_code == 200
        assert b"NaN," not in reply.data or "error" in reply.json
        assert_is_exactly(ErrorReply if "error" in reply.json else REPLIES[route], reply.json)
        return reply.json

    return post
