"""Drag a slider and the pattern follows: tapers, textbook methods, given weights, and what hardware does to them."""

import dash
from dash import html
from dash.development.base_component import Component

from synth.studies.explore.exploration import Exploration
from synth.studies.explore.methods import ByTaper
from synth.web.forms import controls, textbook_controls
from synth.web.forms.drafts import Draft
from synth.web.layout import coupling_panels, parts, weights_dialog

dash.register_page(__name__, path="/explore", name="Explore", title="Explore · Array Synth", order=1)  # type: ignore[no-untyped-call]


def sidebar(draft: Draft) -> list[Component]:
    hardware = controls.section("Hardware", *controls.rows(draft.under("hardware")))
    element = [controls.row(field, unfolded=True) for field in draft.under("array.element")]
    onward = parts.action("synthesize-layout", "Synthesize this layout", icon="play-fill")
    if draft.data["weights"]:
        given = html.Div(
            [parts.slot("given"), parts.action("drop-weights", _way_back(draft))], className="given essential"
        )
        reading = controls.section("Read the pattern as", *textbook_controls.beam_rows(draft))
        return [controls.section("Given weights", given, onward, *element), hardware, reading]
    shape = [field for field in draft.under("array") if not field.path.startswith("array.element")]
    is_own = draft.data["array"]["kind"] == "custom"
    beam = controls.section("Beam", *textbook_controls.beam_rows(draft))
    return [
        controls.section("Array", *controls.rows(shape), *[onward] * is_own, *element),
        beam,
        *textbook_controls.interferers(draft),
        hardware,
    ]


def _way_back(draft: Draft) -> str:
    """Dropping the given weights brings back the method that the draft still holds."""
    for method in Draft(Exploration, {**draft.given, "weights": None}).under("method.name"):
        if method.value != ByTaper.tag():
            return f"Back to {method.options[method.value]}"
    return "Back to a taper"


layout = parts.workbench(
    "explore",
    "Explore patterns",
    controls.form("explore", Exploration, sidebar),
    html.Div(
        [
            parts.action("pin", "Pin", icon="pin-angle", primary=True, title="Keep this pattern for comparison (P)"),
            parts.slot("pins", "pins"),
            parts.action("import", "Import", icon="upload"),
            parts.export_menu(),
        ],
        className="toolbar",
    ),
    parts.messages(),
    parts.slot("tiles", "tiles"),
    parts.slot("verdict", "verdict", role="status"),
    html.Div(
        [
            parts.plot(
                "pattern", "Pattern", parts.plane_picker(), parts.action("magnify-top", "Magnify the top", hidden=True)
            ),
            parts.sheet("zeros", "Zeros of the array polynomial"),
            parts.plot("polar", "Polar pattern"),
            *coupling_panels.panels(),
            parts.plot("weights", "Weights"),
            parts.layout(),
            parts.sky(with_lobes=True),
        ],
        className="plots",
    ),
    parts.card(
        "table", "Edit the weights", parts.slot("weight-table", "scroll", tabIndex="0"), parts.slot("table-pages")
    ),
    weights_dialog.dialog(),
)
