"""The HTTP side of the dashboard: what is refused, what is cached, and the server itself."""

import errno
import functools
import gzip
import logging
import mimetypes
import signal
import socket
import sys
import threading
from contextlib import closing, suppress
from urllib.parse import urlsplit

from dash import Dash
from dash.exceptions import DependencyException, UnsupportedRelativePath
from flask import Response, jsonify, request
from waitress.server import create_server

from synth.files import PATTERN_SIZE
from synth.jobs.queue import MAX_HELD_POLLS, JobQueue
from synth.schema.errors import InputError
from synth.web.messages.replies import error_reply
from synth.web.server import network
from synth.web.server.dash_private import BUNDLES_PATH, CALLBACK_PATH, rehearse_callback
from synth.web.server.memory import settle_memory
from synth.web.server.owner import give_cookie
from synth.web.server.proxy import in_url

MAX_REQUEST_BYTES = 8 * 2**20
#: An element's pattern may be a solver's whole sphere, which base64 makes a third longer.
MAX_PATTERN_REQUEST_BYTES = PATTERN_SIZE.file_bytes * 3 // 2
_PATTERN_PATHS = ("/api/element", "/api/columns")
#: A browser opens up to six, and Windows can watch no more than 512.
MAX_CONNECTIONS = 500 if sys.platform == "win32" else 3000

_YEAR = 365 * 24 * 3600
_COMPRESSIBLE = ("text/", "application/json", "application/javascript", "image/svg+xml")
# Python takes these from the registry on Windows, where they are often wrong.
_MIME_TYPES = {".js": "text/javascript", ".mjs": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}
_compressing = threading.Lock()


def harden(app: Dash, queue: JobQueue) -> None:
    """Make the app fit to face a class, under any WSGI server."""
    server = app.server
    server.config["MAX_CONTENT_LENGTH"] = MAX_PATTERN_REQUEST_BYTES
    for extension, mime_type in _MIME_TYPES.items():
        mimetypes.add_type(mime_type, extension)

    def health() -> tuple[Response, int]:
        report = queue.health()
        return jsonify(report), 200 if report["ok"] else 503

    def address() -> dict[str, str | None]:
        """Where others find this server, for a page that is open on the server's own machine."""
        # A container's requests come from outside it, and its own address would be of no use there.
        is_local = all(map(network.is_this_machine, (request.remote_addr, urlsplit(request.host_url).hostname)))
        listening = server.config.get("LISTENING_AT")
        origins = network.network_origins(*listening) if listening and is_local else []
        return {"origin": origins[0] if origins else None}

    def check_request() -> tuple[Response, int] | None:
        most_bytes = MAX_PATTERN_REQUEST_BYTES if request.path in _PATTERN_PATHS else MAX_REQUEST_BYTES
        if (request.content_length or 0) > most_bytes:
            return _refusal(f"A request may be at most {most_bytes // 2**20} MB.", "too_large"), 413
        if "Content-Encoding" in request.headers:  # Dash would inflate it without limit.
            return _refusal("Compressed requests are not accepted.", "bad_request"), 415
        if request.path == CALLBACK_PATH and not _is_valid_callback(app):
            return _refusal("This is not a valid callback request. Reload the page.", "bad_request"), 400
        return None

    def finish_response(response: Response) -> Response:
        is_asset = request.path.startswith("/assets/")
        is_static = is_asset or request.path.startswith(BUNDLES_PATH)
        if is_asset and response.status_code in (200, 304):
            # The other assets import each other by plain name, so browsers must ask if they have changed.
            lasting = "m" in request.args or request.path.startswith("/assets/vendor/")
            response.headers["Cache-Control"] = f"public, max-age={_YEAR}" if lasting else "no-cache"
        if response.mimetype == "text/html" and request.method == "GET" and not is_static:
            give_cookie(response)
        response.headers["X-Content-Type-Options"] = "nosniff"
        return _compress(response, is_static)

    server.add_url_rule("/health", view_func=health)
    server.add_url_rule("/api/address", view_func=address, methods=["POST"])
    server.before_request(check_request)
    server.after_request(finish_response)
    server.register_error_handler(DependencyException, lambda _: (_refusal("No such file.", "bad_request"), 404))
    server.register_error_handler(UnsupportedRelativePath, lambda _: (_refusal("No such page.", "bad_request"), 404))


def serve(app: Dash, queue: JobQueue, host: str, port: int) -> None:
    """Serve until Ctrl-C or SIGTERM. Port 0 takes any free one."""
    with closing(queue), _listen(host, port) as listener, suppress(KeyboardInterrupt):
        for ending in (signal.SIGINT, signal.SIGTERM):
            signal.signal(ending, signal.default_int_handler)
        _allow_many_sockets()
        settle_memory()
        queue.start(str(listener.getsockname()[1]), str(port))
        # It warns of a request that waits for a thread even while the threads are only starting.
        logging.getLogger("waitress.queue").setLevel(logging.ERROR)
        server = create_server(
            app.server,
            sockets=[listener],
            threads=MAX_HELD_POLLS + 16,
            connection_limit=MAX_CONNECTIONS,
            channel_timeout=30,
            cleanup_interval=10,
            asyncore_use_poll=True,
            # waitress stores a whole body before the app can refuse it, so it needs a cap of its own.
            max_request_body_size=8 * MAX_REQUEST_BYTES,
            # The app itself decides which proxy to believe.
            clear_untrusted_proxy_headers=False,
        )
        host, port = app.server.config["LISTENING_AT"] = host, listener.getsockname()[1]
        print(greeting(host, port, in_url(app.config.requests_pathname_prefix)), flush=True)
        server.run()


def greeting(host: str, port: int, path: str) -> str:
    """Return the lines that tell a user where to open the dashboard, here and on the network."""
    lines = [f"Array Synth is at {network.own_origin(host, port)}{path} (Ctrl-C stops it)"]
    if others := [origin + path for origin in network.network_origins(host, port)]:
        lines.append(f"On the network it is at {' or '.join(others)}")
    return "\n".join(lines)


def _refusal(message: str, code: str) -> Response:
    return jsonify(error_reply(InputError(message, code=code)))


def _is_valid_callback(app: Dash) -> bool:
    """Whether a callback's request is well formed. Dash would answer any other with a traceback."""
    try:
        body = request.get_json()
        rehearse_callback(app, body)
    except Exception:
        return False
    return not any(name.startswith("stream") for name in body) and all(map(str.isascii, request.args.values()))


def _compress(response: Response, is_static: bool) -> Response:
    if response.status_code != 200 or not (response.mimetype or "").startswith(_COMPRESSIBLE):
        return response
    response.vary.add("Accept-Encoding")
    if not request.accept_encodings["gzip"] or response.content_encoding or (response.content_length or 0) < 1000:
        return response
    response.direct_passthrough = False
    if is_static:
        with _compressing:  # A class arrives all at once, and only its first request should do the work.
            response.set_data(_compress_once(response.get_data()))
    else:
        response.set_data(gzip.compress(response.get_data(), compresslevel=1))
    response.content_encoding = "gzip"
    if etag := response.get_etag()[0]:
        response.set_etag(etag, weak=True)
        response.make_conditional(request)
    return response


@functools.lru_cache(maxsize=256)
def _compress_once(content: bytes) -> bytes:
    return gzip.compress(content, compresslevel=6)


def _listen(host: str, port: int) -> socket.socket:
    if not 0 <= port <= 65535:
        raise InputError(f"The port must be from 0 to 65535, not {port}.", code="bad_setting", path="port")
    if not host:
        message = "The host is empty. Use 127.0.0.1 for this machine alone, or 0.0.0.0 for its network."
        raise InputError(message, code="bad_setting", path="host")
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except (OSError, TypeError) as error:  # TypeError is for a name that cannot be encoded.
        if isinstance(error, OSError) and error.errno == errno.EADDRINUSE:
            message = f"Port {port} is already in use. Choose another with --port."
            raise InputError(message, code="unavailable", path="port") from None
        message = f"Cannot listen on host {host!r}, port {port}: {error}"
        raise InputError(message, code="unavailable", path="host") from None


def _allow_many_sockets() -> None:
    """macOS starts a process with room for only 256 open files."""
    if sys.platform != "win32":
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
        if 0 <= soft < 2 * MAX_CONNECTIONS:
            wanted = hard if 0 <= hard < 2 * MAX_CONNECTIONS else 2 * MAX_CONNECTIONS
            with suppress(ValueError, OSError):
                resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, hard))
