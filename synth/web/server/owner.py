"""Whose request this is. A secret marks each browser's jobs, and the queue shows them to nobody else."""

import secrets

from flask import Response, request

from synth.jobs.protocol import is_id
from synth.web.server.proxy import in_url

OWNER_COOKIE = "array_synth_owner"
#: A frame on another site gets no cookie, so the page also sends a secret that it made itself.
OWNER_HEADER = "X-Array-Synth-Owner"
_COOKIE_SECONDS = 365 * 24 * 3600


def current_owner() -> str | None:
    """Return the secret of the browser that sent this request, or None if it sent none.

    The cookie comes before the header, because the jobs in an older release's cache are known by it.
    """
    return next(filter(is_id, (request.cookies.get(OWNER_COOKIE), request.headers.get(OWNER_HEADER))), None)


def give_cookie(page: Response) -> None:
    """Give a browser its cookie, if it has none. Call it only for a page: a later cookie would lose its jobs."""
    if is_id(request.cookies.get(OWNER_COOKIE)):
        return
    page.set_cookie(
        OWNER_COOKIE,
        secrets.token_hex(16),
        max_age=_COOKIE_SECONDS,
        path=in_url(request.script_root) or "/",
        httponly=True,
        samesite="Lax",  # Under Strict, following a link from a course page would replace the cookie.
        secure=request.is_secure,
    )
