"""Links to the pages. A set-up is in the fragment, which no page request sends, so no header limit applies to it."""

import segno
from dash import get_relative_path

from synth.schema.params import Model
from synth.schema.validation import parse
from synth.web.forms.setups import MODELS
from synth.web.messages.declared import PATHS
from synth.web.sharing import differences, tokens


def href(path: str) -> str:
    """Return one of the app's paths as a browser must ask for it: under the URL prefix, if there is one."""
    return str(get_relative_path(path))  # type: ignore[no-untyped-call]


def token_for(setup: Model) -> str:
    """Return the URL fragment that holds a set-up, without its #."""
    page = next(page for page, model in MODELS.items() if isinstance(setup, model))
    return tokens.pack(differences.from_defaults(page, setup.model_dump(mode="json")))


def link_to(page: str, values: object) -> str:
    """Return the path and fragment that open a page with these values, which are validated first."""
    return f"{PATHS[page]}#{token_for(parse(MODELS[page], values))}"


def open_token(page: str, token: str) -> Model:
    """Return the set-up in a fragment. A bad one raises InputError, with a clause that says why."""
    version, given = tokens.unpack(token)
    return parse(MODELS[page], differences.completed(page, given, version))


def qr_code(url: str) -> str | None:
    """Return the URL's QR code as an SVG in a data URI, or None if the URL is too long for any."""
    try:
        return segno.make(url, error="l", micro=False).svg_data_uri(border=4, light="white", omitsize=True)
    except ValueError:
        return None
