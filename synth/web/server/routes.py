"""Small JSON routes for the pages' scripts. A user's mistake is an answer too: an `ErrorReply`."""

from collections.abc import Callable, Mapping
from typing import Any, TypeVar

from flask import Blueprint, current_app, request

from synth.schema.errors import InputError, errors_worded_for
from synth.schema.text import Text, worded_for
from synth.schema.types import Json
from synth.schema.validation import json_from, parse
from synth.spec import Spec
from synth.web import lessons
from synth.web.files import imports
from synth.web.files.exports import Export, ExportedFile, ExportedTable, Table
from synth.web.forms import axis_angles, setups, step_choices, sweeps
from synth.web.layout.corrections import in_a_dialog
from synth.web.lessons.pictures import LessonPicture
from synth.web.messages import preview as previews
from synth.web.messages.labels import on_a_page
from synth.web.messages.landscape import terrain as terrains
from synth.web.messages.lectures import Lecture, SavedLecture, StepControls
from synth.web.messages.papers import PapersProgress
from synth.web.messages.playback import Playback
from synth.web.messages.replies import OpenedLink, QrCode, SweepValues, error_reply
from synth.web.plans.papers import Shown, progress
from synth.web.server import links
from synth.web.sharing import built_in, lectures

api = Blueprint("api", __name__, url_prefix="/api")
#: Each route's reply, by the route's name.
REPLIES: dict[str, Any] = {}
Imported = TypeVar("Imported", imports.ImportedWeights, imports.ImportedLayout, imports.ImportedElement)


def _route(handler: Callable[[Json], Mapping[str, object]]) -> None:
    def respond() -> Mapping[str, object]:
        try:
            with errors_worded_for(on_a_page):
                return handler(json_from(request.get_data(), "The request"))
        except InputError as error:
            return error_reply(error)

    api.add_url_rule(f"/{handler.__name__}", handler.__name__, respond, methods=["POST"])
    REPLIES[handler.__name__] = handler.__annotations__["return"]


@_route
def preview(body: Json) -> previews.Preview:
    """Return what a page draws of its draft, before any job."""
    with axis_angles.in_refusals(body.get("page"), body.get("draft")):
        setup = setups.settle(str(body.get("page")), body.get("draft"))
        return previews.preview(setup, links.token_for(setup), thorough=body.get("thorough") is True)


@_route
def link(body: Json) -> OpenedLink:
    """Return the set-up that a link's token holds."""
    page, token = str(body.get("page")), str(body.get("token"))
    if page not in setups.MODELS:
        raise InputError("This page has no set-up to open.", code="bad_request", path="page")
    try:
        return {"setup": previews.preview(links.open_token(page, token), token, thorough=False)["setup"]}
    except InputError as error:
        message = Text("The link could not be opened: {} The defaults are shown instead.", error.text)
        raise InputError(message, code=error.code, path=error.path) from None


@_route
def save_lecture(body: Json) -> SavedLecture:
    """Return a lecture as a link's token and as a file."""
    with lectures.refusals_after("The lecture could not be saved:"):
        return lectures.saved(lectures.checked(body.get("lecture")))


@_route
def open_lecture(body: Json) -> Lecture:
    """Return the lecture in an uploaded file or in a link's token, or the built-in one that the token names."""
    with lectures.refusals_after("The lecture could not be opened:"):
        if "content" in body:
            return lectures.from_file(imports.decode(body["content"]))
        token = str(body.get("token"))
        return built_in.LECTURES[token]() if token in built_in.LECTURES else lectures.from_token(token)


@_route
def step_controls(body: Json) -> StepControls:
    """Return the controls that a lecture's step can show for a page's set-up."""
    return {"controls": step_choices.offered(str(body.get("page")), body.get("setup"))}


@_route
def sweep_values(body: Json) -> SweepValues:
    """Return suggested values for the parameter that a user has chosen to sweep."""
    return {"values": sweeps.suggested_values(parse(sweeps.SweepChoice, body))}


@_route
def lesson_picture(body: Json) -> LessonPicture:
    """Return the data of a lesson's picture, by its name."""
    return lessons.picture_named(str(body.get("name")))


@_route
def terrain(body: Json) -> terrains.Terrain:
    """Return a landscape's map of costs, with its local minima."""
    return terrains.terrain(body.get("landscape"))


@_route
def qr(body: Json) -> QrCode:
    """Return the QR code of a URL."""
    return {"image": links.qr_code(str(body.get("url"))[:4000])}


@_route
def papers(body: Json) -> PapersProgress:
    """Return the papers that have changed since the page last asked, and how far their runs have come."""
    return progress(current_app.extensions["queue"], parse(Shown, body))


@_route
def weights(body: Json) -> imports.ImportedWeights:
    """Return the weights in an uploaded file, with the beam that they form."""
    return _read_in_dialog(imports.open_weights, body)


@_route
def layout(body: Json) -> imports.ImportedLayout:
    """Return the positions in an uploaded file."""
    return _read_in_dialog(imports.open_positions, body)


@_route
def element(body: Json) -> imports.ImportedElement:
    """Return the element pattern in an uploaded file."""
    return _read_in_dialog(imports.open_pattern, body)


@_route
def columns(body: Json) -> imports.FileTable:
    """Return an uploaded file's first rows, with the role that the reader gives each column."""
    return imports.open_table(imports.decode(body.get("content")), body.get("options"), body.get("reader"))


def _read_in_dialog(read: Callable[[bytes, object], Imported], body: Json) -> Imported:
    with errors_worded_for(in_a_dialog):
        opened = read(imports.decode(body.get("content")), body.get("options"))
    opened["notes"] = worded_for(in_a_dialog, opened["notes"])
    return opened


@_route
def result(body: Json) -> Playback:
    """Return an uploaded result as a playback of one frame."""
    playback = imports.open_result(imports.decode(body.get("content")))
    # The page calls a result out of date if the form's spec differs from the scene's, and a form drops what it hides.
    in_form = parse(Spec, setups.settle("synthesis", playback["scene"]["spec"])).filled(has_run=True)
    playback["scene"]["spec"] = in_form.model_dump(mode="json")
    return playback


@_route
def export(body: Json) -> ExportedFile:
    """Return a design's weights or pattern as a file to save."""
    return parse(Export, body).file()


@_route
def table(body: Json) -> ExportedTable:
    """Return a page's table as CSV text."""
    return parse(Table, body).file()
