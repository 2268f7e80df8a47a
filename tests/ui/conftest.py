import flask
import pytest

from synth.ui.routes import api


@pytest.fixture(scope="session")
def call():
    """Post to one of the scripts' routes. Whatever it is sent, it has to answer."""
    server = flask.Flask(__name__)
    server.register_blueprint(api)
    server.testing = True

    def post(route, **body):
        reply = server.test_client().post(f"/api/{route}", json=body)
        assert reply.status_code == 200
        assert b"NaN," not in reply.data or "error" in reply.json
        return reply.json

    return post
