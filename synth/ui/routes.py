"""Small JSON routes for the pages' scripts. A user's mistake is an answer too: `{"error": message}`."""

from collections.abc import Callable

from flask import Blueprint, request

from synth.errors import InputError
from synth.files import table_csv
from synth.studies.reproduction import Reproduction
from synth.types import Json
from synth.ui import imports, links, setups
from synth.ui.exports import Export, Table
from synth.validation import json_from, parse

api = Blueprint("api", __name__, url_prefix="/api")


def _route(handler: Callable[[Json], Json]) -> None:
    def respond() -> Json:
        try:
            return handler(json_from(request.get_data(), "The request"))
        except InputError as error:
            return {"error": str(error)}

    api.add_url_rule(f"/{handler.__name__}", handler.__name__, respond, methods=["POST"])


@_route
def preview(body: Json) -> Json:
    setup = setups.settle(str(body.get("page")), body.get("draft"))
    view = setups.preview(setup, thorough=body.get("thorough") is True)
    return {**view, "setup": setup.model_dump(mode="json"), "token": links.token_for(setup)}


@_route
def link(body: Json) -> Json:
    page = str(body.get("page"))
    if page not in setups.MODELS:
        raise InputError("This page has no set-up to open.")
    try:
        setup = links.open_token(page, str(body.get("token")))
        setups.preview(setup, thorough=False)
    except InputError as error:
        raise InputError(f"The link could not be opened: {error} The defaults are shown instead.") from None
    return {"setup": setup.model_dump(mode="json")}


@_route
def qr(body: Json) -> Json:
    return {"image": links.qr_code(str(body.get("url"))[:4000])}


@_route
def papers(_: Json) -> Json:
    return {"rows": Reproduction(setups.PaperChoice().papers).rows({})}


@_route
def weights(body: Json) -> Json:
    return imports.open_weights(imports.decode(body.get("content")), body.get("options"))


@_route
def result(body: Json) -> Json:
    return imports.open_result(imports.decode(body.get("content")))


@_route
def export(body: Json) -> Json:
    return parse(Export, body).file()


@_route
def table(body: Json) -> Json:
    given = parse(Table, body)
    return {"text": table_csv(given.header, given.rows)}
