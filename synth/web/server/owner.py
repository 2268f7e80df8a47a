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
    """The cookie comes first, because the jobs in an older release's cache are known by it."""
    return next(filter(is_id, (request.cookies.get(OWNER_COOKIE), request.headers.get(OWNER_HEADER))), None)


def give_cookie(page: Response) -> None:
    """Only ever with a page: a cookie that came later would part the browser from the jobs that it has."""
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
