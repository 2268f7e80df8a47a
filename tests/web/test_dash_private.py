"""What the server takes from Dash's private parts is still there, and nothing else takes any."""

import inspect
import re

import pytest
from dash import Dash, Input, Output, html
from dash.exceptions import CallbackException

from synth.web.server import dash_private
from synth.web.server.manager import QueueManager
from tests.servers import ROOT

BODY = {
    "output": "..a.title...a.lang..",
    "outputs": [{"id": "a", "property": "title"}, {"id": "a", "property": "lang"}],
    "inputs": [{"id": "a", "property": "dir", "value": "ltr"}],
}


@pytest.fixture
def app():
    app = Dash(__name__)
    app.layout = html.Div(id="a")
    app.callback(Output("a", "title"), Output("a", "lang"), Input("a", "dir"))(lambda text: (text, "en"))
    return app


def test_callbacks_are_posted_to_the_callback_path(app):
    reply = app.server.test_client().post(dash_private.CALLBACK_PATH, json=BODY)
    assert reply.json["response"] == {"a": {"title": "ltr", "lang": "en"}}


def test_dashs_scripts_and_plotly_are_under_the_bundles_path(app):
    client = app.server.test_client()
    scripts = re.findall(r'<script src="([^"]*)"', client.get("/").text)
    assert {script.startswith(dash_private.BUNDLES_PATH) for script in scripts} == {True}
    plotly = client.get(dash_private.plotly_path())
    assert (b"plotly.js" in plotly.data[:200], plotly.cache_control.max_age > 10**7) == (True, True)


def test_dashs_own_routes_share_the_routes_path(app):
    rules = {rule.rule for rule in app.server.url_map.iter_rules() if not rule.endpoint.endswith("static")}
    assert {rule for rule in rules if not rule.startswith(dash_private.ROUTES_PATH)} == {"/", "/<path:path>"}


@pytest.mark.parametrize(
    ("change", "error"),
    [
        ({"changedPropIds": 1}, TypeError),
        ({"output": "b.title"}, KeyError),
        ({"inputs": [1]}, TypeError),
        ({"inputs": BODY["inputs"] * 2}, CallbackException),
        ({"outputs": BODY["outputs"][::-1]}, CallbackException),
    ],
)
def test_each_step_of_the_rehearsal_passes_a_good_request_and_stops_a_bad_one(app, change, error):
    with app.server.test_request_context():
        dash_private.rehearse_callback(app, BODY)
        with pytest.raises(error):
            dash_private.rehearse_callback(app, BODY | change)


@pytest.mark.parametrize("name", [name for name in vars(QueueManager) if not name.startswith("_")])
def test_each_method_of_the_manager_replaces_one_of_dashs(name):
    theirs, ours = (inspect.signature(getattr(kind, name)) for kind in (dash_private.BackgroundManager, QueueManager))
    assert len(ours.parameters) == len(theirs.parameters)


def test_no_other_file_uses_a_private_name_of_dashs():
    private = re.compile(r"\b_dash|\b_pages_|\b(?:app|dash)\._|from dash\.(?!exceptions|development)|from dash .* _")
    files = [*ROOT.glob("synth/**/*.py"), *ROOT.glob("pages/*.py"), *ROOT.glob("assets/**/*.mjs")]
    assert [file.name for file in files if private.search(file.read_text(encoding="utf-8"))] == ["dash_private.py"]
