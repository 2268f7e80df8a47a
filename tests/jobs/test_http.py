"""The manager and the serving layer, through the requests that a browser makes."""

import gzip
import json
import logging
import os
import re
import secrets
import signal
import socket
from types import SimpleNamespace
from urllib.request import urlopen

import psutil
import pytest
from waitress.task import ThreadedTaskDispatcher

from synth.schema.errors import InputError
from synth.web.server import network, serving
from synth.web.server.manager import NO_OWNER
from synth.web.server.owner import OWNER_HEADER
from tests.jobs.support import PATIENCE, eventually, is_gone, job_request, values
from tests.jobs.toy_server import toy_app

CALLBACK = "/_dash-update-component"
GZIP = {"Accept-Encoding": "gzip"}
SCRIPT = b"export const answer = 42;\n" * 100


@pytest.fixture
def app(make_queue, tmp_path):
    (tmp_path / "assets/vendor").mkdir(parents=True)
    for name in ("module.mjs", "vendor/library.js"):
        (tmp_path / "assets" / name).write_bytes(SCRIPT)
    return toy_app(make_queue(), assets_folder=tmp_path / "assets")


@pytest.fixture
def client(app):
    return with_cookie(app)


def with_cookie(app):
    client = app.server.test_client()
    client.get("/")
    return client


def in_a_frame(app):
    client = app.server.test_client(use_cookies=False)
    client.environ_base[f"HTTP_{OWNER_HEADER.upper().replace('-', '_')}"] = secrets.token_hex(16)
    return client


def callback_body(request):
    return {
        "output": "toy-outcome.data",
        "outputs": {"id": "toy-outcome", "property": "data"},
        "inputs": [{"id": "toy-request", "property": "data", "value": request}],
        "changedPropIds": ["toy-request.data"],
    }


def submit(client, request):
    return client.post(CALLBACK, json=callback_body(request)).json


def poll(client, handles):
    return client.post(CALLBACK, json=callback_body(None), query_string=handles)


def outcome(client, handles):
    return eventually(lambda: poll(client, handles).json.get("response"))["toy-outcome"]["data"]


def stop(app, client, job):
    (output,) = set(app.callback_map) - {"toy-outcome.data"}
    inputs = [{"id": "toy-stop", "property": "data", "value": {"id": job, "nonce": 1}}]
    assert client.post(CALLBACK, json={"output": output, "inputs": inputs}).status_code in (200, 204)


def test_progress_then_stop_then_the_outcome(app, client, held):
    request = job_request(held)
    handles = submit(client, request)
    eventually(lambda: poll(client, handles).json["progress"]["toy-progress.data"]["view"])
    stop(app, client, request["id"])
    status = outcome(client, handles)
    assert (status["id"], status["state"], values(status)) == (request["id"], "stopped", ["best so far"])


@pytest.mark.parametrize("kind", [with_cookie, in_a_frame])
def test_another_browser_gets_nothing_even_with_the_handles(app, kind, held, gate):
    request, client, stranger = job_request(held), kind(app), kind(app)
    handles = submit(client, request)
    stop(app, stranger, request["id"])
    assert outcome(stranger, handles)["state"] == "expired"
    gate.touch()
    assert outcome(client, handles)["state"] == "done"


def test_refusals_arrive_as_outcomes(app, client):
    status = outcome(client, submit(client, job_request(kind="danse à deux", id="a" * 32)))
    assert (status["id"], status["state"]) == ("a" * 32, "refused")
    assert status["message"] == "There is no kind 'danse à deux'."
    assert status["notices"] == [{"code": "bad_request", "path": "kind", "text": status["message"]}]
    assert outcome(client, submit(client, 5))["state"] == "refused"


@pytest.mark.parametrize("headers", [{}, {OWNER_HEADER: "short"}])
def test_a_job_of_nobodys_is_refused_before_it_takes_a_worker(app, held, headers):
    nobody = app.server.test_client(use_cookies=False)
    handles = nobody.post(CALLBACK, json=callback_body(job_request(held)), headers=headers).json
    assert nobody.get("/health").json["jobs"] == 0
    assert outcome(nobody, handles)["message"] == NO_OWNER


def test_only_a_page_on_the_servers_own_machine_is_told_its_address(app, client, monkeypatch):
    monkeypatch.setattr(network, "network_origins", lambda host, port: [f"http://hall.example:{port}", "other"])
    assert client.post("/api/address").json == {"origin": None}
    app.server.config["LISTENING_AT"] = "0.0.0.0", 8050
    assert client.post("/api/address").json == {"origin": "http://hall.example:8050"}
    assert client.post("/api/address", base_url="http://uni.example").json == {"origin": None}
    assert client.post("/api/address", environ_base={"REMOTE_ADDR": "192.0.2.1"}).json == {"origin": None}
    assert serving.greeting("0.0.0.0", 8050, "/synth/").splitlines() == [
        "Array Synth is at http://127.0.0.1:8050/synth/ (Ctrl-C stops it)",
        "On the network it is at http://hall.example:8050/synth/ or other/synth/",
    ]


def test_an_empty_request_and_stale_handles_end_quietly(client):
    assert poll(client, submit(client, None)).status_code == 204
    assert poll(client, {"cacheKey": "stale", "job": "stale"}).status_code == 204


def test_the_owner_cookie_is_set_once_and_hidden_from_scripts(app):
    client = app.server.test_client()
    assert "Set-Cookie" not in client.post(CALLBACK, json=callback_body(None)).headers
    assert {"HttpOnly", "SameSite=Lax", "Path=/"} <= set(client.get("/").headers["Set-Cookie"].split("; "))
    assert "Set-Cookie" not in client.get("/").headers


@pytest.mark.parametrize(
    "body",
    [
        "{",
        "[" * 100_000,
        "[]",
        "{}",
        *(
            json.dumps(callback_body(None) | change)
            for change in [
                {"output": "nothing.data"},
                {"output": []},
                {"outputs": {"id": "other", "property": "data"}},
                {"outputs": None},
                {"inputs": []},
                {"inputs": [1]},
                {"inputs": callback_body(None)["inputs"] * 2},
                {"state": "x"},
                {"changedPropIds": [{}]},
                {"streamCancel": 1},
            ]
        ),
    ],
    ids=lambda body: body[-40:],
)
def test_a_malformed_callback_gets_400_and_no_traceback(client, caplog, body):
    response = client.post(CALLBACK, data=body, content_type="application/json")
    assert (response.status_code, response.json["notices"][0]["code"]) == (400, "bad_request")
    assert "Traceback" not in caplog.text


def test_large_compressed_and_unknown_requests_are_refused(client):
    large = client.post(CALLBACK, json=callback_body("x" * serving.MAX_REQUEST_BYTES))
    assert (large.status_code, large.json["error"]) == (413, "A request may be at most 8 MB.")
    packed = gzip.compress(json.dumps(callback_body(None)).encode())
    assert client.post(CALLBACK, data=packed, headers={"Content-Encoding": "gzip"}).status_code == 415
    assert client.get("/_dash-component-suites/dash/missing.js").status_code == 404


def test_bundles_are_compressed_once_and_cached_for_long(client, monkeypatch):
    bundle = re.search(r'src="([^"]*dash_renderer[^"]*)"', client.get("/").text)[1]
    first = client.get(bundle, headers=GZIP)
    assert gzip.decompress(first.data) == client.get(bundle).data
    assert first.cache_control.max_age > 10**7
    monkeypatch.delattr(gzip, "compress")
    assert client.get(bundle, headers=GZIP).data == first.data


def test_assets_are_revalidated_unless_fingerprinted(client):
    module = client.get("/assets/module.mjs", headers=GZIP)
    assert (module.mimetype, gzip.decompress(module.data)) == ("text/javascript", SCRIPT)
    assert module.cache_control.no_cache
    again = client.get("/assets/module.mjs", headers=GZIP | {"If-None-Match": module.headers["ETag"]})
    assert again.status_code == 304
    for path in ("/assets/module.mjs?m=1", "/assets/vendor/library.js"):
        assert client.get(path, headers=GZIP).cache_control.max_age > 10**7


def test_health_is_503_when_no_worker_can_run(make_queue):
    client = toy_app(make_queue(execute=lambda *_: None)).server.test_client()
    eventually(lambda: client.get("/health").status_code == 503)


def test_a_busy_port_or_a_bad_address_is_an_input_error(app, make_queue):
    with socket.create_server(("127.0.0.1", 0)) as taken, pytest.raises(InputError, match="already in use"):
        serving.serve(app, make_queue(), *taken.getsockname())
    with pytest.raises(InputError, match="from 0 to 65535"):
        serving.serve(app, make_queue(), "127.0.0.1", 70_000)
    with pytest.raises(InputError, match="Cannot listen"):
        serving.serve(app, make_queue(), "not\0a host", 0)


def test_requests_that_wait_for_a_thread_are_not_logged(app, make_queue, monkeypatch, caplog):
    def run():
        ThreadedTaskDispatcher().add_task(None)  # It has no threads yet, as at the start.

    caplog.set_level(logging.WARNING, "waitress.queue")
    run()
    monkeypatch.setattr(serving, "create_server", lambda *_, **__: SimpleNamespace(run=run))
    monkeypatch.setattr(signal, "signal", lambda *_: None)
    serving.serve(app, make_queue(), "127.0.0.1", 0)
    assert caplog.text.count("Task queue depth") == 1


@pytest.mark.skipif(os.name == "nt", reason="sends POSIX signals")
@pytest.mark.parametrize("ending", ["SIGINT", "SIGTERM", "SIGKILL"])
def test_the_server_ends_quietly_and_leaves_no_process(launch, ending):
    server = launch("serve")
    url = re.search(r"http://\S+", server.stdout.readline())[0]
    eventually(lambda: json.load(urlopen(f"{url}health"))["ready"])
    (worker,) = psutil.Process(server.pid).children(recursive=True)
    os.killpg(server.pid, getattr(signal, ending))  # To the whole group, as a terminal does.
    assert server.communicate(timeout=PATIENCE) == ("", "")
    assert server.returncode == (-signal.SIGKILL if ending == "SIGKILL" else 0)
    eventually(lambda: is_gone(worker.pid))
