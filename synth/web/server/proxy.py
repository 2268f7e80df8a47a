"""Serving under a path, and behind a reverse proxy. Inside the app, every route stays at the root."""

import os
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from urllib.parse import quote
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from werkzeug.middleware.proxy_fix import ProxyFix

from synth.jobs.settings import PATH_PREFIX, Network, Settings
from synth.schema.errors import InputError
from synth.web.server.dash_private import ROUTES_PATH
from synth.web.server.network import address_in

#: The first of these that is set names the path that browsers see.
DASH_VARIABLES = ("DASH_REQUESTS_PATHNAME_PREFIX", "DASH_URL_BASE_PATHNAME", "DASH_ROUTES_PATHNAME_PREFIX")
_SERVICES = ("/api/", "/assets/", "/health", ROUTES_PATH)


def prefixes(settings: Settings) -> list[str]:
    """Return the URL prefix that browsers see, and then any other that a proxy may leave in front of a route."""
    found = [settings.url_prefix] if settings.url_prefix else []
    for name in DASH_VARIABLES:
        if text := os.environ.get(name) or os.environ.get(name.lower()):
            try:
                found.append(PATH_PREFIX.parse(text))
            except ValueError:
                raise InputError(f"{name} must be {PATH_PREFIX.allowed}.", code="bad_setting", path=name) from None
    return found or ["/"]


def in_url(prefix: str) -> str:
    """Return the path escaped as a browser escapes it."""
    return quote(prefix, safe="/@+=,")


@contextmanager
def dash_variables_hidden() -> Iterator[None]:
    """Hide Dash's environment variables for a URL prefix, which would move its routes and clash with our prefix."""
    hidden = {name: os.environ.pop(name) for name in list(os.environ) if name.upper() in DASH_VARIABLES}
    try:
        yield
    finally:
        os.environ.update(hidden)


def under_prefix(app: WSGIApplication, prefixes: Sequence[str], pages: Collection[str]) -> WSGIApplication:
    """Answer the same whether or not a proxy has taken the prefix off.

    A prefix may look like one of our own paths, as /api/ does. So it comes off only if what is left is ours.
    """
    # WSGI gives a path's bytes as Latin-1.
    roots = [prefix.rstrip("/").encode().decode("latin-1") for prefix in prefixes]

    def is_ours(path: str, method: str) -> bool:
        return path.startswith(_SERVICES) or (method != "POST" and (path.rstrip("/") or "/") in pages)

    def respond(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        path = environ.get("PATH_INFO", "")
        rests = (path.removeprefix(root) for root in roots if path.startswith(f"{root}/"))
        environ["PATH_INFO"] = next((rest for rest in rests if is_ours(rest, environ["REQUEST_METHOD"])), path) or "/"
        environ["SCRIPT_NAME"] = roots[0]
        return app(environ, start_response)

    return respond if any(roots) else app


def trusting(app: WSGIApplication, proxies: Sequence[Network]) -> WSGIApplication:
    """Take the scheme and the host from X-Forwarded-Proto and X-Forwarded-Host, if one of these sent them."""
    forwarded = ProxyFix(app, x_for=0, x_proto=1, x_host=1)

    def respond(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        peer = address_in(environ.get("REMOTE_ADDR"))
        is_trusted = peer is not None and any(peer in network for network in proxies)
        return (forwarded if is_trusted else app)(environ, start_response)

    return respond if proxies else app
