"""Prefixes, forwarded headers and the server's own address."""

import os
import re
import socket
from ipaddress import ip_network
from types import SimpleNamespace

import psutil
import pytest
import requests
from werkzeug import Request, Response
from werkzeug.test import Client as WsgiClient

from synth.jobs.settings import Settings
from synth.schema.errors import InputError
from synth.web.server import network, proxy
from tests.nginx import nginx
from tests.servers import ROOT, Client, Server

PAGES = ["/", "/explore", "/papers"]
SERVICES = ["GET /health", "GET /assets/js/dom.mjs", "GET /_dash-layout", "POST /api/papers", "POST /api/preview"]


@Request.application
def echo(request):
    return Response(f"{request.root_url} {request.path}")


@pytest.mark.parametrize(
    "prefix", ["/synth/", "/a/b/", "/café 1/", "/api/", "/api/papers/", "/assets/", "/assets/js/", "/health/", "/e/"]
)
def test_a_route_is_found_with_its_prefix_or_without(prefix):
    client = WsgiClient(proxy.under_prefix(echo, [prefix], PAGES))
    for method, path in map(str.split, [*SERVICES, *(f"GET {page}" for page in PAGES)]):
        for sent in (path, prefix.rstrip("/") + path):
            assert client.open(sent, method=method).text == f"http://localhost{prefix.replace(' ', '%20')} {path}"


def test_a_prefix_may_be_a_pages_path():
    client = WsgiClient(proxy.under_prefix(echo, ["/explore/"], PAGES))
    found = [client.get(path).text.split()[1] for path in ("/explore", "/explore/explore", "/explore/health")]
    assert found == ["/explore", "/explore", "/health"]


@pytest.mark.parametrize(
    ("flag", "variables", "expected"),
    [
        (None, {}, ["/"]),
        (None, {"DASH_URL_BASE_PATHNAME": "/a/"}, ["/a/"]),
        (None, {"DASH_ROUTES_PATHNAME_PREFIX": "/a/"}, ["/a/"]),
        (None, {"dash_requests_pathname_prefix": "/a"}, ["/a/"]),
        (None, {"DASH_ROUTES_PATHNAME_PREFIX": "/b/", "DASH_REQUESTS_PATHNAME_PREFIX": "/a/b/"}, ["/a/b/", "/b/"]),
        ("/c/", {"DASH_URL_BASE_PATHNAME": "/a/"}, ["/c/", "/a/"]),
    ],
)
def test_dashs_variables_name_prefixes_and_the_flag_comes_first(monkeypatch, flag, variables, expected):
    for name, value in variables.items():
        monkeypatch.setenv(name, value)
    with proxy.dash_variables_hidden():
        assert not any(name in os.environ for name in variables)
    assert proxy.prefixes(Settings(url_prefix=flag)) == expected


def test_a_bad_variable_of_dashs_is_named(monkeypatch):
    monkeypatch.setenv("DASH_URL_BASE_PATHNAME", "https://uni.example/synth/")
    with pytest.raises(InputError, match="DASH_URL_BASE_PATHNAME must be a path"):
        proxy.prefixes(Settings())


@pytest.mark.parametrize(
    ("trusted", "peer", "is_believed"),
    [
        ([], "127.0.0.1", False),
        (["127.0.0.1"], "127.0.0.1", True),
        (["127.0.0.1"], "::ffff:127.0.0.1", True),
        (["127.0.0.1"], "127.0.0.2", False),
        (["::1", "127.0.0.0/8"], "127.0.0.2", True),
        (["127.0.0.1"], "", False),
    ],
)
def test_only_a_trusted_proxy_sets_the_scheme_and_the_host(trusted, peer, is_believed):
    client = WsgiClient(proxy.trusting(echo, list(map(ip_network, trusted))))
    # The last value is the proxy's own; any before it came from the client.
    headers = {"X-Forwarded-Proto": "https", "X-Forwarded-Host": "other.example, uni.example"}
    seen = client.get("/", headers=headers, environ_base={"REMOTE_ADDR": peer}).text
    assert seen == ("https://uni.example/ /" if is_believed else "http://localhost/ /")


def test_the_address_on_the_network_is_a_real_interfaces(monkeypatch):
    interfaces = {
        "lo": ["127.0.0.1", "::1"],
        "docker0": ["198.51.100.1"],
        "eth0": ["203.0.113.9"],
        "eth1": ["169.254.3.4"],
        "wlan0": ["02:00:00:00:00:01", "fe80::1%wlan0", "2001:db8::7", "192.0.2.7"],
    }
    addresses = {name: [SimpleNamespace(address=text) for text in found] for name, found in interfaces.items()}
    monkeypatch.setattr(psutil, "net_if_addrs", lambda: addresses)
    monkeypatch.setattr(psutil, "net_if_stats", lambda: {n: SimpleNamespace(isup=n != "eth0") for n in interfaces})
    monkeypatch.delattr(socket, "socket")
    assert network.network_origins("0.0.0.0", 80) == ["http://192.0.2.7:80", "http://198.51.100.1:80"]
    assert network.network_origins("::", 80) == ["http://[2001:db8::7]:80"]
    assert network.network_origins("127.0.0.1", 80) == network.network_origins("localhost", 80) == []


@pytest.mark.slow
def test_behind_nginx_with_dashs_variables_a_run_completes_and_the_log_stays_empty(tmp_path, monkeypatch):
    monkeypatch.setenv("DASH_REQUESTS_PATHNAME_PREFIX", "/api/")
    monkeypatch.setenv("DASH_ROUTES_PATHNAME_PREFIX", "/inner/")
    with (
        Server(tmp_path, "--workers", "1", "--trusted-proxy", "127.0.0.1") as server,
        nginx(tmp_path, server.port, "/api/", scheme="https") as site,
    ):
        for url in (site.stripping, site.keeping, f"{server.url}/inner"):
            page = requests.get(f"{url}/explore", timeout=30)
            assert {path.split("/")[1] for path in re.findall(r'(?:src|href|content)="(/[^"]*)"', page.text)} == {"api"}
            assert ("; Secure" in page.headers["Set-Cookie"]) == ("inner" not in url)
            assert requests.get(f"{url}/health", timeout=30).json()["ok"]
            assert "papers" in requests.post(f"{url}/api/papers", json={"done": {}}, timeout=30).json()
        assert Client(f"{server.url}/api").outcome("synthesis", {})["state"] == "done"
        assert server.errors() == ""


def test_no_script_or_style_writes_an_address_from_the_root():
    rooted = re.compile(r"""(?:fetch\(|import\(|from |(?:href|src)(?::| =) )["'`]/|url\(["']?/""")
    files = [file for kind in ("mjs", "css") for file in ROOT.glob(f"assets/**/*.{kind}")]
    assert rooted.search('fetch("/health")')
    assert [file.name for file in files if rooted.search(file.read_text(encoding="utf-8"))] == []
