"""A set-up as the fragment of a URL: `#v1.` and then its JSON, deflated and in URL-safe base64.

Every fixed default is written out, so a link keeps its meaning if a default changes. The fragment is never sent
with a page request, so no header limit applies to it.
"""

import base64
import re
import zlib

import segno
from dash import get_relative_path

from synth.schema.errors import InputError
from synth.schema.params import Model
from synth.schema.validation import json_from, parse
from synth.web.forms.setups import MODELS
from synth.web.messages.declared import PATHS

_VERSION = 1
_LARGEST = 1_000_000


def href(path: str) -> str:
    """Return one of the app's paths as a browser must ask for it: under the URL prefix, if there is one."""
    return str(get_relative_path(path))  # type: ignore[no-untyped-call]


def token_for(setup: Model) -> str:
    """Return the URL fragment that holds a set-up, without its #."""
    packed = zlib.compress(setup.model_dump_json(exclude_none=True).encode())
    return f"v{_VERSION}.{base64.urlsafe_b64encode(packed).decode().rstrip('=')}"


def link_to(page: str, values: object) -> str:
    """Return the path and fragment that open a page with these values, which are validated first."""
    return f"{PATHS[page]}#{token_for(parse(MODELS[page], values))}"


def open_token(page: str, token: str) -> Model:
    """Return the set-up in a fragment. A bad one raises InputError, with a clause that says why."""
    found = re.fullmatch(r"v(\d{1,3})\.([\w-]+)", token, re.ASCII)
    if found and int(found[1]) > _VERSION:
        raise InputError("it was made by a newer version of Array Synth.", code="newer_version")
    inflater = zlib.decompressobj()
    try:
        text = inflater.decompress(base64.urlsafe_b64decode(f"{found[2]}===" if found else ""), _LARGEST)
    except (zlib.error, ValueError):
        raise InputError("it is damaged.", code="damaged_link") from None
    if not inflater.eof:
        raise InputError("it is damaged or cut short.", code="damaged_link")
    return parse(MODELS[page], json_from(text, "its content"))


def qr_code(url: str) -> str | None:
    """Return the URL's QR code as an SVG in a data URI, or None if the URL is too long for any."""
    try:
        return segno.make(url, error="l", micro=False).svg_data_uri(border=4, light="white", omitsize=True)
    except ValueError:
        return None
